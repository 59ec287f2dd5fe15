from collections.abc import Iterable
from typing import Any

from allauth.account import forms as allauth_forms
from allauth.mfa.base import forms as second_factor_forms
from django import forms
from django.contrib.auth.password_validation import validate_password

from accounts.models import Qse, User
from accounts.operations.roles import roles_here
from accounts.roles import DUTIES, QSE_ROLES, STAFF_ROLES, Role
from web.forms import ReasonForm
from web.qse_field import QseField

PASSWORD_HELP = "At least 12 characters. A few unrelated words make a good one."
WORDS = {
    "login": ("E-mail address", ""),
    "email": ("E-mail address", ""),
    "password": ("Password", ""),
    "oldpassword": ("Current password", ""),
    "password1": ("New password", PASSWORD_HELP),
    "password2": ("New password, again", ""),
    "code": ("Code", "The six digits that your authenticator app shows, or one of your recovery codes."),
}


class InOurWords(forms.Form):
    """For allauth's forms."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name, field in self.fields.items():
            field.label, field.help_text = WORDS[name]
            field.widget.attrs.pop("placeholder", None)


class SignInForm(InOurWords, allauth_forms.LoginForm): ...


class CodeForm(InOurWords, second_factor_forms.AuthenticateForm): ...


class ChangePasswordForm(InOurWords, allauth_forms.ChangePasswordForm): ...


class AskForResetForm(InOurWords, allauth_forms.ResetPasswordForm): ...


class ResetForm(InOurWords, allauth_forms.ResetPasswordKeyForm): ...


class ResetLinkForm(allauth_forms.UserTokenForm):
    """allauth's own takes the link of an account that has been removed."""

    def clean(self) -> None:
        super().clean()
        if not self.reset_user.is_active:
            raise forms.ValidationError("This account has been removed.")


class LineField(forms.CharField):
    """One line of visible text. Names go into mail and onto attestations."""

    def to_python(self, value: Any) -> str:
        text = " ".join((super().to_python(value) or "").split())
        if not text.isprintable():
            raise forms.ValidationError("This holds a character that cannot be shown. Type it again.")
        return text


def _secret(label: str, autocomplete: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": autocomplete})
    return forms.CharField(label=label, help_text=help_text, widget=widget, strip=False, max_length=1000)


class RolesField(forms.TypedMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def __init__(self, roles: Iterable[Role], **options: Any) -> None:
        choices = [(role.value, f"{role.label}: {DUTIES[role]}") for role in roles if role in roles_here()]
        errors = {"required": "Choose at least one role."}
        super().__init__(label="Roles", choices=choices, coerce=Role, error_messages=errors, **options)


class DetailsForm(forms.Form):
    name = LineField(label="Full name", max_length=200)
    title = LineField(
        label="Job title", max_length=200, required=False, help_text="An officer's goes on each attestation."
    )
    phone = LineField(label="Phone", max_length=40, required=False)


class NewPasswordForm(forms.Form):
    """Its fields come after the person's name and address, which the password must not be like."""

    password = _secret("Password", "new-password", PASSWORD_HELP)
    again = _secret("Password, again", "new-password")

    def __init__(self, *args: Any, email: str = "", **options: Any) -> None:
        super().__init__(*args, **options)
        self._email = email

    def clean_password(self) -> str:
        given = self.cleaned_data
        person = User(email=given.get("email", self._email), name=given.get("name", ""))
        validate_password(given["password"], person)
        return str(given["password"])

    def clean_again(self) -> str:
        again: str = self.cleaned_data["again"]
        if self.cleaned_data.get("password", again) != again:
            raise forms.ValidationError("The two passwords differ.")
        return again


class NewcomerForm(NewPasswordForm, DetailsForm): ...


class ProofForm(forms.Form):
    secret = _secret("Your password, or a code from your app", "current-password")


class TwoStepForm(forms.Form):
    code = forms.CharField(
        label="The six digits that the app shows",
        max_length=20,
        widget=forms.TextInput(attrs={"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )
    secret = _secret("Your password", "current-password")


class InvitationForm(forms.Form):
    """With `qse`, it offers that QSE's roles. Without, it offers any role, and asks for a QSE."""

    name = LineField(label="Their name", max_length=200)
    email = forms.EmailField(label="Their e-mail address", max_length=254)

    def __init__(self, *, qse: Qse | None, **options: Any) -> None:
        super().__init__(**options)
        if qse is None:
            self.fields["qse"] = QseField(
                Qse.objects.all(),
                required=False,
                blank="None: they act for ERCOT",
                help_text="Only for a QSE's roles.",
            )
        self.fields["roles"] = RolesField(QSE_ROLES if qse else Role)


class RolesForm(forms.Form):
    def __init__(self, *, qse: Qse | None, **options: Any) -> None:
        super().__init__(**options)
        self.fields["roles"] = RolesField(QSE_ROLES if qse else STAFF_ROLES, required=False)


class ReasonAndProofForm(ProofForm, ReasonForm): ...
