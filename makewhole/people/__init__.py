"""The pages about people: signing in, one's own account, managing others, and the audit trail.

They are here, not in `accounts`, because they send mail and are built from `web`.
"""
