"""What an officer signed. No route signs."""

from operator import attrgetter
from typing import Any

from django.http import FileResponse, HttpResponse
from rest_framework.serializers import CharField, IntegerField, ListField

from accounts import audit
from accounts.access import found
from accounts.errors import Refused
from accounts.roles import CLAIMANTS
from api.protocol.access import Call
from api.protocol.answers import answer, when_made
from api.protocol.fields import Choice, Day, Decimal, Moment, Money, Shape
from api.protocol.routes import Endpoint, Route
from api.scopes import Scope
from api.v1.claim_shapes import ChargingShape
from api.v1.deal_shapes import FiledDealShape, version_shown
from api.v1.evidence import FileShape, file_shown
from api.v1.ids import dispute_named, evidence_id
from disputes.claims.charging import records_in
from disputes.deals.queries import versions, with_terms
from disputes.filing.queries import signatures
from disputes.lifecycle.queries import disputes
from disputes.models import Line, Revision
from settlement.rules.grouping import grouped


class SignatureShape(Shape):
    receipt = CharField(source="reference")
    signed_at = Moment(source="at")
    signer_name = CharField()
    signer_title = CharField()
    statement = CharField()


class FiledLineShape(Shape):
    resource = CharField(source="resource_id")
    claimed_amount = Money(source="claimed_cents")
    basis = Choice(Line.Basis.values)
    afc = Decimal(allow_null=True)
    charging = ChargingShape(many=True)
    om_rate = Decimal(allow_null=True)
    heat_rate = Decimal(allow_null=True)
    note = CharField()


class FilingShape(Shape):
    revision = IntegerField()
    sha256 = CharField(help_text="Of the figures and files that were signed.")
    signature = SignatureShape(allow_null=True, help_text="A dispute of an invoice needs none.")
    contact_name = CharField(source="contact.name")
    contact_email = CharField(source="contact.email")
    contact_phone = CharField(source="contact.phone")
    reasons = CharField()
    operating_days = ListField(child=Day())
    charge_type = CharField()
    claimed_amount = Money()
    lines = FiledLineShape(many=True)
    deals = FiledDealShape(many=True, help_text="As they were filed, whatever has changed since.")
    evidence = FileShape(many=True)


def _filed(request: Call, id: str) -> Revision:
    if revision := dispute_named(disputes(request.user), id).filed:
        return revision
    raise Refused("This dispute has not been filed.")


def _shown(request: Call, revision: Revision) -> dict[str, Any]:
    exhibits = list(revision.exhibits.select_related("evidence__document").order_by("id"))
    of_deal = grouped(exhibits, attrgetter("deal_id"))
    drawn = with_terms(versions(request.user).filter(draws__revision=revision)).order_by("deal_id")
    return revision.content | {
        "revision": revision.number,
        "sha256": revision.digest,
        "signature": revision.signature,
        "operating_days": revision.content.get("operating_days") or [revision.dispute.day],
        "claimed_amount": revision.claimed_cents,
        "lines": [vars(line) | {"charging": records_in(line.charging)} for line in revision.lines.all()],
        "deals": [
            version_shown(
                each, sorted(evidence_id(filed.evidence) for filed in of_deal.get(each.deal_id, ()))
            )
            for each in drawn
        ],
        "evidence": [file_shown(file) for file in dict.fromkeys(each.evidence for each in exhibits)],
    }


class Filing(Endpoint):
    @Route("getFiling", Scope.CLAIMS_READ, {200: FilingShape})
    def get(self, request: Call, id: str) -> HttpResponse:
        """Read the revision of a dispute that is on file, with its deals and evidence."""
        revision = _filed(request, id)
        audit.opened(request.user, "deals", revision.dispute, revision.dispute.qse)
        return answer(FilingShape(_shown(request, revision)).data)


class FilingReceipt(Endpoint):
    @Route("getReceipt", Scope.CLAIMS_READ, {200: "application/pdf"}, roles=CLAIMANTS)
    def get(self, request: Call, id: str) -> FileResponse:
        """Download the receipt for the signature on that revision."""
        return when_made(found(signatures(request.user), revisions=_filed(request, id)).pdf_key)
