"""What supports each filed deal: its trace, and any reviewer's verification that stands."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Value, When

from disputes.claims.signed_format import sha256
from disputes.evidence.matching import Citation, DealMatch, Verdict
from disputes.evidence.queries import sent_to_ercot
from disputes.models import DealVersion, Evidence, Trace, Verification
from disputes.tracing.queries import filed_traces, match_of
from disputes.tracing.summary import CHARGES, CHARGES_IN_QUESTION, VERDICTS
from settlement.rules.grouping import grouped
from web.lists import Badge

# A deal's state is VERIFIED, or else its trace's verdict, or that on its charges if only they are in doubt.
VERIFIED = "verified"
STATES: dict[str, Badge] = {
    **VERDICTS,
    **{verdict: CHARGES[verdict] for verdict in CHARGES_IN_QUESTION},
    VERIFIED: Badge("Verified", "good"),
}
TRACED = (Verdict.MATCHES, VERIFIED)

Place = dict[str, Any]  # where a deal is shown, as docs/formats.md describes


@dataclass(frozen=True)
class Support:
    trace: Trace
    state: str
    latest: Verification | None  # it may have been taken back, or overtaken

    @property
    def is_traced(self) -> bool:
        return self.state in TRACED

    @property
    def badge(self) -> Badge:
        return STATES[self.state]

    @property
    def verification(self) -> Verification | None:
        return self.latest if self.state == VERIFIED else None

    @property
    def is_overtaken(self) -> bool:
        """It was verified, and a document that was read since shows other figures."""
        return bool(self.latest and self.latest.is_verified and not self.verification)

    @cached_property
    def match(self) -> DealMatch:
        return match_of(self.trace)

    @property
    def citations(self) -> list[Citation]:
        return citations_of(self.match)

    @property
    def digest(self) -> str:
        """Stands for all that a page shows of it."""
        return sha256(f"{self.trace.version_id} {self.latest and self.latest.pk} {self.trace.content}")


def citations_of(match: DealMatch) -> list[Citation]:
    """The lines on which a deal was found. One that is not found may cite a hint, which is left out."""
    if match.verdict == Verdict.NOT_FOUND:
        return []
    return [*match.citations, *(match.charges.citations if match.charges else ())]


def traces_with_states(qse_ids: Collection[int]) -> QuerySet[Trace]:
    """ERCOT's traces, each with its `state`. A verification falls if its deal has come to differ since."""
    later = Verification.objects.filter(version=OuterRef("version"), pk__gt=OuterRef("pk"))
    latest = Verification.objects.filter(~Exists(later), version=OuterRef("version"), is_verified=True)
    as_seen = latest.filter(verdict=OuterRef("verdict"), at_stake=OuterRef("at_stake"))
    return filed_traces(qse_ids).annotate(
        state=Case(
            When(Exists(as_seen) | (Exists(latest) & ~Q(verdict=Verdict.DIFFERS)), then=Value(VERIFIED)),
            When(verdict=Verdict.MATCHES, charges__in=CHARGES_IN_QUESTION, then=F("charges")),
            default=F("verdict"),
        )
    )


def supports_of(qse_id: int, versions: QuerySet[DealVersion]) -> dict[int, Support]:
    """By the id of the version, the worst first. A version on which no live dispute draws has none."""
    ids = versions.values("pk")
    given = Verification.objects.filter(version__in=ids).select_related("by").order_by("pk")
    latest = {each.version_id: each for each in given}
    traces: Iterable[Any] = (
        traces_with_states([qse_id]).filter(version__in=ids).select_related("version__deal")
    )
    return {each.version_id: Support(each, each.state, latest.get(each.version_id)) for each in traces}


def places_found(supports: Sequence[Support]) -> list[list[Place]]:
    """For each, where its trace found it. It takes one query."""
    files = sent_to_ercot().select_related("document")
    by_id = files.in_bulk({each.document for support in supports for each in support.citations})
    return [
        [place_in(by_id[each.document], each.line.page, each.line.row, each.line.text) for each in cited]
        for cited in (dict.fromkeys(support.citations) for support in supports)
    ]


def places_shown(supports: Sequence[Support]) -> list[list[Place]]:
    """For each, where a reviewer verified it or else where it was found."""
    return [
        each.verification.places if each.verification else found
        for each, found in zip(supports, places_found(supports), strict=True)
    ]


def place_in(file: Evidence, page: int, row: int | None = None, line: str = "") -> Place:
    # A stranger's file may hold characters that PostgreSQL's JSON refuses.
    text = "".join(each if each.isprintable() else " " for each in line)
    return {"evidence": file.pk, "file": file.document.name, "page": page, "row": row, "line": text}


def places_in_words(places: Iterable[Place]) -> str:
    """`invoice.pdf, pages 1, 2; gas.xlsx, sheet 1, row 7`."""
    parts = []
    by_file = grouped(places, lambda each: (each["evidence"], each["file"], each["row"] and each["page"]))
    for (_, name, sheet), some in by_file.items():
        numbers = sorted({each["row"] or each["page"] for each in some})
        what = f"sheet {sheet}, row" if sheet else "page"
        parts.append(f"{name}, {what}{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}")
    return "; ".join(parts)
