"""Verifiable costs: a QSE submits them, and a reviewer decides. Staff set a proxy where there are none."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import transaction

from accounts import audit, clock
from accounts.access import found, require, require_reason
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.queries import people_with
from accounts.roles import CLAIMANTS, KEEPS_COSTS, Role
from documents.store import store_files
from jobs import mail
from market import cases
from market.costs import curves
from market.costs.queries import DaysInForce, cost_records, days_of, replaced_by, represents
from market.models import Configuration, CostRecord
from market.register_entries import lock_registers, require_registered, save_entries
from market.signals import costs_changed
from settlement.rules.money import Exact
from settlement.rules.rows import CostRow
from settlement.tables import TABLES, Source, to_cells
from web import wording

State = CostRecord.State
SETS_PROXIES = (*KEEPS_COSTS, Role.SETTLEMENTS)


@transaction.atomic
def submit_costs(
    qse: Qse,
    row: CostRow,
    *,
    low_mw: Exact,
    high_mw: Exact,
    note: str = "",
    files: Sequence[Source] = (),
    by: User,
) -> CostRecord:
    """They count for nothing until they are approved."""
    require(by, *CLAIMANTS, qse=qse)
    lock_registers()
    _require_own(qse, row.resource, row.effective_from)
    _check_configuration(row)
    check_curve(row, low_mw, high_mw)
    same = CostRecord.objects.filter(
        resource=row.resource, configuration=row.configuration, submitted_for=qse
    )
    if same.filter(state=State.SUBMITTED).exists():
        raise Refused("Costs for this Resource are waiting for review already. Withdraw those first.")
    documents = store_files(qse, files, "files")
    fields = row._replace(pahr=None)._asdict()
    record = CostRecord.objects.create(
        resource_id=fields.pop("resource"),
        **fields,
        state=State.SUBMITTED,
        submitted_for=qse,
        submitted_by=by,
        submitted_at=clock.now(),
        low_mw=low_mw,
        high_mw=high_mw,
        note=note,
    )
    record.files.set(documents)
    audit.record(by, "submitted", record, qse=qse, **_cells(record.as_row()))
    text = f"{qse} has submitted verifiable costs for {row.resource}."
    mail.tell(people_with(Role.REVIEWER), "Verifiable costs to review", text, record.get_absolute_url())
    return record


@transaction.atomic
def withdraw_costs(record_id: int, *, by: User) -> CostRecord:
    require(by, *CLAIMANTS)
    record = _waiting(record_id, by)
    record.state = State.WITHDRAWN
    record.save(update_fields=["state"])
    audit.record(by, "withdrew", record, qse=record.submitted_for)
    return record


@transaction.atomic
def approve_costs(
    record_id: int, *, effective_from: date, reason: str = "", shown: DaysInForce | None = None, by: User
) -> CostRecord:
    """From the day that the QSE asked for or, with a reason, from another. `shown` is the days expected."""
    require(by, Role.REVIEWER)
    record = _waiting(record_id, by)
    asked, record.effective_from = record.effective_from, effective_from
    if effective_from != asked and not reason.strip():
        raise Refused("Say why the date is not the one that the QSE asked for.", field="reason")
    if shown not in (None, days_of(record.as_row())):
        raise Refused("Other costs have just been approved for this Resource. Look again, then confirm.")
    if record.submitted_for:
        _require_own(record.submitted_for, record.resource_id, effective_from)
    CostRecord.objects.filter(
        resource=record.resource_id,
        configuration=record.configuration,
        effective_from=effective_from,
        state=State.APPROVED,
    ).update(state=State.REPLACED)
    _decide(record, State.APPROVED, reason.strip(), by, asked_from=asked)
    costs_changed.send(CostRecord, resources={record.resource_id}, by=by)
    return record


@transaction.atomic
def refuse_costs(record_id: int, *, reason: str, by: User) -> CostRecord:
    require(by, Role.REVIEWER)
    record = _waiting(record_id, by)
    _decide(record, State.REFUSED, require_reason(reason), by)
    return record


@transaction.atomic
def set_proxy_heat_rate(row: CostRow, *, by: User) -> CostRecord:
    require(by, *SETS_PROXIES)
    lock_registers()
    if row.pahr is None or row.pahr <= 0:
        raise Refused("A heat rate above zero is expected.", field="pahr")
    if (in_force := replaced_by(row)) and in_force.rom is not None:
        raise Refused(f"{row.resource} has approved verifiable costs then, and a proxy would end them.")
    _check_configuration(row)
    proxy = CostRow(row.resource, row.configuration, pahr=row.pahr, effective_from=row.effective_from)
    return _put_in_force([proxy], by=by)[0]


@transaction.atomic
def set_costs(rows: Sequence[CostRow], *, by: User) -> None:
    """Costs that are approved already, such as those from ERCOT's own records."""
    require(by, *KEEPS_COSTS)
    lock_registers()
    approved = {record.as_row() for record in CostRecord.objects.filter(state=State.APPROVED)}
    _put_in_force([row for row in rows if row not in approved], by=by)


def _put_in_force(rows: Sequence[CostRow], *, by: User) -> list[CostRecord]:
    """Costs for a configuration register it, if it is new."""
    require_registered(row.resource for row in rows)
    approved = CostRecord.objects.filter(state=State.APPROVED)
    before = {
        key[1:]: key[0] for key in approved.values_list("id", "resource", "configuration", "effective_from")
    }
    records = []
    for row in rows:
        if replaced := before.get((row.resource, row.configuration, row.effective_from)):
            approved.filter(pk=replaced).update(state=State.REPLACED)
        fields = row._asdict()
        fields["resource_id"] = fields.pop("resource")
        records.append(CostRecord(**fields, state=State.APPROVED, decided_by=by, decided_at=clock.now()))
    for row, record in zip(rows, CostRecord.objects.bulk_create(records, batch_size=500), strict=True):
        audit.record(by, "approved", record, **_cells(row))
    named = ({"resource_id": row.resource, "code": row.configuration} for row in rows if row.configuration)
    save_entries(Configuration.objects.all(), ["resource_id", "code"], named, "registered", by)
    costs_changed.send(CostRecord, resources={row.resource for row in rows}, by=by)
    return records


def _cells(row: CostRow) -> dict[str, Any]:
    return to_cells(TABLES["costs"], row)


def _require_own(qse: Qse, resource: str, day: date | None) -> None:
    if day is None:
        raise Refused("Give the first day on which these costs hold.", field="effective_from")
    if not represents(qse, resource, day):
        raise Refused(f"{qse} does not represent {resource} on {wording.day(day)}.", field="effective_from")


def _check_configuration(row: CostRow) -> None:
    known = sorted(Configuration.objects.filter(resource=row.resource).values_list("code", flat=True))
    if row.configuration not in (known or [""]):
        wanted = (
            f"One of {', '.join(known)} is expected."
            if known
            else "It has none registered. Leave this blank."
        )
        raise Refused(wanted, field="configuration")
    registrations = cases.registers([row.resource]).resources
    if registrations and all(each.is_storage for each in registrations):
        raise Refused("Storage has no heat rate. Its charging cost goes on each claim.", field="resource")


def check_curve(row: CostRow, low: Exact, high: Exact) -> None:
    if row.rom is None or row.rom < 0:
        raise Refused("Zero or more is expected.", field="rom")
    if low <= 0:
        raise Refused("An output above zero is expected.", field="low_mw")
    if high <= low:
        raise Refused("It must be above the lowest output.", field="high_mw")
    for point in curves.points(row, low, high):
        if point.fuel <= 0:
            raise Refused(
                f"This curve burns no fuel at {wording.number(point.mw)} MW. Check its coefficients."
            )


def _waiting(record_id: int, by: User) -> CostRecord:
    lock_registers()
    record = found(cost_records(by), pk=record_id)
    if record.state != State.SUBMITTED:
        raise Refused(f"These costs are {record.state} already.")
    return record


def _decide(
    record: CostRecord, state: CostRecord.State, reason: str, by: User, **details: date | None
) -> None:
    record.state, record.reason, record.decided_by, record.decided_at = state, reason, by, clock.now()
    record.save()
    qse = record.submitted_for
    audit.record(by, state.value, record, qse=qse, private=False, reason=reason, **details)
    costs = f"the verifiable costs of {record.resource_id} from {wording.day(record.effective_from)}"
    text = f"ERCOT has {state.value} {costs}."
    if state == State.APPROVED:
        days = days_of(record.as_row())
        text += f" They apply to {days}. {days.why_they_stop}".rstrip()
    text += " Their page has the details:"
    mail.tell(
        people_with(*CLAIMANTS, qse=qse), f"Verifiable costs {state.value}", text, record.get_absolute_url()
    )
