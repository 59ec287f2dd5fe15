"""QSEs, Resources, costs, periods and parameters. Each takes case rows, from a form or a file alike."""

from collections.abc import Sequence

from django.db import transaction

from accounts import audit, locks
from accounts.access import require
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.roles import Role
from settlement.models import CostRecord, Parameter, Period, Registration, Resource
from settlement.rules.faults import Findings
from settlement.rules.periods import check_periods
from settlement.rules.rows import CostRow, ParameterRow, PeriodRow, QseRow, ResourceRow
from settlement.tables import TABLES, to_cells


@transaction.atomic
def save_qses(rows: Sequence[QseRow], *, by: User) -> list[Qse]:
    require(by, Role.SETTLEMENTS, Role.ADMINISTRATOR)
    _lock()
    saved = []
    for row in rows:
        qse, _ = Qse.objects.update_or_create(code=row.qse, defaults={"name": row.name, "duns": row.duns})
        audit.record(by, "registered", qse, qse=qse, name=row.name, duns=row.duns)
        saved.append(qse)
    return saved


@transaction.atomic
def save_resources(rows: Sequence[ResourceRow], *, by: User) -> None:
    require(by, Role.SETTLEMENTS)
    _lock()
    qses = Qse.objects.in_bulk(field_name="code")
    for row in rows:
        if row.qse not in qses:
            raise Refused(f"{row.resource} names the QSE {row.qse}, which is not registered.", field="qse")
        resource, _ = Resource.objects.get_or_create(code=row.resource)
        details = {
            name: getattr(row, name) for name in ("settlement_point", "category", "fuel", "online_since")
        }
        registration, _ = Registration.objects.update_or_create(
            resource=resource, effective_from=row.effective_from, defaults={"qse": qses[row.qse], **details}
        )
        audit.record(by, "registered", registration, qse=qses[row.qse], **details)


@transaction.atomic
def set_costs(rows: Sequence[CostRow], *, by: User) -> None:
    """Costs that are approved already, such as those from ERCOT's own records."""
    require(by, Role.REVIEWER)
    _lock()
    known = set(Resource.objects.values_list("code", flat=True))
    for row in rows:
        if row.resource not in known:
            raise Refused(f"{row.resource} is not a registered Resource.", field="resource")
        fields = row._asdict()
        fields["resource_id"] = fields.pop("resource")
        key = {name: fields[name] for name in ("resource_id", "configuration", "effective_from")}
        CostRecord.objects.filter(**key, state=CostRecord.State.APPROVED).update(
            state=CostRecord.State.REPLACED
        )
        record = CostRecord.objects.create(**fields, state=CostRecord.State.APPROVED)
        audit.record(by, "approved", record, details=to_cells(TABLES["costs"], row))


@transaction.atomic
def declare_period(row: PeriodRow, *, by: User) -> Period:
    require(by, Role.SETTLEMENTS)
    _lock()
    findings = Findings()
    check_periods([row, *(period.as_row() for period in Period.objects.all())], findings)
    findings.raise_if_faulty()
    period, is_new = Period.objects.get_or_create(
        kind=row.kind, start=row.window.start, end=row.window.end, rules=row.rules or ""
    )
    if is_new:
        audit.record(by, "declared", period, rules=row.rules)
    return period


@transaction.atomic
def set_parameter(row: ParameterRow, *, by: User) -> Parameter:
    require(by, Role.ADMINISTRATOR)
    _lock()
    parameter, _ = Parameter.objects.update_or_create(
        name=row.name, effective_from=row.effective_from, defaults={"value": row.value}
    )
    audit.record(by, "set", parameter, value=to_cells(TABLES["parameters"], row)["value"])
    return parameter


def _lock() -> None:
    locks.changing_inputs()
    locks.hold("registers")
