"""Formulas, proofs and instances, as text and as LaTeX."""
