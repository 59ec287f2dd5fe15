"""A dispute as its QSE's working papers have it now: the revision that a signature would make of it.

A draft is worked out, not stored, so changing a deal redrafts every dispute that draws on it.
"""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from operator import attrgetter
from typing import Any

from django.db.models import Q

from accounts.models import Qse
from disputes.deal_terms import terms_of
from disputes.line_inputs import claimed_inputs
from disputes.models import Claim, DealVersion, Dispute, EvidenceLink
from disputes.queries.deals import current_versions
from settlement.fields import overlapping
from settlement.market import LineInputs
from settlement.rules.case import grouped
from settlement.rules.intervals import Window, operating_day, time_text
from settlement.rules.money import Exact, cents_text, decimal_text

FORMAT = 1


@dataclass(frozen=True)
class Draft:
    dispute: Dispute
    claims: Sequence[Claim]
    versions: Sequence[DealVersion]  # those drawn on, and their sell-backs
    links: Sequence[EvidenceLink]

    @cached_property
    def inputs(self) -> list[LineInputs]:
        """In the order of `claims`."""
        return claimed_inputs(self.dispute.day, self.claims, self.versions)

    @cached_property
    def canonical(self) -> str:
        dispute, files = self.dispute, grouped(self.links, attrgetter("deal_id"))
        return canonical_json(
            {
                "format": FORMAT,
                "qse": dispute.qse.code,
                "dispute_type": dispute.kind,
                "charge_type": "OPLPAMT",
                "operating_day": dispute.day,
                "contact": {name: getattr(dispute, f"contact_{name}") for name in ("name", "email", "phone")},
                "reasons": dispute.reasons,
                "lines": [_line_content(claim) for claim in self.claims],
                "deals": [_deal_content(each, files.get(each.deal_id, ())) for each in self.versions],
                "evidence": _files_content(files.get(None, ())),
            }
        )

    @cached_property
    def digest(self) -> str:
        return sha256(self.canonical)

    @property
    def is_signed(self) -> bool:
        """Nothing has changed since the last signature."""
        signed = self.dispute.offered or self.dispute.filed
        return signed is not None and signed.digest == self.digest


def drafts_of(qse: Qse, disputes: Sequence[Dispute], also: Iterable[Claim] = ()) -> list[Draft]:
    """For some of a QSE's operating-loss disputes, in a fixed number of queries.

    To see what drafting would make, give its lines as `also`. They and their disputes need not be saved.
    """
    if not disputes:
        return []
    days = [operating_day(dispute.day) for dispute in disputes]
    in_span = overlapping(Window(min(days).start, max(days).end))
    ledger = list(current_versions(qse).filter(in_span | Q(sells_back__isnull=False)))
    stored = Claim.objects.filter(dispute__in=[each.pk for each in disputes]).select_related("dispute")
    claims = grouped([*stored, *also], attrgetter("dispute.day"))
    links = list(EvidenceLink.objects.filter(evidence__qse=qse).select_related("evidence__document"))
    drafts = []
    for dispute in disputes:
        own = sorted(claims.get(dispute.day, []), key=attrgetter("resource_id"))
        versions = _drawn_on(ledger, dispute.day, {claim.resource_id for claim in own})
        deals = {version.deal_id for version in versions}
        supporting = [
            link
            for link in links
            if (link.deal_id in deals if link.deal_id else link.dispute_id == dispute.pk)
        ]
        drafts.append(Draft(dispute, own, versions, supporting))
    return drafts


def joint_digest(digests: Iterable[str]) -> str:
    """What one signature over many revisions binds to."""
    return sha256("\n".join(sorted(digests)))


def canonical_json(content: dict[str, Any]) -> str:
    """Sorted keys, no spaces, ASCII only; numbers and dates as text."""
    return json.dumps(
        content,
        sort_keys=True,
        separators=(",", ":"),
        default=lambda value: decimal_text(value) if isinstance(value, Exact) else value.isoformat(),
    )


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _drawn_on(ledger: Sequence[DealVersion], day: date, resources: set[str]) -> list[DealVersion]:
    drawn = {
        version.deal_id
        for version in ledger
        if version.window.overlap(operating_day(day))
        and version.only_on in (None, day)
        and any(each.resource_id in resources for each in version.shares.all())
    }
    listed = (version for version in ledger if version.deal_id in drawn or version.sells_back_id in drawn)
    return sorted(listed, key=attrgetter("deal.reference"))


def _line_content(claim: Claim) -> dict[str, Any]:
    stated = None if claim.stated_cents is None else cents_text(claim.stated_cents)
    figures = {"afc": claim.afc, "om_rate": claim.om_rate, "stated_amount": stated}
    return {"resource": claim.resource_id, **figures, "charging": claim.charging, "note": claim.note}


def _deal_content(version: DealVersion, links: Iterable[EvidenceLink]) -> dict[str, Any]:
    terms = terms_of(version)
    return vars(terms) | {
        "version": version.number,
        "window": [time_text(end, offset=True) for end in terms.window],
        "shares": [vars(share) for share in terms.shares],
        "evidence": _files_content(links),
    }


def _files_content(links: Iterable[EvidenceLink]) -> list[dict[str, str]]:
    files = sorted((link.evidence.document.name, link.evidence.document.sha256) for link in links)
    return [{"name": name, "sha256": digest} for name, digest in files]
