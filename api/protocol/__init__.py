"""What every route has in common, whatever it is about."""
