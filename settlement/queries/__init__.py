"""Reads of the market's data, each scoped to the person asking."""
