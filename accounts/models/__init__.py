"""QSEs, people, their roles and invitations, and the audit trail."""

# ruff: noqa: F401
from accounts.models.base import AppendOnly, Counter
from accounts.models.invitations import Invitation
from accounts.models.people import Qse, RoleGrant, User
from accounts.models.sign_on import SignOnLink
from accounts.models.site import SingleQseSite, is_single_qse
from accounts.models.trail import AuditEntry
