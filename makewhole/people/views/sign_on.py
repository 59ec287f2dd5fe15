"""Single sign-on by OpenID Connect. The provider says who someone is; accounts and roles stay ours."""

import logging
from dataclasses import asdict
from typing import Any, NoReturn

from allauth.account.utils import get_next_redirect_url
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter, get_adapter
from allauth.socialaccount.models import SocialLogin
from allauth.socialaccount.providers.base import AuthError, AuthProcess
from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST
from requests import RequestException

from accounts import queries
from accounts.models import User
from accounts.operations import sign_on
from accounts.operations.sign_on import Identity
from accounts.proof import confirm_identity
from makewhole.people import mail
from makewhole.people.forms import ProofForm
from web.forms import bound, refusals_on
from web.pages import Request, form_page, public_page, redirect_saying
from web.shown import confirming

logger = logging.getLogger(__name__)

UNLINKED = "unlinked_identity"
LINKED = "Single sign-on was linked to your account"


class Adapter(DefaultSocialAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return False

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        """allauth's own links leave out the issuer, so none is stored, and the account is found here."""
        identity = _identity_in(request, sociallogin)
        person = sign_on.linked_person(identity) or _newly_linked(identity)
        if person is None:
            raise ImmediateHttpResponse(_way_in(request, identity))
        sociallogin.user = person

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: str = "", exception: Any = None, **_: Any
    ) -> NoReturn:
        if error != AuthError.CANCELLED:
            logger.warning("A single sign-on failed.", exc_info=exception)
        raise ImmediateHttpResponse(_failed(request))


@public_page
def start(request: HttpRequest) -> HttpResponseBase:
    """A link and not a form, since the content security policy lets no form lead to another site."""
    if not settings.SIGN_ON_NAME:
        raise Http404
    provider = get_adapter().get_provider(request, settings.SIGN_ON_ID)
    try:
        return provider.redirect(request, AuthProcess.LOGIN, get_next_redirect_url(request))
    except RequestException:
        logger.exception("The provider of single sign-on cannot be reached.")
        return _failed(request)


def link(request: Request) -> HttpResponse:
    """For a sign-on whose e-mail address is another, or is not verified."""
    if UNLINKED not in request.session:
        return redirect("people:account")
    identity = Identity(**request.session[UNLINKED])
    known_as = f"{identity.email or identity.subject} at {settings.SIGN_ON_NAME}"
    form = bound(request, ProofForm)
    confirming(form, {"Sign-on": known_as, "Its id": identity.subject})
    if form.is_valid():
        with refusals_on(form):
            confirm_identity(request.user, form.cleaned_data["secret"])
            with transaction.atomic():
                sign_on.link(identity, by=request.user)
                mail.of_own_account(request.user, LINKED)
            del request.session[UNLINKED]
            return redirect_saying(request, f"{LINKED}.", "home")
    lead = f"{known_as} will be able to sign in as {request.user.email}. Link it only if that is you."
    return form_page(
        request, form, "Link single sign-on", lead=lead, submit="Link it", cancel=reverse("home")
    )


@require_POST
def unlink(request: Request) -> HttpResponse:
    sign_on.unlink(request.user, by=request.user)
    return redirect_saying(request, "Single sign-on is no longer linked to your account.", "people:account")


def _identity_in(request: HttpRequest, login: SocialLogin) -> Identity:
    token = login.account.extra_data.get("id_token", {})
    # The address comes from the provider's user info, which must be about the token's own subject.
    if token.get("sub") != login.account.uid:
        logger.warning("The provider of single sign-on gave no ID token for this subject.")
        raise ImmediateHttpResponse(_failed(request))
    address = next(iter(login.email_addresses), None)
    email = address.email.lower() if address else ""
    return Identity(token["iss"], token["sub"], email, is_verified=bool(address and address.verified))


@transaction.atomic
def _newly_linked(identity: Identity) -> User | None:
    if person := sign_on.link_by_email(identity):
        mail.of_own_account(person, LINKED)
    return person


def _way_in(request: HttpRequest, identity: Identity) -> HttpResponse:
    if identity.is_verified and (invitation := queries.invitation_to(identity.email)):
        return redirect(mail.link_of(invitation))
    request.session[UNLINKED] = asdict(identity)
    if not request.user.is_authenticated:
        messages.warning(
            request,
            f"No account here is linked to that {settings.SIGN_ON_NAME} sign-on. If you have an account, "
            "sign in once with its password to link them. If you have none, ask for an invitation.",
        )
    return redirect("people:link_sign_on")


def _failed(request: HttpRequest) -> HttpResponse:
    messages.error(request, f"{settings.SIGN_ON_NAME} did not sign you in. Try again, or use your password.")
    return redirect("account_login")
