"""A claim's days, as they were signed or as they are now. All that a package holds is made from these."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from accounts.models import Qse
from disputes.claims.calculations import STATED, Calculation, as_claimed
from disputes.claims.drafts import Draft, drafts_of
from disputes.claims.estimates import Estimate, total
from disputes.claims.line_inputs import workpapers_of
from disputes.claims.operations.drafting import USUAL_REASONS
from disputes.claims.terms import ClaimTerms, claim_terms
from disputes.claims.worksheet import Cell, Worksheet, worksheet_of
from disputes.models import Claim, DealVersion, Dispute, EvidenceLink, Exhibit, Line, Revision
from disputes.packages.cases import gap_in
from disputes.workflow import Stage
from settlement.rules.case import Case
from settlement.rules.grouping import grouped
from settlement.rules.money import Cents
from web.forms import sentence


class ClaimedLine(NamedTuple):
    terms: ClaimTerms
    cents: Cents | None  # None in a draft that lacks data
    estimate: Estimate
    gap: str  # why no calculation is shown
    uses_private_data: bool


@dataclass(frozen=True)
class ClaimedDay:
    day: date
    contact: Mapping[str, str]
    reasons: str
    lines: Sequence[ClaimedLine]
    versions: Sequence[DealVersion]
    files: Sequence[EvidenceLink | Exhibit]
    digest: str  # of the text that is signed
    revision: Revision | None = None  # None in a draft

    @property
    def cents(self) -> Cents | None:
        return total([line.cents for line in self.lines])

    @property
    def calculated(self) -> list[ClaimedLine]:
        return [line for line in self.lines if not line.gap]


def signed_revisions(qse: Qse, days: Collection[date]) -> list[Revision]:
    """The last that was signed for each day, unless its dispute is withdrawn."""
    live = qse.disputes.filter(operating_day__in=days).exclude(stage=Stage.WITHDRAWN).exclude(filed=None)
    ids = [offered or filed for offered, filed in live.values_list("offered", "filed")]
    revisions = Revision.objects.filter(pk__in=ids).select_related("signature", "dispute__qse")
    return list(revisions.order_by("dispute__operating_day"))


def signed_day(revision: Revision, *, sees_private: bool = True) -> ClaimedDay:
    """On the market's data of the moment of signing."""
    dispute, content = revision.dispute, revision.content
    papers = workpapers_of(dispute, revision)
    calculations = as_claimed(revision, papers, papers.lines, sees_private=sees_private)
    lines = [
        ClaimedLine(
            claim_terms(line, dispute.day),
            each.cents,
            each.estimate,
            gap_in(each, dispute.qse),
            uses_private_data=line.basis == Line.Basis.PRIVATE,
        )
        for line, each in zip(papers.lines, calculations, strict=True)
    ]
    files = list(revision.exhibits.select_related("evidence__document"))
    contact, reasons = content["contact"], content["reasons"]
    return ClaimedDay(dispute.day, contact, reasons, lines, papers.versions, files, revision.digest, revision)


def draft_days(qse: Qse, days: Collection[date]) -> list[ClaimedDay]:
    """What the estimate shows, with the lines that drafting would add."""
    return [
        ClaimedDay(
            draft.dispute.day,
            draft.content["contact"],
            draft.dispute.reasons,
            [_draft_line(cell, qse) for cell in cells],
            draft.versions,
            draft.links,
            draft.digest,
        )
        for draft, cells in _drafts(worksheet_of(qse, days).estimated())
    ]


def unsigned_days(qse: Qse, days: Collection[date], signed: Sequence[ClaimedDay]) -> list[date]:
    """Those of `draft_days` that differ from what is signed. It estimates nothing."""
    digests = {each.digest for each in signed}
    return [draft.dispute.day for draft, _ in _drafts(worksheet_of(qse, days)) if draft.digest not in digests]


def _drafts(sheet: Worksheet) -> list[tuple[Draft, list[Cell]]]:
    qse, lines = sheet.qse, sheet.lines
    cells = grouped((cell for cell in lines if not cell.is_withdrawn), attrgetter("day"))
    disputes = {
        day: cells[day][0].dispute or Dispute(qse=qse, operating_day=day, reasons=USUAL_REASONS)
        for day in sorted(cells)
    }
    added = [Claim(dispute=disputes[cell.day], resource_id=cell.code) for cell in lines if cell.is_suggested]
    return [(draft, cells[draft.dispute.day]) for draft in drafts_of(qse, list(disputes.values()), added)]


def _draft_line(cell: Cell, qse: Qse) -> ClaimedLine:
    estimate = cell.estimate or Estimate(cell.inputs, Case(), (), ())
    missing = sentence(f"It has no estimate yet: {estimate.faults[0].message}") if estimate.faults else ""
    gap = gap_in(Calculation(cell.cents or 0, estimate, STATED if cell.is_stated else missing), qse)
    return ClaimedLine(cell.entered, cell.cents, estimate, gap, estimate.uses_private_data)
