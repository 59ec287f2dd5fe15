"""The set-up's steps, each made of the market's own operations, and the package that signing seals."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.db import transaction
from django.dispatch import receiver

from accounts.errors import Refused
from accounts.models import Qse, User, is_single_qse
from disputes.filing.operations.filing import signed
from disputes.lifecycle.deadlines import period_days, spans
from disputes.packages.operations import build_package
from market.costs.operations import set_costs
from market.register_entries import known_codes, lock_registers
from market.registers.operations.saving import save_resources
from market.uploads.operations import start_upload
from settlement.rules.rows import CostRow, ResourceRow
from settlement.tables import Source


@transaction.atomic
def save_unit(row: ResourceRow, costs: CostRow | None, *, is_new: bool, by: User) -> None:
    lock_registers()
    if is_new and row.resource in known_codes("resource"):
        raise Refused(f"{row.resource} is entered already. Change it from the list.", field="resource")
    save_resources([row], by=by)
    if costs:
        set_costs([costs], by=by)


@transaction.atomic
def load_files(by_table: Mapping[str, Sequence[Source]], *, by: User) -> None:
    for table, sources in by_table.items():
        if sources:
            start_upload(table, sources, at_once=True, by=by)


@receiver(signed)
def seal_packages(qse: Qse, days: Sequence[date], by: User, **_: object) -> None:
    if is_single_qse():
        for span in spans(period_days()):
            if set(span) & set(days):
                build_package(qse, span, is_sealed=True, by=by)
