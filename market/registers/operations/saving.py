"""QSEs, Resources, configurations and parameters. Each takes rows, from a form or a file alike."""

from collections.abc import Sequence

from django.db import transaction

from accounts.access import require
from accounts.errors import Refused
from accounts.models import Qse, User, is_single_qse
from accounts.roles import KEEPS_MARKET_DATA, Role
from market.caps.tasks import watch_if_needed
from market.models import Configuration, Parameter, Registration, Resource
from market.register_entries import known_codes, lock_registers, require_registered, save_entries
from market.registers.tables import ConfigurationRow
from settlement.rules.rows import ParameterRow, QseRow, ResourceRow


@transaction.atomic
def save_qses(rows: Sequence[QseRow], *, by: User) -> None:
    """A row of the register has an address too."""
    require(by, *KEEPS_MARKET_DATA, Role.ADMINISTRATOR)
    lock_registers()
    if is_single_qse() and {row.qse for row in rows} - known_codes("qse"):
        raise Refused("This site is for one company, so it takes no other QSE.", field="qse")
    entries = [row._asdict() for row in rows]
    for entry in entries:
        entry["code"] = entry.pop("qse")
    save_entries(Qse.objects.all(), ["code"], entries, "registered", by)


@transaction.atomic
def save_resources(rows: Sequence[ResourceRow], *, by: User) -> None:
    """A row of the register has an owner too."""
    require(by, *KEEPS_MARKET_DATA)
    lock_registers()
    qses = Qse.objects.in_bulk(field_name="code")
    entries = []
    for row in rows:
        if row.qse not in qses:
            raise Refused(f"{row.resource} names the QSE {row.qse}, which is not registered.", field="qse")
        entry = row._asdict()
        entries.append({"resource_id": entry.pop("resource"), **entry, "qse": qses[row.qse]})
    Resource.objects.bulk_create([Resource(row.resource) for row in rows], 500, ignore_conflicts=True)
    stored = Registration.objects.select_related("qse")
    save_entries(stored, ["resource_id", "effective_from"], entries, "registered", by)


@transaction.atomic
def save_configurations(rows: Sequence[ConfigurationRow], *, by: User) -> None:
    require(by, *KEEPS_MARKET_DATA)
    lock_registers()
    require_registered(row.resource for row in rows)
    entries = (
        {"resource_id": resource, "code": code, "units": units, "effective_from": since}
        for resource, code, units, since in rows
    )
    save_entries(Configuration.objects.all(), ["resource_id", "code"], entries, "registered", by)


@transaction.atomic
def save_parameters(rows: Sequence[ParameterRow], *, by: User) -> None:
    require(by, Role.ADMINISTRATOR, Role.KEEPER)
    lock_registers()
    entries = (row._asdict() for row in rows)
    save_entries(Parameter.objects.all(), ["name", "effective_from"], entries, "set", by)
    watch_if_needed("parameters", {row.name for row in rows}, by=by)
