"""Fuel deals, evidence, disputes and their attestations, and ERCOT's review of them."""
