"""The running learners against their pseudocode, whole runs, and our remarks on epochs and on Exp4."""
