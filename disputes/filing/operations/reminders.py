"""E-mail before each of a QSE's deadlines. It goes by what has been written, so downtime loses none."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from django.db import transaction

from accounts import clock
from accounts.models import Qse
from accounts.queries import people_with
from accounts.roles import CLAIMANTS, Role
from disputes.claims.losses import Loss
from disputes.filing.outstanding import WorkSoFar, outstanding, page_on, unclaimed_losses
from disputes.filing.to_enter import ToEnter, sealed_disputes
from disputes.lifecycle.deadlines import period_days
from disputes.lifecycle.locks import lock_qse
from disputes.lifecycle.notifications import named, together
from disputes.lifecycle.queries import qse_side
from disputes.models import Dispute, InformationRequest, Reminder
from disputes.workflow import RESPONSE_DUE, Stage
from jobs import mail
from market.calendar import Calendar
from settlement.rules.grouping import grouped
from web import wording

DAYS_AHEAD_TO_FILE = (14, 7, 1)
DAYS_AHEAD_TO_RESPOND = (7, 1)


class Due(NamedTuple):
    about: Sequence[str]  # a key for each thing that is due, under which it is noted as sent
    due: date
    subject: str
    text: str
    path: str
    roles: tuple[Role, ...]


def send_reminders() -> None:
    today = clock.today()
    for qse, due in _responses_due(today):
        remind(qse, due, DAYS_AHEAD_TO_RESPOND)
    for qse in _with_a_deadline_near(today):
        for due in _filings_due(qse):
            remind(qse, due, DAYS_AHEAD_TO_FILE)


@transaction.atomic
def remind(qse: Qse, due: Due, steps: tuple[int, ...]) -> None:
    """At the nearest of the `steps`, in days ahead, that has been reached. Those missed are not sent too."""
    left = (due.due - clock.today()).days
    days_ahead = min((ahead for ahead in steps if 0 <= left <= ahead), default=None)
    if days_ahead is None:
        return
    lock_qse(qse.pk)
    note = partial(Reminder.objects.get_or_create, qse=qse, due=due.due, days_ahead=days_ahead)
    are_new = [note(about=about)[1] for about in due.about]
    if any(are_new):
        text = f"{due.subject} by the end of {wording.day(due.due)}, Central time. {due.text}"
        mail.tell(
            people_with(*due.roles, qse=qse), f"{due.subject} {wording.time_left(due.due)}", text, due.path
        )


def _with_a_deadline_near(today: date) -> list[Qse]:
    calendar, soon = Calendar(), (today, today + timedelta(days=max(DAYS_AHEAD_TO_FILE)))
    claimants = Qse.objects.filter(registrations__isnull=False).distinct()
    if any(soon[0] <= calendar.claim_deadline(day) <= soon[1] for day in period_days()):
        return list(claimants)
    return list(claimants.filter(extensions__until__range=soon))


def _filings_due(qse: Qse) -> Iterator[Due]:
    """For each day that is begun, and for the first possible and first probable loss of a run that is not."""
    left = outstanding(WorkSoFar(qse))
    for deadline, days in grouped(sorted(left.worth_a_reminder()), left.deadlines.deadline).items():
        text = f"{qse} has work for {wording.days(days)} that is not filed. An officer must sign it."
        yield Due(
            ["filing"],
            deadline,
            "Your operating-loss claim is due",
            text,
            page_on("filing:start", qse, days[0]),
            CLAIMANTS,
        )
    for deadline, sealed in grouped(
        sealed_disputes(qse), lambda each: left.deadlines.deadline(each.day)
    ).items():
        rest = ToEnter(sealed, deadline)
        text = (
            f"The claim for {wording.days(rest.days)} is sealed, and nothing has been sent to ERCOT. "
            "Enter it in ERCOT's own dispute tool, and record the number that it gives."
        )
        yield Due(["entering"], deadline, "Your claim must reach ERCOT", text, rest.url, CLAIMANTS)
    soon = clock.today() + timedelta(days=max(DAYS_AHEAD_TO_FILE))
    for span in (each for each in left.unbegun if min(map(left.deadlines.deadline, each)) <= soon):
        found = unclaimed_losses(qse, span)
        days = sorted({cell.day for cell, _ in found})
        probable = sorted(cell.day for cell, loss in found if loss is Loss.PROBABLE)
        for first in sorted({*days[:1], *probable[:1]}):
            claimable = wording.days([day for day in days if day >= first])
            text = f"{qse} can claim operating losses for {claimable}, and has not begun to."
            path, subject = page_on("filing:start", qse, first), "The first operating-loss claims are due"
            yield Due(["starting"], left.deadlines.deadline(first), subject, text, path, CLAIMANTS)


def _responses_due(today: date) -> Iterator[tuple[Qse, Due]]:
    soon = (today, today + timedelta(days=max(DAYS_AHEAD_TO_RESPOND)))
    requests = InformationRequest.objects.filter(closed_at=None, due__range=soon).select_related(
        "dispute__qse"
    )
    for asked in grouped(requests, lambda each: (together(each.dispute), each.due)).values():
        about = {f"request:{each.pk}": each.dispute for each in asked}
        yield _about(about, asked[0].due, "Your answer", "A request that is not answered leads to denial.")
    # One that is held open for ADR has a date only while ERCOT's form is still due.
    responses = RESPONSE_DUE | {Stage.ADR: RESPONSE_DUE[Stage.DENIED]}
    decided = Dispute.objects.filter(stage__in=responses, due__range=soon).select_related("qse")
    for some in grouped(
        decided.order_by("number"), lambda each: (together(each), each.stage, each.due)
    ).values():
        response, about = responses[some[0].stage], {f"{each.stage}:{each.pk}": each for each in some}
        yield _about(about, some[0].due or today, response.reminder, response.warning)


def _about(about: dict[str, Dispute], due: date, what: str, text: str) -> tuple[Qse, Due]:
    first, *others = some = list(dict.fromkeys(about.values()))
    if others:
        text = f"They are {wording.listed([each.reference for each in some])}. {text}"
    subject = f"{what} in {named(some)} is due"
    return first.qse, Due(list(about), due, subject, text, first.get_absolute_url(), qse_side(first))
