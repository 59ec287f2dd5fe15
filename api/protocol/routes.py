"""A route says once what it needs, takes and gives. That both guards it and writes its schema."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial, wraps
from typing import Any, TypeAlias, cast

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpResponse, HttpResponseBase, QueryDict
from rest_framework.parsers import BaseParser, MultiPartParser
from rest_framework.renderers import JSONRenderer
from rest_framework.views import APIView

from accounts.access import require
from accounts.roles import Role
from api.protocol import idempotency
from api.protocol.access import NO_SECOND_FACTOR, BearerToken, Call, count_request, require_scope
from api.protocol.fields import Shape
from api.protocol.parsers import ExactJsonParser, IgnoreAccept
from api.protocol.problems import Problem, errors_in, invalid, problem_of
from api.scopes import Scope
from web import turns

Handler: TypeAlias = Callable[..., Any]


@dataclass(frozen=True)
class Route:
    name: str  # its operationId
    scope: Scope | None
    gives: Mapping[int, type[Shape] | str | None]  # by status: a shape, a file's media type, or nothing
    roles: tuple[Role, ...] = field(default=(), kw_only=True)  # where fewer than its scope's will do
    query: type[Shape] = field(default=Shape, kw_only=True)
    json: type[Shape] | None = field(default=None, kw_only=True)
    form: type[Shape] | None = field(default=None, kw_only=True)
    tagged: bool = field(default=False, kw_only=True)  # it answers with an ETag, or needs one
    # Long work, done after the handler's transaction if that answered `BEGUN`. It must be safe to run twice.
    finish: Callable[[Call, HttpResponse], HttpResponse] | None = field(default=None, kw_only=True)

    def __call__(self, handler: Handler) -> Handler:
        @wraps(handler)
        def guarded(view: APIView, request: Call, **arguments: Any) -> HttpResponseBase:
            def act() -> HttpResponse:
                self._read(request)
                return handler(view, request, **arguments)

            self._admit(request, arguments)
            if request.method in ("GET", "HEAD"):
                return act()
            request.parsers = self._parsers()
            request.data  # noqa: B018 - a slow upload is over before any lock is taken
            if request.method == "POST" and idempotency.HEADER in request.headers:
                response = idempotency.once(request, transaction.atomic(act))
            else:
                response = transaction.atomic(act)()
            if self.finish and response.status_code == idempotency.BEGUN:
                if idempotency.REPLAYED in response.headers:
                    self._read(request)
                return idempotency.finished(request, response, partial(self.finish, request, response))
            return response

        guarded.route = self  # type: ignore[attr-defined]
        return guarded

    def _admit(self, request: Call, arguments: Mapping[str, Any]) -> None:
        if self.scope:
            require_scope(request.auth, self.scope)
        if self.roles:
            require(request.user, *self.roles)
        if request.auth.qse:
            request.qse = request.auth.qse
        if any("\0" in str(value) for value in arguments.values()):
            raise Http404

    def _parsers(self) -> list[BaseParser]:
        takes_json = self.json or not self.form
        return [*([ExactJsonParser()] if takes_json else []), *([MultiPartParser()] if self.form else [])]

    def _read(self, request: Call) -> None:
        query = self.query(data=request.query_params)
        if not query.is_valid():
            errors = errors_in(query.errors)
            raise invalid({"detail": each["detail"], "parameter": each["pointer"][1:]} for each in errors)
        request.asked = query.validated_data
        if request.method not in ("GET", "HEAD"):
            shape = self.form if isinstance(request.data, QueryDict) else self.json
            body = (shape or self.json or self.form or Shape)(data=request.data)
            body.is_valid(raise_exception=True)
            request.given = body.validated_data


class Endpoint(APIView):
    """Each of its methods carries a `Route`."""

    authentication_classes = [BearerToken]
    permission_classes = []
    renderer_classes = [JSONRenderer]
    content_negotiation_class = IgnoreAccept
    http_method_names = ["get", "head", "post", "put", "delete"]

    def dispatch(self, request: Any, *unnamed: Any, **arguments: Any) -> HttpResponseBase:
        with ExitStack() as self._until_answered:
            return super().dispatch(request, *unnamed, **arguments)

    def check_throttles(self, request: Any) -> None:
        self._until_answered.enter_context(turns.turn(request, ("API", request.auth.qse or request.user)))
        count_request(request.auth)

    def handle_exception(self, exc: Exception) -> Any:
        if isinstance(exc, PermissionDenied) and cast(Call, self.request).auth.suspended_roles:
            exc = Problem(403, f"{exc} {NO_SECOND_FACTOR}")
        if problem := problem_of(exc):
            return problem.response()
        raise exc


def nowhere(request: Any, **_: Any) -> HttpResponse:
    return Problem(404, "The API has no such address. None of its addresses ends in a slash.").response()
