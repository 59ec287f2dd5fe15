"""How things are named in addresses. A row's own id would tell a QSE how much the others have entered."""

import hashlib
import re
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from rest_framework.exceptions import ValidationError

from accounts.access import found
from api.protocol.fields import Text
from disputes.models import Dispute, Evidence
from invoicing.models import Invoice, Issue
from market.models import MarketNotice

_INVOICE = r"MW-(?P<number>[0-9]{6,9})"
_NOTICE = r"(?P<subject>.+)-(?P<sequence>[0-9]{2,4})"


class InvoiceNumber(Text):
    """Such as MW-000012, in a body or a filter. It gives the number alone."""

    def run_validation(self, *arguments: Any) -> Any:
        if parts := re.fullmatch(_INVOICE, super().run_validation(*arguments)):
            return int(parts["number"])
        raise ValidationError("An invoice's number is expected, such as MW-000012.")


def dispute_id(dispute: Dispute) -> str:
    """`QGEN:2021-02-13`, or `QGEN:MW-000012`. A draft has it too, and keeps it when it is filed."""
    about = dispute.of_invoice.invoice.reference if dispute.is_of_invoice else dispute.operating_day
    return f"{dispute.qse.code}:{about}"


def dispute_named(visible: QuerySet[Dispute], id: str) -> Dispute:
    parts = _parts(rf"(?P<qse>.+):(?:{_INVOICE}|(?P<day>.+))", id)
    if parts["number"]:
        return found(visible, qse__code=parts["qse"], of_invoice__invoice__number=parts["number"])
    try:
        return found(visible, qse__code=parts["qse"], operating_day=date.fromisoformat(parts["day"]))
    except ValueError:
        raise Http404 from None


def evidence_id(evidence: Evidence) -> str:
    """From its content and its name, which together tell it from the QSE's other files."""
    return evidence.document.sha256[:24] + hashlib.sha256(evidence.document.name.encode()).hexdigest()[:8]


def evidence_named(visible: QuerySet[Evidence], id: str) -> Evidence:
    for evidence in visible.filter(document__sha256__startswith=id[:24]):
        if evidence_id(evidence) == id:
            return evidence
    raise Http404


def invoice_named(visible: QuerySet[Invoice], id: str) -> Invoice:
    return found(visible, **_parts(_INVOICE, id))


def notice_named(visible: QuerySet[MarketNotice], id: str) -> MarketNotice:
    return found(visible, **_parts(_NOTICE, id))


def issue_named(visible: QuerySet[Issue], id: str) -> Issue:
    """By the number of its notice."""
    return found(visible, **{f"notice__{name}": part for name, part in _parts(_NOTICE, id).items()})


def numbered(letter: str, id: str) -> int:
    """The row's id, of a batch such as B-000012 or a cash entry such as P-000012."""
    return int(_parts(rf"{letter}-(?P<pk>[0-9]{{6,9}})", id)["pk"])


def _parts(pattern: str, id: str) -> dict[str, Any]:
    if parts := re.fullmatch(pattern, id):
        return parts.groupdict()
    raise Http404
