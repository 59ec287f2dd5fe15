"""JSON answers, and the ETags that guard changes to what they show."""

import hashlib
from typing import Any

from django.http import FileResponse, HttpResponse, JsonResponse
from django.utils.http import parse_etags

from api.protocol.access import Call
from api.protocol.problems import Problem
from documents.downloads import download
from documents.store import stored


def answer(data: Any, status: int = 200, **headers: str) -> HttpResponse:
    return JsonResponse(data, status=status, headers=headers)


def tagged(data: Any, status: int = 200, **headers: str) -> HttpResponse:
    """The tag is a hash of just what this caller is shown, so it tells of nothing else."""
    response = answer(data, status, **headers)
    response["ETag"] = f'"{hashlib.sha256(response.content).hexdigest()[:32]}"'
    return response


def accepted(data: Any, location: str) -> HttpResponse:
    return answer(data, 202, **{"Location": location, "Retry-After": "1"})


def no_content() -> HttpResponse:
    response = HttpResponse(status=204)
    del response["Content-Type"]
    return response


def when_made(key: str) -> FileResponse:
    """A document that a worker makes."""
    if document := stored(key):
        return download(document)
    raise Problem(409, "That file is still being made. Ask again shortly.", headers={"Retry-After": "2"})


def require_match(request: Call, current: Any) -> None:
    """`current` must have been read under the lock that the change will take."""
    if "If-Match" not in request.headers:
        raise Problem(
            428, "Read it first, and send its ETag as If-Match. `If-Match: *` overwrites it unread."
        )
    # A proxy that compresses an answer marks its tag as weak.
    given = {tag.removeprefix("W/") for tag in parse_etags(request.headers["If-Match"])}
    if not given & {"*", tagged(current)["ETag"]}:
        raise Problem(412, "Read it again, and make your change to what it is now.")
