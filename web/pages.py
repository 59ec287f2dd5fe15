"""Every view says who may reach it, with one of these decorators."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import wraps
from typing import Any, TypeAlias, TypeVar

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.forms import BaseForm
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django_htmx.middleware import HtmxDetails

from accounts.access import require
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from settlement.tables.cells import CellError, parse_date
from web.forms import sentence

View: TypeAlias = Callable[..., HttpResponseBase]
Value = TypeVar("Value")


class Request(HttpRequest):
    """A request from someone who has signed in."""

    user: User
    htmx: HtmxDetails


def page(*roles: Role) -> Callable[[View], View]:
    """For holders of any of these roles. The view must still read through scoped queries."""

    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: Request, **arguments: Any) -> HttpResponseBase:
            require(request.user, *roles)
            return view(request, **arguments)

        checked.roles = roles  # type: ignore[attr-defined]
        return checked

    return decorate


def qse_page(*roles: Role) -> Callable[[View], View]:
    """For a route with `<int:qse>`. The view gets the `Qse`, if the person holds such a role for it."""

    def decorate(view: View) -> View:
        @page(*roles)
        @wraps(view)
        def for_own_qse(request: Request, qse: int, **arguments: Any) -> HttpResponseBase:
            own = {each.pk: each for each in request.user.qses(*roles)}
            if qse not in own:
                raise Http404
            if len(request.user.qses()) > 1 and request.session.get("qse") != qse:
                request.session["qse"] = qse
            return view(request, qse=own[qse], **arguments)

        return for_own_qse

    return decorate


public_page = login_not_required


@dataclass(frozen=True)
class ToDo:
    """One answer, on a home page, to "what must I do next, and by when?"."""

    title: str
    detail: str
    url: str
    action: str  # the words on its button
    due: date | None = None
    day: date | None = None  # an Operating Day, if the home page should open on its event


def form_page(request: HttpRequest, form: BaseForm, title: str, *, submit: str, **more: str) -> HttpResponse:
    """A page that is one form. It may have a `lead`, and an address to `cancel` to."""
    return render(request, "web/form_page.html", {"form": form, "title": title, "submit": submit, **more})


def redirect_saying(request: HttpRequest, done: str, to: Any, *arguments: Any) -> HttpResponse:
    """As `redirect`, to a page that says what has been done."""
    messages.success(request, done)
    return redirect(to, *arguments)


def named(things: Mapping[str, Value], name: str) -> Value:
    """What an address names."""
    if name not in things:
        raise Http404
    return things[name]


def asked_day(request: HttpRequest, name: str) -> date | None:
    """The day that the query string gives under this name."""
    text = request.GET.get(name)
    try:
        return parse_date(text) if text else None
    except CellError as error:
        raise Refused(sentence(str(error))) from None
