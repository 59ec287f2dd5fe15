"""The first administrator, whom nobody can invite. Whoever starts the site is given a link instead."""

from datetime import timedelta

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.models import User
from accounts.operations import create_first_administrator
from accounts.roles import Role
from makewhole.people.forms import LineField, NewPasswordForm
from web.forms import bound, refusals_on
from web.pages import public_page

LINK_LASTS = timedelta(days=1)
SALT = "first administrator"


class AdministratorForm(NewPasswordForm):
    name = LineField(label="Name", max_length=200)
    email = forms.EmailField(label="E-mail address", max_length=254)
    field_order = ["name", "email"]

    def save(self) -> User:
        given = self.cleaned_data
        return create_first_administrator(
            email=given["email"], name=given["name"], password=given["password"]
        )


def is_wanted() -> bool:
    return not User.objects.filter(is_active=True, role_grants__role=Role.ADMINISTRATOR).exists()


def link() -> str:
    return settings.SITE_URL + reverse("ops:setup", args=[signing.dumps("", salt=SALT)])


@public_page
def set_up(request: HttpRequest, token: str) -> HttpResponse:
    try:
        signing.loads(token, salt=SALT, max_age=LINK_LASTS)
    except signing.BadSignature:
        raise Http404 from None
    if not is_wanted():
        return redirect("home")
    form = bound(request, AdministratorForm)
    if form.is_valid():
        with refusals_on(form):
            form.save()
            messages.success(request, "You are the administrator. Sign in, then invite everyone else.")
            return redirect(settings.LOGIN_URL)
    context = {
        "title": "Create the first administrator",
        "lead": "An administrator invites people and gives them roles, and sees no claims or amounts.",
        "form": form,
        "submit": "Create the administrator",
    }
    return render(request, "web/form_page.html", context)
