"""Stores interval data: ERCOT's own, or a QSE's private copy."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import transaction

from accounts import audit, clock, locks
from accounts.access import require, require_reason
from accounts.bulk import insert_rows
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS, KEEPS_MARKET_DATA
from market.models import Block, Import
from market.register_entries import known_codes
from market.series import blocks as series
from market.signals import series_changed
from settlement.rules.faults import Fault, Findings
from settlement.tables import TABLES, pack
from web import wording

CODE_COLUMNS = {"generation": "resource", "cop": "resource", "load": "qse", "positions": "qse"}


@transaction.atomic
def import_series(
    table: str, rows: Sequence[Any], *, source: str, private_to: Qse | None = None, by: User
) -> Import:
    """All or nothing. A row supersedes the one that it corrects, and every other stays."""
    require(by, *(CLAIMANTS if private_to else KEEPS_MARKET_DATA), qse=private_to)
    lock_table(table, private_to)
    blocks = [change.as_stored() for change in series.changes(table, rows, private_to)]
    return store_blocks(table, blocks, source=source, private_to=private_to, by=by, rows=len(rows))


@transaction.atomic
def remove_rows(
    table: str, entity: str, day: date, *, reason: str, block_id: int | None = None, by: User
) -> Import:
    """Takes back one entity's day. Runs that used it keep it. `block_id` is the version that was seen."""
    require(by, *KEEPS_MARKET_DATA)
    reason = require_reason(reason)
    lock_table(table)
    if not (latest := series.latest_blocks(table, [day], [entity])):
        raise Refused("Those rows are not loaded, so there is nothing to remove.")
    if block_id not in (None, *latest.values()):
        raise Refused("Other rows have just been loaded here. Look again, then confirm.")
    nothing = series.Change(series.Place(table, entity, day), (), (), pack(TABLES[table], ()))
    source = f"The removal of {entity or 'all rows'} on {wording.day(day)}"
    return store_blocks(table, [nothing.as_stored()], source=source, by=by, reason=reason)


def lock_table(table: str, private_to: Qse | None = None) -> None:
    if private_to is None:
        locks.changing_inputs()
    locks.hold(f"import:{table}:{private_to and private_to.pk}")
    locks.hold("registers", shared=True)


def store_blocks(
    table: str,
    blocks: Sequence[series.NewBlock],
    *,
    source: str,
    private_to: Qse | None = None,
    by: User,
    **details: object,
) -> Import:
    """A step of other operations, which hold `lock_table`."""
    check_entities(table, {block.entity for block in blocks if block.row_count}, source, private_to)
    imported = Import.objects.create(table=table, source=source, private_to=private_to, by=by, at=clock.now())
    shared = {"imported_id": imported.pk, "private_to_id": imported.private_to_id, "table": table}
    insert_rows(Block, [shared | block._asdict() for block in blocks])
    audit.record(by, "imported", imported, qse=private_to, private=bool(private_to), **details)
    if private_to is None:
        series_changed.send(table, changed={block.entity for block in blocks}, by=by)
    return imported


def check_entities(table: str, entities: set[str], source: str, private_to: Qse | None = None) -> None:
    if column := CODE_COLUMNS.get(table):
        findings = Findings()
        wanted = f"this code is not one of {private_to}'s" if private_to else "this code is not registered"
        for code in sorted(entities - known_codes(column, private_to)):
            findings.fault(Fault(wanted, source, column=column, value=code), kind=column)
        findings.raise_if_faulty()
