"""The demo: a sample market with a history, and the pages that let a visitor try every role."""
