"""Reads. One that takes `by` is scoped to that person; one that takes a QSE trusts its caller's check."""
