"""A QSE's files, and what each supports."""

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import found
from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.evidence.forms import EvidenceForm, LinkForm
from disputes.evidence.operations import add_evidence, link_evidence, remove_evidence, unlink_evidence
from disputes.evidence.progress import progress_of, with_readings
from disputes.evidence.queries import can_be_removed, evidence
from disputes.models import Evidence
from disputes.tracing.queries import own_tracing
from disputes.tracing.viewer import viewer_of
from disputes.tracing.views.notice import notice_of, offer_of_ties
from web import wording
from web.forms import bound, posted_ids, refusals_on
from web.lists import ONE_LINE, BadgeColumn, MomentColumn, list_page
from web.pages import Request, qse_page, redirect_saying

MOST_DEALS_NAMED = 40


class EvidenceTable(tables.Table):
    name = tables.Column(
        "File", accessor="document__name", linkify=("evidence:file", [tables.A("qse_id"), tables.A("pk")])
    )
    supports = tables.Column("Supports", accessor="pk", orderable=False)
    reading = BadgeColumn("Reading", lambda file: progress_of(file).badge)
    added = MomentColumn("Added", accessor="document__stored_at", attrs=ONE_LINE)
    sha256 = tables.Column(
        "SHA-256", accessor="document__sha256", orderable=False, attrs={"td": {"class": "hash"}}
    )

    class Meta:
        empty_text = "No files yet. Add your suppliers' invoices, or their trade confirmations."

    def render_supports(self, record: Evidence) -> str:
        return wording.some_of(_supported(record)) or "Nothing yet"

    def value_supports(self, record: Evidence) -> str:
        return ", ".join(_supported(record))


class EvidenceFilter(django_filters.FilterSet):
    name = django_filters.CharFilter("document__name", "icontains", label="File name")
    deal = django_filters.CharFilter("links__deal__reference", "icontains", label="Deal", distinct=True)


@qse_page(*CLAIMANTS)
def evidence_list(request: Request, qse: Qse) -> HttpResponse:
    """`?for_deal=` or `?for_dispute=` checks that one."""
    checked = {f"{name}s": request.GET.getlist(f"for_{name}") for name in ("deal", "dispute")}
    form = bound(request, EvidenceForm, qse=qse, initial=checked)
    if form.is_valid():
        with refusals_on(form):
            added = add_evidence(qse, form.cleaned_data["evidence"], **form.targets(), by=request.user)
            messages.success(request, f"Added {wording.counted(len(added), 'file')}.")
            if loose := evidence(request.user).filter(pk__in=[each.pk for each in added], links=None).count():
                advice = "Once a file is read, you can tie it to the deals that are found in it."
                messages.warning(request, f"{loose} of them named no deal. {advice}")
            return redirect("evidence:evidence", qse.pk)
    rows = (
        with_readings(evidence(request.user))
        .filter(qse=qse)
        .prefetch_related("links__deal", "links__dispute")
        .order_by("-id")
    )
    context = {
        "qse": qse,
        "form": form,
        "notice": notice_of(request.user, qse),
        "is_checked": any(checked.values()) or form.is_bound,
        "unsupported": form.unsupported[:MOST_DEALS_NAMED],
        "unsupported_count": len(form.unsupported),
    }
    return list_page(
        request,
        "disputes/evidence/evidence.html",
        rows,
        EvidenceTable,
        EvidenceFilter,
        name="evidence",
        context=context,
    )


@qse_page(*CLAIMANTS)
def file(request: Request, qse: Qse, evidence_id: int) -> HttpResponse:
    shown = found(evidence(request.user).select_related("by", "qse"), qse=qse, pk=evidence_id)
    if "remove" in request.POST:
        remove_evidence(shown, by=request.user)
        done = f"Removed {shown.document.name}. To bring it back, add it again."
        return redirect_saying(request, done, "evidence:evidence", qse.pk)
    form = bound(request, LinkForm, qse=qse)
    for link_id in posted_ids(request, "untie"):
        unlink_evidence(qse, link_id, by=request.user)
        messages.success(request, "Untied. What was signed with this file keeps it.")
        return redirect(request.path)
    if form.is_valid():
        link_evidence(shown, **form.targets(), by=request.user)
        return redirect(request.path)
    form.leave_out_links_of(shown)
    context = {
        "qse": qse,
        "file": shown,
        "form": form,
        "can_be_removed": can_be_removed(shown),
        "links": shown.links.select_related("deal", "dispute"),
        "viewer": viewer_of(request, evidence(request.user).filter(pk=shown.pk)),
        **offer_of_ties(own_tracing(request.user, qse), shown.pk),
    }
    return render(request, "disputes/evidence/file.html", context)


def _supported(file: Evidence) -> list[str]:
    return [str(link.deal or link.dispute) for link in file.links.all()]
