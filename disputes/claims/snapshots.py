"""The market's data behind one line's amount, kept so that the amount can be recalculated.

A snapshot is JSON, and its format cannot change: `registers` holds four tables as `pack` writes them, and
`blocks` the ids of the prices and meter readings. A QSE's private block comes after the one that it fills.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import TypedDict

from accounts.models import Qse
from disputes.claims.estimates import Estimate
from market import cases as market
from market.cases import LineInputs
from market.models import Block, CostRecord
from market.series import blocks as series
from market.series.blocks import Place
from settlement.rules.case import Case
from settlement.tables import TABLES, pack, unpack

REGISTERS = ("resources", "costs", "periods", "parameters")
ONCE_APPROVED = (CostRecord.State.APPROVED, CostRecord.State.REPLACED, CostRecord.State.WITHDRAWN)


class Snapshot(TypedDict):
    registers: dict[str, str]
    blocks: list[int]


def snapshot_of(estimate: Estimate) -> Snapshot:
    return _snapshot(estimate.case, estimate.block_ids)


def cases_of(
    lines: Sequence[LineInputs], snapshots: Sequence[Snapshot], private_to: Qse | None
) -> list[Case]:
    """A QSE's private prices and meters are read only for `private_to`."""
    stored = Block.objects.filter(pk__in={pk for each in snapshots for pk in each["blocks"]})
    blocks = {
        block.pk: (Place(block.table, block.entity, block.day), unpack(TABLES[block.table], block.packed))
        for block in stored
        if block.private_to_id in (None, private_to and private_to.pk)
    }
    cases = []
    for (claim, fuel, decisions), snapshot in zip(lines, snapshots, strict=True):
        rows: dict[Place, Sequence[object]] = {}
        for place, some in filter(None, map(blocks.get, snapshot["blocks"])):
            rows[place] = series.merged(place.table, some, rows[place]) if place in rows else some
        tables = {name: unpack(TABLES[name], packed) for name, packed in snapshot["registers"].items()}
        tables |= series.by_table(rows)
        cases.append(Case(claims=[claim], fuel=fuel, decisions=decisions, **tables))
    return cases


def rebuilt(lines: Sequence[LineInputs], at: datetime, qse: Qse) -> list[Snapshot]:
    """For an amount stored with none. Costs and interval data have a history; the rest is today's."""
    codes = {line.claim.resource for line in lines}
    approved = CostRecord.objects.filter(resource__in=codes, state__in=ONCE_APPROVED, decided_at__lte=at)
    costs = {
        (each.resource_id, each.configuration, each.effective_from): each.as_row()
        for each in approved.order_by("decided_at", "id")
    }
    in_force = replace(market.registers(codes), costs=list(costs.values()))
    needs = [market.places_needed(in_force, line) for line in lines]
    loaded = series.loaded_near(set().union(*needs)).filter(imported__at__lte=at)
    oldest_first = sorted(loaded.values_list("id", "private_to", "table", "entity", "day"))
    latest: dict[tuple[int | None, Place], int] = {
        (owner, Place(table, entity, day)): pk for pk, owner, table, entity, day in oldest_first
    }
    return [
        _snapshot(
            market.narrowed(in_force, line.claim.operating_day, [line]),
            [pk for owner in (None, qse.pk) for place in needed if (pk := latest.get((owner, place)))],
        )
        for line, needed in zip(lines, needs, strict=True)
    ]


def _snapshot(case: Case, block_ids: Sequence[int]) -> Snapshot:
    registers = {name: pack(TABLES[name], getattr(case, name)) for name in REGISTERS}
    return Snapshot(registers=registers, blocks=list(block_ids))
