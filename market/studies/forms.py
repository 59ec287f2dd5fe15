from django import forms

from documents.fields import FilesField


class StudyForm(forms.Form):
    files = FilesField(  # type: ignore[assignment]
        label="The case", largest=None, help_text="A zip of its folder, or all the files of its tables."
    )
    title = forms.CharField(required=False, max_length=200)
    payments_only = forms.BooleanField(
        required=False,
        help_text="Nobody is charged, so the case needs no load, operating plans or positions.",
    )
