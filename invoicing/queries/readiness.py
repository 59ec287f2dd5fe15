from collections.abc import Sequence

from accounts.models import User
from invoicing.queries.days import ClaimDay


def readiness(by: User, days: Sequence[ClaimDay]) -> list[str]:
    return [change for each in days for change in each.changes]
