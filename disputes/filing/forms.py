"""A dispute's contact and reasons, its signing, and the discarding of changes to it."""

from django import forms

from disputes.deals.cell_problems import LONGEST_NAME
from web.forms import LongTextField


class SignForm(forms.Form):
    digest = forms.CharField(widget=forms.HiddenInput)
    attest = forms.BooleanField(
        label="I attest to this", error_messages={"required": "Check this to attest."}
    )
    secret = forms.CharField(
        label="Your password, or a code from your authenticator",
        strip=False,
        max_length=1000,
        widget=forms.PasswordInput(attrs={"autocomplete": "current-password"}),
    )


class ContactAndReasonsForm(forms.Form):
    contact_name = forms.CharField(max_length=LONGEST_NAME)
    contact_email = forms.EmailField(label="Contact e-mail address", max_length=LONGEST_NAME)
    contact_phone = forms.CharField(label="Contact phone", max_length=LONGEST_NAME, required=False)
    reasons = LongTextField(label="Reasons for the dispute")


class DiscardForm(forms.Form):
    digest = forms.CharField(widget=forms.HiddenInput)
