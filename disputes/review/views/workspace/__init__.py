"""The workspace of one QSE and event: a view for each tab, all in one frame."""
