"""Form fields for files. A browser forgets a chosen file when its form comes back, so we keep it."""

from contextlib import suppress
from functools import cached_property
from typing import Any

from django import forms
from django.core import signing
from django.core.files.uploadedfile import UploadedFile
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from accounts.errors import Refused
from documents.models import Document
from documents.store import LARGEST_FILE, SentFile, safe_name, store_within_quota
from settlement.tables import Source


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """Many files at once. It cleans to a list of `Source`. Make its form with `bound`."""

    widget: Any = _FilesInput

    def __init__(self, *, largest: int | None = LARGEST_FILE, **options: Any) -> None:
        super().__init__(**options)
        self.largest = largest

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        return _ChosenFiles(form, self, field_name)

    def clean(self, data: Any, initial: Any = None) -> Any:
        if problems := [problem for each in data if (problem := self.problem_with(each))]:
            raise forms.ValidationError(problems)
        if self.required and not data:
            raise forms.ValidationError("Choose a file.", code="required")
        return list(map(SentFile, data))

    def problem_with(self, file: UploadedFile | Document | None) -> str:
        if file is None:
            return "A file that you chose earlier was kept for a day, and is gone. Choose it again."
        if not file.size:
            return f"{file.name} is empty."
        if self.largest and file.size > self.largest:
            return f"{file.name} is over {round(self.largest / 2**20)} MB."
        return ""


class TableField(FilesField):
    """One small file. It cleans to a `Source`."""

    widget = forms.FileInput

    def __init__(self, **options: Any) -> None:
        super().__init__(largest=2 * 2**20, **options)

    def clean(self, data: Any, initial: Any = None) -> Source | None:
        return next(iter(super().clean(data, initial)), None)


class _ChosenFiles(forms.BoundField):
    """Those sent now, and those kept from an earlier try whose boxes are still checked."""

    field: FilesField

    @cached_property
    def data(self) -> list[UploadedFile | Document | None]:
        sent = self.form.files.getlist(self.html_name) if self.form.files else []
        tokens = self.form.data.getlist(self._kept_name)  # type: ignore[attr-defined]
        kept = [self._kept(token) for token in tokens]
        if not self.field.widget.allow_multiple_selected:
            return [*kept, *sent][-1:]
        replaced = {safe_name(each.name or "") for each in sent}
        return [*(each for each in kept if each is None or each.name not in replaced), *sent]

    def as_widget(self, *arguments: Any, **options: Any) -> SafeString:
        box = super().as_widget(*arguments, **options)
        if not (self.form.is_bound and self._to_keep):
            return box
        kept = [(each, self._signer.sign(str(each.pk))) for each in self._to_keep]
        return box + render_to_string("documents/kept_files.html", {"name": self._kept_name, "kept": kept})

    @cached_property
    def _to_keep(self) -> list[Document]:
        """Nothing links to these documents, so they are forgotten in a day."""
        sound = [each for each in self.data if each is not None and not self.field.problem_with(each)]
        kept = [each for each in sound if isinstance(each, Document)]
        sent = [SentFile(each) for each in sound if not isinstance(each, Document)]
        sender = self.form.sender  # type: ignore[attr-defined]
        qse = next(iter(sender.qses()), None) if sender.is_authenticated else None
        with suppress(Refused):  # past the quota, they must be chosen again
            kept += store_within_quota(qse, sent, self.name)
        return kept

    def _kept(self, token: str) -> Document | None:
        try:
            return Document.objects.filter(pk=int(self._signer.unsign(token))).first()
        except signing.BadSignature:
            return None

    @property
    def _kept_name(self) -> str:
        return f"{self.html_name}_kept"

    @property
    def _signer(self) -> signing.Signer:
        return signing.Signer(salt=f"files kept for {self.form.sender.pk}")  # type: ignore[attr-defined]
