from collections.abc import Iterator
from operator import itemgetter
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import reverse

from accounts.access import found
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import CLAIMANTS
from api.protocol.access import Call
from api.protocol.answers import require_match, tagged
from api.protocol.feeds import Item, Listing, Paging
from api.protocol.fields import Choice, Code, Day, Flag, Text
from api.protocol.problems import invalid
from api.protocol.routes import Endpoint, Route
from api.scopes import Scope
from api.v1.batches import add_deals, error_of
from api.v1.deal_shapes import DealShape
from disputes.deal_kinds import KIND_LABELS
from disputes.deals.operations import cancel_deal
from disputes.deals.queries import deals, shares_of
from disputes.lifecycle.locks import lock_qse
from disputes.models import Deal
from disputes.uploads.batch import Batch
from disputes.uploads.operations.batches import save_batch
from settlement.rules.faults import BadInput
from settlement.rules.grouping import grouped
from settlement.rules.intervals import operating_day

READ, WRITE = Scope.CLAIMS_READ, Scope.CLAIMS_WRITE


class DealFilters(Paging):
    operating_day = Day(required=False, help_text="Those whose delivery meets this day.")
    resource = Code(source="current__shares__resource", required=False)
    kind = Choice(list(KIND_LABELS), source="current__kind", required=False)
    supplier = Text(source="current__supplier", required=False)
    provisional = Flag(source="current__provisional", required=False)
    cancelled = Flag(source="current__cancelled", required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if day := attrs.pop("operating_day", None):
            window = operating_day(day)
            attrs |= {"current__start__lt": window.end, "current__end__gt": window.start}
        return attrs


def _visible(by: User) -> QuerySet[Deal]:
    related = deals(by).select_related("current__deal", "current__sells_back")
    return related.prefetch_related(shares_of("current"), "evidence_links__evidence__document")


def _items(some: QuerySet[Deal], by: User) -> Iterator[Item]:
    links = some.filter(evidence_links__isnull=False).values_list("pk", "evidence_links__evidence")
    files = grouped(sorted(links), itemgetter(0))
    for pk, reference, version in some.order_by("id").values_list("pk", "reference", "current"):
        yield Item(pk, reference, (version, files.get(pk)))


DEALS = Listing("Deal", DealShape, _visible, _items)


def _named(request: Call, reference: str) -> Deal:
    return found(_visible(request.user), reference=reference.upper())


def _unchanged(request: Call, reference: str) -> Deal:
    lock_qse(request.qse.pk)
    deal = _named(request, reference)
    require_match(request, DealShape(deal).data)
    return deal


def _save(request: Call) -> Any:
    batch = Batch()
    add_deals(batch, request.qse, {"": request.given})
    try:
        save_batch(request.qse, batch, by=request.user)
    except BadInput as bad:
        raise invalid(map(error_of, bad.faults)) from None
    return DealShape(_named(request, batch.deals[0].reference)).data


class Deals(Endpoint):
    @Route("listDeals", READ, {200: DEALS.page_shape}, roles=CLAIMANTS, query=DealFilters)
    def get(self, request: Call) -> HttpResponse:
        """List the QSE's fuel deals."""
        return DEALS.page(request)

    @Route("addDeal", WRITE, {201: DealShape}, json=DealShape, tagged=True)
    def post(self, request: Call) -> HttpResponse:
        """Enter a deal."""
        reference = request.given["reference"]
        lock_qse(request.qse.pk)
        if deals(request.user).filter(reference=reference).exists():
            raise Refused(f"You have a deal {reference}. Change it with PUT, or use another reference.")
        return tagged(_save(request), 201, Location=reverse("api:v1:deal", args=[reference]))


class OneDeal(Endpoint):
    @Route("getDeal", READ, {200: DealShape}, roles=CLAIMANTS, tagged=True)
    def get(self, request: Call, id: str) -> HttpResponse:
        """Read a deal."""
        return tagged(DealShape(_named(request, id)).data)

    @Route("changeDeal", WRITE, {200: DealShape}, json=DealShape, tagged=True)
    def put(self, request: Call, id: str) -> HttpResponse:
        """Replace a deal's terms.

        A filed dispute that draws on it then needs signing again. Until it is, ERCOT sees what was filed.
        """
        if _unchanged(request, id).reference != request.given["reference"]:
            raise Refused("A deal keeps its reference. Cancel it, and enter another.", field="reference")
        return tagged(_save(request))

    @Route("cancelDeal", WRITE, {200: DealShape}, tagged=True)
    def delete(self, request: Call, id: str) -> HttpResponse:
        """Cancel a deal.

        It stays on the record, and a PUT brings it back.
        """
        cancel_deal(_unchanged(request, id).pk, by=request.user)
        return tagged(DealShape(_named(request, id)).data)
