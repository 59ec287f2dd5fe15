"""A dispute as its QSE's deals and claims have it now: the revision that a signature would make of it.

A draft is calculated, not stored, so changing a deal redrafts every dispute that draws on it.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from operator import attrgetter
from typing import Any

from django.db.models import Q

from accounts.models import Qse
from disputes.claims.line_inputs import claimed_inputs
from disputes.claims.listed_sales import ListedSales
from disputes.claims.signed_format import operating_loss_text, sha256
from disputes.deal_kinds import Kind
from disputes.deals.queries import current_versions, shares_of, terms_of
from disputes.models import Claim, DealVersion, Dispute, Draw, EvidenceLink, Revision
from market.cases import LineInputs
from market.models.fields import overlapping
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Window, operating_day


@dataclass(frozen=True)
class Draft:
    dispute: Dispute
    claims: Sequence[Claim]
    versions: Sequence[DealVersion]  # those drawn on, and the sales of their fuel
    links: Sequence[EvidenceLink]
    has_other_fuel: bool  # some deal of its day is shared to a Resource that it has no line for

    @cached_property
    def inputs(self) -> list[LineInputs]:
        """In the order of `claims`."""
        return claimed_inputs(self.dispute.day, self.claims, self.versions)

    @cached_property
    def canonical(self) -> str:
        return operating_loss_text(self.dispute, self.claims, self.versions, self.links)

    @cached_property
    def digest(self) -> str:
        return sha256(self.canonical)

    @cached_property
    def content(self) -> dict[str, Any]:
        return dict(json.loads(self.canonical))

    @property
    def last_signed(self) -> Revision | None:
        return self.dispute.offered or self.dispute.filed

    @property
    def is_signed(self) -> bool:
        """Nothing has changed since the last signature."""
        return self.last_signed is not None and self.last_signed.digest == self.digest


def drafts_of(qse: Qse, disputes: Sequence[Dispute], also: Iterable[Claim] = ()) -> list[Draft]:
    """For some of a QSE's operating-loss disputes, in a fixed number of queries.

    To see what drafting would make, give its lines as `also`. They and their disputes need not be saved.
    """
    if not disputes:
        return []
    days = [operating_day(dispute.day) for dispute in disputes]
    in_span = overlapping(Window(min(days).start, max(days).end))
    book = list(current_versions(qse).filter(in_span | Q(kind=Kind.SELL_BACK)))
    by_id = {each.pk: each for each in disputes}
    stored = list(Claim.objects.filter(dispute__in=by_id))
    for claim in stored:
        claim.dispute = by_id[claim.dispute_id]
    claims = grouped([*stored, *also], attrgetter("dispute.day"))
    links = list(EvidenceLink.objects.filter(evidence__qse=qse).select_related("evidence__document"))
    signed = _signed_versions(disputes) if any(version.number > 1 for version in book) else {}
    drafts = []
    for dispute in disputes:
        own = sorted(claims.get(dispute.day, []), key=attrgetter("resource_id"))
        claimed, fueled = {claim.resource_id for claim in own}, _fueled_on(book, dispute.day)
        drawn = _drawn_on(book, dispute.day, claimed, fueled)
        versions = [_as_signed(version, dispute, signed) for version in drawn]
        deals = {version.deal_id for version in versions}
        supporting = [
            link
            for link in links
            if (link.deal_id in deals if link.deal_id else link.dispute_id == dispute.pk)
        ]
        has_other_fuel = any(codes - claimed for codes in fueled.values())
        drafts.append(Draft(dispute, own, versions, supporting, has_other_fuel))
    return drafts


def _signed_versions(disputes: Sequence[Dispute]) -> dict[tuple[int | None, int], DealVersion]:
    """Of the deals that have ever changed. By the ids of the revision and the deal."""
    revisions = [pk for each in disputes for pk in (each.offered_id, each.filed_id) if pk]
    draws = Draw.objects.filter(revision__in=revisions, version__deal__current__number__gt=1)
    related = draws.select_related("version__deal", "version__sells_back").prefetch_related(
        shares_of("version")
    )
    return {(each.revision_id, each.version.deal_id): each.version for each in related}


def _as_signed(
    current: DealVersion, dispute: Dispute, signed: dict[tuple[int | None, int], DealVersion]
) -> DealVersion:
    """A deal that was changed and changed back is drawn on in the version that was signed."""
    for revision in (dispute.offered_id, dispute.filed_id):
        earlier = signed.get((revision, current.deal_id))
        if earlier and (earlier == current or terms_of(earlier) == terms_of(current)):
            return earlier
    return current


def _fueled_on(book: Sequence[DealVersion], day: date) -> dict[DealVersion, set[str]]:
    """The deals that count on the day, each with the Resources that it is shared to."""
    return {
        version: {each.resource_id for each in version.share_list}
        for version in book
        if version.window.overlap(operating_day(day)) and version.only_on in (None, day)
    }


def _drawn_on(
    book: Sequence[DealVersion], day: date, resources: set[str], fueled: Mapping[DealVersion, set[str]]
) -> list[DealVersion]:
    drawn = [version for version, codes in fueled.items() if codes & resources]
    listed = ListedSales(day, resources, {version.deal.reference: bool(version.sold) for version in drawn})
    sales = (version for version in book if version.kind == Kind.SELL_BACK and terms_of(version) in listed)
    return sorted([*drawn, *sales], key=attrgetter("deal.reference"))
