"""The set-up, and the step from a sealed package to ERCOT."""
