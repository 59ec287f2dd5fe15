"""What a single-QSE site has sealed, and ERCOT has yet to be given. Its deadline is still running."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from django.urls import reverse

from accounts import clock
from accounts.models import Qse, User
from accounts.roles import Role
from disputes.filing.signing import unsigned_drafts
from disputes.lifecycle.deadlines import FilingDeadlines
from disputes.models import Dispute
from disputes.workflow import Stage
from web import wording
from web.pages import ToDo


class ToEnter(NamedTuple):
    disputes: Sequence[Dispute]
    deadline: date  # the earliest

    @property
    def days(self) -> list[date]:
        return [each.day for each in self.disputes]

    @property
    def is_late(self) -> bool:
        return self.deadline < clock.today()

    @property
    def has_changed(self) -> bool:
        """Their package is out of date until an officer signs again."""
        return any(draft.dispute in self.disputes for draft in unsigned_drafts(self.disputes[0].qse))

    @property
    def url(self) -> str:
        query = {"dispute": [each.pk for each in self.disputes]}
        return reverse("single_qse:ercot_number", args=[self.disputes[0].qse_id], query=query)


def sealed_disputes(qse: Qse) -> list[Dispute]:
    return list(qse.disputes.filter(stage=Stage.SEALED).order_by("operating_day"))


def to_enter(disputes: Sequence[Dispute]) -> ToEnter | None:
    """Those of one QSE's disputes that are sealed, if any are."""
    if not (sealed := [each for each in disputes if each.stage == Stage.SEALED]):
        return None
    deadlines = FilingDeadlines(sealed[0].qse)
    return ToEnter(sealed, min(deadlines.deadline(each.day) for each in sealed))


def to_dos(user: User) -> Iterator[ToDo]:
    """Each stays, late or not, until its number is recorded or it is withdrawn."""
    sealed = sealed_disputes(user.qses()[0]) if user.has_role(Role.KEEPER) else []
    if new := to_enter([each for each in sealed if not each.ercot_number]):
        detail = (
            f"{wording.days(new.days)}: sealed here, and not sent. Record ERCOT's number once you have it."
        )
        yield ToDo(
            "Enter the claim in ERCOT's own dispute tool",
            detail,
            new.url,
            "See how",
            new.deadline,
            new.days[0],
        )
    if changed := to_enter([each for each in sealed if each.ercot_number]):
        detail = (
            f"{wording.days(changed.days)}: signed again since you recorded ERCOT's number, and not sent."
        )
        yield ToDo(
            "Give ERCOT the new package", detail, changed.url, "See how", changed.deadline, changed.days[0]
        )
