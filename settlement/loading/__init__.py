"""Dry runs: what a file would add, change or remove, worked out before anything is stored."""
