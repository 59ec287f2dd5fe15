"""One QSE's week: 44 deals and 7 disputes, in which three deals are not as their invoices have them.

Six peakers each make 400 MWh a day at a heat rate of 10, against a price of $2,000 and O&M of $3.15. Each
buys 4,000 MMBtu for its hours. At $300 it would lose (3,000 + 3.15 − 2,000) × 400 = $401,260 a day, but
peaker n pays $300 + n, which is $4,000 more for each dollar. Two of them buy one day's gas in two parts.
"""

from datetime import timedelta

from accounts.roles import Role
from disputes.deals.operations import save_deals
from disputes.deals.terms import DealTerms, ShareTerms
from disputes.evidence.operations import add_evidence
from settlement.rules.intervals import Window, operating_day
from settlement.rules.money import Exact
from settlement.tables import Source
from tests.disputes.checks.checking import read_files
from tests.disputes.filing.storm import Desk, storm_case
from tests.disputes.tracing.invoices import pdf_invoice

DAYS, UNITS = 7, range(1, 7)
RAISED = {"G-21": 120, "G-43": 20}  # dollars above what is billed, on 4,000 MMBtu
UNBILLED = "G-66B"  # without it, its unit has fuel for three quarters of its output
AS_BILLED = DAYS * sum(401_260_00 + 4_000_00 * unit for unit in UNITS)
CLAIMED = AS_BILLED + 480_000_00 + 80_000_00
REFUSED = 425_260_00 - 16 * 19_934_06  # in each interval, 18.75 MWh × $1,063.15 is left
GRANTED = AS_BILLED - REFUSED


def filed_week(first):
    desk = Desk(storm_case(first=first, days=DAYS, peakers=len(UNITS), batteries=0))
    bought = [
        (unit, deal)
        for day in range(DAYS)
        for unit in UNITS
        for deal in _deals(unit, day, first + timedelta(day))
    ]
    lines = tuple(
        (each.reference, f"{min(each.flow):%m/%d/%Y}", int(each.quantity), f"{300 + unit}.00")
        for unit, each in bought
        if each.reference != UNBILLED
    )
    saved = save_deals(desk.qse, [deal for _, deal in bought], by=desk.analyst)
    invoice = Source("invoice.pdf", pdf_invoice(lines[:24], lines[24:]))
    add_evidence(desk.qse, [invoice], deals=saved, by=desk.analyst)
    read_files()
    desk.draft()
    desk.sign()
    desk.reviewer = desk.cast(Role.REVIEWER)
    return desk


def _deals(unit, number, day):
    start, name = operating_day(day).start + 40, f"G-{unit}{number}"
    hours, price = Window(start, start + 16), Exact(300 + unit + RAISED.get(name, 0))
    for suffix, mmbtu in (("A", 3000), ("B", 1000)) if name in ("G-55", "G-66") else (("", 4000),):
        shares = (ShareTerms(f"PEAKER_{unit}", Exact(mmbtu)),)
        yield DealTerms(name + suffix, hours, Exact(mmbtu), price, shares, supplier="Gulf Gas")
