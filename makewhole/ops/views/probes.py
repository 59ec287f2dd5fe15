"""For a load balancer or a monitor. They are public, so they give states and no counts."""

from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from jobs import broker, queries
from makewhole.runtime import schema
from web.pages import public_page


@public_page
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """The process answers. It asks nothing else, so that an outage elsewhere does not get it restarted."""
    return JsonResponse({"status": "ok"})


@public_page
@never_cache
def ready(request: HttpRequest) -> JsonResponse:
    """Only the database decides it: people must be able to file while the broker or the workers are down."""
    try:
        if schema.is_behind():
            return JsonResponse({"status": "unavailable", "database": "not migrated"}, status=503)
        jobs_are_late, mail_is_late = queries.any_late(), queries.any_mail_late()
    except Error:
        return JsonResponse({"status": "unavailable", "database": "down"}, status=503)
    parts = {
        "database": "ok",
        "broker": "down" if broker.backlog() is None else "ok",
        "jobs": "late" if jobs_are_late else "ok",
        "mail": "late" if mail_is_late else "ok",
    }
    return JsonResponse({"status": "ok" if set(parts.values()) == {"ok"} else "degraded", **parts})
