"""A small table that is shown first, and acted on in a second step."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.core import signing

from accounts.errors import Refused
from settlement.tables import Source

LARGEST_FILE = 2_000_000


class TableField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> Source:
        file = super().clean(data, initial)
        if file.size > LARGEST_FILE:
            raise forms.ValidationError(f"The limit is {LARGEST_FILE // 10**6} MB. Split the file.")
        return Source(file.name, file.read())


def sealed(what: str, rows: Sequence[Sequence[object]]) -> str:
    """What was shown travels in the form, so that the second step acts on exactly that."""
    return signing.dumps(rows, salt=what, compress=True)


def unsealed(what: str, text: str) -> list[list[Any]]:
    try:
        return list(signing.loads(text, salt=what))
    except signing.BadSignature:
        raise Refused(f"This list of {what} is damaged. Check the file again.") from None
