"""The standing data that staff keep, by form or by file: what each register holds and who keeps it."""
