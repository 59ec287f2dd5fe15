"""Every error is answered as RFC 9457 problem details."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.conf import settings
from django.core.exceptions import PermissionDenied, SuspiciousOperation, TooManyFilesSent
from django.http import Http404, HttpResponse, JsonResponse
from rest_framework import exceptions

from accounts.errors import Refused
from documents.missing import MissingFile
from settlement.rules.faults import BadInput, Fault
from web.forms import sentence
from web.turns import TooManyWaiting

MEDIA_TYPE = "application/problem+json"
WHOLE = "non_field_errors"
MOST_ERRORS = 10_000

Error = dict[str, Any]


class Kind(NamedTuple):
    name: str
    title: str


KINDS = {
    400: Kind("malformed", "The request could not be read"),
    401: Kind("unauthenticated", "A valid token is needed"),
    403: Kind("forbidden", "This token may not do that"),
    404: Kind("not-found", "There is no such thing"),
    405: Kind("method-not-allowed", "This address does not take that method"),
    409: Kind("refused", "That cannot be done right now"),
    410: Kind("file-missing", "A stored file is missing"),
    412: Kind("changed", "It has changed since you read it"),
    413: Kind("too-large", "That is too much at once"),
    415: Kind("unsupported-media-type", "The body is of the wrong type"),
    422: Kind("invalid", "Something in the request must be fixed"),
    428: Kind("etag-needed", "An If-Match header is needed"),
    429: Kind("rate-limited", "Too many requests"),
    500: Kind("server-error", "Something went wrong"),
    503: Kind("unavailable", "Makewhole cannot do that just now"),
}
KEY_REUSED = Kind("idempotency-key-reused", "That Idempotency-Key belongs to another request")
BAD_CURSOR = Kind("bad-cursor", "That cursor is not one of this list's")


class Problem(Exception):
    def __init__(
        self,
        status: int,
        detail: str,
        errors: Iterable[Error] = (),
        *,
        kind: Kind | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(detail)
        self.status, self.errors, self.headers = status, list(errors), dict(headers or {})
        self.kind = kind or KINDS[status]

    def response(self, **more: object) -> HttpResponse:
        body = {
            "type": f"urn:makewhole:problem:{self.kind.name}",
            "title": self.kind.title,
            "status": self.status,
            "detail": str(self),
            "errors": self.errors[:MOST_ERRORS],
            **more,
        }
        return JsonResponse(body, status=self.status, content_type=MEDIA_TYPE, headers=self.headers)


def invalid(errors: Iterable[Error]) -> Problem:
    first, *rest = errors
    detail = f"There are {len(rest) + 1:,} errors, and `errors` lists them." if rest else first["detail"]
    return Problem(422, detail, [first, *rest])


def problem_of(error: Exception) -> Problem | None:
    """None for a fault of our own."""
    match error:
        case Problem():
            return error
        case Http404():
            return Problem(404, "Nothing that this token can see has that address.")
        case PermissionDenied():
            return Problem(403, str(error))
        case Refused(field=str(field)):
            return invalid([error_at(pointer(field), str(error))])
        case Refused():
            return Problem(409, str(error))
        case MissingFile():
            return Problem(410, error.explanation)
        case BadInput():
            return invalid(map(error_in_file, error.faults))
        case exceptions.ValidationError():
            return invalid(errors_in(error.detail))
        case exceptions.APIException():
            return Problem(error.status_code, str(error.detail))
        case TooManyWaiting():
            return Problem(429, str(error), headers={"Retry-After": "60"})
        case TooManyFilesSent():
            return Problem(413, f"One request can hold {settings.DATA_UPLOAD_MAX_NUMBER_FILES:,} files.")
        case SuspiciousOperation():
            return Problem(400, "The request is malformed, or has too many fields.")
    return None


@contextmanager
def renamed(**names: str) -> Iterator[None]:
    """An operation's refusal points to a field by the name that the API gives it."""
    try:
        yield
    except Refused as refusal:
        raise Refused(str(refusal), field=refusal.field and names.get(refusal.field, refusal.field)) from None


def pointer(*steps: str | int) -> str:
    """RFC 6901."""
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in steps)


def error_at(where: str, message: str) -> Error:
    return {"detail": sentence(message), "pointer": where}


def error_in_file(fault: Fault) -> Error:
    place = {"file": fault.file, "row": fault.row, "column": fault.column, "value": fault.value}
    more = {"count": fault.count} if fault.count > 1 else {}
    return {"detail": sentence(fault.message), **{name: at for name, at in place.items() if at}, **more}


def errors_in(detail: Any, where: str = "") -> Iterator[Error]:
    """Flattens a serializer's errors."""
    if isinstance(detail, Mapping):
        for name, inner in detail.items():
            yield from errors_in(inner, where if name == WHOLE else where + pointer(name))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from errors_in(inner, where if isinstance(inner, str) else where + pointer(index))
    else:
        yield error_at(where, str(detail))
