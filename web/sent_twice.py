"""A form that is sent twice, by a double click or a reload, is acted on once and gets the first answer.

Django masks the CSRF token again for each page, so the token and the fields together name one sending.
This stands outside the session, since the first answer may carry a new session's cookie, and a browser
throws the first answer away when the second click comes.
"""

import base64
import hashlib
import json
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from datetime import timedelta

from cryptography.fernet import Fernet
from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.db.models import Max
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.template.loader import render_to_string
from django.urls import is_valid_path
from django.utils import timezone
from django.utils.crypto import salted_hmac

from accounts import audit
from accounts.models import AuditEntry
from web import turns
from web.models import SentForm

MASKED_TOKEN_LENGTH = 64  # the bare token is the same on every page, and so names nothing
DOUBLE_CLICK = timedelta(minutes=2)
LONGEST_WAIT_SECONDS = 60

Handler = Callable[[HttpRequest], HttpResponseBase]


@dataclass(frozen=True)
class _Answer:
    status: int
    headers: dict[str, str]
    cookies: list[str]
    text: str
    session_before: str
    session_after: str


def once(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        if not _is_from_a_page(request):
            return handle(request)
        key, cipher = _key_and_cipher(request)
        give_up = time.monotonic() + LONGEST_WAIT_SECONDS
        while time.monotonic() < give_up:
            sent, is_first = SentForm.objects.get_or_create(key=key)
            if is_first:
                return _first(handle, request, sent, cipher)
            if sent.answer is not None:
                return _again(request, sent, _Answer(**json.loads(cipher.decrypt(bytes(sent.answer)))))
            with turns.aside(request):
                time.sleep(0.25)
        return _sent_before("The first submission has not finished, and may still be saved.")

    return middleware


def _is_from_a_page(request: HttpRequest) -> bool:
    match = request.method == "POST" and is_valid_path(request.path_info)
    if not match or getattr(match.func, "csrf_exempt", False):  # the API has its Idempotency-Key
        return False
    return len(request.POST.get("csrfmiddlewaretoken", "")) == MASKED_TOKEN_LENGTH


def _key_and_cipher(request: HttpRequest) -> tuple[str, Fernet]:
    """An answer may show a secret that is kept nowhere else, so the database alone cannot read one."""
    files = []
    for field, chosen in request.FILES.lists():
        for file in chosen:
            files.append((field, file.name, hashlib.file_digest(file, "sha256").hexdigest()))
            file.seek(0)
    sent = json.dumps([request.get_full_path(), list(request.POST.lists()), files])
    key, secret = (salted_hmac(f"sent form {use}", sent, algorithm="sha256") for use in ("key", "secret"))
    return key.hexdigest(), Fernet(base64.urlsafe_b64encode(secret.digest()))


def _first(handle: Handler, request: HttpRequest, sent: SentForm, cipher: Fernet) -> HttpResponseBase:
    """What changed nothing, such as a refusal or a preview, is forgotten, and so is recalculated."""
    last_entry = AuditEntry.objects.aggregate(last=Max("pk", default=0))["last"]
    response = handle(request)
    if not (isinstance(response, HttpResponse) and _was_acted_on(request, response, last_entry)):
        sent.delete()
        return response
    answer = _Answer(
        status=response.status_code,
        headers=dict(response.headers),
        cookies=[cookie.OutputString() for cookie in response.cookies.values()],
        text=response.text,
        session_before=_session_cookie(request),
        session_after=request.session.session_key or "",
    )
    sent.answer, sent.at = cipher.encrypt(json.dumps(asdict(answer)).encode()), timezone.now()
    sent.save()
    return response


def _was_acted_on(request: HttpRequest, response: HttpResponse, last_entry: int) -> bool:
    if response.status_code == 200 and request.user.is_authenticated:
        since = AuditEntry.objects.filter(pk__gt=last_entry, actor=request.user.pk)
        return since.exclude(action__in=audit.READS).exists()
    return response.status_code in (302, 303)


def _again(request: HttpRequest, sent: SentForm, first: _Answer) -> HttpResponse:
    """Only for the browser that sent it, and never once that has signed out or been left idle."""
    age, session = timezone.now() - sent.at, _session_cookie(request)
    is_double_click = age < DOUBLE_CLICK and session in (first.session_before, first.session_after)
    is_reload = (
        first.status == 200
        and age < timedelta(minutes=settings.IDLE_MINUTES)
        and session == first.session_after
    )
    has_signed_out = first.session_after and not SessionStore().exists(first.session_after)
    if has_signed_out or not (is_double_click or is_reload):
        return _sent_before("It was not acted on a second time.")
    location = first.headers.get("Location")
    kind = HttpResponseRedirect if location else HttpResponse
    response = kind(location or first.text, status=first.status, headers=first.headers)
    for cookie in first.cookies if is_double_click else ():
        response.cookies.load(cookie)
    return response


def _session_cookie(request: HttpRequest) -> str:
    return request.COOKIES.get(settings.SESSION_COOKIE_NAME, "")


def _sent_before(what_happened: str) -> HttpResponse:
    text = f"{what_happened} Open the page again to see the current status."
    context = {"title": "This form was already sent", "text": text, "is_no_fault": True}
    return HttpResponse(render_to_string("makewhole/ops/error.html", context), status=409)
