"""The QSE's own draft of one day's dispute. ERCOT sees none of it until an officer signs."""

from datetime import date
from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.urls import reverse
from rest_framework.serializers import CharField

from accounts.errors import Refused
from accounts.models import Qse
from accounts.roles import CLAIMANTS
from api.protocol.access import Call
from api.protocol.answers import no_content, require_match, tagged
from api.protocol.fields import Day, Many, Shape, Text
from api.protocol.problems import invalid
from api.protocol.routes import Endpoint, Route
from api.scopes import Scope
from api.v1.batches import add_claim, error_of
from api.v1.claim_shapes import ClaimShape, laid_over
from api.v1.disputes import DRAFT_DETAILS, Disputes
from api.v1.ids import dispute_id, dispute_named
from disputes.claims.drafts import drafts_of
from disputes.claims.operations.drafting import describe_dispute, discard_draft, draft_claims, remove_line
from disputes.claims.terms import ClaimTerms, claim_terms
from disputes.deals.cell_problems import LONGEST_NAME
from disputes.filing.signing import is_waiting
from disputes.lifecycle.locks import lock_qse
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute
from disputes.uploads.batch import Batch
from disputes.workflow import AMENDABLE, TO_BE_FILED
from settlement.rules.faults import BadInput
from web.forms import sentence

WRITE = Scope.CLAIMS_WRITE


class DraftShape(Shape):
    """A contact or reasons that are left out stay as they are. At first they are the token's owner's."""

    dispute = CharField(read_only=True, help_text="Its id.")
    claims = Many(ClaimShape(), allow_empty=False, max_length=2000, help_text="All of its lines.")
    contact_name = Text(required=False, max_length=LONGEST_NAME)
    contact_email = Text(required=False, max_length=LONGEST_NAME)
    contact_phone = Text(required=False, max_length=LONGEST_NAME, allow_blank=True)
    reasons = Text(required=False)
    signing_url = CharField(read_only=True, allow_null=True, help_text="Null unless it awaits a signature.")


class NewDraftShape(DraftShape):
    operating_day = Day()


def signing_url(qse: Qse) -> str:
    """Where an officer signs all that is waiting."""
    return settings.SITE_URL + reverse("filing:sign", args=[qse.pk])


def _named(request: Call, id: str) -> Dispute:
    return dispute_named(disputes(request.user).filter(kind=Dispute.Kind.OPERATING_LOSS), id)


def _shown(request: Call, id: str) -> Any:
    dispute = _named(request, id)
    (draft,) = drafts_of(request.qse, [dispute])
    awaits = dispute.stage in TO_BE_FILED | AMENDABLE and is_waiting(draft)
    more = {
        "dispute": dispute_id(dispute),
        "claims": [claim_terms(claim, dispute.day) for claim in dispute.claims.all()],
        "signing_url": signing_url(request.qse) if awaits else None,
    }
    return DraftShape(vars(dispute) | more).data


def _unchanged(request: Call, id: str) -> Dispute:
    lock_qse(request.qse.pk)
    require_match(request, _shown(request, id))
    return _named(request, id)


def _save(request: Call, day: date) -> str:
    batch, by = Batch(), request.user
    for at, given in enumerate(request.given["claims"]):
        add_claim(batch, f"/claims/{at}", laid_over(ClaimTerms(given["resource"], day), given))
    try:
        (dispute,) = draft_claims(request.qse, batch.claims, by=by)
    except BadInput as bad:
        if of_day := next((fault for fault in bad.faults if fault.column == "operating_day"), None):
            field = "operating_day" if "operating_day" in request.given else None
            raise Refused(sentence(of_day.message), field=field) from None
        raise invalid(error_of(batch.located(fault)) for fault in bad.faults) from None
    for line in dispute.claims.exclude(resource__in=[claim.resource for claim in batch.claims]):
        remove_line(request.qse, line.resource_id, day, by=by)
    details = {name: request.given.get(name, getattr(dispute, name)) for name in DRAFT_DETAILS}
    return dispute_id(describe_dispute(dispute.pk, **details, by=by))


class AllDisputes(Disputes):
    @Route("draftDispute", WRITE, {201: DraftShape}, json=NewDraftShape, tagged=True)
    def post(self, request: Call) -> HttpResponse:
        """Draft the dispute for one Operating Day."""
        day = request.given["operating_day"]
        lock_qse(request.qse.pk)
        if begun := disputes(request.user).filter(operating_day=day).first():
            raise Refused(f"That day has the dispute {dispute_id(begun)}. Change its draft with PUT.")
        id = _save(request, day)
        return tagged(_shown(request, id), 201, Location=reverse("api:v1:draft", args=[id]))


class Draft(Endpoint):
    @Route("getDraft", Scope.CLAIMS_READ, {200: DraftShape}, roles=CLAIMANTS, tagged=True)
    def get(self, request: Call, id: str) -> HttpResponse:
        """Read a dispute's draft: its lines, storage costs, contact and reasons."""
        return tagged(_shown(request, id))

    @Route("changeDraft", WRITE, {200: DraftShape}, json=DraftShape, tagged=True)
    def put(self, request: Call, id: str) -> HttpResponse:
        """Replace a dispute's draft.

        A line that you leave out is removed, and a submission brings it back only by naming it.
        """
        return tagged(_shown(request, _save(request, _unchanged(request, id).day)))

    @Route("discardDraft", WRITE, {204: None}, tagged=True)
    def delete(self, request: Call, id: str) -> HttpResponse:
        """Discard a dispute that was never filed.

        Its deals and files stay.
        """
        discard_draft(_unchanged(request, id).pk, by=request.user)
        return no_content()
