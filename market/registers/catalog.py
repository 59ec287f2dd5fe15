"""Each register, described once for its list, its form and its file."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from accounts.access import require
from accounts.models import Qse, User
from accounts.roles import KEEPS_COSTS, KEEPS_MARKET_DATA, SEES_MARKET_DATA, SEES_REGISTERS, Role
from market import models
from market.costs.operations import set_costs
from market.periods.operations import save_periods
from market.periods.queries import periods
from market.register_entries import lock_registers, save_entries
from market.registers import tables
from market.registers.operations import saving
from settlement.tables import TABLES, Table

KEEPS_CALENDAR = (Role.ADMINISTRATOR, *KEEPS_MARKET_DATA)


@dataclass(frozen=True)
class Register:
    table: Table[Any]
    title: str
    one: str  # "a QSE"
    records: Callable[[], QuerySet[Any]]
    as_row: Callable[[Any], Any]
    operation: Callable[..., Any] | None = None  # saves rows that need more than to be stored
    action: str = "entered"  # what the audit trail says of a row that is just stored
    editors: tuple[Role, ...] = KEEPS_MARKET_DATA
    viewers: tuple[Role, ...] = SEES_REGISTERS
    kept: tuple[str, ...] = ()  # columns that keep their stored values when a file has no such column
    field_names: Mapping[str, str] = field(
        default_factory=dict
    )  # the model's, where they are not the table's

    @property
    def name(self) -> str:
        return self.table.name

    def stored(self) -> dict[Hashable, Any]:
        return {self.table.key(row): row for row in map(self.as_row, self.records())}

    @transaction.atomic
    def save(self, rows: Sequence[Any], *, by: User) -> Any:
        if self.operation:
            return self.operation(rows, by=by)
        require(by, *self.editors)
        lock_registers()
        key = [self.field_names.get(name, name) for name in self.table.unique]
        entries = (
            {self.field_names.get(name, name): getattr(row, name) for name in row._fields} for row in rows
        )
        return save_entries(self.records(), key, entries, self.action, by)

    def key_fields(self, row: Any) -> dict[str, Any]:
        """The values that identify the row, by the model's names for them."""
        key = {self.field_names.get(name, name): getattr(row, name) for name in self.table.unique}
        return {**key.pop("window")._asdict(), **key} if "window" in key else key


_ALL = (
    Register(
        tables.QSES,
        "QSEs",
        "a QSE",
        Qse.objects.all,
        lambda qse: tables.QSES.row_type(qse.code, qse.name, qse.duns, qse.address),
        saving.save_qses,
        editors=(*KEEPS_MARKET_DATA, Role.ADMINISTRATOR),
        kept=("name", "duns", "address"),
        field_names={"qse": "code"},
    ),
    Register(
        tables.RESOURCES,
        "Resources",
        "a Resource",
        lambda: models.Registration.objects.select_related("qse").order_by("resource_id", "effective_from"),
        lambda each: tables.RESOURCES.row_type(*each.as_row(), each.owner),
        saving.save_resources,
        kept=("fuel", "online_since", "owner"),
        field_names={"resource": "resource_id"},
    ),
    Register(
        tables.CONFIGURATIONS,
        "Configurations",
        "a configuration",
        models.Configuration.objects.all,
        lambda each: tables.ConfigurationRow(each.resource_id, each.code, each.units, each.effective_from),
        saving.save_configurations,
        kept=("units", "effective_from"),
        field_names={"resource": "resource_id", "configuration": "code"},
    ),
    Register(
        tables.NODES,
        "ERCOT's unit lists",
        "a unit's node",
        models.UnitNode.objects.all,
        lambda each: tables.NodeRow(each.resource, each.settlement_point, each.is_train),
        action="listed",
    ),
    Register(
        tables.COSTS,
        "Verifiable costs",
        "approved costs",
        lambda: models.CostRecord.objects.filter(state=models.CostRecord.State.APPROVED),
        models.CostRecord.as_row,
        set_costs,
        editors=KEEPS_COSTS,
        viewers=SEES_MARKET_DATA,
    ),
    Register(
        TABLES["periods"],
        "Effective periods",
        "a period",
        periods,
        models.Period.as_row,
        save_periods,
        kept=("rules",),
    ),
    Register(
        tables.PARAMETERS,
        "Parameters",
        "a change to a parameter",
        lambda: models.Parameter.objects.order_by("name", "effective_from"),
        models.Parameter.as_row,
        saving.save_parameters,
        editors=(Role.ADMINISTRATOR, Role.KEEPER),
    ),
    Register(
        tables.HOLIDAYS,
        "Holidays",
        "a change to the holidays",
        lambda: models.Holiday.objects.order_by("-day"),
        lambda each: tables.HolidayRow(each.calendar, each.day, each.name, each.is_closed),
        field_names={"closed": "is_closed"},
        editors=KEEPS_CALENDAR,
    ),
    Register(
        tables.STATEMENT_DATES,
        "Statement dates",
        "a statement's date",
        lambda: models.StatementDate.objects.order_by("-operating_day"),
        lambda each: tables.StatementRow(each.operating_day, each.statement, each.posted),
        action="dated",
        editors=KEEPS_CALENDAR,
    ),
    Register(
        tables.PUBLISHED_MARGIN,
        "Published margin",
        "a published margin",
        models.PublishedMargin.objects.all,
        lambda each: tables.MarginRow(each.as_of, each.margin),
    ),
)
REGISTERS = {register.name: register for register in _ALL}
