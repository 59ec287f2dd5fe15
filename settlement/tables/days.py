"""One program's tables cut into a case for each claimed day."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from operator import attrgetter, itemgetter
from typing import Any

from settlement.rules.case import Case
from settlement.rules.fuel import metered_span
from settlement.rules.grouping import grouped
from settlement.rules.intervals import day_of, operating_day
from settlement.rules.results import Program
from settlement.rules.rows import FuelRow, GenerationRow
from settlement.tables.catalog import TABLES
from settlement.tables.columns import column, places_by, rows_at

MOST_DAYS_CUT_OUT = 14  # past this, the days share one index of all the meters


class Days:
    """Settled in order, the days give the amounts and calculations of the whole case, if `program.by_day`."""

    def __init__(self, case: Case, program: Program) -> None:
        self.program = program
        self._case = case.only(program.tables)
        self._claims = grouped(case.claims, attrgetter("operating_day"))
        self._places = {
            name: places_by(column(getattr(case, name), field.name), day_of)
            for name in program.tables
            for field in TABLES[name].fields
            if field.is_interval
        }
        self.claimed = sorted(self._claims)

    def case_of(self, day: date) -> Case:
        """The day's claims and interval data. Registers are kept whole."""
        case, whole_day = self._case, operating_day(day)
        today = replace(case, **{name: self._rows_on(day, name) for name in self._places})
        codes = [claim.resource for claim in self._claims[day]]
        points = {resource.settlement_point for code in codes if (resource := case.resource(code, day))}
        fuel = [row for code in codes for row in case.fuel_of(code) if row.window.overlap(whole_day)]
        return replace(
            today,
            claims=self._claims[day],
            fuel=fuel,
            decisions=[
                row for code in codes for row in case.decisions_on(code) if row.window.overlap(whole_day)
            ],
            prices=_only(today.prices, "settlement_point", points),
            generation=self._generation(day, fuel),
        )

    def _rows_on(self, day: date, table: str) -> Sequence[Any]:
        return rows_at(getattr(self._case, table), self._places[table].get(day, ()))

    def _generation(self, day: date, fuel: Sequence[FuelRow]) -> Sequence[GenerationRow]:
        """Fuel that follows output is spread over its whole window, so other days' meters count too."""
        if len(metered_span(fuel, day).days) > MOST_DAYS_CUT_OUT:
            return self._case.meters
        spans = [
            (code, metered_span(rows, day)) for code, rows in grouped(fuel, attrgetter("resource")).items()
        ]
        needed = [(other, code) for code, span in spans for other in span.days if other != day]
        rows = list(self._rows_on(day, "generation"))
        for other, pairs in grouped(needed, itemgetter(0)).items():
            rows += _only(self._rows_on(other, "generation"), "resource", {code for _, code in pairs})
        return rows


def _only(rows: Sequence[Any], name: str, wanted: Collection[str]) -> Sequence[Any]:
    return rows_at(rows, places_by(column(rows, name), wanted.__contains__).get(True, ()))
