"""A QSE's pages, from its deals to its receipt."""
