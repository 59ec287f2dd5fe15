"""A large save is calculated before its transaction, which on SQLite holds up every other write."""

from collections.abc import Callable
from typing import TypeVar

from django.db import transaction

from accounts.models import Qse
from disputes.lifecycle.locks import changes_so_far, lock_qse

TRIES_WITHOUT_THE_LOCK = 3

Planned = TypeVar("Planned")
Saved = TypeVar("Saved")


def plan_then_save(qse: Qse, plan: Callable[[], Planned], save: Callable[[Planned], Saved]) -> Saved:
    """`save` is one transaction under the QSE's lock. A plan that a change has outdated is redone."""
    for _ in range(TRIES_WITHOUT_THE_LOCK):
        before, planned = changes_so_far(qse), plan()
        with transaction.atomic():
            lock_qse(qse.pk)
            if changes_so_far(qse) == before:
                return save(planned)
    with transaction.atomic():
        lock_qse(qse.pk)
        return save(plan())
