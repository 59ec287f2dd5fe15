from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render

from accounts import audit
from accounts.access import found
from accounts.roles import QSE_ROLES, SEES_FILED_WORK
from disputes.evidence.queries import evidence
from disputes.lifecycle.queries import disputes, letters
from disputes.responses.letters import letter_context, letter_pdf
from documents.downloads import download
from web.pages import Request, page


@page(*QSE_ROLES, *SEES_FILED_WORK)
def dispute(request: Request, dispute_id: int) -> HttpResponse:
    """The one address of a dispute, for mail and for other apps."""
    shown = found(disputes(request.user), pk=dispute_id)
    if request.user.has_role(*SEES_FILED_WORK):
        return redirect("review:dispute", shown.pk)
    if shown.is_of_invoice:
        return redirect("responses:invoice_dispute", shown.pk)
    return redirect("filing:dispute", shown.qse_id, shown.pk)


@page(*QSE_ROLES, *SEES_FILED_WORK)
def evidence_file(request: Request, evidence_id: int) -> FileResponse:
    file = found(evidence(request.user), pk=evidence_id)
    audit.downloaded(request.user, "evidence", file, file.qse)
    return download(file.document)


@page(*QSE_ROLES, *SEES_FILED_WORK)
def letter(request: Request, letter_id: int) -> HttpResponse:
    context = letter_context(found(letters(request.user), pk=letter_id))
    return render(
        request, f"disputes/responses/{'letter_days' if 'days' in context else 'letter'}.html", context
    )


@page(*QSE_ROLES, *SEES_FILED_WORK)
def letter_file(request: Request, letter_id: int) -> FileResponse:
    return download(letter_pdf(found(letters(request.user), pk=letter_id)))
