"""What a token may be used for. A scope only narrows what its owner's roles allow."""

from django.db import models

from accounts.models import Qse, User
from accounts.roles import CLAIMANTS, QSE_ROLES, SEES_FILED_WORK, SEES_RUNS, Role
from web.single_qse import is_here


class Scope(models.TextChoices):
    CLAIMS_READ = "claims:read", "Read deals, evidence, estimates and disputes"
    CLAIMS_WRITE = "claims:write", "Enter deals and evidence, and draft disputes"
    DISPUTES_RESPOND = (
        "disputes:respond",
        "Answer ERCOT, respond to decisions, withdraw, and dispute invoices",
    )
    INVOICES_READ = "invoices:read", "Read invoices"
    PAYMENTS_READ = "payments:read", "Read receipts, payouts and hold-backs"
    PAYMENTS_WRITE = "payments:write", "Record receipts, hold back payouts, and make and confirm batches"
    MARKET_WRITE = "market:write", "Load market data"
    RUNS_READ = "runs:read", "Read runs"
    RUNS_WRITE = "runs:write", "Start and void runs"


HOLDERS: dict[Scope, tuple[Role, ...]] = {
    Scope.CLAIMS_READ: (*QSE_ROLES, *SEES_FILED_WORK),
    Scope.CLAIMS_WRITE: CLAIMANTS,
    Scope.DISPUTES_RESPOND: QSE_ROLES,
    Scope.INVOICES_READ: (*QSE_ROLES, *SEES_RUNS),
    Scope.PAYMENTS_READ: (*QSE_ROLES, *SEES_RUNS),
    Scope.PAYMENTS_WRITE: (Role.FINANCE,),
    Scope.MARKET_WRITE: (Role.SETTLEMENTS, Role.REVIEWER, Role.KEEPER),
    Scope.RUNS_READ: SEES_RUNS,
    Scope.RUNS_WRITE: (Role.SETTLEMENTS,),
}
TOKEN_ROLES = tuple(role for role in Role if any(role in roles for roles in HOLDERS.values()))


def scopes_open_to(person: User, qse: Qse | None = None) -> list[Scope]:
    held = (scope for scope, roles in HOLDERS.items() if person.has_role(*roles, qse=qse))
    return [scope for scope in held if is_here(f"scope:{scope}")]
