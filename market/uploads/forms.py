from typing import Any

from django import forms

from accounts.models import User
from documents.fields import FilesField
from market.uploads.catalog import LOADERS
from web.single_qse import is_here


class UploadForm(forms.Form):
    table = forms.ChoiceField()  # first on the page; its choices depend on the person
    files = FilesField(  # type: ignore[assignment]
        largest=None,
        help_text="CSV, Excel, JSON or a zip of them. ERCOT's own reports can be loaded as downloaded.",
    )
    whole_days = forms.BooleanField(
        label="Replace whole days",
        required=False,
        help_text="For interval data. Whatever the files lack is removed from their days. "
        "Otherwise they add and correct rows, and all other rows stay.",
    )

    def __init__(self, user: User, **options: Any) -> None:
        super().__init__(**options)
        here = (each for each in LOADERS.values() if is_here(f"table:{each.name}"))
        self.loaders = [each for each in here if user.has_role(*each.editors)]
        choices = [(each.name, each.title) for each in self.loaders]
        self.fields["table"] = forms.ChoiceField(label="What is in it", choices=choices)
        if not any(each.is_series for each in self.loaders):
            del self.fields["whole_days"]
