"""Answers that need no database, since it may be what has failed."""

import sys

from django.conf import settings
from django.core.exceptions import TooManyFilesSent
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from api.protocol.problems import Problem
from jobs import tracing
from jobs.failures import is_outage

BEFORE_RETRYING = "Check whether your last step was saved before you do it again."


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()
    if error and is_outage(error):
        text = "Its database or its file store is out of reach, or full. Try again in a minute."
        response = _answer(request, 503, "Makewhole cannot do that just now", f"{text} {BEFORE_RETRYING}")
        response["Retry-After"] = "30"
        return response
    return _answer(request, 500, "Something went wrong", f"This is an error on our side. {BEFORE_RETRYING}")


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, TooManyFilesSent):
        text = f"One upload takes {settings.DATA_UPLOAD_MAX_NUMBER_FILES:,} files. Nothing was saved."
        return _answer(request, 400, "That is too many files", f"{text} Go back, and send them in parts.")
    text = "It was malformed, went to the wrong address, or held too much text."
    return _answer(request, 400, "That request could not be read", f"{text} Nothing was saved.")


def too_large(request: HttpRequest) -> HttpResponse:
    text = f"One request can hold {settings.LARGEST_REQUEST_BYTES / 2**20:g} MB, and nothing was saved."
    return _answer(
        request, 413, "That is too much at once", f"{text} Send fewer files at a time, or zip them."
    )


def _answer(request: HttpRequest, status: int, title: str, text: str) -> HttpResponse:
    request_id = tracing.current().get("request_id", "")
    if request.path.startswith("/api/"):
        return Problem(status, text).response(request_id=request_id)
    contact = settings.OPERATOR["contact"]
    context = {"title": title, "text": text, "request_id": request_id, "contact": contact}
    return HttpResponse(render_to_string("makewhole/ops/error.html", context), status=status)
