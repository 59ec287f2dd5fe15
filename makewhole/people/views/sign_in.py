"""The few of django-allauth's routes that this site has, under the names that it looks for."""

from typing import Any

from allauth.account import views
from allauth.mfa.base.views import AuthenticateView
from allauth.socialaccount.providers.openid_connect.views import callback
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path, re_path, reverse_lazy
from django.views.decorators.http import require_POST

from jobs import mail
from makewhole.people import forms
from makewhole.people.views import sign_on
from web.pages import Request, View, public_page

_ask_for_code = AuthenticateView.as_view(form_class=forms.CodeForm)
_change_password = views.PasswordChangeView.as_view(form_class=forms.ChangePasswordForm)
_ask_for_reset = views.PasswordResetView.as_view(form_class=forms.AskForResetForm)


def _if_mail_can_be_sent(view: View) -> View:
    @public_page
    def or_say_so(request: HttpRequest) -> HttpResponseBase:
        if mail.can_be_sent():
            return view(request)
        return render(
            request, "account/password_reset_no_mail.html", {"contact": settings.OPERATOR["contact"]}
        )

    return or_say_so


@public_page
def ask_for_code(request: HttpRequest) -> Any:
    """allauth takes a post with no code for one from a security key, which this site does not offer."""
    if request.method == "POST" and "code" not in request.POST:
        return redirect("mfa_authenticate")
    return _ask_for_code(request)


def change_password(request: Request) -> HttpResponseBase:
    if not request.user.has_usable_password():
        return redirect("account_reset_password")
    return _change_password(request)


urlpatterns = [
    path("login/", views.LoginView.as_view(form_class=forms.SignInForm), name="account_login"),
    path("login/code/", ask_for_code, name="mfa_authenticate"),
    path("sso/", sign_on.start, name="account_sign_on"),
    path("sso/callback/", callback, {"provider_id": settings.SIGN_ON_ID}, name="openid_connect_callback"),
    path("logout/", public_page(require_POST(views.logout)), name="account_logout"),
    path("password/", change_password, name="account_change_password"),
    path("password/reset/", _if_mail_can_be_sent(_ask_for_reset), name="account_reset_password"),
    path(
        "password/reset/sent/",
        _if_mail_can_be_sent(views.password_reset_done),
        name="account_reset_password_done",
    ),
    re_path(
        r"^password/reset/(?P<uidb36>[0-9A-Za-z]{1,12})-(?P<key>[-0-9A-Za-z]{1,80})/$",
        views.PasswordResetFromKeyView.as_view(
            form_class=forms.ResetForm, success_url=reverse_lazy("account_login")
        ),
        name="account_reset_password_from_key",
    ),
]
