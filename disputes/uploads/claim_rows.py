"""Rows of claims and of charging records, laid over the lines that are drafted already."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date

from disputes.claims.charging import ChargeRow, cost_per_mwh_discharged
from disputes.claims.terms import ClaimTerms
from disputes.uploads.batch import Batch, Placed
from disputes.uploads.tables import LineRow
from settlement.rules.grouping import grouped
from settlement.rules.money import round_cents


def add_claims(
    batch: Batch,
    lines: Sequence[Placed[LineRow]],
    records: Sequence[Placed[ChargeRow]],
    drafted: Mapping[tuple[str, date], ClaimTerms],
    storage: Collection[str],
) -> None:
    """A blank cell leaves what was there. A cost that is given wins over one calculated from records."""
    claims: dict[tuple[str, date], ClaimTerms] = {}
    for key, own in grouped(records, lambda each: (each.row.resource, each.row.operating_day)).items():
        charging = tuple(sorted(each.row for each in own))
        before = drafted.get(key, ClaimTerms(*key))
        claims[key] = replace(before, charging=charging, afc=cost_per_mwh_discharged(charging))
        batch.note_origin(before.place, own[0])
    seen: dict[tuple[str, date], Placed[LineRow]] = {}
    for placed in lines:
        row, key = placed.row, (placed.row.resource, placed.row.operating_day)
        if (first := seen.setdefault(key, placed)).row != row:
            message = f"row {first.number} of {first.file} has other figures for this Resource and day"
            batch.faults.append(placed.fault(message, "resource"))
        stated = None if row.stated_amount is None else round_cents(row.stated_amount)
        rates = {"afc": row.afc, "om_rate": row.om_rate, "heat_rate": row.heat_rate}
        figures = {**rates, "stated_cents": stated, "note": row.note or None}
        given = {name: value for name, value in figures.items() if value is not None}
        # The template lists every storage unit on every day.
        if given or row.resource not in storage:
            claims[key] = replace(claims.get(key) or drafted.get(key, ClaimTerms(*key)), **given)  # type: ignore[arg-type]
            batch.note_origin(claims[key].place, placed)
    if blank := [each for key, each in seen.items() if key not in claims and key not in drafted]:
        warning = blank[0].fault("a storage unit with no charging cost is not claimed for that day", "afc")
        batch.warnings.append(replace(warning, count=len(blank)))
    batch.claims += claims.values()
