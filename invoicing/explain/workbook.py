"""An invoice's calculation as a workbook whose formulas lead to its total. It holds no other QSE's data."""

import io
from collections.abc import Iterator, Mapping, Sequence

from django.conf import settings
from xlsxwriter import Workbook

from disputes.packages.payment_sheet import PAYMENTS, WHEN, payment_cells
from documents.workbooks import ROUNDING_NOTE, Cells, Formula, Heading, Table, Writer
from invoicing.explain.days import ExplainedDay, Settled, explained_days
from invoicing.explain.own_case import payments_of
from invoicing.explain.sheets import CHARGES, charge_cells
from invoicing.models import Invoice, InvoiceLine
from settlement.rules.engine import CHARGE_TYPES
from settlement.rules.money import ZERO, Exact, dollars
from settlement.rules.operating_loss import OPLPAMT
from web import wording

LINES = (
    Heading("day", "Operating Day", "day", 15),
    Heading("code", "Charge type", "text", 14),
    Heading("name", "Description", "text", 26),
    Heading("before", "Billed before", "money", 17),
    Heading("now", "Now", "money", 17),
    Heading("change", "This invoice, recalculated", "money", 17),
    Heading("invoiced", "This invoice, as issued", "money", 17),
    Heading("difference", "Difference", "money"),
)
NOTES = (
    "Blue figures are given, and black ones are formulas. An amount in parentheses is paid by ERCOT.",
    "The other sheets have a row for each interval. Those named “before” are the days as last invoiced.",
    "A charge is shared in whole cents: each QSE's exact share is rounded down, and the cents left over go "
    "one each to those that lost the most by it. That depends on the other QSEs, so it is a given figure.",
    "The market's shortfall and paid generation appear where you were short. Elsewhere the pool is given.",
    ROUNDING_NOTE,
)


def workbook_of(invoice: Invoice) -> bytes:
    days, lines = {each.day: each for each in explained_days(invoice)}, list(invoice.lines.all())
    tables = {table.name: table for table in _interval_tables(invoice, list(days.values()))}
    summary = Table("Invoice", LINES, top=4)
    summary.add(*(_line_cells(tables, line, days[line.day]) for line in lines))
    sums = {
        "before": dollars(sum(line.before_cents for line in lines)),
        "now": dollars(sum(line.now_cents for line in lines)),
        "change": dollars(invoice.cents),
        "invoiced": dollars(invoice.cents),
        "difference": ZERO,
    }
    issued = f"Issued {wording.day(invoice.issue.at)}. {wording.who_pays(invoice.cents)}."
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        writer = Writer(
            book, f"{'Sample: c' if settings.SAMPLE else 'C'}alculation of {invoice}", invoice.issue.at
        )
        writer.summary(summary, [invoice.recipient["name"], issued], sums, NOTES)
        for table in tables.values():
            writer.sheet(table)
    return file.getvalue()


def _interval_tables(invoice: Invoice, days: Sequence[ExplainedDay]) -> Iterator[Table]:
    for suffix, side in (("", "now"), (" before", "before")):
        settled: list[Settled] = [getattr(each, side) for each in days]
        run_days = filter(None, (each.run_day() for each in settled if each.payments))
        charges = Table(f"Charges{suffix}", CHARGES, frozen=len(WHEN))
        charges.add(*(charge_cells(charge) for each in settled for charge in each.charges.values()))
        payments = Table(f"Payments{suffix}", PAYMENTS, frozen=len(WHEN))
        payments.add(
            *(payment_cells(paid) for each in run_days for paid in payments_of(each, invoice.qse.code))
        )
        yield from (charges, payments)


def _line_cells(tables: Mapping[str, Table], line: InvoiceLine, day: ExplainedDay) -> Cells:
    code, change = line.charge_type, day.change(line.charge_type)
    sheet = "Payments" if code == OPLPAMT else "Charges"
    return {
        "day": line.day,
        "code": code,
        "name": CHARGE_TYPES[code],
        "before": _sum_for_day(tables[f"{sheet} before"], code, dollars(change.before)),
        "now": _sum_for_day(tables[sheet], code, dollars(change.now)),
        "change": Formula("ROUND({now}-{before},2)", dollars(change.cents)),
        "invoiced": dollars(line.cents),
        "difference": Formula("ROUND({change}-{invoiced},2)", dollars(change.cents - line.cents)),
    }


def _sum_for_day(table: Table, key: str, value: Exact) -> Formula | Exact:
    if not table.rows:
        return ZERO
    return Formula(f"ROUND(SUMIF({table.cells('day')},{{day}},{table.cells(key)}),2)", value)
