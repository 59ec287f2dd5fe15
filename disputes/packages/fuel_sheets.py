"""The workbook's sheets of fuel: from each deal, through its Gas Days and sales, to each unit's intervals."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import partial

from disputes.deal_kinds import KIND_LABELS
from disputes.deals.netting import lowers
from disputes.deals.quantities import apportioned, gas_days_in
from disputes.deals.queries import terms_of
from disputes.models import DealVersion
from disputes.packages.account import ClaimAccount
from disputes.packages.days import ClaimedDay, ClaimedLine
from disputes.packages.payment_sheet import WHEN, when_cells
from documents.workbooks import Formula, Heading, Table
from settlement.rules.fuel import delivered
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Interval, operating_day
from settlement.rules.money import ZERO, Exact
from settlement.rules.rows import FuelRow, Spread
from web import wording

DEAL, RESOURCE = Heading("deal", "Deal", "text", 22), Heading("resource", "Resource", "text", 20)
DEALS = (
    DEAL,
    Heading("version", "Version", "whole", 9),
    Heading("kind", "Kind", "text", 28),
    Heading("supplier", "Supplier", "text", 28),
    Heading("plant", "Plant", "text", 18),
    Heading("delivery", "Delivery", "text", 40),
    Heading("quantity", "Quantity"),
    Heading("unit", "Unit", "text", 9),
    Heading("mmbtu_per_unit", "MMBtu in a unit", width=10),
    Heading("price", "Fixed price, $/unit", width=11),
    Heading("index", "Index", "text", 20),
    Heading("adder", "Adder, $/MMBtu", width=11),
    Heading("retention_pct", "Fuel retained, %", width=11),
    Heading("variable_charges", "Variable charges", "money"),
    Heading("fixed_charges", "Fixed charges, never counted", "money"),
)
GAS_DAYS = (
    DEAL,
    Heading("day", "Gas Day", "day"),
    Heading("kind", "Bought or sold", "text", 10),
    Heading("part", "Part of the deal", "percent"),
    Heading("quantity", "Quantity"),
    Heading("mmbtu", "MMBtu"),
    Heading("published", "Index as published, $/MMBtu"),
    Heading("price", "Price, $/unit"),
)
FUEL = (
    WHEN[0],
    RESOURCE,
    DEAL,
    Heading("delivery", "Delivery", "text", 40),
    Heading("share", "Resource's share", "percent", 11),
    Heading("bought", "Bought"),
    Heading("sales", "Sales of that Gas Day, MMBtu"),
    Heading("sales_share", "Part of them taken from here", "percent", 11),
    Heading("kept", "Left after sales"),
    Heading("price", "Price, $/unit", width=11),
    Heading("charges_share", "Share of variable charges", "percent", 11),
    Heading("charges", "Variable charges, after sales", "money"),
    Heading("mmbtu", "Delivered, MMBtu"),
    Heading("cost", "Cost", "money", 17),
    Heading("spread", "Spread over", "text", 11),
    Heading("over", "Intervals or MWh in its delivery", width=12),
    Heading("mmbtu_each", "MMBtu for each", width=12),
    Heading("cost_each", "Cost for each", "money"),
    Heading("first", "From interval of the day", "whole", 10),
    Heading("last", "To interval of the day", "whole", 10),
)
OUTPUT = (RESOURCE, *WHEN, Heading("rtmg", "Generation (RTMG), MWh"))


class FuelSheets:
    def __init__(self, account: ClaimAccount) -> None:
        self.deals, self.gas_days = Table("Deals", DEALS, frozen=1), Table("Gas Days", GAS_DAYS)
        self.fuel, self.output = Table("Fuel", FUEL, frozen=3), Table("Output", OUTPUT)
        self._terms = {version.pk: terms_of(version) for version, _ in account.deals}
        self._deal_rows = {version.pk: self._add_deal(version) for version, _ in account.deals}
        self._day_rows = {pk: self._add_gas_days(pk) for pk in self._terms}
        self.output_rows = self._add_output([line for each in account.days for line in each.calculated])

    def add_line(self, day: ClaimedDay, line: ClaimedLine) -> range:
        """Its rows on the sheet of fuel."""
        drawn = {version.deal.reference: version.pk for version in day.versions}
        sales = [pk for pk in drawn.values() if self._terms[pk].is_sale]
        return self.fuel.add(
            *(
                self._bought(row, drawn[row.deal], sales) | self._spread(row, line)
                for row in line.estimate.inputs.fuel
            )
        )

    def _add_deal(self, version: DealVersion) -> int:
        terms = self._terms[version.pk]
        cells = {each.key: getattr(terms, each.key, None) for each in DEALS} | {
            "deal": terms.reference,
            "version": version.number,
            "kind": " of ".join(filter(None, [KIND_LABELS[terms.kind], terms.sells_back])),
            "delivery": wording.delivery(terms.window),
            "price" if terms.index else "adder": None,
        }
        return self.deals.add(cells)[0]

    def _deal(self, pk: int, key: str) -> str:
        return self.deals.cell(key, self._deal_rows[pk])

    def _add_gas_days(self, pk: int) -> dict[date, int]:
        """Only a sale, or a purchase whose days differ, has any."""
        terms, per_unit = self._terms[pk], self._deal(pk, "mmbtu_per_unit")
        if not (terms.is_sale or terms.varies_by_day):
            return {}
        price = (
            f"({{published}}+{self._deal(pk, 'adder')})*{per_unit}"
            if terms.index
            else self._deal(pk, "price")
        )
        published, prices, rows = dict(terms.index_prices), terms.price_by_day, {}
        for day, quantity in terms.quantity_by_day.items():
            cells = {
                "deal": terms.reference,
                "day": day,
                "kind": "Sold" if terms.is_sale else "Bought",
                "part": quantity / terms.quantity,
                "quantity": Formula(f"{self._deal(pk, 'quantity')}*{{part}}", quantity),
                "mmbtu": Formula(f"{{quantity}}*{per_unit}", quantity * terms.mmbtu_per_unit),
                "published": published.get(day),
                "price": Formula(price, prices[day]),
            }
            (rows[day],) = self.gas_days.add(cells)
        return rows

    def _add_output(self, lines: Sequence[ClaimedLine]) -> dict[tuple[str, date], Mapping[Interval, int]]:
        """The rows of each line whose fuel follows output. Lines share them, unless a meter was corrected."""
        following = (each for each in lines if any(map(follows_output, each.estimate.inputs.fuel)))
        found: dict[tuple[str, date], Mapping[Interval, int]] = {}
        for code, own in sorted(grouped(following, lambda each: each.terms.resource).items()):
            readings = _readings(own)
            for some in [own] if len(readings) == len(dict(readings)) else [[each] for each in own]:
                rows = {
                    interval: self.output.add({"resource": code, **when_cells(interval), "rtmg": rtmg})[0]
                    for interval, rtmg in _readings(some)
                }
                found |= {each.terms.key: rows for each in some}
        return found

    def _bought(self, row: FuelRow, pk: int, sales: Sequence[int]) -> dict[str, object]:
        terms, arrives = self._terms[pk], delivered(row)
        whole, bought, sold = terms.quantity, row.quantity, dict[str, object]()
        source = partial(self._deal, pk)
        if terms.varies_by_day:
            day = next(day for day, window in gas_days_in(terms.window).items() if window == row.window)
            share = next(each for each in terms.shares if each.resource == row.resource)
            whole, bought = terms.quantity_by_day[day], apportioned(share.quantity, terms.flow)[day]
            source = partial(self.gas_days.cell, row=self._day_rows[pk][day])
            sold = self._sold(pk, day, sales, bought, row.quantity) if bought != row.quantity else {}
        charges = row.variable_charges * bought / row.quantity
        retained = f"(1-{self._deal(pk, 'retention_pct')}/100)"
        return {
            "resource": row.resource,
            "deal": row.deal,
            "delivery": wording.delivery(row.window),
            "share": bought / whole,
            "bought": Formula(f"{source('quantity')}*{{share}}", bought),
            "kept": Formula("{bought}", row.quantity),
            "price": Formula(source("price"), row.price),
            "charges_share": charges / terms.variable_charges
            if terms.variable_charges
            else bought / terms.quantity,
            "charges": Formula(
                f"{self._deal(pk, 'variable_charges')}*{{charges_share}}*{{kept}}/{{bought}}",
                row.variable_charges,
            ),
            "mmbtu": Formula(f"{{kept}}*{self._deal(pk, 'mmbtu_per_unit')}*{retained}", arrives.mmbtu),
            "cost": Formula("{kept}*{price}+{charges}", arrives.cost),
            **sold,
        }

    def _sold(
        self, pk: int, day: date, sales: Sequence[int], bought: Exact, kept: Exact
    ) -> dict[str, object]:
        """Which purchases a sale falls on depends on the whole book, so each one's part is a given figure."""
        terms = self._terms[pk]
        own = [each for each in sales if day in self._day_rows[each] and lowers(self._terms[each], terms)]
        mmbtu = sum(
            (self._terms[each].quantity_by_day[day] * self._terms[each].mmbtu_per_unit for each in own), ZERO
        )
        if not mmbtu:
            return {"kept": kept}
        return {
            "sales": Formula(
                "+".join(self.gas_days.cell("mmbtu", self._day_rows[each][day]) for each in own), mmbtu
            ),
            "sales_share": (bought - kept) * terms.mmbtu_per_unit / mmbtu,
            "kept": Formula(f"{{bought}}-{{sales}}*{{sales_share}}/{self._deal(pk, 'mmbtu_per_unit')}", kept),
        }

    def _spread(self, row: FuelRow, line: ClaimedLine) -> dict[str, object]:
        today, arrives, intervals = (
            operating_day(line.terms.operating_day),
            delivered(row),
            row.window.intervals,
        )
        size = Exact(len(intervals))
        over: Exact | Formula = size
        if follows_output(row):
            rows, case = self.output_rows[line.terms.key], line.estimate.case
            size = sum((max(ZERO, case.metered(row.resource, each).rtmg) for each in intervals), ZERO)
            metered = self.output.cells("rtmg", range(rows[intervals[0]], rows[intervals[-1]] + 1))
            over = Formula(f'SUMIF({metered},">0")', size)
        return {
            "day": line.terms.operating_day,
            "spread": "MWh" if follows_output(row) else "Intervals",
            "over": over,
            "mmbtu_each": Formula("IF({over}=0,0,{mmbtu}/{over})", size and arrives.mmbtu / size),
            "cost_each": Formula("IF({over}=0,0,{cost}/{over})", size and arrives.cost / size),
            "first": max(row.window.start, today.start) - today.start + 1,
            "last": min(row.window.end, today.end) - today.start,
        }


def follows_output(row: FuelRow) -> bool:
    return row.spread == Spread.OUTPUT


def _readings(lines: Sequence[ClaimedLine]) -> list[tuple[Interval, Exact]]:
    return sorted({(row.interval, row.rtmg) for each in lines for row in each.estimate.case.generation})
