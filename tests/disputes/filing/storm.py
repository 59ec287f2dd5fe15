"""A storm whose payments can be calculated by hand.

The price is at the cap of $2,000 throughout. A peaker has a heat rate of 10 and O&M of $3.15, and makes
25 MWh in each interval from 10:00 to 14:00. On $300 gas it loses $1,003.15 on each MWh that its fuel covers.
A battery discharges 10 MWh in each of those intervals.
"""

import io
from datetime import date, timedelta

import xlsxwriter

from accounts.models import Qse
from accounts.roles import Role
from disputes.claims.operations import drafting
from disputes.filing.operations import filing
from disputes.uploads.operations import batches
from disputes.uploads.reading import read_upload
from settlement.rules.case import Case
from settlement.rules.intervals import Window, operating_day, start_of
from settlement.rules.money import Exact
from settlement.rules.rows import (
    Category,
    CostRow,
    GenerationRow,
    PeriodKind,
    PeriodRow,
    PriceRow,
    QseRow,
    ResourceRow,
    RuleSet,
)
from settlement.tables import Source
from tests.support.market import loaded

FIRST = date(2021, 2, 15)
SECOND, THIRD = FIRST + timedelta(days=1), FIRST + timedelta(days=2)
HEADER = "deal,resource,gas_day,quantity,price"
# 9,600 MMBtu over a Gas Day is 100 in each interval, which covers 10 MWh: 16 × 10 × $1,003.15.
ONE_DEAL = f"{HEADER}\nG-100,PEAKER_1,2021-02-15,9600,300"
ONE_DEAL_CENTS = 160_504_00


def storm_case(first=FIRST, days=3, peakers=2, batteries=1, rules=RuleSet.NPRR1086):
    window = Window(operating_day(first).start, operating_day(first + timedelta(days=days - 1)).end)
    units = [
        ResourceRow(f"PEAKER_{n + 1}", "QGEN", "NODE", Category.SIMPLE_CYCLE, "gas") for n in range(peakers)
    ]
    units += [ResourceRow(f"BATTERY_{n + 1}", "QGEN", "NODE", Category.STORAGE) for n in range(batteries)]
    units.append(ResourceRow("RIVAL_1", "QRIVAL", "NODE", Category.SIMPLE_CYCLE, "gas"))

    def metered(unit, interval):
        mwh = Exact((10 if unit.is_storage else 25) * (10 <= start_of(interval).hour < 14))
        return GenerationRow(unit.resource, interval, mwh, Exact(0), Exact(100), 4 * mwh)

    return Case(
        qses=[QseRow("QGEN", "Prairie Generation", "123456789"), QseRow("QRIVAL", "Rival Power")],
        resources=units,
        costs=[CostRow(unit.resource, pahr=Exact(10)) for unit in units if not unit.is_storage],
        periods=[PeriodRow(PeriodKind.LCAP, window, rules)],
        prices=[PriceRow(interval, "NODE", Exact(2000)) for interval in window.intervals],
        generation=[metered(unit, interval) for unit in units for interval in window.intervals],
    )


class Desk:
    """QGEN's people, and short ways to do what they do."""

    def __init__(self, case):
        self.market = loaded(case)
        self.cast, self.days = self.market.cast, case.periods[0].window.days
        self.qse, self.rival = Qse.objects.get(code="QGEN"), Qse.objects.get(code="QRIVAL")
        self.analyst = self.cast(Role.QSE_ANALYST, self.qse)
        self.officer = self.cast(Role.QSE_OFFICER, self.qse)

    def batch(self, fuel="", **others):
        tables = {name: text for name, text in {"fuel": fuel, **others}.items() if text}
        return read_upload(
            self.qse, [Source(f"{name}.csv", text.encode()) for name, text in tables.items()]
        ).batch

    def plan(self, fuel="", **others):
        return batches.plan_batch(self.qse, self.batch(fuel, **others), by=self.analyst)

    def save(self, fuel="", **others):
        return batches.save_batch(self.qse, self.batch(fuel, **others), by=self.analyst)

    def draft(self):
        return drafting.draft_all(self.qse, self.days, by=self.analyst)

    def sign(self, *disputes):
        shown = filing.prepare_filing(self.qse, [each.pk for each in disputes] or None, by=self.officer)
        ids = [entry.draft.dispute.pk for entry in shown.entries]
        return filing.sign_and_file(self.qse, ids, digest=shown.digest, by=self.officer)

    def file(self, fuel=ONE_DEAL, **others):
        self.save(fuel, **others)
        self.draft()
        self.sign()
        return self.disputes()

    def disputes(self):
        return list(self.qse.disputes.order_by("operating_day"))


def workbook(**sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"default_date_format": "d-mmm-yy", "in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return data.getvalue()
