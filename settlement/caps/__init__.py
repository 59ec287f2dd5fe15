"""The cap watch over the market's stored prices."""
