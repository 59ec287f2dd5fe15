"""A deal as a plain value: what a form, a file or the API says of it, and what a version holds."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from datetime import date

from disputes.models import DealVersion
from settlement.rules.faults import BadInput, Fault
from settlement.rules.intervals import Window
from settlement.rules.money import ZERO, Exact, decimal_text
from settlement.rules.rows import FuelRow, Spread, Unit
from settlement.tables import TABLES, from_cells, to_cells

Kind = DealVersion.Kind

LONGEST_REFERENCE = 100


@dataclass(frozen=True, order=True)
class ShareTerms:
    resource: str
    quantity: Exact
    variable_charges: Exact = ZERO
    fixed_charges: Exact = ZERO
    spread: Spread = Spread.EVEN


@dataclass(frozen=True)
class DealTerms:
    """Quantity and charges are those of the whole deal. Equal terms are the same deal sent twice."""

    reference: str
    window: Window
    quantity: Exact
    price: Exact
    shares: tuple[ShareTerms, ...] = ()
    unit: Unit = Unit.MMBTU
    heat_content: Exact | None = None
    retention_pct: Exact = ZERO
    variable_charges: Exact = ZERO
    fixed_charges: Exact = ZERO
    kind: str = Kind.PURCHASE
    sells_back: str = ""  # the purchase's reference
    supplier: str = ""
    buyer: str = ""
    invoice_number: str = ""
    trade_date: date | None = None
    provisional: bool = False
    cancelled: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "shares", tuple(sorted(self.shares)))

    @property
    def shared(self) -> Exact:
        return sum((share.quantity for share in self.shares), ZERO)

    def fuel_row(self, share: ShareTerms) -> FuelRow:
        return FuelRow(
            deal=self.reference,
            window=self.window,
            price=self.price,
            unit=self.unit,
            heat_content=self.heat_content,
            retention_pct=self.retention_pct,
            **vars(share),
        )


# The terms that a DealVersion holds under the same name.
STORED_AS_IS = [
    f.name for f in fields(DealTerms) if f.name not in ("reference", "window", "shares", "sells_back")
]


def terms_of(version: DealVersion) -> DealTerms:
    """Fetch the version with `queries.deals.with_terms`, or this costs three queries."""
    shares = (
        ShareTerms(
            each.resource_id, each.quantity, each.variable_charges, each.fixed_charges, Spread(each.spread)
        )
        for each in version.shares.all()
    )
    same = {name: getattr(version, name) for name in STORED_AS_IS}
    same["unit"] = Unit(version.unit)
    return DealTerms(
        reference=version.deal.reference,
        window=version.window,
        shares=tuple(shares),
        sells_back=version.sells_back.reference if version.sells_back else "",
        **same,
    )


def faults_in(terms: DealTerms) -> Iterator[Fault]:
    """What is wrong with one deal, taken alone."""
    whole = ShareTerms("ANY", terms.quantity, terms.variable_charges, terms.fixed_charges)
    try:
        from_cells(TABLES["fuel"], to_cells(TABLES["fuel"], terms.fuel_row(whole)))
    except BadInput as bad:
        yield from (Fault(fault.message, column=fault.column) for fault in bad.faults)
    if len(terms.reference) > LONGEST_REFERENCE:
        yield Fault(f"a deal's reference has at most {LONGEST_REFERENCE} characters", column="deal")
    if (terms.kind == Kind.SELL_BACK) != bool(terms.sells_back):
        yield Fault("a sell-back, and only a sell-back, names its purchase", column="sells_back")
    if terms.shares and (terms.kind == Kind.SELL_BACK or terms.cancelled):
        yield Fault("a sell-back or a cancelled deal is not shared out to Resources", column="resource")
    if len({share.resource for share in terms.shares}) < len(terms.shares):
        yield Fault("a Resource has one share of a deal; add its quantities together", column="resource")
    if any(share.quantity <= 0 for share in terms.shares):
        yield Fault("each share must be above zero", column="quantity")
    shared_charges = sum((share.variable_charges for share in terms.shares), ZERO)
    if shared_charges > max(terms.variable_charges, ZERO):
        message = f"the shares' variable charges of {decimal_text(shared_charges)} are more than the deal's"
        yield Fault(message, column="variable_charges")
