"""ERCOT's pages."""
