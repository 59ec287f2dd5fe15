"""Builds cases from the market's stored data, for estimates and runs alike.

Nothing here asks who is reading: callers pass only claims that the person may see.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from accounts.models import Qse
from market.models import CostRecord, Parameter, Period, Registration
from market.series import blocks as series
from market.series.blocks import Place
from settlement.rules.case import Case, Generation, in_force
from settlement.rules.fuel import metered_span
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Window, operating_day
from settlement.rules.rows import ClaimRow, DecisionRow, FuelRow, PeriodRow, ResourceRow


class LineInputs(NamedTuple):
    """One Resource's claim for one day, with its fuel and decisions confined to that day."""

    claim: ClaimRow
    fuel: Sequence[FuelRow] = ()
    decisions: Sequence[DecisionRow] = ()


def registers(resources: Collection[str] | None = None) -> Case:
    """The registers of these Resources, or of all."""
    registrations = Registration.objects.select_related("qse")
    costs = CostRecord.objects.filter(state=CostRecord.State.APPROVED)
    if resources is not None:
        registrations = registrations.filter(resource__in=resources)
        costs = costs.filter(resource__in=resources)
    return Case(
        resources=[each.as_row() for each in registrations],
        costs=[each.as_row() for each in costs],
        periods=periods(),
        parameters=[each.as_row() for each in Parameter.objects.all()],
    )


def periods() -> list[PeriodRow]:
    return [each.as_row() for each in Period.objects.all()]


def represented(qse: Qse, days: Iterable[date]) -> dict[date, list[ResourceRow]]:
    """The Resources that the QSE represents on each day, by code."""
    ever = Registration.objects.filter(resource__in=qse.registrations.values("resource"))
    history = grouped((each.as_row() for each in ever.select_related("qse")), lambda row: row.resource)
    on_day = {day: [in_force(rows, day) for _, rows in sorted(history.items())] for day in days}
    return {day: [row for row in rows if row and row.qse == qse.code] for day, rows in on_day.items()}


def places_needed(entries: Case, line: LineInputs) -> set[Place]:
    """The day's prices and meters, and the meters of every day over which fuel follows output."""
    return {*_prices_needed(entries, line), *_meters_in(*_metered(line))}


def _prices_needed(entries: Case, line: LineInputs) -> list[Place]:
    resource = entries.resource(line.claim.resource, line.claim.operating_day)
    return [Place("prices", resource.settlement_point, line.claim.operating_day)] if resource else []


def _metered(line: LineInputs) -> tuple[str, Window]:
    return line.claim.resource, metered_span(line.fuel, line.claim.operating_day)


def _meters_in(resource: str, span: Window) -> list[Place]:
    return [Place("generation", resource, day) for day in span.days]


def narrowed(entries: Case, day: date, lines: Sequence[LineInputs], others: Iterable[str] = ()) -> Case:
    """The lines, with only the entries that bear on them that day. `others` are more Resources."""
    claimed = {line.claim.resource for line in lines}
    configurations = {(row.resource, row.configuration) for row in entries.costs if row.resource in claimed}
    parameters = grouped(entries.parameters, lambda row: row.name).values()
    return Case(
        resources=[row for code in sorted({*claimed, *others}) if (row := entries.resource(code, day))],
        costs=[cost for key in sorted(configurations) if (cost := entries.cost(*key, day))],
        periods=[row for row in entries.periods if row.window.overlap(operating_day(day))],
        parameters=[change for rows in parameters if (change := in_force(rows, day))],
        claims=[line.claim for line in lines],
        fuel=[row for line in lines for row in line.fuel],
        decisions=[row for line in lines for row in line.decisions],
    )


class LineCase(NamedTuple):
    case: Case
    uses_private_data: bool
    block_ids: Sequence[int]  # ERCOT's, and then the private ones that fill its gaps


def line_cases(lines: Sequence[LineInputs], private_to: Qse | None = None) -> list[LineCase]:
    """A case for each line, in a fixed number of queries. A QSE's private copy fills only ERCOT's gaps."""
    entries = registers({line.claim.resource for line in lines})
    spans = list(map(_metered, lines))
    meters = {span: _meters_in(*span) for span in set(spans)}
    prices = [_prices_needed(entries, line) for line in lines]
    places = set[Place]().union(*prices, *meters.values())
    ids, own_ids = series.blocks_at(places), series.blocks_at(places, private_to) if private_to else {}
    blocks, own = series.read_blocks(ids.values()), series.read_blocks(own_ids.values())
    filled = set()
    for place, own_rows in own.items():
        official = blocks.get(place, [])
        blocks[place] = list(series.merged(place.table, own_rows, official))
        if len(blocks[place]) > len(official):
            filled.add(place)

    def rows_at(needed: Sequence[Place]) -> list[Any]:
        return [row for place in needed for row in blocks.get(place, ())]

    # The days of a long deal share its meters, which are then indexed and summed once.
    generation = {span: Generation(rows_at(needed)) for span, needed in meters.items()}
    cases = []
    for line, span, priced in zip(lines, spans, prices, strict=True):
        case, needed = narrowed(entries, line.claim.operating_day, [line]), {*priced, *meters[span]}
        official = sorted(ids[place] for place in needed if place in ids)
        private = sorted(own_ids[place] for place in needed & filled)
        case = replace(case, prices=rows_at(priced), generation=generation[span])
        cases.append(LineCase(case, bool(private), [*official, *private]))
    return cases
