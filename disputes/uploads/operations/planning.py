"""A large save is calculated before its transaction, which on SQLite holds up every other write."""

from collections.abc import Callable
from typing import TypeVar

from django.db import transaction
from django.db.models import Q

from accounts import audit
from accounts.models import AuditEntry, Qse
from disputes.lifecycle.locks import lock_qse

TRIES_WITHOUT_THE_LOCK = 3

Planned = TypeVar("Planned")
Saved = TypeVar("Saved")


def plan_then_save(qse: Qse, plan: Callable[[], Planned], save: Callable[[Planned], Saved]) -> Saved:
    """`save` is one transaction under the QSE's lock. A plan that a change has outdated is redone."""
    for _ in range(TRIES_WITHOUT_THE_LOCK):
        before, planned = _change_count(qse), plan()
        with transaction.atomic():
            lock_qse(qse.pk)
            if _change_count(qse) == before:
                return save(planned)
    with transaction.atomic():
        lock_qse(qse.pk)
        return save(plan())


def _change_count(qse: Qse) -> int:
    """Every change to the QSE's work, or to the market's data, is audited in its own transaction."""
    of_the_market = Q(subject_type__startswith="settlement.", private=False)
    return AuditEntry.objects.filter(Q(qse=qse) | of_the_market).exclude(action__in=audit.READS).count()
