"""An event as one QSE sees it, from deals to cash."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse

from accounts import clock
from accounts.models import Qse, User, is_single_qse
from accounts.roles import CLAIMANTS
from disputes.bills.comparison import compare
from disputes.claims.losses import Loss
from disputes.filing.outstanding import page_on, unclaimed_losses_among
from disputes.filing.signing import is_waiting
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute
from disputes.review.queries.queue import EventTotals, add_up
from disputes.workflow import TO_BE_FILED, WITH_ERCOT, Stage
from invoicing.invoices.queries.invoices import invoices
from invoicing.models import Invoice
from invoicing.payments.queries import with_balances
from makewhole.home.kept import Kept
from makewhole.home.picture import Days, Picture, Progress, Step, UnclaimedUnit, granted_step, progress
from makewhole.records.event_report import invoiced_by_charge
from settlement.rules.grouping import grouped
from settlement.rules.operating_loss import LALCAPAMT, LCAPCSAMT, OPLPAMT
from web import wording
from web.phrases import phrase
from web.wording import counted

WORKING = "Calculating…"


def days_with_work(qse: Qse, by: User) -> Iterator[date | None]:
    """Those of open claims, then of invoices that are not settled, then of any claim or invoice."""
    claims, own = disputes(by).filter(qse=qse).order_by("-operating_day"), invoices(by).filter(qse=qse)
    open_claims = claims.exclude(stage__in=[*TO_BE_FILED, Stage.CLOSED])
    yield from open_claims.values_list("operating_day", flat=True)
    yield from with_balances(own).exclude(outstanding=0).values_list("lines__day", flat=True)  # type: ignore[misc]
    yield from claims.values_list("operating_day", flat=True)
    yield from own.values_list("lines__day", flat=True)


def picture_of(kept: Kept, days: Days, by: User) -> Picture:
    """QSE finance reads no claim, so its picture begins with the invoices."""
    qse = kept.qse
    if not by.has_role(*CLAIMANTS, qse=qse):
        return Picture(days, list(_invoice_steps(qse, days, by, is_more_to_come=False, with_charges=True)))
    name = f"event:{days[0]}:{days[-1]}"
    worked = kept.get(name, lambda: _calculated(kept, days, by), days_estimated=len(days))
    claims = disputes(by).filter(qse=qse, operating_day__in=days)
    stages = dict(claims.values_list("operating_day", "stage"))
    unclaimed = [UnclaimedUnit(*each) for each in worked["unclaimed"]] if worked else []
    unsigned = worked["unsigned"] if worked else []
    listed = reverse("filing:disputes", args=[qse.pk], query={"since": days[0], "until": days[-1]})
    filed, rejected = _totals(days, claims), list(stages.values()).count(Stage.REJECTED)
    counts = {phrase("filed"): filed.disputes, "to sign": len(unsigned), "rejected": rejected}
    note = ", ".join(f"{counted(count, 'day')} {what}" for what, count in counts.items() if count)
    figure = filed.claimed if filed.disputes else "Not signed" if unsigned else "Nothing yet"
    steps = [
        *_drafting_steps(qse, days, worked, unclaimed),
        Step(phrase("Filed"), progress(note, unsigned or rejected or not worked), figure, note, listed),
    ]
    if is_single_qse():
        steps += [_entered(days, claims, filed, listed), _billed(qse, days, worked)]
    else:
        to_invoice = {*WITH_ERCOT, Stage.GRANTED, Stage.EXCEPTIONS_OFFERED, Stage.UPHELD}
        steps += [granted_step(filed, listed)]
        steps += _invoice_steps(qse, days, by, is_more_to_come=not to_invoice.isdisjoint(stages.values()))
    deadline = kept.so_far.deadlines.deadline
    due = [deadline(day) for day in unsigned]
    due += [each.deadline for each in unclaimed if each.is_probable or not filed.disputes]
    # A sealed day's deadline stays, late or not, until ERCOT's number is recorded.
    sealed = [deadline(day) for day, stage in stages.items() if day and stage == Stage.SEALED]
    soonest = min([*sealed, *(day for day in due if day >= clock.today())], default=None)
    return Picture(days, steps, soonest, unclaimed=unclaimed, is_partial=worked is None)


def _calculated(kept: Kept, days: Days, by: User) -> dict[str, Any]:
    """All that needs the QSE's deals or an estimate."""
    qse = kept.qse
    sheet, deadlines = kept.so_far.sheet(days).estimated(), kept.so_far.deadlines
    due, today = {day: deadlines.deadline(day) for day in days}, clock.today()
    found = grouped(
        unclaimed_losses_among(c for c in sheet.cells if not (c.is_suggested or c.is_passed_over)),
        lambda pair: (due[pair[0].day] < today, pair[1] is not Loss.PROBABLE, pair[0].code),
    )
    unclaimed = []
    for (is_late, is_only_possible, code), pairs in sorted(found.items()):
        cells = [cell for cell, _ in pairs]
        own = [cell.day for cell in cells]
        is_storage, has_fuel = cells[0].resource.is_storage, all(cell.fuel for cell in cells)
        deadline = min(map(due.__getitem__, own))
        unclaimed.append((code, own, not is_only_possible, deadline, is_late, is_storage, has_fuel))
    waiting = {draft.dispute.day for draft in kept.so_far.unsigned if is_waiting(draft)}
    bill = compare(qse, days, by=by).total if is_single_qse() else None
    return {
        "deals": len(sheet.deals),
        "lines": len(sheet.lines),
        "total": tuple(sheet.total),
        "is_on_own_data": any(cell.estimate and cell.estimate.uses_private_data for cell in sheet.lines),
        "unsigned": sorted({cell.day for cell in sheet.lines if cell.is_suggested or cell.day in waiting}),
        "is_without_loss": bool(sheet.days_passed_over),
        "unclaimed": unclaimed,
        "bill": (bill.paid, bill.difference) if bill else None,
    }


def _drafting_steps(
    qse: Qse, days: Days, worked: dict[str, Any] | None, unclaimed: Sequence[UnclaimedUnit]
) -> list[Step]:
    book, estimate = reverse("deals:deals", args=[qse.pk]), page_on("claims:estimate", qse, days[0])
    if worked is None:
        return [Step(name, Progress.NOT_BEGUN, WORKING) for name in ("Deals", "Estimated")]
    deals, lines, (cents, unknown) = worked["deals"], worked["lines"], worked["total"]
    short = sum(each.is_probable and not (each.has_fuel or each.is_late) for each in unclaimed)
    note = counted(lines, "line") + (", on your own market data" if worked["is_on_own_data"] else "")
    note += f", without {'that unit' if short == 1 else 'those units'}" if short else ""
    figure = "No estimate yet" if cents is None else cents
    if not lines:
        figure, note = (
            ("No loss", "On the fuel that is entered") if worked["is_without_loss"] else (figure, "")
        )
    elif unknown:
        note = f"No figure for {wording.number(unknown)} of {counted(lines, 'line')}"
    return [
        Step(
            "Deals",
            progress(deals or lines or short, short),
            counted(deals, "deal") if deals else "None needed" if lines and not short else "None entered",
            f"Fuel is missing for {counted(short, 'unit')}" if short else "",
            book,
        ),
        Step("Estimated", progress(lines, unknown or short), figure, note, estimate),
    ]


def _totals(days: Days, claims: QuerySet[Dispute]) -> EventTotals:
    return add_up([EventTotals(days[0], days[-1])], claims)[0]


def _entered(days: Days, claims: QuerySet[Dispute], sealed: EventTotals, url: str) -> Step:
    entered = _totals(days, claims.filter(stage=Stage.ENTERED))
    left = sealed.disputes - entered.disputes
    note = f"{counted(left, 'sealed day')} not sent to ERCOT" if left else ""
    figure = entered.claimed if entered.disputes else "Nothing recorded"
    return Step("Entered with ERCOT", progress(sealed.disputes, left), figure, note, f"{url}&stage=entered")


def _billed(qse: Qse, days: Days, worked: dict[str, Any] | None) -> Step:
    paid, difference = worked["bill"] if worked else (None, None)
    url = page_on("bills:bills", qse, days[0])
    if paid is None:
        return Step("Paid", Progress.NOT_BEGUN, "No bill checked" if worked else WORKING, url=url)
    note = "By the bill that you checked"
    if difference:
        note += f", {wording.size(difference)} {'less' if difference < 0 else 'more'} than expected"
    return Step("Paid", progress(True, difference is None or difference < 0), paid, note, url)


def _invoice_steps(
    qse: Qse, days: Days, by: User, *, is_more_to_come: bool, with_charges: bool = False
) -> Iterator[Step]:
    own = invoices(by).filter(qse=qse)
    ids = set(own.filter(lines__day__in=days).values_list("pk", flat=True))
    if not ids:
        yield from (Step(name, Progress.NOT_BEGUN, "Nothing yet") for name in ("Invoiced", "Paid"))
        return
    billed, some = invoiced_by_charge(own, days[0], days[-1]), list(with_balances(own.filter(pk__in=ids)))
    charges, url = billed[LCAPCSAMT] + billed[LALCAPAMT], _page_of(some)
    if billed[OPLPAMT] or not with_charges:
        note = "In your favor" if billed[OPLPAMT] else "No payment to you has been invoiced"
        yield Step("Invoiced", progress(True, is_more_to_come), -billed[OPLPAMT], note, url)
    if with_charges:
        yield Step("Charged", Progress.DONE, charges, "Your share of what claimants are paid", url)
    for name, side in (
        ("Paid to you", [each for each in some if each.cents < 0]),
        ("Paid by you", [each for each in some if each.cents > 0]),
    ):
        if side:
            paid, owed = sum(each.paid for each in side), sum(each.owed for each in side)
            note = f"Of {wording.money(owed)}, the net of {counted(len(side), 'invoice')}"
            yield Step(name, progress(True, paid < owed), paid, note, _page_of(side))


def _page_of(some: Sequence[Invoice]) -> str:
    return some[0].get_absolute_url() if len(some) == 1 else reverse("invoices:list")
