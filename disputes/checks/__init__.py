"""Checks on claims. They advise, and never decide: nothing here changes an amount."""
