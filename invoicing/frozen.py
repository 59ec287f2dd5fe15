"""A run's inputs: frozen a day at a time, and thawed into a case."""

import hashlib
import json
from collections.abc import Collection, Sequence
from datetime import date

from django.db.models import Count

from accounts.models import Qse
from disputes.queries.disputes import granted_lines
from invoicing.models import IssueDay, Run, RunDay
from settlement import market, series
from settlement.rules.case import Case, grouped
from settlement.rules.periods import rule_set
from settlement.rules.rows import QseRow, RuleSet
from settlement.tables import TABLES, pack, unpack

SMALL_TABLES = ("resources", "costs", "periods", "parameters", "claims", "fuel", "decisions")


def freeze(days: Collection[date]) -> list[RunDay]:
    """The inputs as they stand, not yet saved. Hold `locks.freezing_inputs` to act on them."""
    standing = market.registers()
    granted = grouped(((each.verdict_id, each.inputs()) for each in granted_lines(days)), _day_of_line)
    issued = dict(IssueDay.objects.filter(day__in=days).values_list("day").annotate(Count("id")))
    return [_freeze_day(standing, day, granted.get(day, []), issued.get(day, 0)) for day in sorted(days)]


def stale_days(run: Run) -> list[date]:
    """The days whose inputs, or whose invoices, are not what they were when the run began."""
    then = dict(run.days.values_list("day", "fingerprint"))
    return [now.day for now in freeze(then.keys()) if now.fingerprint != then[now.day]]


def thaw(run_days: Sequence[RunDay]) -> Case:
    tables = series.by_table(series.read_blocks({each for day in run_days for each in day.block_ids}))
    for name in SMALL_TABLES:
        rows = [row for day in run_days for row in unpack(TABLES[name], day.small_tables[name])]
        # Days share their registers. Fuel rows add up, and no two days have the same one.
        tables[name] = rows if name == "fuel" else list(dict.fromkeys(rows))
    named = {row.qse for name in ("resources", "load", "positions") for row in tables.get(name, ())}
    qses = [QseRow(qse.code, qse.name, qse.duns) for qse in Qse.objects.all() if qse.code in named]
    return Case(qses=qses, **tables)


def _day_of_line(granted: tuple[int, market.LineInputs]) -> date:
    return granted[1].claim.operating_day


def _freeze_day(
    standing: Case, day: date, granted: Sequence[tuple[int, market.LineInputs]], issues_before: int
) -> RunDay:
    lines = [line for _, line in granted]
    blocks = series.blocks_at(set().union(*(market.places_needed(standing, line) for line in lines)))
    capacity = ("cop", "positions") if rule_set(standing.periods, day) == RuleSet.NPRR1086 else ()
    for table in ("load", *capacity) if lines else ():
        blocks |= series.latest_blocks(table, [day])
    case = market.narrowed(standing, day, lines, (place.entity for place in blocks if place.table == "cop"))
    inputs = {
        "issues_before": issues_before,
        "small_tables": {name: pack(TABLES[name], getattr(case, name)) for name in SMALL_TABLES},
        "block_ids": sorted(blocks.values()),
        "verdict_ids": sorted({verdict_id for verdict_id, _ in granted}),
    }
    return RunDay(day=day, fingerprint=hashlib.sha256(json.dumps(inputs).encode()).hexdigest(), **inputs)
