"""Reads, each scoped to the person asking."""
