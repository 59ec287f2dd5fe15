"""A QSE's files are streamed to the disk, within its quota."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.errors import Refused
from accounts.models import Qse
from accounts.roles import Role
from documents.models import Document
from documents.store import SentFile, store_files
from settlement.tables import Source
from tests.api.support import Api
from tests.support.market import signed_in


@pytest.fixture(autouse=True)
def _quota(settings):
    settings.QSE_FILES_BYTES = 100


def test_each_qse_has_its_own_quota_and_a_copy_takes_no_room(claimant):
    other = Qse.objects.exclude(pk=claimant.pk).first()
    for qse in (claimant, claimant, other):
        store_files(qse, [Source("a.pdf", b"a" * 60)], "files")
    with pytest.raises(Refused, match="quota"):
        store_files(claimant, [Source("b.pdf", b"b" * 40), Source("c.pdf", b"c")], "files")
    assert Document.objects.filter(sent_by=claimant).count() == 2
    store_files(claimant, [Source("b.pdf", b"b" * 40)], "files")


def test_a_form_that_comes_back_keeps_nothing_past_the_quota(slides, claimant):
    browser = signed_in(slides.cast(Role.QSE_ANALYST, claimant))
    page = browser.post(
        f"/qse/{claimant.pk}/evidence/", {"evidence": SimpleUploadedFile("a.pdf", b"a" * 101)}
    )
    assert "quota" in page.text
    assert not Document.objects.filter(name="a.pdf").exists()


def test_evidence_is_stored_without_being_read_whole(slides, claimant, monkeypatch):
    monkeypatch.setattr(SentFile, "data", property(lambda _: pytest.fail("it was read into memory")))
    api = Api(slides.cast(Role.QSE_ANALYST, claimant))
    for data, status in ((b"a" * 60, 201), (b"b" * 60, 422)):
        form = {"files": SimpleUploadedFile("a.pdf", data)}
        api.call("POST", "evidence", form=form, expect=status, idempotency_key=str(status))
    assert claimant.evidence.get().document.read() == b"a" * 60
