"""The pages that only a single-QSE site has: its first account, its set-up, and ERCOT's number."""
