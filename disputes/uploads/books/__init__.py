"""Reads a gas desk's book as it is kept. What could change an amount is understood, or asked about.

`reading.read_book` runs the stages: `finding` and `layout` find the tables and name their columns, `rows`
sorts the rows, `figures` reads each one, `proofs` holds that against the book, and `making` makes the deals.

A row asks for each convention as it needs it, and open ones are tried against the book's own amounts. So
nobody is asked what no row depends on, or what the arithmetic shows. Our own columns are a book whose every
convention is stated.
"""
