"""Runs, the invoices that bill them, and the money that follows."""
