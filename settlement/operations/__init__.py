"""The changes that can be made to the market's data."""
