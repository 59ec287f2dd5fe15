from datetime import date
from typing import Any

from django.http import HttpResponse
from rest_framework.serializers import BooleanField, CharField, IntegerField

from accounts.errors import Refused
from accounts.roles import CLAIMANTS
from api.protocol.access import Call
from api.protocol.answers import answer
from api.protocol.fields import Choice, Day, File, Many, Money, Shape
from api.protocol.idempotency import BEGUN
from api.protocol.problems import error_in_file
from api.protocol.routes import Endpoint, Route
from api.protocol.schema import ErrorShape
from api.scopes import Scope
from disputes.claims.operations.own_data import load_own_data
from disputes.claims.worksheet import Cell, Worksheet, worksheet_of
from disputes.lifecycle.deadlines import FilingDeadlines, current_days, period_days
from disputes.models import Line
from settlement.rules.rows import RuleSet
from web.forms import sentence

TOTAL = "What ERCOT would pay for the lines that have an amount. Null if none has."

ONLY_POSSIBLE_LOSSES = "Add no line on a day when the fuel and ERCOT's data rule a loss out."
WITHDRAWN = "Its dispute is withdrawn, so it counts in no total"


class UnclaimedShape(Shape):
    resource = CharField()
    storage = BooleanField(help_text="It claims a charging cost, where a generator has fuel.")
    why = CharField()


class EstimateLineShape(UnclaimedShape):
    amount = Money(allow_null=True, help_text="What ERCOT would pay. Null, never zero, if data is missing.")
    basis = Choice(Line.Basis.values, help_text="ERCOT's data, your private copy, or your stated amount.")
    drafted = BooleanField(help_text="False for a generator with fuel that a submission would add.")
    why = CharField(help_text="Why the amount is null or zero.")


class EstimateDayShape(Shape):
    operating_day = Day()
    rules = Choice(list(map(str, RuleSet)))
    file_by = Day(help_text="The last day on which an officer can sign for it.")
    amount = Money(allow_null=True, help_text=TOTAL)
    lines = EstimateLineShape(many=True)
    unclaimed = UnclaimedShape(many=True, help_text="The QSE's other Resources.")


class EstimateShape(Shape):
    amount = Money(allow_null=True, help_text=TOTAL)
    lines_without_amount = IntegerField(help_text="With any, the amount is only a part.")
    days = EstimateDayShape(many=True)


class EstimateFilters(Shape):
    first_day = Day(required=False)
    last_day = Day(required=False)
    only_possible_losses = BooleanField(default=False, help_text=ONLY_POSSIBLE_LOSSES)


class OwnDataShape(Shape):
    prices = Many(File(), help_text="Files of the `prices` table, or ERCOT's own.")
    generation = Many(File(), help_text="Files of the `generation` table.")


class OwnRowsShape(Shape):
    """How many rows were kept."""

    prices = IntegerField()
    generation = IntegerField()
    warnings = ErrorShape(many=True)


def estimate_shown(sheet: Worksheet) -> dict[str, Any]:
    sheet, deadlines, days = sheet.estimated(), FilingDeadlines(sheet.qse), []
    for day, total in zip(sheet.days, sheet.day_totals, strict=True):
        if cells := sorted((cell for cell in sheet.cells if cell.day == day), key=lambda cell: cell.code):
            days.append(
                {
                    "operating_day": day,
                    "rules": cells[0].rules,
                    "file_by": deadlines.deadline(day),
                    "amount": total.cents,
                    "lines": [_line(cell) for cell in cells if cell.claim],
                    "unclaimed": [_unit(cell, cell.lacks) for cell in cells if not cell.claim],
                }
            )
    return {"amount": sheet.total.cents, "lines_without_amount": sheet.total.unknown, "days": days}


def _unit(cell: Cell, why: str) -> dict[str, Any]:
    return {"resource": cell.code, "storage": cell.resource.is_storage, "why": why and sentence(why)}


def _line(cell: Cell) -> dict[str, Any]:
    estimate = cell.estimate
    calculated = Line.Basis.PRIVATE if estimate and estimate.uses_private_data else Line.Basis.MARKET
    why = estimate.faults[0].message if estimate and estimate.faults else cell.why_zero
    return _unit(cell, WITHDRAWN if cell.is_withdrawn else "" if cell.is_stated else why) | {
        "amount": cell.cents,
        "basis": Line.Basis.STATED if cell.is_stated else calculated,
        "drafted": cell.drafted is not None,
    }


class Estimate(Endpoint):
    @Route("getEstimate", Scope.CLAIMS_READ, {200: EstimateShape}, roles=CLAIMANTS, query=EstimateFilters)
    def get(self, request: Call) -> HttpResponse:
        """Estimate what the QSE's deals and claims would be paid.

        It also tells you which days can be claimed, their deadlines, and your Resources on each. With no days
        given, it covers those that can still be claimed or have a draft.
        """
        every_day = not request.asked["only_possible_losses"]
        first, last = request.asked.get("first_day", date.min), request.asked.get("last_day", date.max)
        days = (
            [day for day in period_days() if first <= day <= last]
            if request.asked.keys() & {"first_day", "last_day"}
            else current_days(request.qse)
        )
        sheet = worksheet_of(request.qse, days, every_day=every_day)
        return answer(EstimateShape(estimate_shown(sheet)).data)


def _load_own_data(request: Call, begun: HttpResponse) -> HttpResponse:
    sources = {table: files for table, files in request.given.items() if files}
    if not sources:
        raise Refused("Send prices, generation or both.", field="prices")
    rows, warnings = load_own_data(request.qse, sources, by=request.user)
    warned = {"warnings": list(map(error_in_file, warnings))}
    return answer(OwnRowsShape({**dict.fromkeys(request.given, 0), **rows, **warned}).data)


class OwnData(Endpoint):
    @Route("loadOwnData", Scope.CLAIMS_WRITE, {200: OwnRowsShape}, form=OwnDataShape, finish=_load_own_data)
    def post(self, request: Call) -> HttpResponse:
        """Load your own prices or meter data, to estimate before ERCOT's are in.

        Nobody else sees them, and no run uses them.
        """
        return HttpResponse(status=BEGUN)
