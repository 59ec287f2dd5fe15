from django.http import HttpResponse
from django.shortcuts import render

from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.readiness import readiness_of
from disputes.views.filing.common import span_of
from disputes.views.filing.upload_forms import UploadForm
from disputes.worksheet import worksheet_of
from web.pages import Request, qse_page


@qse_page(*CLAIMANTS)
def start(request: Request, qse: Qse) -> HttpResponse:
    span = span_of(request, qse)
    sheet = worksheet_of(qse, span.days)
    context = {
        "qse": qse,
        "span": span,
        "sheet": sheet,
        "readiness": readiness_of(sheet),
        "form": UploadForm(),
    }
    return render(request, "filing/start.html", context)
