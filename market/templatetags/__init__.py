"""The cap watch's charts and a payment's calculations, which pages of several apps show."""
