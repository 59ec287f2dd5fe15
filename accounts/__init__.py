"""QSEs, people and their roles, and what every operation stands on: the clock, locks and the audit trail."""
