"""What every request passes first."""

import logging
import re
import time
import uuid
from collections.abc import Callable
from typing import TypeAlias

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.urls import resolve, reverse

from jobs import tracing
from makewhole.runtime import error_pages, metrics

logger = logging.getLogger("makewhole.requests")

Handler: TypeAlias = Callable[[HttpRequest], HttpResponseBase]

PROBES = ("ops:health", "ops:ready", "ops:metrics")
USUAL_METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}


def logged(handle: Handler) -> Handler:
    """Gives each request an id and one line. That has its route, since a path or query may hold a secret."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        started, request_id = time.monotonic(), _id_from_proxy(request) or uuid.uuid4().hex
        with tracing.about(request_id=request_id):
            response = handle(request)
            response["X-Request-ID"] = request_id
            match = request.resolver_match
            # Asking for `request.user` would query a database that may be down.
            token = getattr(request, "auth", None)
            person_id = token.owner_id if token else getattr(request, "person_id", None)
            method = request.method if request.method in USUAL_METHODS else "other"
            route, status = f"/{match.route}" if match else "", response.status_code
            seconds = time.monotonic() - started
            metrics.count(method=method, route=route, status=status, seconds=seconds)
            with tracing.about(
                method=method, route=route, status=status, ms=round(seconds * 1000), user=person_id or ""
            ):
                is_routine = match and match.view_name in PROBES and response.status_code == 200
                logger.log(logging.DEBUG if is_routine else logging.INFO, "Answered a request")
        return response

    return middleware


def probes_first(handle: Handler) -> Handler:
    """A probe comes over plain HTTP, to whatever address the container has, and with no session."""
    probes = {path: resolve(path) for path in map(reverse, PROBES)}

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if probe := probes.get(request.path):
            request.resolver_match = probe
            return probe.func(request)
        return handle(request)

    return middleware


def size_limited(handle: Handler) -> Handler:
    """Django itself sets no limit on uploaded files."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        length = request.META.get("CONTENT_LENGTH", "")
        if str(length).isdecimal() and float(length) > settings.LARGEST_REQUEST_BYTES:
            return error_pages.too_large(request)
        return handle(request)

    return middleware


def _id_from_proxy(request: HttpRequest) -> str:
    given = request.headers.get("X-Request-ID", "") if settings.PROXIES else ""
    return given if re.fullmatch(r"[0-9A-Za-z-]{8,64}", given) else ""
