"""What every page is built from: access checks, forms, lists, charts and the way figures are written."""
