"""The verbs. Each is one transaction that checks who is asking, locks, changes and audits."""
