"""What a QSE has still to file: for its home page, and for its reminders."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.urls import reverse

from accounts import clock
from accounts.models import Qse
from disputes.claims.drafts import Draft
from disputes.claims.losses import Loss, days_to_propose, losses
from disputes.claims.terms import ClaimTerms
from disputes.claims.worksheet import Cell, Worksheet, worksheet_of
from disputes.filing.signing import is_waiting, sign_url, unsigned_drafts
from disputes.lifecycle.deadlines import FilingDeadlines, period_days, spans
from disputes.models import Dispute
from disputes.workflow import TO_BE_FILED, Stage
from web import wording
from web.pages import ToDo
from web.phrases import phrase


class WorkSoFar:
    """A QSE's work as one page or reminder finds it. Each part is read once, when it is first asked for."""

    def __init__(self, qse: Qse) -> None:
        self.qse = qse
        self._sheets: dict[tuple[date, ...], Worksheet] = {}

    @cached_property
    def unsigned(self) -> list[Draft]:
        return unsigned_drafts(self.qse)

    @cached_property
    def deadlines(self) -> FilingDeadlines:
        return FilingDeadlines(self.qse)

    @cached_property
    def period_days(self) -> list[date]:
        return period_days()

    def sheet(self, days: Iterable[date]) -> Worksheet:
        if (key := tuple(days)) not in self._sheets:
            self._sheets[key] = worksheet_of(self.qse, key)
        return self._sheets[key]


@dataclass(frozen=True)
class Outstanding:
    """The days that are still in time, by how far each has got."""

    deadlines: FilingDeadlines
    unbegun: Sequence[Sequence[date]]  # runs of days on which nothing is claimed or proposed
    undrafted: Sequence[date]  # fuel is entered for a line that no dispute has
    unsigned: Sequence[Draft]  # revisions too, which a reviewer can admit late
    rejected: Sequence[Dispute]
    sheet: Worksheet

    def worth_a_reminder(self) -> set[date]:
        """The days that are begun, except drafts that hold only fuel on which no loss is possible."""
        drafted = {each.dispute.day for each in self.unsigned if each.dispute.stage == Stage.DRAFT}
        lines = [cell for cell in self.sheet.lines if cell.day in drafted]
        with_figures = {
            cell.day for cell in lines if not cell.fuel or cell.entered != ClaimTerms(cell.code, cell.day)
        }
        possible = days_to_propose([cell.unit_day for cell in lines if cell.day not in with_figures])
        begun = {*(each.dispute.day for each in self.unsigned), *(each.day for each in self.rejected)}
        return {*self.undrafted, *(begun - drafted), *with_figures, *possible}


def outstanding(work: WorkSoFar) -> Outstanding:
    deadlines, today = work.deadlines, clock.today()
    sheet = work.sheet(day for day in work.period_days if today <= deadlines.deadline(day))
    begun = {cell.day for cell in sheet.cells if cell.dispute or cell.claim or cell.is_left_out}
    in_time = {cell.day for cell in sheet.cells}
    drafts = [
        each
        for each in work.unsigned
        if each.dispute.day in sheet.days or each.dispute.stage not in TO_BE_FILED
    ]
    return Outstanding(
        deadlines,
        # A QSE that has begun on some days of a storm has seen the others.
        unbegun=[
            span for span in spans(work.period_days) if in_time.intersection(span) and begun.isdisjoint(span)
        ],
        undrafted=sorted({cell.day for cell in sheet.lines if cell.is_suggested}),
        unsigned=list(filter(is_waiting, drafts)),
        rejected=[each.dispute for each in drafts if each.dispute.stage == Stage.REJECTED and each.is_signed],
        sheet=sheet,
    )


def unclaimed_losses(qse: Qse, days: Collection[date]) -> list[tuple[Cell, Loss]]:
    """The units and days on which it may have lost money, and has neither claimed nor left out a line."""
    return unclaimed_losses_among(worksheet_of(qse, days, every_day=True).cells)


def unclaimed_losses_among(cells: Iterable[Cell]) -> list[tuple[Cell, Loss]]:
    unclaimed = [cell for cell in cells if cell.can_change and not (cell.drafted or cell.is_left_out)]
    found = zip(unclaimed, losses([cell.unit_day for cell in unclaimed]), strict=True)
    return [(cell, loss) for cell, loss in found if loss]


def to_dos(work: WorkSoFar, *, is_officer: bool) -> Iterator[ToDo]:
    qse, left, today = work.qse, outstanding(work), clock.today()
    deadline = left.deadlines.deadline
    for span in spans(work.period_days):
        in_time = [day for day in span if today <= deadline(day)]
        if days := [day for day in in_time if day in left.undrafted]:
            detail = f"You have entered fuel for {wording.days(days)}."
            url, due = page_on("claims:estimate", qse, days[0]), min(map(deadline, days))
            yield ToDo(
                "Check the estimate, and draft the disputes", detail, url, "See the estimate", due, days[0]
            )
        elif span in left.unbegun and (found := unclaimed_losses(qse, in_time)):
            days = sorted({cell.day for cell, _ in found})
            detail = f"Costs above the offer cap on {wording.days(days)} can be claimed."
            if probable := [cell.day for cell, loss in found if loss is Loss.PROBABLE]:
                detail += f" At the day's fuel prices, you probably had a loss on {wording.days(probable)}."
            url, due = page_on("filing:start", qse, days[0]), min(map(deadline, days))
            yield ToDo("Claim operating losses", detail, url, "Start a claim", due, days[0])
    if disputes := [draft.dispute for draft in left.unsigned if draft.dispute.day not in left.undrafted]:
        days = [each.day for each in disputes]
        title, action = (
            (f"Sign and {phrase('file')}", "Review and sign")
            if is_officer
            else ("Get a signature", "See the summary")
        )
        detail = f"Drafts or changes for {wording.days(days)} are not {phrase('filed')}"
        detail += " until an officer signs."
        soonest = min((deadline(day) for day in days if deadline(day) >= today), default=None)
        yield ToDo(title, detail, sign_url(qse, disputes), action, soonest, days[0])
    for dispute in left.rejected:
        title, detail = (
            f"Complete {dispute}, and file it again",
            "It was rejected, and there is still time.",
        )
        yield ToDo(title, detail, dispute.get_absolute_url(), "See why", deadline(dispute.day), dispute.day)


def page_on(route: str, qse: Qse, day: date) -> str:
    """The address of a page of the QSE's, for the run of days that holds this one."""
    return f"{reverse(route, args=[qse.pk])}?from={day}"
