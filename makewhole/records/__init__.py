"""A dispute's whole record and an event's report, which draw on both disputes and invoices."""
