"""A QSE asks for its package."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import Q

from accounts import audit, locks
from accounts.access import require
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.models import Package
from disputes.packages.queries import account_of, packages_for
from disputes.packages.tasks import fill_package
from jobs.models import Job
from jobs.queue import enqueue


def build_package(qse: Qse, days: Sequence[date], *, is_sealed: bool, by: User) -> Package:
    """One of the same contents that is built, or is being built, is not built again."""
    require(by, *CLAIMANTS, qse=qse)
    account = account_of(qse, days, is_sealed=is_sealed)
    if not account.days:
        raise Refused(f"Nothing is {'signed' if is_sealed else 'claimed'} for these days.")
    with transaction.atomic():
        locks.hold(f"packages:{qse.pk}")
        earlier = packages_for(by, qse, days).filter(is_sealed=is_sealed)
        same = earlier.filter(digest=account.digest)
        if found := same.filter(Q(document__isnull=False) | ~Q(job__state=Job.State.FAILED)).first():
            return found
        earlier.filter(Q(is_sealed=False) | Q(document=None)).delete()
        package = qse.packages.create(
            first_day=days[0], last_day=days[-1], is_sealed=is_sealed, digest=account.digest
        )
        package.job = enqueue(
            fill_package, "Build the claim package", by=by, qse=qse.pk, package_id=package.pk
        )
        package.save()
        audit.record(by, "built", package, qse=qse, private=True)
    return package
