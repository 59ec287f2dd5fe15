"""The filing receipt for a signature: a page at once, and a PDF from a worker."""

from typing import Any

from django.db.models import Count

from disputes.models import Signature
from documents.pdf import render_pdf
from documents.store import store, stored
from jobs.models import Job
from jobs.queue import task


def filing_receipt_context(signature: Signature) -> dict[str, Any]:
    revisions = signature.revisions.select_related("dispute").annotate(line_count=Count("lines"))
    in_order = list(revisions.order_by("dispute__operating_day"))
    return {
        "signature": signature,
        "revisions": in_order,
        "total": sum(r.claimed_cents for r in in_order),
        "any_late": any(r.is_late for r in in_order),
    }


@task("disputes.receipts.render_receipt", Job.Queue.MAIL)
def render_filing_receipt(job: Job, signature_id: int) -> None:
    signature = Signature.objects.select_related("qse").get(pk=signature_id)
    if not stored(signature.pdf_key):
        context = filing_receipt_context(signature)
        signed = {f"{each.dispute.reference}.json": each.canonical.encode() for each in context["revisions"]}
        pdf = render_pdf("disputes/filing/receipt_pdf.html", context, dated=signature.at, attach=signed)
        store(f"{signature.reference}.pdf", pdf, key=signature.pdf_key)
