"""What to run over many instances, and on which executor."""
