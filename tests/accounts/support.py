"""A person's side of signing in: their mailbox and their authenticator app."""

import base64
import re
import time

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.test import Client
from django.urls import reverse

from accounts.models import AuditEntry, User
from accounts.operations import second_factor
from jobs.models import Mail
from tests.support.market import PASSWORD

KEY = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"
NEW_PASSWORD = "quite another pass phrase"


def code(key=KEY, steps=0):
    """What an app shows, calculated by another library than the site's."""
    app = TOTP(base64.b32decode(key.replace(" ", "")), 6, SHA1(), 30)
    return app.generate(time.time() + 30 * steps).decode()


def with_app(person):
    """Gives their recovery codes. This uses up the app's present code, so sign in with the next."""
    return second_factor.turn_on(key=KEY, code=code(), by=person)


def try_password(person, password=PASSWORD, client=None, **extra):
    client = client or Client()
    form = {"login": person.email, "password": password}
    return client.post(reverse("account_login"), form, follow=True, **extra)


def is_signed_in(client):
    return client.get(reverse("people:account")).status_code == 200


def last_link(address):
    return re.search(r"https?://[^/]+(/\S*)", Mail.objects.filter(to=address).latest("id").body)[1]


def subjects_to(person):
    subjects = Mail.objects.filter(to=person.email).order_by("id").values_list("subject", flat=True)
    return [subject.removeprefix("[Sample] ") for subject in subjects]


def done_to(person):
    about = AuditEntry.objects.filter(subject_type="accounts.user", subject_id=person.pk)
    return list(about.order_by("id").values_list("action", flat=True))


def roles_of(person):
    return sorted(map(str, User.objects.get(email=getattr(person, "email", person)).grants))


def page_text(response):
    """Without the parts that differ on every request."""
    return re.sub(r'(name="csrfmiddlewaretoken" value=)"\w+"', r"\1", response.text)
