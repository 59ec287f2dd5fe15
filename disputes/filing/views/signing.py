"""One summary, one signature, and its filing receipt."""

from operator import attrgetter
from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts import clock
from accounts.access import found, require
from accounts.models import Qse
from accounts.proof import confirm_identity
from accounts.roles import CLAIMANTS, Role
from disputes.claims.worksheet import worksheet_of
from disputes.filing import last_shown
from disputes.filing.facts import CONTACT_AND_REASONS, facts_of_filing
from disputes.filing.forms import SignForm
from disputes.filing.operations.filing import ask_for_signature, prepare_filing, sign_and_file
from disputes.filing.queries import filing_receipt_job, signatures
from disputes.filing.signing import Filing, SigningEffect, sign_url
from disputes.filing.tasks import filing_receipt_context
from disputes.lifecycle.deadlines import FilingDeadlines
from disputes.tracing.views.notice import notice_of
from disputes.workflow import TO_BE_FILED, Stage
from documents.downloads import download
from documents.store import stored
from settlement.rules.grouping import grouped
from web.forms import bound, ids_among, posted_ids, refusals_on
from web.pages import Request, qse_page
from web.shown import confirming


@qse_page(*CLAIMANTS)
def sign(request: Request, qse: Qse) -> HttpResponse:
    """For `?dispute=`s, or else for all that waits. An analyst sees the summary, and cannot sign it."""
    form = bound(request, SignForm)
    if form.is_bound:
        require(request.user, Role.QSE_OFFICER, qse=qse)
    ids = posted_ids(request, "dispute") if form.is_bound else ids_among(request.GET.getlist("dispute"))
    shown = last_shown.take(qse, ids, request.POST.get("digest", "")) if form.is_bound else None
    filing = shown or prepare_filing(qse, ids or None, by=request.user)
    confirming(form, facts_of_filing(filing))
    if form.is_valid():
        with refusals_on(form):
            confirm_identity(request.user, form.cleaned_data["secret"])
            digest = form.cleaned_data["digest"]
            signature = sign_and_file(qse, ids, digest=digest, prepared=filing, by=request.user)
            return redirect("filing:receipt", qse.pk, signature.pk)
    context = {
        "qse": qse,
        "filing": filing,
        "form": form,
        "is_officer": request.user.has_role(Role.QSE_OFFICER, qse=qse),
        "last_signature": signatures(request.user).filter(qse=qse).order_by("id").last,
        "notice": notice_of(request.user, qse, [entry.draft for entry in filing.entries]),
        **_summary(qse, filing),
    }
    page = render(request, "disputes/filing/sign.html", context)
    if not form.is_bound:
        last_shown.keep(qse, filing)
    return page


@qse_page(*CLAIMANTS)
@require_POST
def ask(request: Request, qse: Qse) -> HttpResponse:
    disputes = [
        entry.draft.dispute
        for entry in prepare_filing(qse, posted_ids(request, "dispute"), by=request.user).entries
    ]
    if disputes:
        messages.success(request, ask_for_signature(qse, disputes, by=request.user))
    return redirect(sign_url(qse, disputes))


@qse_page(*CLAIMANTS)
def filing_receipt(request: Request, qse: Qse, signature_id: int) -> HttpResponse:
    signature = found(signatures(request.user), qse=qse, pk=signature_id)
    job = filing_receipt_job(signature)
    return render(
        request, "disputes/filing/receipt.html", {"qse": qse, "job": job, **filing_receipt_context(signature)}
    )


@qse_page(*CLAIMANTS)
def filing_receipt_pdf(request: Request, qse: Qse, signature_id: int) -> FileResponse:
    document = stored(found(signatures(request.user), qse=qse, pk=signature_id).pdf_key)
    if document is None:
        raise Http404
    return download(document)


def _summary(qse: Qse, filing: Filing) -> dict[str, Any]:
    deadlines, today = FilingDeadlines(qse), clock.today()
    drafts = [entry.draft for entry in filing.entries]
    versions = {version.deal.reference: version for draft in drafts for version in draft.versions}
    supported = {link.deal_id for draft in drafts for link in draft.links}
    days = [draft.dispute.day for draft in drafts]
    new = [draft.dispute.day for draft in drafts if draft.dispute.stage in TO_BE_FILED]
    having = {effect: [each for each in filing.entries if each.effect == effect] for effect in SigningEffect}
    amended = [
        each.draft.dispute.day for each in (*having[SigningEffect.AMENDS], *having[SigningEffect.REOPENS])
    ]
    others = [draft.dispute for draft in drafts if draft.dispute.stage != Stage.WITHDRAWN]
    lines = [line for entry in filing.entries for line in entry.lines]
    with_other_fuel = [draft.dispute.day for draft in drafts if draft.has_other_fuel]
    fueled_lines = worksheet_of(qse, with_other_fuel).lines if with_other_fuel else []
    return {
        "reopened": [each.draft.dispute for each in having[SigningEffect.REOPENS]],
        "withdrawn": [each.draft.dispute for each in having[SigningEffect.FILES_WITHDRAWN]],
        "without_withdrawn": sign_url(qse, others) if others else "",
        "stated": [line for line in lines if line.claim.stated_cents is not None],
        "with_costs": [
            claim
            for claim, *_ in lines
            if claim.afc is not None
            or claim.om_rate is not None
            or claim.heat_rate
            or claim.charging
            or claim.note
        ],
        "contacts_and_reasons": [
            ([each.day for each in alike], alike[0])
            for alike in grouped(
                (draft.dispute for draft in drafts), attrgetter(*CONTACT_AND_REASONS)
            ).values()
        ],
        "rows": [(entry, deadlines.deadline(day)) for entry, day in zip(filing.entries, days, strict=True)],
        "late": [(day, why) for day in new if (why := deadlines.why_too_late(day, today))],
        "late_revisions": sorted(day for day in amended if today > deadlines.deadline(day)),
        "undrafted": [cell for cell in fueled_lines if cell.is_suggested],
        "units": len({claim.resource_id for draft in drafts for claim in draft.claims}),
        "deals": [versions[name] for name in sorted(versions)],
        "query": f"?from={days[0]}" if days else "",
        "unsupported": [name for name, each in sorted(versions.items()) if each.deal_id not in supported],
        "files": sorted({link.evidence for draft in drafts for link in draft.links}, key=str),
    }
