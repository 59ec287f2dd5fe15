"""Reading disputes, for both sides."""

from collections.abc import Iterator
from operator import itemgetter
from typing import Any

from django.db.models import Max, Q, QuerySet
from django.http import FileResponse, HttpResponse
from rest_framework.serializers import BooleanField, CharField, IntegerField, ListField

from accounts.errors import Refused
from accounts.models import User
from accounts.roles import SEES_FILED_WORK
from api.protocol.access import Call
from api.protocol.answers import answer
from api.protocol.feeds import Item, Listing, Paging
from api.protocol.fields import Choice, Code, Day, Moment, Money, Shape
from api.protocol.routes import Endpoint, Route
from api.scopes import Scope
from api.v1.evidence import FileShape, file_shown
from api.v1.ids import dispute_id, dispute_named
from disputes.lifecycle.queries import disputes, letters, moves_open_to, timeline
from disputes.models import Dispute, Event, Letter
from disputes.responses import adr
from disputes.responses.letters import decisions_of, letter_pdf
from disputes.workflow import RESPONSE_DUE, Resolution, Stage, Status, status_of
from documents.downloads import download
from invoicing.explain.dispute_amounts import Amounts, with_payment
from settlement.rules.grouping import grouped

READ = Scope.CLAIMS_READ
# The moves of the workflow that a token can make, each with the end of its address.
ACTIONS = {
    name: name.replace("_", "-")
    for name in ("accept_exceptions", "reject_exceptions", "start_adr", "withdraw")
}
DRAFT_DETAILS = ("contact_name", "contact_email", "contact_phone", "reasons")
LINE_FIGURES = [
    f"claims__{name}" for name in ("resource", "afc", "om_rate", "stated_cents", "note", "charging")
]


class DisputeSummaryShape(Shape):
    id = CharField(source="name", help_text="The QSE, and the day or the invoice: QGEN:2021-02-13.")
    number = CharField(
        source="given_number", allow_null=True, help_text="Such as D-000012, once it is filed."
    )
    ercot_number = CharField(help_text="On a single-QSE site, what a person recorded from ERCOT. Else empty.")
    qse = CharField(source="qse.code")
    kind = Choice(Dispute.Kind.values)
    operating_day = Day(allow_null=True)
    invoice = CharField(source="of_invoice.invoice.reference", allow_null=True)
    status = Choice(Status.values, help_text="As the Protocols name it.")
    stage = Choice(Stage.values, help_text="The step within its status.")
    respond_by = Day(allow_null=True, help_text="The QSE's last day to respond to the decision.")
    filed_at = Moment(allow_null=True)
    claimed_amount = Money(source="filed.claimed_cents", allow_null=True)
    resolution = Choice(Resolution.values, source="verdict.resolution", allow_null=True)
    granted_amount = Money(source="verdict.granted_cents", allow_null=True, help_text="Runs recalculate it.")
    paid_amount = Money(
        source="paid_cents",
        allow_null=True,
        help_text="As invoiced to date. Null until it is first invoiced.",
    )

    def to_representation(self, dispute: Any) -> dict[str, Any]:
        dispute.name, dispute.given_number = dispute_id(dispute), dispute.reference or None
        if dispute.paid_cents is None and dispute.operating_day and dispute.invoiced_id:
            dispute.paid_cents = 0  # a payment of nothing is on no invoice
        dispute.respond_by = dispute.due if dispute.stage in RESPONSE_DUE else None
        return super().to_representation(dispute)


class DecidedLineShape(Shape):
    resource = CharField(source="line.resource_id")
    granted = BooleanField()
    claimed_amount = Money(source="line.claimed_cents")
    granted_amount = Money(source="granted_cents")
    reason = CharField()


class DecisionShape(Shape):
    number = IntegerField(help_text="Name it when you respond, so that you never respond to one unread.")
    decided_at = Moment(source="at")
    reasons = CharField(source="verdict.reasons")
    correction = CharField(source="verdict.correction", help_text="For an invoice: the data to be corrected.")
    lines = DecidedLineShape(many=True)


class InformationRequestShape(Shape):
    number = IntegerField()
    asked_at = Moment(source="question.at")
    question = CharField(source="question.text")
    answer_by = Day(source="due")
    answer = CharField(source="answer.text", allow_null=True)
    closed_at = Moment(allow_null=True, help_text="Null while it awaits an answer.")


class EventShape(Shape):
    at = Moment()
    by = CharField(source="by.name", allow_null=True)
    kind = Choice(Event.Kind.values)
    title = CharField()
    text = CharField()
    files = FileShape(many=True)


class DifferenceShape(Shape):
    what = CharField()
    reason = CharField()
    table = CharField(source="cause", help_text="The market's table that changed, such as costs. Else empty.")
    amount = Money(source="cents", allow_null=True, help_text="Null if the next amount includes it.")


class LineAmountsShape(Shape):
    resource = CharField()
    claimed_amount = Money(source="claimed_cents")
    granted_amount = Money(source="decision.granted_cents", allow_null=True)
    paid_amount = Money(source="paid_cents", allow_null=True)
    latest_amount = Money(source="latest_cents", allow_null=True, help_text="What a run would pay today.")
    claimed_to_granted = DifferenceShape(source="to_granted", many=True)
    granted_to_paid = DifferenceShape(source="to_paid", many=True)
    to_latest = DifferenceShape(
        many=True, help_text="From what is paid or, until the decision is invoiced, from what is granted."
    )


class DisputeShape(DisputeSummaryShape):
    actions = ListField(child=Choice(list(ACTIONS.values())), help_text="What this token can POST to it now.")
    decision = DecisionShape(allow_null=True, help_text="The current one.")
    amounts = LineAmountsShape(many=True, help_text="Each line of a filed claim, and why its amounts differ.")
    requests = InformationRequestShape(source="numbered_requests", many=True)
    timeline = EventShape(many=True)
    adr_form_due = Day(
        allow_null=True,
        help_text="The last day for ERCOT's form for ADR to reach its Legal Department. "
        "Null once ERCOT has recorded it, and when none can be sent.",
    )
    adr_lacks = ListField(
        child=CharField(),
        allow_null=True,
        help_text="In words, what your statement for ADR lacks of Protocols 20.4. Null if there is none.",
    )


class DisputeFilters(Paging):
    qse = Code(source="qse__code", required=False)
    kind = Choice(Dispute.Kind.values, required=False)
    status = Choice(Status.values, required=False)
    first_day = Day(source="operating_day__gte", required=False)
    last_day = Day(source="operating_day__lte", required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if status := attrs.pop("status", None):
            attrs["stage__in"] = [stage for stage in Stage.values if status_of(stage) == status]
        return attrs


def visible(by: User) -> QuerySet[Dispute]:
    related = disputes(by).select_related("qse", "of_invoice__invoice", "filed", "verdict")
    return with_payment(related.defer("filed__canonical"))


def _items(some: QuerySet[Dispute], by: User) -> Iterator[Item]:
    """Each step of a filed dispute adds an event. Neither side's private work moves the other's feed."""
    is_ercot = by.has_role(*SEES_FILED_WORK)
    own = some.none() if is_ercot else some
    lines = own.filter(claims__isnull=False).order_by("claims__resource_id").values_list("pk", *LINE_FIGURES)
    links = own.filter(evidence_links__isnull=False).values_list("pk", "evidence_links")
    # Apart from the other figures, so that a dispute without one keeps the state that its reader last saw.
    rated = own.filter(claims__heat_rate__isnull=False).order_by("claims__resource_id")
    rates = rated.values_list("pk", "claims__resource", "claims__heat_rate")
    drafted = grouped([*lines, *sorted(links), *rates], itemgetter(0))
    last_event = Max("events", filter=None if is_ercot else Q(events__internal=False))
    latest = dict(some.order_by().values_list("pk").annotate(last=last_event))
    for each in some.order_by("id"):
        draft = () if is_ercot else ([getattr(each, name) for name in DRAFT_DETAILS], drafted.get(each.pk))
        state = (each.stage, each.filed_id, each.verdict_id, latest.get(each.pk), draft)
        yield Item(each.pk, dispute_id(each), state)


DISPUTES = Listing("Dispute", DisputeSummaryShape, visible, _items)


def letter_in_force(by: User, dispute: Dispute) -> Letter | None:
    return letters(by).filter(verdict__in_force_on=dispute).first()


def dispute_shown(request: Call, id: str) -> Any:
    by = request.user
    dispute: Any = dispute_named(visible(by), id)
    moves = moves_open_to(by, dispute) if Scope.DISPUTES_RESPOND in request.auth.scopes else []
    dispute.actions = [ACTIONS[move] for move in moves if move in ACTIONS]
    dispute.decision = letter_in_force(by, dispute)
    if dispute.decision:
        dispute.decision.lines = decisions_of(dispute.decision.verdict)
    dispute.amounts = Amounts(dispute).lines if dispute.filed_id and dispute.operating_day else []
    dispute.numbered_requests = list(dispute.requests.select_related("question", "answer"))
    for number, each in enumerate(dispute.numbered_requests, start=1):
        each.number = number
    statement = adr.statements(by, dispute).last()
    dispute.adr_lacks = adr.lacks(statement) if statement else None
    dispute.timeline = list(timeline(by, dispute))
    for event in dispute.timeline:
        event.files = [file_shown(each.evidence) for each in event.attachments.all()]
    return DisputeShape(dispute).data


class Disputes(Endpoint):
    @Route("listDisputes", READ, {200: DISPUTES.page_shape}, query=DisputeFilters)
    def get(self, request: Call) -> HttpResponse:
        """List disputes.

        One is listed again whenever its draft or its timeline changes. ERCOT sees all but drafts.
        """
        return DISPUTES.page(request)


class OneDispute(Endpoint):
    @Route("getDispute", READ, {200: DisputeShape})
    def get(self, request: Call, id: str) -> HttpResponse:
        """Read a dispute, with its decision, requests and timeline."""
        return answer(dispute_shown(request, id))


class DecisionLetter(Endpoint):
    @Route("getDecisionLetter", READ, {200: "application/pdf"})
    def get(self, request: Call, id: str) -> FileResponse:
        """Download the letter of the decision that stands."""
        if letter := letter_in_force(request.user, dispute_named(visible(request.user), id)):
            return download(letter_pdf(letter))
        raise Refused("No decision is in force on this dispute.")
