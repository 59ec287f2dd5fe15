"""Checking the bill: what ERCOT invoiced, beside what the QSE claimed and expected."""
