"""Loads interval data: ERCOT's own, or a QSE's private copy."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction

from accounts import audit, clock, locks
from accounts.access import require
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS, Role
from settlement import series
from settlement.models import Block, Import, Resource
from settlement.rules.faults import Fault, Findings


@transaction.atomic
def import_series(
    table: str, rows: Sequence[Any], *, source: str, private_to: Qse | None = None, by: User
) -> Import:
    """All or nothing. A row supersedes the one that it corrects, and every other stays."""
    require(by, *(CLAIMANTS if private_to else [Role.SETTLEMENTS]), qse=private_to)
    if private_to is None:
        locks.changing_inputs()
    locks.hold(f"import:{table}:{private_to and private_to.pk}")
    changes = series.changes(table, rows, private_to)
    check_entities(table, {change.place.entity for change in changes}, source, private_to)
    imported = Import.objects.create(table=table, source=source, private_to=private_to, by=by, at=clock.now())
    Block.objects.bulk_create(
        (
            Block(
                imported=imported, private_to=private_to, **place._asdict(), row_count=len(after), packed=text
            )
            for place, _, after, text in changes
        ),
        batch_size=500,
    )
    audit.record(by, "imported", imported, qse=private_to, private=bool(private_to), rows=len(rows))
    return imported


def check_entities(table: str, entities: set[str], source: str, private_to: Qse | None = None) -> None:
    if table in ("generation", "cop"):
        resources = Resource.objects.filter(registrations__qse=private_to) if private_to else Resource.objects
        column, known = "resource", set(resources.values_list("code", flat=True))
    elif table in ("load", "positions"):
        column, known = (
            "qse",
            {private_to.code} if private_to else set(Qse.objects.values_list("code", flat=True)),
        )
    else:
        return
    findings = Findings()
    wanted = f"this code is not one of {private_to}'s" if private_to else "this code is not registered"
    for code in sorted(entities - known):
        findings.fault(Fault(wanted, source, column=column, value=code), kind=column)
    findings.raise_if_faulty()
