"""A claim as a workbook, whose formulas lead from each deal to each interval's payment and to the total."""

import io
from datetime import datetime

from django.conf import settings
from xlsxwriter import Workbook

from disputes.packages.account import ClaimAccount
from disputes.packages.days import ClaimedDay, ClaimedLine
from disputes.packages.fuel_sheets import RESOURCE, FuelSheets
from disputes.packages.payment_sheet import WHEN
from disputes.packages.unit_sheets import UnitSheets
from documents.workbooks import ROUNDING_NOTE, Cells, Formula, Heading, Table, Writer
from settlement.rules.money import ZERO, dollars
from web import wording

LINES = (
    WHEN[0]._replace(width=15),
    RESOURCE,
    Heading("recalculated", "Recalculated", "money", 19),
    Heading("claimed", "Claimed", "money", 19),
    Heading("difference", "Difference", "money", 17),
    Heading("note", "Note", "text", 52),
)
NOTES = (
    "Blue figures are given, and black ones are formulas. Change a blue figure, and the amounts follow.",
    "Deals has each deal as it was made. Gas Days divides those with an index, daily quantities or sales. "
    "Fuel takes each Resource's share, less sales, and spreads it over its intervals or by its Output. Units "
    "has the heat rates and O&M, and Charging a battery's energy. A sheet with nothing to show is left out.",
    "Payments calculates each 15-minute interval by Protocols 6.8.2. There 1 means yes, and a payment is in "
    "parentheses, since ERCOT pays it.",
    "A Resource's share of a plant's deal is a given figure. So is the part of a sale that falls on each "
    "purchase, since that depends on the whole book.",
    ROUNDING_NOTE,
)
OWN_DATA = "Part of it rests on the QSE's own prices or meter data."


def workbook_of(account: ClaimAccount, made: datetime) -> bytes:
    fuel = FuelSheets(account)
    units, summary = UnitSheets(fuel), Table("Claim", LINES, top=4)
    summary.add(*(_line_cells(units, each, line) for each in account.days for line in each.lines))
    known = dollars(sum(line.cents or 0 for line in account.lines))
    marks = "Sample: " * settings.SAMPLE + ("" if account.is_signed else "DRAFT, not signed: ")
    incomplete = " The total leaves out the lines that have no estimate yet." * (account.cents is None)
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        writer = Writer(book, f"{marks}Claim for operating losses (OPLPAMT)", made)
        lead = [str(account.qse), f"{wording.days(account.dates)}.{incomplete}"]
        writer.summary(summary, lead, {"recalculated": known, "claimed": known, "difference": ZERO}, NOTES)
        for table in (
            fuel.deals,
            fuel.gas_days,
            fuel.fuel,
            fuel.output,
            units.units,
            units.charging,
            units.payments,
        ):
            writer.sheet(table)
    return file.getvalue()


def _line_cells(units: UnitSheets, day: ClaimedDay, line: ClaimedLine) -> Cells:
    note = line.gap or OWN_DATA * line.uses_private_data
    cells = {"day": day.day, "resource": line.terms.resource, "note": note}
    if line.cents is None:
        return cells
    claimed = dollars(line.cents)
    paid = None if line.gap else units.payments.cells("OPLPAMT", units.add_line(day, line))
    return cells | {
        "recalculated": Formula(f"-ROUND(SUM({paid}),2)", claimed) if paid else claimed,
        "claimed": claimed,
        "difference": Formula("ROUND({recalculated}-{claimed},2)", ZERO),
    }
