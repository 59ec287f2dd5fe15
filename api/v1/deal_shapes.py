"""A deal in JSON."""

from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema_serializer
from rest_framework.exceptions import ValidationError
from rest_framework.serializers import CharField, IntegerField, ListField

from api.protocol.fields import Choice, Code, Day, Decimal, Flag, Many, Moment, Reference, Shape, Text
from api.v1.ids import evidence_id
from disputes.deal_kinds import KIND_LABELS, Kind
from disputes.deals.cell_problems import LONGEST_NAME
from disputes.deals.delivery import delivery_window
from disputes.deals.details import DETAILS, Detail
from disputes.deals.measures import PRICE_UNITS
from disputes.deals.queries import terms_of
from disputes.models import DealVersion
from settlement.rules.intervals import start_of
from settlement.rules.money import Exact
from settlement.rules.rows import Spread, Unit
from settlement.tables.cells import CellError

PRO_RATA = "$. Left out, it is this share's part of the deal's, by quantity."
GAS_DAYS = "In place of `start` and `end`: a Gas Day runs from 09:00 to 09:00."
SOLD_FROM = "Of a sale that names no purchase and no plant: the Resources whose purchases it lowers."

EXAMPLE = {
    "reference": "NG-1001",
    "supplier": "Sample Gas Marketing",
    "gas_day": "2021-02-13",
    "quantity": "24000",
    "price": "400.00",
    "variable_charges": "1200.00",
    "shares": [{"resource": "PEAKER_1", "quantity": "16000"}, {"resource": "PEAKER_2", "quantity": "8000"}],
}


def _detail_field(detail: Detail) -> Text | Day:
    about = f"{detail.about}." if detail.in_api is None else detail.in_api
    if detail.is_day:
        return Day(allow_null=True, default=None, help_text=about)
    return Text(default="", allow_blank=True, max_length=LONGEST_NAME, help_text=about)


class ShareShape(Shape):
    """What one Resource took of a deal."""

    resource = Code()
    quantity = Decimal(help_text="Over the deal's whole window.")
    variable_charges = Decimal(required=False, help_text=PRO_RATA)
    fixed_charges = Decimal(required=False, help_text=PRO_RATA)
    spread = Choice(list(map(str, Spread)), required=False, help_text="Left out, it is the Resource's usual.")


class DailyQuantityShape(Shape):
    gas_day = Day()
    quantity = Decimal()

    def validate_quantity(self, quantity: Exact) -> Exact:
        if quantity <= 0:
            raise ValidationError("A number above zero is expected. Leave out a day that has none.")
        return quantity


class IndexPriceShape(Shape):
    gas_day = Day()
    price = Decimal(source="value", help_text="$/MMBtu, before the adder.")


class SoldShape(Shape):
    """What sales take from one Resource's share on one Gas Day."""

    gas_day = Day()
    resource = Code()
    quantity = Decimal(help_text="In the purchase's unit.")


class DealTermsShape(Shape):
    reference = Reference(help_text="Your own, unique within the QSE. It is kept in capitals.")
    kind = Choice(list(KIND_LABELS), default=Kind.PURCHASE.value)
    sells_back = Reference(allow_null=True, default=None, help_text="A sale may name its purchase.")
    start = Moment(required=False, help_text="Of delivery, on a quarter hour.")
    end = Moment(required=False, help_text="Not included.")
    gas_day = Day(required=False, write_only=True, help_text=GAS_DAYS)
    last_gas_day = Day(required=False, write_only=True, help_text="For a run of Gas Days.")
    only_on = Day(allow_null=True, default=None, help_text="The one Operating Day on which it counts.")
    quantity = Decimal(help_text="The whole deal, over its whole window.")
    unit = Choice(list(map(str, Unit)), default=str(Unit.MMBTU))
    heat_content = Decimal(allow_null=True, default=None, help_text="MMBtu per unit, for Mcf, gal and bbl.")
    price = Decimal(
        required=False, help_text="$ per unit. For an index deal leave it out: it is the average."
    )
    retention_pct = Decimal(required=False, help_text="The percent of the fuel that the pipeline keeps.")
    variable_charges = Decimal(required=False, help_text="$. Left out, it is the sum of the shares'.")
    fixed_charges = Decimal(required=False, help_text="Likewise. They are recorded, and never counted.")
    shares = Many(ShareShape(), max_length=1000)
    provisional = Flag(default=False, help_text="There is only a trade confirmation so far.")
    cancelled = Flag(default=False)
    plant = Reference(
        allow_null=True, default=None, help_text="Without `shares`, the deal is shared among its units."
    )
    index = Reference(
        allow_null=True, default=None, help_text="Each Gas Day needs one of your prices for it."
    )
    adder = Decimal(required=False, help_text="$/MMBtu, added to the index. It may be negative.")
    index_prices = IndexPriceShape(many=True, read_only=True, help_text="Those that the deal rests on.")
    daily_quantities = Many(
        DailyQuantityShape(), help_text="If it flows unevenly. They add up to `quantity`."
    )
    sold_from = Many(Code(), max_length=1000, help_text=SOLD_FROM)
    sold = SoldShape(many=True, read_only=True, help_text="Give shares as bought: sales are netted for you.")
    per_day = Flag(default=False, write_only=True, help_text="`quantity` and the shares' are for each day.")
    in_thousands = Flag(
        default=False, write_only=True, help_text="Quantities are thousands of `unit`, as MDth."
    )
    price_unit = Choice(list(PRICE_UNITS), required=False, write_only=True, help_text="If not $ per `unit`.")

    def get_fields(self) -> dict[str, Any]:
        """With the deal's details, which the schema lists after its shares."""
        fields = list(super().get_fields().items())
        at = [name for name, _ in fields].index("shares") + 1
        fields[at:at] = [(name, _detail_field(each)) for name, each in DETAILS.items()]
        return dict(fields)

    def validate_reference(self, reference: str) -> str:
        if {".", ".."} & set(reference.split("/")):
            raise ValidationError("A reference with only dots between its slashes can have no address.")
        return reference

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        start, end = (attrs.pop(name).isoformat() if name in attrs else None for name in ("start", "end"))
        try:
            window = delivery_window(start, end, attrs.pop("gas_day", None), attrs.pop("last_gas_day", None))
        except CellError as error:
            raise ValidationError({error.column: [str(error)]}) from None
        if window is None:
            raise ValidationError({"start": ["A start and an end are needed, or else a gas_day."]})
        if "price" not in attrs and not attrs["index"]:
            raise ValidationError({"price": ["This field is required."]})
        if "price_unit" in attrs and attrs["index"]:
            raise ValidationError({"price_unit": ["An index and its adder are in $/MMBtu."]})
        if attrs["per_day"] and attrs["daily_quantities"]:
            raise ValidationError({"per_day": ["With daily_quantities, give the quantity in all."]})
        return {**attrs, "window": window, "sold_from": sorted(set(attrs["sold_from"]))}


class FiledDealShape(DealTermsShape):
    version = IntegerField(read_only=True, help_text="It goes up with each change.")
    changed_at = Moment(read_only=True)
    evidence = ListField(child=CharField(), read_only=True, help_text="The ids of the files that support it.")


@extend_schema_serializer(examples=[OpenApiExample("A purchase", EXAMPLE, request_only=True)])
class DealShape(FiledDealShape):
    id = CharField(source="reference", read_only=True, help_text="The same as its reference.")

    def to_representation(self, deal: Any) -> dict[str, Any]:
        files = sorted(evidence_id(link.evidence) for link in deal.evidence_links.all())
        return super().to_representation(version_shown(deal.current, files))


def version_shown(version: DealVersion, evidence: list[str]) -> dict[str, Any]:
    terms = terms_of(version)
    return vars(terms) | {
        **{name: getattr(terms, name) or None for name in ("sells_back", "plant", "index")},
        "daily_quantities": [{"gas_day": day, "quantity": value} for day, value in terms.daily_quantities],
        "start": start_of(terms.window.start),
        "end": start_of(terms.window.end),
        "version": version.number,
        "changed_at": version.at,
        "evidence": evidence,
    }
