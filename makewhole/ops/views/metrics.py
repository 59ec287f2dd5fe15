"""Prometheus metrics, behind a token. They hold nothing of any one QSE."""

from collections.abc import Iterator
from contextlib import suppress

from django.conf import settings
from django.db import Error
from django.db.models import Min
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from prometheus_client import CONTENT_TYPE_LATEST, Metric, generate_latest
from prometheus_client.core import GaugeMetricFamily

from jobs import queries
from jobs.models import Job
from makewhole.runtime import metrics
from web.pages import public_page

STATES = (Job.State.WAITING, Job.State.RUNNING, Job.State.FAILED)


@public_page
@never_cache
def scrape(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        return HttpResponse("Set MAKEWHOLE_METRICS_TOKEN to turn metrics on.", "text/plain", status=404)
    if not constant_time_compare(
        request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"
    ):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(generate_latest(_Everything()), CONTENT_TYPE_LATEST)


class _Everything:
    def collect(self) -> Iterator[Metric]:
        yield from metrics.of_requests()
        of_jobs: list[Metric] = []
        with suppress(Error):
            of_jobs = _of_jobs()
        yield GaugeMetricFamily("makewhole_database_up", "Whether the database answers.", bool(of_jobs))
        yield from of_jobs


def _of_jobs() -> list[Metric]:
    depth = GaugeMetricFamily("makewhole_jobs", "Jobs that are not done.", labels=["queue", "state"])
    age = GaugeMetricFamily("makewhole_oldest_job_seconds", "The longest wait of a job.", labels=["queue"])
    now = timezone.now()
    for queue in Job.Queue:
        jobs, name = queries.not_done().filter(queue=queue), queue.name.lower()
        for state in STATES:
            depth.add_metric([name, state], jobs.filter(state=state).count())
        oldest = jobs.filter(state=Job.State.WAITING).aggregate(at=Min("queued_at"))["at"] or now
        age.add_metric([name], (now - oldest).total_seconds())
    return [depth, age]
