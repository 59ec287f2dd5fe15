"""Adds, corrects or removes one entry of any register."""

from typing import Any

from django.db import transaction
from django.db.models import PROTECT, ForeignObjectRel

from accounts import audit
from accounts.access import found, require, require_reason
from accounts.errors import Refused
from accounts.models import Qse, User
from market.caps.tasks import watch_if_needed
from market.models import Block, Configuration, CostRecord, Parameter, Period, Registration
from market.periods import operations as periods
from market.register_entries import audit_entry, lock_registers
from market.registers.catalog import Register
from market.signals import costs_changed
from settlement.tables import to_cells

_LIVE = (CostRecord.State.APPROVED, CostRecord.State.SUBMITTED)


@transaction.atomic
def add_entry(register: Register, row: Any, *, by: User) -> None:
    require(by, *register.editors)
    lock_registers()
    _require_free(register, row)
    register.save([row], by=by)


@transaction.atomic
def correct_entry(
    register: Register, record_id: int, row: Any, *, reason: str, shown: Any = None, by: User
) -> None:
    """Corrects a mistake, as if it had never been made. A change from a date is a new entry instead.

    `shown` is the stored row as the person saw it.
    """
    require(by, *register.editors)
    reason = require_reason(reason)
    record = _as_shown(register, record_id, shown)
    was, key = register.as_row(record), register.table.key
    if row == was:
        raise Refused("This is what is stored already. Change a value, or cancel.")
    audit.record(by, "corrected", record, reason=reason)
    if key(row) != key(was):
        _require_free(register, row)
        _change_key(register, record, row, by)
    register.save([row], by=by)
    if isinstance(record, Period) and record.notice:
        periods.announce_correction(record, row, by=by)
    if isinstance(record, CostRecord):
        costs_changed.send(CostRecord, resources={record.resource_id}, by=by)


@transaction.atomic
def remove_entry(register: Register, record_id: int, *, reason: str, shown: Any = None, by: User) -> None:
    require(by, *register.editors)
    reason = require_reason(reason)
    record = _as_shown(register, record_id, shown)
    _require_unused(record)
    if isinstance(record, CostRecord):
        record.state = CostRecord.State.WITHDRAWN
        record.save(update_fields=["state"])
        audit.record(by, "removed", record, reason=reason)
        costs_changed.send(CostRecord, resources={record.resource_id}, by=by)
        return
    audit_entry(
        by, "removed", record, {**to_cells(register.table, register.as_row(record)), "reason": reason}
    )
    record.delete()
    if isinstance(record, Parameter):
        watch_if_needed("parameters", {record.name}, by=by)
    if isinstance(record, Period) and record.notice:
        periods.announce_removal(record, by=by)


def _as_shown(register: Register, record_id: int, shown: Any) -> Any:
    lock_registers()
    record = found(register.records(), pk=record_id)
    if shown is not None and register.as_row(record) != shown:
        raise Refused("Someone else has just changed this entry. Look again, then confirm.")
    return record


def _change_key(register: Register, record: Any, row: Any, by: User) -> None:
    if isinstance(record, CostRecord):  # approved figures stay as they were, and new ones succeed them
        record.state = CostRecord.State.REPLACED
        record.save(update_fields=["state"])
        return
    was = register.as_row(record)
    # A Resource that keeps its code is still registered when this is over.
    if not (isinstance(record, Registration) and row.resource == was.resource):
        _require_unused(record)
    only_key = was._replace(**{name: getattr(row, name) for name in register.table.unique})
    old, new = to_cells(register.table, was), to_cells(register.table, only_key)
    changed = {name: cell for name, cell in new.items() if cell != old[name]}
    audit_entry(by, "changed", record, changed | {f"{name}_was": old[name] for name in changed})
    # It keeps its id, and so its history and its address.
    register.records().filter(pk=record.pk).update(**register.key_fields(row))
    if isinstance(record, Parameter):
        watch_if_needed("parameters", {record.name}, by=by)


def _require_free(register: Register, row: Any) -> None:
    if register.table.key(row) in register.stored():
        key = " and ".join(
            name.replace("window", "dates").replace("_", " ") for name in register.table.unique
        )
        raise Refused(f"There is an entry with this {key} already. Correct that one instead.")


def _require_unused(record: Any) -> None:
    """Only ERCOT's own data is looked at, so a refusal tells nothing of a QSE's drafts."""
    if isinstance(record, Qse) and _has_rows(record.code, "load", "positions"):
        raise Refused(f"Load or positions are loaded for {record.code}. Remove those rows first.")
    if isinstance(record, Qse) and _is_referred_to(record):
        raise Refused(f"{record} has had Resources, people or invoices, so its code stays on the record.")
    if isinstance(record, Registration) and record.resource.registrations.count() == 1:
        if _has_rows(record.resource_id, "generation", "cop"):
            raise Refused(f"Generation or COP is loaded for {record.resource_id}. Remove those rows first.")
        if record.resource.costs.filter(state__in=_LIVE).exists() or record.resource.configurations.exists():
            raise Refused(f"{record.resource_id} has costs or configurations. Remove those first.")
    if (
        isinstance(record, Configuration)
        and record.resource.costs.filter(configuration=record.code, state__in=_LIVE).exists()
    ):
        raise Refused(f"{record.code} has costs. A reviewer must remove those first.")


def _is_referred_to(qse: Qse) -> bool:
    links = (each for each in qse._meta.get_fields(include_hidden=True) if isinstance(each, ForeignObjectRel))
    return any(
        link.field.model._base_manager.filter(**{link.field.name: qse}).exists()
        for link in links
        if link.on_delete is PROTECT
    )


def _has_rows(entity: str, *tables: str) -> bool:
    blocks = Block.objects.filter(table__in=tables, entity=entity, private_to=None).order_by("id")
    return any(
        {(table, day): rows for table, day, rows in blocks.values_list("table", "day", "row_count")}.values()
    )
