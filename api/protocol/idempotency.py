"""A POST that is sent again under its Idempotency-Key gets the first answer, and does nothing."""

import hashlib
import json
import re
from collections.abc import Callable
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpResponse, QueryDict

from accounts import locks
from api.models import Answer
from api.protocol.access import Call
from api.protocol.problems import KEY_REUSED, Problem, problem_of
from documents.store import SentFile, digest_of

HEADER = "Idempotency-Key"
REPLAYED = "Idempotent-Replayed"
BEGUN = 102  # never sent: the status of a request that is recorded, and has work left to do
KEY = r"^[!-~]{1,255}$"


def once(request: Call, act: Callable[[], HttpResponse]) -> HttpResponse:
    """The change and its answer commit together, so a crash leaves neither. A twin waits at the lock."""
    if not re.fullmatch(KEY, request.headers[HEADER]):
        raise Problem(400, f"An {HEADER} is 1 to 255 ASCII characters without spaces, such as a UUID.")
    key = _key(request)
    asked = _hash([request.path, dict(request.query_params.lists()), _content(request.data)])
    with transaction.atomic():
        locks.hold(f"answer:{key}")
        if first := Answer.objects.filter(key=key).first():
            if first.request != asked:
                raise Problem(422, "Use a new key for a new or a fixed request.", kind=KEY_REUSED)
            headers = {**first.headers, REPLAYED: "true"}
            return HttpResponse(bytes(first.body), status=first.status, headers=headers)
        response = _answered(act)
        Answer.objects.create(key=key, request=asked, **_stored(response))
    return response


def finished(request: Call, begun: HttpResponse, finish: Callable[[], HttpResponse]) -> HttpResponse:
    """Its answer replaces the one that was `begun`. Until then, each retry takes the work up again."""
    response = _answered(finish)
    if HEADER in request.headers:
        Answer.objects.filter(key=_key(request), status=BEGUN).update(**_stored(response))
    if REPLAYED in begun.headers:
        response[REPLAYED] = "true"
    return response


def _key(request: Call) -> str:
    return _hash([request.user.pk, request.auth.qse_id, request.headers[HEADER]])


def _stored(response: HttpResponse) -> dict[str, Any]:
    return {"status": response.status_code, "headers": dict(response.headers), "body": response.content}


def _answered(act: Callable[[], HttpResponse]) -> HttpResponse:
    try:
        return act()
    except Exception as error:
        if problem := problem_of(error):
            return problem.response()
        raise


def _content(data: Any) -> Any:
    """Without what a retry may change: the order of keys, the spacing, and a form's boundary."""
    if not isinstance(data, QueryDict):
        return data
    return {name: [_part(value) for value in values] for name, values in data.lists()}


def _part(value: Any) -> Any:
    if not isinstance(value, UploadedFile):
        return value
    return [value.name, digest_of(SentFile(value))]


def _hash(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
