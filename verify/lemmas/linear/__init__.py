"""Proofs and counterexamples for an inequality that is linear in f, and the linear programs behind them."""
