"""A bank's statement: its formats, and which invoice or payout each of its transfers is for."""
