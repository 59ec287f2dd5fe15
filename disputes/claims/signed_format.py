"""The text that an officer signs, field by field. docs/formats.md describes it.

A dispute counts as signed while its draft gives the exact text that was signed. So a change to what this
module writes for the same figures un-signs every filed dispute. A new field goes in `later`.
"""

import hashlib
import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from operator import attrgetter, itemgetter
from typing import Any

from disputes.deals import by_day
from disputes.deals.queries import terms_of
from disputes.models import Claim, DealVersion, Dispute, EvidenceLink, Exhibit, Line
from settlement.rules.grouping import grouped
from settlement.rules.intervals import time_text
from settlement.rules.money import Cents, Exact, cents_text, decimal_text

FORMAT = 1


@dataclass(frozen=True)
class Part:
    """The fields of one kind of object in the text."""

    always: tuple[str, ...]  # as first released; never add to these
    # Each field added since, with the value that means it is not used. At that value it is left out.
    later: Mapping[str, object] = field(default_factory=dict)

    def of(self, values: Mapping[str, Any]) -> dict[str, Any]:
        used = [name for name, unused in self.later.items() if values.get(name, unused) != unused]
        return {name: values[name] for name in (*self.always, *used)}


CONTACT = Part(("name", "email", "phone"), later={})
LINE = Part(("resource", "afc", "om_rate", "stated_amount", "charging", "note"), later={"heat_rate": None})
CHARGING_RECORD = Part(
    ("resource", "operating_day", "charged_at", "mwh", "price", "efficiency_pct"), later={}
)
SHARE = Part(("resource", "quantity", "variable_charges", "fixed_charges", "spread"), later={})
DEAL = Part(
    (
        "reference",
        "version",
        "kind",
        "sells_back",
        "window",
        "only_on",
        "quantity",
        "unit",
        "heat_content",
        "price",
        "retention_pct",
        "variable_charges",
        "fixed_charges",
        "supplier",
        "buyer",
        "invoice_number",
        "trade_date",
        "provisional",
        "cancelled",
        "shares",
        "evidence",
    ),
    later={
        "plant": "",
        "index": "",
        "adder": 0,
        "index_prices": {},
        "daily_quantities": {},
        "sold_from": [],
        "sold": {},
    },
)


def operating_loss_text(
    dispute: Dispute,
    claims: Iterable[Claim | Line],
    versions: Iterable[DealVersion],
    files: Iterable[EvidenceLink | Exhibit],
) -> str:
    contact = {"name": dispute.contact_name, "email": dispute.contact_email, "phone": dispute.contact_phone}
    by_deal = grouped(files, attrgetter("deal_id"))
    deals = [_deal(version, by_deal.get(version.deal_id, ())) for version in versions]
    return canonical_json(
        {
            "format": FORMAT,
            "qse": dispute.qse.code,
            "dispute_type": "operating_loss",
            "charge_type": "OPLPAMT",
            "operating_day": dispute.day,
            "contact": CONTACT.of(contact),
            "reasons": dispute.reasons,
            "lines": sorted(map(_line, claims), key=itemgetter("resource")),
            "deals": sorted(deals, key=itemgetter("reference")),
            "evidence": _files(by_deal.get(None, ())),
        }
    )


def invoice_dispute_text(
    *,
    qse: str,
    invoice: str,
    charge_type: str,
    days: Collection[date],
    cents: Cents,
    contact: Mapping[str, str],
    reasons: str,
) -> str:
    """Nobody signs it, but a revision that gives the same text is not filed twice."""
    return canonical_json(
        {
            "format": FORMAT,
            "qse": qse,
            "dispute_type": "invoice",
            "invoice": invoice,
            "charge_type": charge_type,
            "operating_days": sorted(set(days)),
            "amount": cents_text(cents),
            "contact": CONTACT.of(contact),
            "reasons": reasons,
        }
    )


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


def _line(claim: Claim | Line) -> dict[str, Any]:
    written = {
        "resource": claim.resource_id,
        "stated_amount": None if claim.stated_cents is None else cents_text(claim.stated_cents),
        "charging": [CHARGING_RECORD.of(cells) for cells in claim.charging],
    }
    return LINE.of(vars(claim) | written)


def _deal(version: DealVersion, files: Iterable[EvidenceLink | Exhibit]) -> dict[str, Any]:
    terms = terms_of(version)
    written = {
        "version": version.number,
        "window": [time_text(end, offset=True) for end in terms.window],
        "shares": [SHARE.of(vars(share)) for share in terms.shares],
        "evidence": _files(files),
    }
    return DEAL.of(vars(terms) | by_day.written(terms) | written)


def _files(files: Iterable[EvidenceLink | Exhibit]) -> list[dict[str, str]]:
    named = sorted((each.evidence.document.name, each.evidence.document.sha256) for each in files)
    return [{"name": name, "sha256": digest} for name, digest in named]
