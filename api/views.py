"""The pages for people: their tokens, and the reference."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import include, path, reverse
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularJSONAPIView

from accounts.access import found
from accounts.proof import confirm_identity
from accounts.roles import Role
from api import queries
from api.forms import TokenForm
from api.operations.tokens import make_token, revoke_token
from api.scopes import TOKEN_ROLES
from api.v1 import urls as v1
from web.forms import bound, refusals_on
from web.pages import Request, page, public_page
from web.phrases import phrase
from web.single_qse import is_here

ENDED_SHOWN = 20


@page(*Role)
def tokens(request: Request) -> HttpResponse:
    shown = list(queries.tokens(request.user))
    live, ended = [each for each in shown if each.is_live], [each for each in shown if not each.is_live]
    context = {"tokens": live + ended[:ENDED_SHOWN], "can_make": request.user.has_role(*TOKEN_ROLES)}
    return render(request, "api/tokens.html", context)


@page(*TOKEN_ROLES)
def new_token(request: Request) -> HttpResponse:
    form = bound(request, TokenForm, person=request.user)
    if form.is_valid():
        with refusals_on(form):
            given = dict(form.cleaned_data)
            confirm_identity(request.user, given.pop("secret"))
            given["qse"] = {qse.pk: qse for qse in request.user.qses()}.get(given.get("qse", 0))
            token, secret = make_token(**given, by=request.user)
            # No redirect: that would need the secret to be kept somewhere.
            me = request.build_absolute_uri(reverse("api:v1:me"))
            return render(request, "api/token_made.html", {"token": token, "secret": secret, "me": me})
    context = {
        "title": "New API token",
        "lead": "A token acts in your name, and can do no more than you can. It can never attest.",
        "form": form,
        "submit": "Make the token",
        "cancel": reverse("api:tokens"),
    }
    return render(request, "web/form_page.html", context)


@page(*Role)
def revoke(request: Request, token_id: int) -> HttpResponse:
    token = found(queries.tokens(request.user), pk=token_id)
    if request.method == "POST":
        revoke_token(token.pk, by=request.user)
        messages.success(request, f"“{token.name}” is revoked.")
        return redirect("api:tokens")
    context = {
        "title": f"Revoke “{token.name}”",
        "lead": f"Any system that uses the token ending in {token.ending} is refused from then on. "
        "This cannot be undone.",
        "form": forms.Form(),
        "submit": "Revoke it",
        "cancel": reverse("api:tokens"),
    }
    return render(request, "web/form_page.html", context)


class Schema(SpectacularJSONAPIView):
    """Of the routes that this site has."""

    @extend_schema(exclude=True)
    def get(self, request: Any, *arguments: Any, **named: Any) -> Any:
        routes = [each for each in v1.urlpatterns if is_here(f"api:v1:{each.name}")]
        self.patterns = [path("api/v1/", include(routes))]
        response = super().get(request, *arguments, **named)
        response.data["info"]["description"] += phrase("api_note")
        return response


@public_page
@require_safe
def reference(request: HttpRequest) -> HttpResponse:
    return render(request, "api/reference.html")
