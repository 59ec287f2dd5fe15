from accounts.models.base import AppendOnly, Counter
from accounts.models.people import Qse, RoleGrant, User
from accounts.models.trail import AuditEntry

__all__ = ["AppendOnly", "AuditEntry", "Counter", "Qse", "RoleGrant", "User"]
