"""Checks of a line's deals against what the filed documents show. They are for ERCOT alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from disputes.checks.line_under_check import LineUnderCheck
from disputes.checks.pool import Pool
from disputes.claims.line_inputs import Workpapers
from disputes.deal_kinds import Kind
from disputes.deals.netting import lowers
from disputes.deals.quantities import gas_days_in
from disputes.deals.queries import terms_of
from disputes.evidence.matching import Cause, ChargesMatch, ChargesVerdict, DealMatch, Verdict
from disputes.evidence.queries import not_yet_read
from disputes.models import DealVersion, Dispute
from disputes.models.checks import Check, Flag
from disputes.tracing.comparison import finding_of
from disputes.tracing.line_keys import line_key
from disputes.tracing.purchases import Purchase
from disputes.tracing.stored import filed_tracings
from disputes.tracing.summary import CHARGES_IN_QUESTION, unlisted_on
from disputes.tracing.support import VERIFIED, Support, supports_of
from settlement.rules.intervals import gas_day, operating_day
from settlement.rules.money import ZERO, Cents, Exact
from settlement.rules.rows import FuelRow, Unit
from web import wording

BEING_READ = "A file that was filed is still being read, so this may change."


@dataclass(frozen=True)
class Invoiced:
    """What the documents that ERCOT was sent show of one dispute."""

    supports: Mapping[int, Support]  # by the id of the version
    unlisted: Sequence[Purchase]  # on its Gas Days
    is_being_read: bool  # one of the QSE's files

    def is_settled(self, version_id: int) -> bool:
        """A file that is still being read may yet reverse the line that a deal matches."""
        support = self.supports.get(version_id)
        return bool(support and support.is_traced and (support.state == VERIFIED or not self.is_being_read))


def invoiced_for(dispute: Dispute) -> Invoiced:
    # Asked first, so that a reading which ends meanwhile is not taken as counted.
    is_being_read = not_yet_read().filter(qse=dispute.qse_id).exists()
    supports = supports_of(dispute.qse_id, DealVersion.objects.filter(draws__revision=dispute.filed_id))
    unlisted = unlisted_on(filed_tracings([dispute.qse_id])[dispute.qse_id], [dispute.day])
    return Invoiced(supports, list(map(Purchase, unlisted)), is_being_read)


def against_its_invoice(
    line: LineUnderCheck, row: FuelRow, support: Support, pool: Pool, *, is_being_read: bool
) -> Iterator[Flag]:
    if support.trace.verdict == Verdict.MATCHES and support.trace.charges not in CHARGES_IN_QUESTION:
        return
    match = support.match
    causes, charges = set(match.causes), match.charges
    if match.verdict == Verdict.NOT_FOUND:
        text = f"{match.detail} {BEING_READ}" if is_being_read else match.detail
        yield line.flag(Check.NOT_ON_INVOICE, text, line.change_with_deal(row, None))
    elif causes == {Cause.TAKEN} and (refused := pool.given_way_to(support.trace.version_id, _keys(match))):
        text = f"Its line was also claimed by {wording.listed(refused)}, now refused. Verify it on that line."
        yield line.flag(Check.DIFFERS_FROM_INVOICE, text, line.change_with_deal(row, None))
    elif match.verdict == Verdict.DIFFERS and causes != {Cause.CHARGES}:
        check = Check.DEAL_USED_TWICE if causes == {Cause.TAKEN} else Check.DIFFERS_FROM_INVOICE
        instead = None if Cause.DOUBT in causes else lambda each: _as_shown(each, match, line)
        yield line.flag(check, finding_of(match), line.change_with_deal(row, instead))
    if charges and charges.verdict == ChargesVerdict.NOT_VARIABLE:
        yield line.flag(Check.CHARGE_BILLED_AS_FIXED, charges.detail, _without_charges(line, row, charges))
    elif charges and charges.verdict == ChargesVerdict.NOT_SHOWN and match.verdict != Verdict.NOT_FOUND:
        yield line.flag(Check.CHARGE_NOT_ON_INVOICE, charges.detail, _without_charges(line, row, charges))


def sales_from(line: LineUnderCheck, workpapers: Workpapers) -> list[DealVersion]:
    sales = {each: terms_of(each) for each in workpapers.versions if each.kind == Kind.SELL_BACK}
    purchases = [terms_of(each) for each in workpapers.feeding(line.code)] if sales else []
    return [sale for sale, terms in sales.items() if any(lowers(terms, each) for each in purchases)]


def sales_not_shown(line: LineUnderCheck, workpapers: Workpapers, invoiced: Invoiced) -> Iterator[Flag]:
    """A sale of the cheap gas raises the average price, just as leaving that gas out does."""
    for sale in sales_from(line, workpapers):
        support = invoiced.supports.get(sale.pk)
        if support and support.trace.verdict != Verdict.MATCHES:
            is_lost = support.trace.verdict == Verdict.NOT_FOUND
            check = Check.NOT_ON_INVOICE if is_lost else Check.DIFFERS_FROM_INVOICE
            text = f"This sale takes fuel out of the line. {finding_of(support.match)}"
            yield replace(line.flag(check, text, None), deal=sale.deal.reference, version_id=sale.pk)


def left_out(lines: Sequence[LineUnderCheck], invoiced: Invoiced) -> Iterator[Flag]:
    """No invoice says which unit burned a purchase. It is laid to those whose deals are in the same file."""
    burning = [line for line in lines if not line.is_storage]
    files = {each.trace.version.deal.reference: each.trace.files for each in invoiced.supports.values()}
    laid_to: dict[str, list[Purchase]] = {}
    for purchase in invoiced.unlisted:
        file = purchase.found.citations[0].document
        near = [line for line in burning if any(file in files.get(row.deal, ()) for row in line.case.fuel)]
        for line in near or burning:
            laid_to.setdefault(line.code, []).append(purchase)
    for line in burning:
        if purchases := laid_to.get(line.code):
            rows = [row for each in purchases for row in _rows_of(each, line)]
            yield line.flag(
                Check.UNLISTED_PURCHASE, _in_words(purchases), line.change_with(fuel=[*line.case.fuel, *rows])
            )


def _keys(match: DealMatch) -> set[str]:
    return {line_key(each.line) for each in match.citations}


def _as_shown(row: FuelRow, match: DealMatch, line: LineUnderCheck) -> FuelRow:
    """With the documents' quantity and price for the Gas Days that the line's Operating Day burns."""
    parts = gas_days_in(row.window.overlap(operating_day(line.day)) or row.window)
    claimed = shown = cost = ZERO
    for day in (each for each in match.days if each.gas_day in parts):
        intervals = len(parts[day.gas_day].intervals)
        kept = intervals * min(day.quantity, day.shown_quantity or ZERO) / day.quantity
        claimed, shown, cost = claimed + intervals, shown + kept, cost + kept * (day.shown_price or ZERO)
    if not shown:
        return row._replace(quantity=ZERO, variable_charges=ZERO)
    return row._replace(
        quantity=row.quantity * shown / claimed,
        variable_charges=row.variable_charges * shown / claimed,
        price=cost / shown,
    )


def _without_charges(line: LineUnderCheck, row: FuelRow, charges: ChargesMatch) -> Cents | None:
    shown: Exact = charges.shown / charges.claimed
    return line.change_with_deal(
        row, lambda each: each._replace(variable_charges=each.variable_charges * shown)
    )


def _rows_of(purchase: Purchase, line: LineUnderCheck) -> Iterator[FuelRow]:
    found, billed = purchase.found, purchase.line
    for window in map(gas_day, purchase.days):
        if window.overlap(operating_day(line.day)):
            yield FuelRow(
                *(purchase.key, line.code, window, found.daily_quantity, found.price),
                unit=Unit(billed.unit),
                heat_content=billed.heat_content,
                only_on=line.day,
            )


def _in_words(purchases: Sequence[Purchase]) -> str:
    first, more = min(purchases, key=lambda each: each.found.price), len(purchases) - 1
    return (
        f"An invoice shows {wording.number(first.found.daily_quantity, 0)} {first.line.unit} a day at "
        f"${wording.price(first.found.price)} for {wording.days(first.days)}, which is in no deal."
    ) + (f" It is the cheapest of {more + 1:,} such purchases." if more else "")
