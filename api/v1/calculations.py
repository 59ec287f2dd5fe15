"""How each interval's amount was found: for an invoice, and for an estimate."""

from typing import Any

from django.http import Http404, HttpResponse
from rest_framework.serializers import BooleanField, CharField, IntegerField, ListField

from accounts.roles import CLAIMANTS
from api.protocol.access import Call
from api.protocol.answers import answer
from api.protocol.fields import Code, Day, Decimal, Moment, Money, Shape
from api.protocol.problems import error_in_file, invalid
from api.protocol.routes import Endpoint, Route
from api.protocol.schema import ErrorShape
from api.scopes import Scope
from api.v1.ids import invoice_named
from disputes.claims.estimates import estimate_lines
from disputes.claims.worksheet import worksheet_of
from invoicing.explain.days import Settled, explained_days
from invoicing.explain.own_case import payments_of
from invoicing.invoices.queries.invoices import invoices
from settlement.rules.intervals import label, start_of
from settlement.rules.money import Exact, decimal_text
from settlement.rules.payment_calculation import STEPS
from settlement.rules.results import Step
from settlement.tables.shown import PLACES

FLAGS = ("offer_at_cap", "dispatch_instruction", "ruc_fuel_granted", "eligible")


class Figure(Decimal):
    """Rounded for showing. Null where the formula did not need it."""

    def __init__(self, meaning: str, **options: Any) -> None:
        super().__init__(help_text=f"{meaning}.", allow_null=True, **options)

    def to_representation(self, value: Any) -> str:
        return decimal_text(Exact(value), PLACES)


class WhenShape(Shape):
    """One Settlement Interval."""

    start = Moment()
    hour_ending = IntegerField()
    interval = IntegerField(help_text="The quarter of the hour, 1 to 4.")
    repeated_hour = BooleanField()

    def to_representation(self, interval: Any) -> dict[str, Any]:
        _, hour_ending, quarter, repeated = label(interval)
        parts = {"hour_ending": hour_ending, "interval": quarter, "repeated_hour": repeated}
        return super().to_representation({"start": start_of(interval), **parts})


def _field(step: Step) -> Any:
    source = {} if step.field == step.name.lower() else {"source": step.field}
    if step.unit:
        return Figure(f"{step.meaning}, {step.unit}", **source)
    kind: Any = BooleanField if step.name in FLAGS else CharField
    return kind(help_text=f"{step.meaning}.", allow_null=True, **source)


class PaymentCalculationShape(Shape):
    """One Resource in one interval. Its steps are the columns of workings.csv, in lower case."""

    when = WhenShape(source="interval")
    resource = CharField()
    amount = Money(source="cents", help_text="OPLPAMT. Negative: ERCOT pays.")
    why_zero = CharField()

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {step.name.lower(): _field(step) for step in STEPS}


class ChargeCalculationShape(Shape):
    """The QSE's own figures in one interval, and the market's totals that its charges rest on."""

    when = WhenShape(source="interval")
    lcapcsamt = Money(source="own.lcapcsamt", help_text="The capacity-short charge.")
    lalcapamt = Money(source="own.lalcapamt", help_text="The uplift.")
    aml = Figure("Metered load, MWh", source="own.aml")
    hasl = Figure("Committed capacity, MW", source="own.hasl")
    net_purchases = Figure("Bought, less sold, MW", source="own.net_purchases")
    lcapcap = Figure("Capacity, MW")
    lcapsf = Figure("Shortfall, MW", source="own.lcapsf")
    market_paid = Money(source="market.paid", help_text="Paid for operating losses, in all.")
    market_pool = Money(source="market.pool", help_text="Charged to all short QSEs.")
    market_load = Figure("The market's load, MWh", source="market.load")
    market_shortfall = Figure("The market's shortfall, MW", source="market.shortfall")
    oplcaptot = Figure("Generation that was paid, MWh", source="market.oplcaptot")


class DayCalculationShape(Shape):
    payments = PaymentCalculationShape(many=True)
    charges = ChargeCalculationShape(many=True)


class InvoiceCalculationShape(Shape):
    operating_day = Day()
    operating_days = ListField(child=Day(), help_text="All that the invoice bills. Ask for each in turn.")
    now = DayCalculationShape(help_text="As this invoice's run settled the day.")
    before = DayCalculationShape(help_text="As it was last invoiced. The invoice bills the difference.")


class EstimateCalculationShape(Shape):
    payments = PaymentCalculationShape(many=True)
    faults = ErrorShape(many=True, help_text="What is missing. With any, there are no payments.")


class DayFilter(Shape):
    operating_day = Day(required=False, help_text="The invoice's first, if it is left out.")


class LineFilter(Shape):
    operating_day = Day()
    resource = Code()


def _settled(side: Settled, qse: str) -> dict[str, Any]:
    run_day = side.run_day()
    return {
        "payments": payments_of(run_day, qse) if run_day else [],
        "charges": [side.charges[each] for each in sorted(side.charges)],
    }


class InvoiceCalculation(Endpoint):
    @Route("getInvoiceCalculation", Scope.INVOICES_READ, {200: InvoiceCalculationShape}, query=DayFilter)
    def get(self, request: Call, id: str) -> HttpResponse:
        """Read the calculation of one day of an invoice, interval by interval."""
        invoice = invoice_named(invoices(request.user), id)
        days = sorted(set(invoice.lines.values_list("day", flat=True)))
        for day in explained_days(invoice, only=request.asked.get("operating_day", min(days, default=None))):
            sides = {name: _settled(getattr(day, name), invoice.qse.code) for name in ("now", "before")}
            return answer(
                InvoiceCalculationShape({"operating_day": day.day, "operating_days": days, **sides}).data
            )
        raise Http404


class EstimateCalculation(Endpoint):
    @Route(
        "getEstimateCalculation",
        Scope.CLAIMS_READ,
        {200: EstimateCalculationShape},
        roles=CLAIMANTS,
        query=LineFilter,
    )
    def get(self, request: Call) -> HttpResponse:
        """Read the calculation of one line of the estimate, interval by interval."""
        sheet = worksheet_of(request.qse, [request.asked["operating_day"]])
        lines = [cell.inputs for cell in sheet.lines if cell.code == request.asked["resource"]]
        if not lines:
            detail = "The estimate has no line for this Resource on this day."
            raise invalid([{"detail": detail, "parameter": "resource"}])
        (estimate,) = estimate_lines(lines, private_to=request.qse)
        faults = list(map(error_in_file, estimate.faults))
        return answer(
            EstimateCalculationShape({"payments": [] if faults else estimate.payments, "faults": faults}).data
        )
