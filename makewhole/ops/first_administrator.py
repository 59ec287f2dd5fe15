"""The first administrator, or a single-QSE site's first account, whom nobody can invite.

Whoever starts the site is given a link instead.
"""

from datetime import timedelta

from django import forms
from django.conf import settings
from django.core import signing
from django.urls import reverse

from accounts.models import User, is_single_qse
from accounts.operations import create_first_administrator
from accounts.roles import Role
from makewhole.people.forms import LineField, NewPasswordForm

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
    if is_single_qse():
        return not User.objects.exists()
    return not User.objects.filter(is_active=True, role_grants__role=Role.ADMINISTRATOR).exists()


def link() -> str:
    route = "single_qse:first_account" if is_single_qse() else "ops:setup"
    return settings.SITE_URL + reverse(route, args=[signing.dumps("", salt=SALT)])


def is_live(token: str) -> bool:
    try:
        signing.loads(token, salt=SALT, max_age=LINK_LASTS)
    except signing.BadSignature:
        return False
    return True
