"""What was read in files of evidence, and how deals match it. None of it is signed."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from rest_framework.serializers import BooleanField, CharField, IntegerField, ListField

from accounts import audit
from accounts.errors import Refused
from accounts.roles import CLAIMANTS
from api.protocol.access import Call
from api.protocol.answers import answer
from api.protocol.fields import Choice, Day, Decimal, Money, Reference, Shape
from api.protocol.routes import Endpoint, Route
from api.scopes import Scope
from api.v1.ids import dispute_named, evidence_id, evidence_named
from disputes.deals.quantities import rounded
from disputes.evidence.matching import Cause, ChargesVerdict, Citation
from disputes.evidence.progress import BADGES, Progress, lines_in, progress_of, with_readings
from disputes.evidence.queries import evidence
from disputes.evidence.reading import LineKind
from disputes.lifecycle.queries import disputes, live_claims
from disputes.models import Trace
from disputes.tracing.queries import filed_tracing, match_of, own_tracing
from disputes.tracing.summary import VERDICTS, Summary, summary_of
from settlement.rules.money import round_cents

READ = Scope.CLAIMS_READ


class Figure(Decimal):
    """Rounded, since a quantity that is divided among days, or converted from another unit, may not end."""

    def to_representation(self, value: Any) -> str:
        return super().to_representation(rounded(value))


class DocumentLineShape(Shape):
    kind = Choice(list(map(str, LineKind)))
    page = IntegerField(help_text="From 1. In a workbook it is the sheet.")
    row = IntegerField(allow_null=True, help_text="In a sheet, from 1.")
    text = CharField()
    first_gas_day = Day(source="first_day", allow_null=True)
    last_gas_day = Day(source="last_day", allow_null=True)
    quantity = Figure(allow_null=True, help_text="Of all its days. A reversal's is below zero.")
    unit = CharField()
    price = Figure(allow_null=True)
    amount = Figure(allow_null=True)
    invoice_number = CharField()


class CitationShape(DocumentLineShape):
    evidence = CharField(help_text="The id of the file.")


class FileProgressShape(Shape):
    id = CharField()
    name = CharField()
    state = Choice(list(map(str, BADGES)), help_text="Matches may change while any file is `waiting`.")
    problem = CharField(help_text="Why it was not read in full. Blank if it was.")
    pages = IntegerField(source="page_count")
    adds_up = BooleanField(
        source="is_complete", allow_null=True, help_text="Its lines come to its total, if it has one."
    )


class ReadingShape(FileProgressShape):
    lines = DocumentLineShape(many=True)


class DayMatchShape(Shape):
    gas_day = Day()
    quantity = Figure(help_text="As claimed. All four figures are in the deal's unit.")
    price = Figure(allow_null=True)
    shown_quantity = Figure(allow_null=True)
    shown_price = Figure(allow_null=True)


class ChargesMatchShape(Shape):
    verdict = Choice(list(map(str, ChargesVerdict)))
    claimed = Figure()
    shown = Figure()
    detail = CharField()
    lines = CitationShape(many=True)


class DealMatchShape(Shape):
    deal = CharField(source="reference")
    version = IntegerField()
    verdict = Choice(list(map(str, VERDICTS)))
    causes = ListField(child=Choice(list(map(str, Cause))))
    detail = CharField()
    at_stake = Money(help_text="Claimed and not shown. Below zero if the documents show more.")
    days = DayMatchShape(many=True)
    lines = CitationShape(many=True, help_text="Those that it rests on, or differs from.")
    variable_charges = ChargesMatchShape(allow_null=True, help_text="Null if it claims none.")


class UnlistedShape(Shape):
    first_gas_day = Day(source="first_day")
    last_gas_day = Day(source="last_day")
    daily_quantity = Figure(help_text="In the unit of its lines.")
    price = Figure()
    lines = CitationShape(many=True)


class MatchesShape(Shape):
    summary = CharField(help_text="For people. No filter changes it.")
    deals = DealMatchShape(many=True, help_text="The worst first.")
    unlisted = UnlistedShape(many=True, help_text="Purchases in the claimed days that no deal accounts for.")
    files = FileProgressShape(many=True)


class MatchFilters(Shape):
    verdict = Choice(list(map(str, VERDICTS)), required=False)
    deal = Reference(source="version__deal__reference", required=False)


def _state_shown(progress: Progress) -> dict[str, Any]:
    return vars(progress) | {"id": evidence_id(progress.file), "name": progress.file.document.name}


def _matches(traces: QuerySet[Trace], summary: Summary) -> HttpResponse:
    ids: dict[object, str] = {each.file.pk: evidence_id(each.file) for each in summary.files}

    def lines(citations: Iterable[Citation]) -> dict[str, Any]:
        return {"lines": [vars(each.line) | {"evidence": ids[each.document]} for each in citations]}

    deals = []
    for trace in traces.select_related("version"):
        match = match_of(trace)
        charges = vars(match.charges) | lines(match.charges.citations) if match.charges else None
        figures = {"version": trace.version.number, "at_stake": round_cents(match.at_stake)}
        deals.append(vars(match) | figures | lines(match.citations) | {"variable_charges": charges})
    shown = {
        "summary": summary.sentence,
        "deals": deals,
        "unlisted": [vars(each) | lines(each.citations) for each in summary.unlisted],
        "files": map(_state_shown, summary.files),
    }
    return answer(MatchesShape(shown).data)


class OwnMatches(Endpoint):
    @Route("getMatches", READ, {200: MatchesShape}, roles=CLAIMANTS, query=MatchFilters)
    def get(self, request: Call) -> HttpResponse:
        """Check all the QSE's deals against all its files.

        A match shows that a deal and a document agree, and not that the document is genuine.
        """
        tracing = own_tracing(request.user, request.qse)
        return _matches(tracing.traces.filter(**request.asked), summary_of(request.user, tracing))


class FiledMatches(Endpoint):
    @Route("getFiledMatches", READ, {200: MatchesShape}, query=MatchFilters)
    def get(self, request: Call, id: str) -> HttpResponse:
        """Check a dispute's deals as ERCOT does: as they were filed, against the files that it was sent."""
        dispute = dispute_named(disputes(request.user), id)
        if not live_claims().filter(pk=dispute.pk).exists():
            raise Refused("This is not a claim that is on file, so it has no deals for ERCOT to check.")
        audit.opened(request.user, "deals", dispute, dispute.qse)
        tracing = filed_tracing(request.user, dispute.qse)
        traces = tracing.traces.filter(version__draws__revision=dispute.filed_id)
        versions = set(traces.values_list("version", flat=True))
        summary = summary_of(request.user, tracing, versions=versions, days=[dispute.day])
        return _matches(traces.filter(**request.asked), summary)


class FileReading(Endpoint):
    @Route("getEvidenceReading", READ, {200: ReadingShape})
    def get(self, request: Call, id: str) -> HttpResponse:
        """Read how far a file's reading has come, and the lines that were found in it."""
        progress = progress_of(evidence_named(with_readings(evidence(request.user)), id))
        audit.opened(request.user, "evidence", progress.file, progress.file.qse)
        return answer(ReadingShape(_state_shown(progress) | {"lines": lines_in(progress.file)}).data)
