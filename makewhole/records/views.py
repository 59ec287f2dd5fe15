from datetime import date

from django.http import FileResponse, Http404, HttpResponseBase
from django.shortcuts import render

from accounts.access import found
from accounts.roles import QSE_ROLES, SEES_FILED_WORK
from disputes.queries.disputes import disputes
from disputes.queries.queue import event_totals
from documents.downloads import download_bytes, download_file
from makewhole.records.dispute_record import Record
from makewhole.records.event_report import report_of
from web.pages import Request, page


@page(*QSE_ROLES, *SEES_FILED_WORK)
def record(request: Request, dispute_id: int) -> FileResponse:
    """The QSE's copy, which ERCOT can take too."""
    return _record(request, dispute_id, is_internal=False)


@page(*SEES_FILED_WORK)
def ercots_record(request: Request, dispute_id: int) -> FileResponse:
    return _record(request, dispute_id, is_internal=True)


@page(*SEES_FILED_WORK)
def report(request: Request, day: date | None = None) -> HttpResponseBase:
    """Of the event that takes in `day`, or else the latest that has a claim."""
    events = event_totals(request.user)
    if day is None and not events:
        return render(request, "records/report.html")
    fitting = [each for each in events if day is None or each.first_day <= day <= each.last_day]
    if not fitting:
        raise Http404
    event = next((each for each in fitting if each.disputes), fitting[0])
    shown = report_of(event, by=request.user)
    if request.GET.get("export") == "csv":
        return download_bytes(f"event-{event.first_day}.csv", shown.as_csv())
    return render(request, "records/report.html", {"events": events, "event": event, "report": shown})


def _record(request: Request, dispute_id: int, *, is_internal: bool) -> FileResponse:
    dispute = found(disputes(request.user).exclude(filed=None).select_related("qse", "filed"), pk=dispute_id)
    whole = Record(dispute, by=request.user, is_internal=is_internal)
    return download_file(f"{whole.name}.zip", whole.as_zip())
