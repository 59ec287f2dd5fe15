"""The page on which an upload's questions are answered, and it is checked and saved."""

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect

from accounts.access import found
from accounts.errors import Refused
from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.claims.forms import LONGEST_PASTE, PASTED
from disputes.filing.outstanding import page_on
from disputes.lifecycle.deadlines import period_days
from disputes.models import Upload
from disputes.uploads.answer_form import AnswerForm
from disputes.uploads.books.results import UNDERSTOOD
from disputes.uploads.forms import UploadForm
from disputes.uploads.operations.answers import answer
from disputes.uploads.operations.batches import Plan, plan_batch
from disputes.uploads.operations.uploads import contents_of, save_upload
from disputes.uploads.preview import preview
from disputes.uploads.queries import uploads
from documents.downloads import download_bytes
from settlement.rules.faults import BadInput
from settlement.tables import csv_bytes
from web import wording
from web.forms import bound, refusals_on
from web.pages import Request, qse_page

NOW_FAULTY = "Nothing was saved. Your deals or answers have changed since this was checked."


@qse_page(*CLAIMANTS)
def dry_run(request: Request, qse: Qse, upload_id: int) -> HttpResponse:
    """`?own_only` leaves out the rows of Resources that are not the QSE's. `?plant=` asks about one again."""
    shown, own_only = found(uploads(request.user), qse=qse, pk=upload_id), "own_only" in request.GET
    if shown.saved_at:
        messages.info(request, "That upload has been saved.")
        estimate = reverse("claims:estimate", args=[qse.pk])
        return HttpResponseClientRedirect(estimate) if request.htmx else redirect(estimate)
    contents, refusal = contents_of(shown, own_only=own_only), ""
    form = bound(request, AnswerForm, qse=qse, contents=contents, plant=request.GET.get("plant", ""))
    here = request.path + "?own_only=1" * own_only
    # An answer changes what would be saved, so even Save shows its effect first.
    if form.is_bound and form.has_changed():
        if form.is_valid():
            with refusals_on(form):
                _answer(request, qse, form)
                return redirect(here)
    elif form.is_bound and "answer" not in request.POST:
        try:
            digest, is_tied = request.POST.get("digest", ""), "tie" in request.POST
            saved = save_upload(
                shown, digest=digest, own_only=own_only, tie_the_rest=is_tied, by=request.user
            )
            return _saved(request, shown, saved)
        except Refused as refused:
            refusal = str(refused)
        except BadInput:
            refusal = NOW_FAULTY
    elif form.is_bound and contents.batch.questions:
        refusal = "No answer was given. Answer a question below, and then choose Use these answers."
    context = {
        "qse": qse,
        "upload": shown,
        "here": here,
        "refusal": refusal,
        "own_only": own_only,
        "answers": form,
        "is_tied": "tie" in request.POST if "digest" in request.POST else shown.evidence.count() == 1,
        "form": UploadForm(initial={"mends": shown.pk, "pasted": _pasted_in(shown)}),
        **preview(shown, contents, plan_batch(qse, contents.batch, by=request.user)),
    }
    return render(request, "disputes/uploads/dry_run.html", context)


@qse_page(*CLAIMANTS)
def columns(request: Request, qse: Qse, upload_id: int) -> HttpResponse:
    """What the columns mean is a part of the upload's own page."""
    shown = found(uploads(request.user), qse=qse, pk=upload_id)
    return redirect(reverse("uploads:dry_run", args=[qse.pk, shown.pk], fragment="meanings"))


@qse_page(*CLAIMANTS)
def rows(request: Request, qse: Qse, upload_id: int) -> FileResponse:
    """Every row of the book, with what it was taken for or why it was left out."""
    shown = found(uploads(request.user), qse=qse, pk=upload_id)
    book = contents_of(shown, own_only="own_only" in request.GET).book
    lines = (
        (row.file, row.number, row.left_out, *map(row.understood.get, UNDERSTOOD))
        for table in book.tables
        for row in table.rows
    )
    return download_bytes(
        "rows as understood.csv", csv_bytes(("File", "Row", "Left out", *UNDERSTOOD), lines)
    )


def _answer(request: Request, qse: Qse, form: AnswerForm) -> None:
    given = form.answers(request.user)
    if kept := answer(qse, given, by=request.user):
        some = wording.some_of(f"{row.index} on {wording.day(row.gas_day)}" for row in kept)
        messages.warning(
            request, f"You have other prices for {some}, and those are kept. Correct them under Index prices."
        )


def _pasted_in(upload: Upload) -> str:
    """So that a fault can be fixed in place."""
    pasted = upload.tables.filter(name=PASTED, size__lt=LONGEST_PASTE).first()
    return pasted.read().decode(errors="replace") if pasted else ""


def _saved(request: Request, upload: Upload, plan: Plan) -> HttpResponse:
    counts = {
        "deal": len(plan.deals.to_save),
        "line": len(plan.claims.to_save),
        "plant": len(plan.plants),
        "index price": len(plan.prices.added) + len(plan.prices.changed),
        "file": upload.evidence.count(),
    }
    saved = ", ".join(wording.counted(count, noun) for noun, count in counts.items() if count)
    messages.success(request, f"Saved {saved or 'nothing new'}.")
    claimed = {claim.operating_day for claim in plan.claims.to_save}
    touched = (
        day
        for day in period_days()
        if day in claimed or any(each.counts_on(day) for each in plan.deals.to_save)
    )
    day = next(touched, None)
    return redirect(
        page_on("claims:estimate", upload.qse, day)
        if day
        else reverse("claims:estimate", args=[upload.qse_id])
    )
