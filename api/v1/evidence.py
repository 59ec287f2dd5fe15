from collections.abc import Callable, Iterator
from operator import itemgetter
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponse
from rest_framework.serializers import CharField, IntegerField

from accounts import audit
from accounts.access import found
from accounts.models import User
from accounts.roles import CLAIMANTS
from api.protocol.access import Call
from api.protocol.answers import answer, no_content, require_match, tagged
from api.protocol.feeds import Item, Listing, Paging
from api.protocol.fields import File, Many, Moment, Reference, Shape, Text
from api.protocol.problems import error_at, invalid, pointer
from api.protocol.routes import Endpoint, Route
from api.scopes import Scope
from api.v1.ids import dispute_id, dispute_named, evidence_id, evidence_named
from disputes.deals.queries import deals
from disputes.evidence.operations import add_evidence, link_evidence, remove_evidence, unlink_evidence
from disputes.evidence.queries import evidence
from disputes.lifecycle.locks import lock_qse
from disputes.lifecycle.queries import disputes
from disputes.models import Evidence
from documents.downloads import download
from settlement.rules.grouping import grouped

READ, WRITE = Scope.CLAIMS_READ, Scope.CLAIMS_WRITE


class FileShape(Shape):
    id = CharField(read_only=True)
    name = CharField(read_only=True)
    size = IntegerField(read_only=True, help_text="In bytes.")
    sha256 = CharField(read_only=True)
    uploaded_at = Moment(source="stored_at", read_only=True)


class LinksShape(Shape):
    deals = Many(Reference(), help_text="The ids of the deals that it supports.")
    disputes = Many(Text(), max_length=400, help_text="The ids of the disputes that it supports as a whole.")


class EvidenceShape(FileShape, LinksShape):
    def to_representation(self, file: Any) -> dict[str, Any]:
        links = file.links.all()
        supports = {
            "deals": sorted(link.deal.reference for link in links if link.deal),
            "disputes": sorted(dispute_id(link.dispute) for link in links if link.dispute),
        }
        return super().to_representation(file_shown(file) | supports)


class NewEvidenceShape(LinksShape):
    files = Many(File(), allow_empty=False)


class AddedEvidenceShape(Shape):
    results = EvidenceShape(many=True)


class EvidenceFilters(Paging):
    deal = Reference(source="links__deal__reference", required=False)
    sha256 = Text(source="document__sha256", required=False)


def file_shown(file: Evidence) -> dict[str, Any]:
    return vars(file.document) | {"id": evidence_id(file)}


def _visible(by: User) -> QuerySet[Evidence]:
    return evidence(by).prefetch_related(
        "links__deal", "links__dispute__qse", "links__dispute__of_invoice__invoice"
    )


def _items(files: QuerySet[Evidence], by: User) -> Iterator[Item]:
    by_file = grouped(sorted(files.filter(links__isnull=False).values_list("pk", "links")), itemgetter(0))
    for file in files.prefetch_related(None).order_by("id"):
        yield Item(file.pk, evidence_id(file), by_file.get(file.pk))


EVIDENCE = Listing("Evidence", EvidenceShape, _visible, _items)


def _supported(request: Call) -> dict[str, list[Any]]:
    """The deals and disputes that the body names."""
    finders: dict[str, Callable[[str], Any]] = {
        "deals": lambda id: found(deals(request.user), reference=id),
        "disputes": lambda id: dispute_named(disputes(request.user), id),
    }
    named: dict[str, list[Any]] = {name: [] for name in finders}
    errors = []
    for name, find in finders.items():
        for at, id in enumerate(request.given[name]):
            try:
                named[name].append(find(id))
            except Http404:
                errors.append(error_at(pointer(name, at), f"None of your {name} has this id."))
    if errors:
        raise invalid(errors)
    return named


class AllEvidence(Endpoint):
    @Route("listEvidence", READ, {200: EVIDENCE.page_shape}, roles=CLAIMANTS, query=EvidenceFilters)
    def get(self, request: Call) -> HttpResponse:
        """List the QSE's files of evidence."""
        return EVIDENCE.page(request)

    @Route("addEvidence", WRITE, {201: AddedEvidenceShape}, form=NewEvidenceShape)
    def post(self, request: Call) -> HttpResponse:
        """Upload evidence.

        With no `deals` or `disputes`, each file supports the deals whose reference or invoice number is in
        its name. A file with the name and content of an earlier one is that one.
        """
        lock_qse(request.qse.pk)
        added = add_evidence(request.qse, request.given["files"], **_supported(request), by=request.user)
        files = _visible(request.user).in_bulk([each.pk for each in added])
        return answer(AddedEvidenceShape({"results": [files[each.pk] for each in added]}).data, 201)


class OneEvidence(Endpoint):
    @Route("getEvidence", READ, {200: EvidenceShape}, roles=CLAIMANTS, tagged=True)
    def get(self, request: Call, id: str) -> HttpResponse:
        """Read what a file supports."""
        return tagged(EvidenceShape(evidence_named(_visible(request.user), id)).data)

    @Route("linkEvidence", WRITE, {200: EvidenceShape}, json=EvidenceShape, tagged=True)
    def put(self, request: Call, id: str) -> HttpResponse:
        """Replace what a file supports.

        What was filed with it keeps it.
        """
        lock_qse(request.qse.pk)
        file = evidence_named(_visible(request.user), id)
        require_match(request, EvidenceShape(file).data)
        wanted = _supported(request)
        for link in file.links.all():
            if link.deal not in wanted["deals"] and link.dispute not in wanted["disputes"]:
                unlink_evidence(request.qse, link.pk, by=request.user)
        link_evidence(file, **wanted, by=request.user)
        return tagged(EvidenceShape(evidence_named(_visible(request.user), id)).data)

    @Route("removeEvidence", WRITE, {204: None}, tagged=True)
    def delete(self, request: Call, id: str) -> HttpResponse:
        """Remove a file that ERCOT does not have.

        It is untied, and is no longer listed or checked. Uploading it again brings it back.
        """
        lock_qse(request.qse.pk)
        file = evidence_named(_visible(request.user), id)
        require_match(request, EvidenceShape(file).data)
        remove_evidence(file, by=request.user)
        return no_content()


class EvidenceFile(Endpoint):
    @Route("getEvidenceFile", READ, {200: "*/*"})
    def get(self, request: Call, id: str) -> FileResponse:
        """Download a file of evidence.

        ERCOT can download only what was filed or sent to it.
        """
        file = evidence_named(evidence(request.user), id)
        audit.downloaded(request.user, "evidence", file, file.qse)
        return download(file.document)
