from django.http import HttpResponse
from django.shortcuts import render
from django_htmx.http import HttpResponseClientRefresh

from accounts.roles import Role
from jobs import queries
from web.pages import Request, page


@page(*Role)
def progress(request: Request, job_id: int) -> HttpResponse:
    """A finished job's outcome belongs to the page that started it, which has its own access rules."""
    job = queries.watchable(request.user).filter(pk=job_id).first()
    if job is None or job.is_finished:
        return HttpResponseClientRefresh()
    return render(request, "jobs/progress.html", {"job": job})
