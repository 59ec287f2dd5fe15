"""What django-allauth is told about this site, and what its doings leave on the audit trail."""

from typing import Any

from allauth.account import signals
from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.internal import ratelimit
from allauth.mfa import signals as second_factor_signals
from django.conf import settings
from django.contrib import messages
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from accounts import audit
from accounts.models import User
from accounts.operations.recovery import SIGNED_IN
from accounts.operations.sign_on import unlink
from jobs import mail
from makewhole.people import mail as telling
from web.phrases import phrase

TOO_MANY = "Too many failed attempts. Wait 15 minutes and try again."

# A request that cannot get a count's lock is refused as if it were over the limit. allauth waits one
# second, which a busy server overruns, and has no setting for it. This outlasts even an abandoned lock.
ratelimit.CACHE_LOCK_WAIT_TIMEOUT = 3 * ratelimit.CACHE_LOCK_TIMEOUT


class Adapter(DefaultAccountAdapter):
    error_messages = {
        **DefaultAccountAdapter.error_messages,
        "email_password_mismatch": "That e-mail address and password do not match.",
        "enter_current_password": "That is not your password.",
        "too_many_login_attempts": TOO_MANY,
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def is_ajax(self, request: HttpRequest) -> bool:
        """These are pages, and programs use tokens."""
        return False

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth's own includes the Host header, so each new port in it would start a new count."""
        return str(credentials.get("email", "")).lower()

    def authentication_failed(self, request: HttpRequest, **credentials: Any) -> None:
        if person := User.objects.filter(email=str(credentials.get("email", "")).lower()).first():
            audit.record(None, "refused a wrong password for", person, address=self.get_client_ip(request))

    def respond_user_inactive(self, request: HttpRequest, user: User) -> HttpResponse:
        messages.error(
            request, f"This account has been removed. Ask {phrase('administrator')} if that is a mistake."
        )
        return redirect("account_login")

    def set_password(self, user: User, password: str) -> None:
        """Saving the whole row could undo a removal that was made at the same moment."""
        user.set_password(password)
        user.save(update_fields=["password"])

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("people:account")

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        """The link is built from the site's own address, never from the request."""
        path = reverse("account_reset_password_from_key", args=[context["uid"], context["key"]])
        text = (
            "Someone asked to reset your password. If it was not you, no action is needed. "
            f"This link works once, for {settings.PASSWORD_RESET_TIMEOUT // 60} minutes."
        )
        mail.tell([user], "Reset your password", text, path)


@receiver(signals.user_logged_in)
def record_sign_in(request: HttpRequest, user: User, sociallogin: object = None, **_: Any) -> None:
    through = settings.SIGN_ON_NAME if sociallogin else None
    audit.record(user, SIGNED_IN, user, address=Adapter().get_client_ip(request), through=through)


@receiver([signals.password_changed, signals.password_reset])
def record_new_password(signal: object, user: User, **_: Any) -> None:
    audit.record(user, f"{'reset' if signal is signals.password_reset else 'changed'} their password", user)
    telling.of_own_account(user, "Your password was changed")


@receiver(signals.password_reset)
def unlink_sign_on(user: User, **_: Any) -> None:
    """Whoever knew the old password could have linked a sign-on of their own."""
    unlink(user, by=user)


@receiver(second_factor_signals.authentication_failed)
def record_wrong_code(request: HttpRequest, user: User, **_: Any) -> None:
    audit.record(None, "refused a wrong code for", user, address=Adapter().get_client_ip(request))


@receiver(second_factor_signals.authenticator_used)
def record_recovery(user: User, authenticator: Any, **_: Any) -> None:
    if authenticator.type == authenticator.Type.RECOVERY_CODES:
        audit.record(user, "used a recovery code", user)
        telling.of_own_account(user, "A recovery code was used to sign in")
