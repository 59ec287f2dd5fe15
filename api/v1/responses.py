"""What a QSE sends to ERCOT once a dispute is filed. Each answers with the dispute as it then stands."""

from collections.abc import Callable, Mapping
from typing import Any

from django.http import HttpResponse
from django.urls import reverse

from accounts.errors import Refused
from api.protocol.access import Call
from api.protocol.answers import answer
from api.protocol.fields import Code, Count, Day, File, Many, Money, Shape, Text
from api.protocol.problems import renamed
from api.protocol.routes import Endpoint, Route
from api.scopes import Scope
from api.v1.disputes import DisputeShape, dispute_shown
from api.v1.ids import dispute_id, dispute_named, invoice_named
from disputes.deals.cell_problems import LONGEST_NAME
from disputes.filing.operations import filing
from disputes.lifecycle.queries import disputes, letters
from disputes.models import Dispute, Letter
from disputes.responses import adr
from disputes.responses.letters import days_covered
from disputes.responses.operations import correspondence, decisions
from disputes.responses.queries import asked_alike
from invoicing.invoices.operations import Objection, dispute_invoice
from invoicing.invoices.queries.disputed import MAY_DISPUTE
from invoicing.invoices.queries.invoices import invoices

RESPOND = Scope.DISPUTES_RESPOND


class AnswerShape(Shape):
    request = Count(help_text="The number of ERCOT's request.")
    answer = Text()
    other_days = Many(Day(), max_length=366, help_text="To answer too, where the same question is open.")


class MessageShape(Shape):
    text = Text()


class WithdrawalShape(Shape):
    reason = Text()


class AcceptanceShape(Shape):
    decision = Count(help_text="The number of the decision that you read.")
    other_days = Many(
        Day(),
        max_length=366,
        help_text="To accept or reject for too, among those that the same letter covers.",
    )


class ObjectionShape(AcceptanceShape):
    """From `relief` on, its fields are for `start-adr` alone, and Protocols 20.4 asks for them all."""

    reason = Text()
    relief = Text(required=False, help_text="What you want ERCOT to do.")
    amount = Money(source="cents", required=False, help_text="The compensation requested.")
    provisions = Text(
        required=False, help_text="The Protocol sections or other law that you say were violated."
    )
    other_parties = Text(required=False, help_text="All others that the dispute would affect.")
    representative = Text(required=False, help_text="Your senior dispute representative.")


class InvoiceDisputeShape(Shape):
    operating_days = Many(Day(), source="days", allow_empty=False, max_length=366)
    charge_type = Code()
    amount = Money(source="cents", help_text="The amount that you dispute.")
    reasons = Text()
    contact_name = Text(max_length=LONGEST_NAME)
    contact_email = Text(max_length=LONGEST_NAME)
    contact_phone = Text(max_length=LONGEST_NAME)


def _with_files(shape: type[Shape]) -> type[Shape]:
    """The same, as a form."""
    return type(f"{shape.__name__.removesuffix('Shape')}WithFiles", (shape,), {"files": Many(File())})


OBJECTION: dict[str, Any] = {"json": ObjectionShape, "form": _with_files(ObjectionShape)}


def _named(request: Call, id: str) -> Dispute:
    return dispute_named(disputes(request.user), id)


def _letter_read(request: Call, id: str, given: dict[str, Any]) -> Letter:
    own = letters(request.user).filter(verdict__dispute=_named(request, id))
    if letter := own.filter(number=given.pop("decision")).first():
        return letter
    raise Refused("This dispute has no decision with that number.", field="decision")


def _chosen(given: dict[str, Any], own: Dispute, offered: Mapping[Dispute, int], lack: str) -> dict[int, int]:
    """Of those offered: this dispute and its `other_days`, by their ids."""
    days = set(given.pop("other_days", ()))
    if unknown := days - {each.operating_day for each in offered}:
        raise Refused(f"{min(unknown)} {lack}.", field="other_days")
    return {each.pk: value for each, value in offered.items() if each == own or each.operating_day in days}


def _respond(request: Call, id: str, operation: Callable[..., object]) -> HttpResponse:
    given = dict(request.given)
    letter = _letter_read(request, id, given)
    covered = {each.verdict.dispute: each.verdict_id for each in days_covered(letter)}
    read = _chosen(given, letter.verdict.dispute, covered, "is not in this decision's letter")
    operation(read, **given, by=request.user)
    return answer(dispute_shown(request, id))


class Answers(Endpoint):
    @Route("answerRequest", RESPOND, {200: DisputeShape}, json=AnswerShape, form=_with_files(AnswerShape))
    def post(self, request: Call, id: str) -> HttpResponse:
        """Answer a request for information."""
        dispute, given = _named(request, id), dict(request.given)
        asked = dict(enumerate(dispute.requests.all(), start=1)).get(given.pop("request"))
        if asked is None:
            raise Refused("This dispute has no request with that number.", field="request")
        alike = {each.dispute: each.pk for each in asked_alike(request.user, asked)}
        chosen = _chosen(given, dispute, alike, "has no open request with this question")
        correspondence.answer_days(chosen, **given, by=request.user)
        return answer(dispute_shown(request, id))


class Messages(Endpoint):
    @Route("sendMessage", RESPOND, {200: DisputeShape}, json=MessageShape, form=_with_files(MessageShape))
    def post(self, request: Call, id: str) -> HttpResponse:
        """Send a message to ERCOT.

        It starts no clock, and stops none.
        """
        correspondence.send_message(_named(request, id).pk, **request.given, by=request.user)
        return answer(dispute_shown(request, id))


class AcceptExceptions(Endpoint):
    @Route("acceptExceptions", RESPOND, {200: DisputeShape}, roles=MAY_DISPUTE, json=AcceptanceShape)
    def post(self, request: Call, id: str) -> HttpResponse:
        """Accept a decision's exceptions.

        Here and in the other responses to a decision, QSE finance can act only on a dispute of an invoice.
        """
        return _respond(request, id, decisions.accept_days)


class RejectExceptions(Endpoint):
    @Route("rejectExceptions", RESPOND, {200: DisputeShape}, roles=MAY_DISPUTE, **OBJECTION)
    def post(self, request: Call, id: str) -> HttpResponse:
        """Reject a decision's exceptions.

        The granted part is still paid, and ERCOT looks again at the rest.
        """
        if given := sorted(adr.CONTENTS.keys() & request.given.keys()):
            with renamed(cents="amount"):
                raise Refused("Only start-adr takes this.", field=given[0])
        return _respond(request, id, decisions.reject_days)


class StartAdr(Endpoint):
    @Route("startAdr", RESPOND, {200: DisputeShape}, roles=MAY_DISPUTE, **OBJECTION)
    def post(self, request: Call, id: str) -> HttpResponse:
        """Hold a dispute open for Alternative Dispute Resolution.

        Its status becomes `adr`, but this is not the request that the Protocols require. ERCOT's own form
        must reach its Legal Department by `adr_form_due`, complete, or the claim is waived.
        """
        given = dict(request.given)
        verdict = _letter_read(request, id, given).verdict
        if given.pop("other_days", ()):
            raise Refused("ADR is requested for one dispute at a time.", field="other_days")
        with renamed(cents="amount"):
            decisions.start_adr(verdict.dispute_id, **given, verdict_id=verdict.pk, by=request.user)
        return answer(dispute_shown(request, id))


class Withdraw(Endpoint):
    @Route("withdrawDispute", RESPOND, {200: DisputeShape}, roles=MAY_DISPUTE, json=WithdrawalShape)
    def post(self, request: Call, id: str) -> HttpResponse:
        """Withdraw a dispute.

        If it was paid, the next run takes the money back.
        """
        filing.withdraw(_named(request, id).pk, **request.given, by=request.user)
        return answer(dispute_shown(request, id))


class DisputeInvoice(Endpoint):
    @Route(
        "disputeInvoice",
        RESPOND,
        {201: DisputeShape},
        roles=MAY_DISPUTE,
        json=InvoiceDisputeShape,
        form=_with_files(InvoiceDisputeShape),
    )
    def post(self, request: Call, id: str) -> HttpResponse:
        """Dispute an invoice, or amend that dispute.

        It needs no attestation, so it is filed at once. The invoice must still be paid.
        """
        invoice, given = invoice_named(invoices(request.user), id), dict(request.given)
        files = given.pop("files", ())
        with renamed(days="operating_days"):
            filed = dispute_id(dispute_invoice(invoice.pk, Objection(**given), files=files, by=request.user))
        return answer(dispute_shown(request, filed), 201, Location=reverse("api:v1:dispute", args=[filed]))
