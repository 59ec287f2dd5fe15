"""A purchase that is on an invoice and in no deal: how it is addressed, and the deal that it would be."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from accounts.models import Qse
from disputes.deals.quantities import rounded
from disputes.evidence.matching import Unlisted
from disputes.evidence.reading import Line
from disputes.models import Deal, Dismissal, Evidence, Share, Tracing
from disputes.tracing.queries import dismissals_of, unlisted_of
from settlement.rules.intervals import days_between
from settlement.rules.money import Cents, round_cents


@dataclass(frozen=True)
class Purchase:
    found: Unlisted

    @property
    def key(self) -> str:
        """Its name in an address. One line may leave several runs of days unclaimed."""
        return f"{self.found.citations[0].document}-{self.line.number}-{self.found.first_day:%Y%m%d}"

    @property
    def line(self) -> Line:
        return self.found.citations[0].line

    @property
    def days(self) -> list[date]:
        return days_between(self.found.first_day, self.found.last_day)

    @property
    def cents(self) -> Cents:
        return round_cents(self.found.daily_quantity * len(self.days) * self.found.price)

    @cached_property
    def dismissal(self) -> Dismissal | None:
        return dismissals_of([self.found])[0]

    def files(self, qse: Qse) -> list[Evidence]:
        return list(qse.evidence.filter(pk__in=[each.document for each in self.found.citations]))


def purchases_of(tracing: Tracing) -> dict[str, Purchase]:
    return {each.key: each for each in map(Purchase, unlisted_of(tracing))}


def as_typed(purchase: Purchase, tracing: Tracing) -> dict[str, Any]:
    """What the deal's form opens with. The supplier and the unit are those of the file's other deals."""
    found, line = purchase.found, purchase.line
    in_file = [
        (version, supplier)
        for version, supplier, files in tracing.traces.values_list("version", "version__supplier", "files")
        if found.citations[0].document in files
    ]
    suppliers = {supplier for _, supplier in in_file}
    shares = Share.objects.filter(version__in=[version for version, _ in in_file])
    resources = set(shares.values_list("resource", flat=True))
    names = [*line.references, f"{line.invoice_number or 'INVOICE'} LINE {line.number}"]
    in_use = set(Deal.objects.filter(qse=tracing.qse_id).values_list("reference", flat=True))
    return {
        "deal": next((name for name in names if name.upper() not in in_use), ""),
        "gas_day": found.first_day,
        "last_gas_day": found.last_day if found.last_day > found.first_day else None,
        "quantity": rounded(found.daily_quantity),
        "per": "day",
        "unit": line.unit,
        "heat_content": line.heat_content,
        "price": rounded(found.price),
        "invoice_number": line.invoice_number,
        "provisional": line.is_confirmation,
        "supplier": suppliers.pop() if len(suppliers) == 1 else "",
    } | ({f"share_{resources.pop()}": "100%"} if len(resources) == 1 else {})
