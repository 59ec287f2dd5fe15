"""The first administrator, whom nobody can invite. Whoever starts the site is given a link instead."""

from datetime import timedelta
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.password_validation import password_validators_help_texts, validate_password
from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.models import User
from accounts.operations import create_first_administrator
from accounts.roles import Role
from web.forms import bound, refusals_on
from web.pages import public_page

LINK_LASTS = timedelta(days=1)
SALT = "first administrator"


class AdministratorForm(forms.Form):
    name = forms.CharField(label="Name", max_length=200)
    email = forms.EmailField(label="E-mail address", max_length=254)
    password = forms.CharField(
        label="Password",
        strip=False,
        max_length=1000,
        help_text=" ".join(password_validators_help_texts()),
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
    )
    again = forms.CharField(
        label="The password again",
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
    )

    def clean_password(self) -> str:
        given = self.cleaned_data
        validate_password(given["password"], User(name=given.get("name", ""), email=given.get("email", "")))
        return str(given["password"])

    def clean_again(self) -> Any:
        if self.cleaned_data["again"] != self.data.get("password", ""):
            raise forms.ValidationError("The two passwords differ.")
        return self.cleaned_data["again"]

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
