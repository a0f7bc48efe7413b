"""Exchanges, projections and learners. Nothing here is trusted, reads a file or prints."""
