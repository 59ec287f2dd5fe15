"""One QSE's claims in one event, from what the checks keep. Only a day that just changed is estimated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.http import Http404

from accounts.access import found, require
from accounts.models import User
from accounts.roles import SEES_FILED_WORK
from disputes.checks.line_figures import LineFigures
from disputes.checks.stored import check_now
from disputes.claims.estimates import total
from disputes.lifecycle.deadlines import event_days
from disputes.lifecycle.queries import disputes, live_claims
from disputes.models import Checked, DealVersion, Dispute, Line, LineReview, StoredFlag
from disputes.models.checks import Check, Flag
from disputes.review.flag_groups import FlagGroup, flag_groups
from disputes.review.queries.queue import queue
from disputes.workflow import DECIDABLE, DECIDED, Stage
from settlement.rules.money import Cents

NO_FIGURES = LineFigures(None, {}, {})


class UnitDay(NamedTuple):
    """One line of one day's dispute."""

    line_id: int
    claimed_cents: Cents
    figures: LineFigures
    granted: bool | None

    @property
    def cents(self) -> Cents | None:
        return 0 if self.granted is False else self.figures.cents


@dataclass(frozen=True)
class Workspace:
    opened_from: Dispute  # the day whose id is in its address, which may since have been withdrawn
    days: Sequence[date]
    disputes: Sequence[Any]  # the live ones by day, each as the queue has it
    lines: Mapping[int, Mapping[str, UnitDay]]  # by the id of the dispute, and then by Resource
    flags: Sequence[FlagGroup]  # those that wait
    traced: Cents

    @property
    def claimed(self) -> Cents:
        return sum(each.filed.claimed_cents for each in self.disputes)

    def cents_of(self, dispute: Any) -> Cents | None:
        """What is granted, or while it is with ERCOT, what would be."""
        if dispute.stage in DECIDED:
            return int(dispute.granted_cents)
        return total([each.cents for each in self.lines[dispute.pk].values()])

    @cached_property
    def approved(self) -> Cents | None:
        return total([self.cents_of(each) for each in self.disputes])

    @property
    def change(self) -> Cents | None:
        return None if self.approved is None else self.approved - self.claimed

    @property
    def units(self) -> list[str]:
        return sorted({code for lines in self.lines.values() for code in lines})

    @property
    def not_started(self) -> list[Dispute]:
        return [each for each in self.disputes if each.stage == Stage.NOT_STARTED]

    @property
    def decidable(self) -> list[Dispute]:
        return [each for each in self.disputes if each.stage in DECIDABLE and not each.proposed_id]

    @property
    def contested(self) -> list[Dispute]:
        return [each for each in self.decidable if each.stage == Stage.CONTESTED]

    @property
    def proposed(self) -> list[Dispute]:
        return [each for each in self.disputes if each.proposed_id]

    @property
    def is_decided(self) -> bool:
        return bool(self.disputes) and all(each.stage in DECIDED for each in self.disputes)

    @property
    def reviewers(self) -> list[str]:
        return sorted({each.assignee.name for each in self.disputes if each.assignee})

    @property
    def versions(self) -> QuerySet[DealVersion]:
        return DealVersion.objects.filter(draws__revision__in=[each.filed_id for each in self.disputes])


def workspace_of(by: User, dispute_id: int) -> Workspace:
    """For the QSE and the event of any one of its claims."""
    require(by, *SEES_FILED_WORK)
    opened_from = found(disputes(by).select_related("qse"), pk=dispute_id)
    if opened_from.is_of_invoice:
        raise Http404
    days = event_days(opened_from.day)
    claims = live_claims().filter(qse=opened_from.qse, operating_day__in=days)
    # Read before the figures, so that a form never vouches for a change that its page did not show.
    in_queue = queue(by).filter(pk__in=claims).select_related("qse", "assignee", "filed")
    live = list(in_queue.defer("filed__canonical").order_by("operating_day"))
    check_now(claims)
    checked = list(Checked.objects.filter(dispute__in=live))
    return Workspace(
        opened_from,
        days,
        live,
        _lines(live, {each.dispute_id: each.lines for each in checked}),
        flag_groups(_flags(StoredFlag.objects.filter(checked__dispute__in=live, is_waiting=True))),
        traced=sum(each.traced_cents for each in checked),
    )


def flags_proposed(workspace: Workspace) -> list[FlagGroup]:
    """Proposing a grant answers its flags, so the second reviewer would otherwise see none."""
    flags = _flags(StoredFlag.objects.filter(checked__dispute__in=workspace.proposed).exclude(cents=0))
    return flag_groups((pk, flag) for pk, flag in flags if workspace.lines[pk][flag.resource].granted)


def _flags(stored: QuerySet[StoredFlag]) -> list[tuple[int, Flag]]:
    rows = stored.order_by("id").values_list("checked__dispute", *(each.name for each in fields(Flag)))
    return [(pk, Flag(Check(code), *rest)) for pk, code, *rest in rows]


def _lines(live: Sequence[Dispute], kept: Mapping[int, dict[str, Any]]) -> dict[int, dict[str, UnitDay]]:
    reviews = LineReview.objects.filter(dispute__in=live).values_list("dispute", "resource", "granted")
    outcomes = {(pk, code): granted for pk, code, granted in reviews}
    filed = Line.objects.filter(revision__in=[each.filed_id for each in live])
    lines: dict[int, dict[str, UnitDay]] = {each.pk: {} for each in live}
    for pk, code, line_id, cents in filed.values_list("revision__dispute", "resource", "pk", "claimed_cents"):
        figures = LineFigures(**kept[pk][code]) if code in kept.get(pk, ()) else NO_FIGURES
        lines[pk][code] = UnitDay(line_id, cents, figures, outcomes.get((pk, code)))
    return lines
