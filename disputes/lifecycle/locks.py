"""How an operation gets a dispute, or many days of one QSE, to itself, and as the person last saw them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import update_wrapper
from typing import Any, Generic, TypeVar

from django.db import transaction
from django.db.models import Q
from django.http import Http404

from accounts import audit, locks
from accounts.access import require
from accounts.errors import Refused
from accounts.models import AuditEntry, Qse, User
from accounts.roles import Role
from disputes.lifecycle.notifications import mailing_once
from disputes.lifecycle.queries import disputes, timeline
from disputes.models import Dispute
from web import wording

CHANGES_NAMED = 3
WORDS_FOR_ALL = ("reason", "question", "answer", "text")  # typed once, so a lack of them is no one day's

Result = TypeVar("Result")
# By the id of each dispute, the `change_count` that the person saw. None is not checked.
Seen = Mapping[int, int | None]


class Stale(Refused):
    """Someone else got there first."""


def lock_qse(qse_id: int) -> None:
    """One lock covers a QSE's deals and disputes, so a deal cannot change under a signature or a ruling."""
    locks.changing_inputs()
    locks.hold(f"qse:{qse_id}")


def changes_so_far(qse: Qse) -> int:
    """Every change to the QSE's work, or to the market's data, is audited in its own transaction."""
    of_the_market = Q(subject_type__startswith="settlement.", private=False)
    return AuditEntry.objects.filter(Q(qse=qse) | of_the_market).exclude(action__in=audit.READS).count()


def locked_dispute(dispute_id: int, *, by: User, change_count: int | None = None) -> Dispute:
    """Read under the lock. A change since the `change_count` that the person saw is refused."""
    return _locked({dispute_id: change_count}, by)[0]


@contextmanager
def locked_days(seen: Seen, *, by: User) -> Iterator[list[Dispute]]:
    """One act on disputes of one QSE, earliest day first: one transaction, and one mail for each reader."""
    with transaction.atomic(), mailing_once():
        yield _locked(seen, by)


def _locked(seen: Seen, by: User) -> list[Dispute]:
    if not seen:
        raise Refused("Choose at least one day.", field="days")
    owners = list(disputes(by).filter(pk__in=seen).values_list("qse", "kind"))
    if len(owners) < len(seen):
        raise Http404
    if len(seen) > 1 and set(owners) != {(owners[0][0], Dispute.Kind.OPERATING_LOSS)}:
        raise Refused("Only one QSE's claims can be handled together.", field="days")
    lock_qse(owners[0][0])
    locked = list(Dispute.objects.filter(pk__in=seen).select_related("qse").order_by("operating_day"))

    def require_unchanged(dispute: Dispute) -> None:
        if (count := seen[dispute.pk]) is not None and count != dispute.change_count:
            raise Stale(changes_since(dispute, by, count))

    each_day(locked, require_unchanged)
    return locked


def each_day(days: Sequence[Dispute], act: Callable[[Dispute], Result]) -> list[Result]:
    """Where there are several, a refusal says which day it is about."""
    results = []
    for dispute in days:
        try:
            results.append(act(dispute))
        except Refused as refusal:
            if len(days) > 1 and refusal.field not in WORDS_FOR_ALL:
                refusal.args = (f"{wording.day(dispute.day)} ({dispute.reference}): {refusal}",)
            raise
    return results


def changes_since(dispute: Dispute, by: User, change_count: int) -> str:
    latest = timeline(by, dispute).reverse()[: min(abs(dispute.change_count - change_count), CHANGES_NAMED)]
    changes = "; ".join(f"{event.title} ({event.by or 'automatic'})" for event in latest)
    return f"This dispute has changed since you opened it: {changes}. Look again, and then retry."


class reviewers_operation(Generic[Result]):
    """Makes an operation of a change to one locked dispute. It acts on one dispute, or on many days."""

    def __init__(self, change: Callable[..., Result]) -> None:
        self._change = change
        update_wrapper(self, change)

    def __call__(
        self, dispute_id: int, *more: Any, change_count: int | None = None, by: User, **named: Any
    ) -> Result:
        return self.on_days({dispute_id: change_count}, *more, by=by, **named)[0]

    def on_days(self, seen: Seen, *more: Any, by: User, **named: Any) -> list[Result]:
        """All or nothing."""
        require(by, Role.REVIEWER)
        with locked_days(seen, by=by) as days:
            return each_day(days, lambda dispute: self._change(dispute, *more, by=by, **named))
