from datetime import timedelta

import pytest
from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import RequestFactory

from accounts import clock
from accounts.models import User
from documents.fields import FilesField, TableField
from documents.forgetting import forget_unused
from settlement.tables import Source
from tests.support.forms import forms_in
from web.forms import bound

pytestmark = pytest.mark.django_db


class Answer(forms.Form):
    text = forms.CharField()
    evidence = FilesField(largest=2**20)
    table = TableField(required=False)


class Table(forms.Form):
    text = forms.CharField()
    table = TableField()


def file(name, data=b"one"):
    return SimpleUploadedFile(name, data)


def read(*files):
    return [Source(each.name, each.data) for each in files]


def sent(form_class, *, after=None, by=1, **values):
    earlier = forms_in(f"<form>{after}</form>", "/")[0].values if after else {}
    request = RequestFactory().post("/", {**earlier, **values})
    request.user = User(pk=by)
    return bound(request, form_class)


def test_files_outlast_two_errors_and_more_can_be_added():
    first = sent(Answer, evidence=[file("a.pdf"), file("b.pdf", b"two")])
    second = sent(Answer, after=first, evidence=file("c.pdf", b"three"))
    third = sent(Answer, after=second, text="Here")

    assert third.is_valid()
    assert read(*third.cleaned_data["evidence"]) == [
        Source("a.pdf", b"one"),
        Source("b.pdf", b"two"),
        Source("c.pdf", b"three"),
    ]


def test_a_fixed_file_replaces_the_one_of_its_name():
    second = sent(
        Answer, after=sent(Answer, evidence=file("a.csv")), text="Here", evidence=file("a.csv", b"2")
    )
    assert second.is_valid()
    assert read(*second.cleaned_data["evidence"]) == [Source("a.csv", b"2")]


def test_where_one_file_is_wanted_a_new_one_replaces_the_kept_one():
    second = sent(Table, after=sent(Table, table=file("a.csv")), text="Here", table=file("b.csv", b"2"))
    assert second.is_valid()
    assert read(second.cleaned_data["table"]) == [Source("b.csv", b"2")]


def test_a_file_that_is_unchecked_is_left_out():
    second = sent(Answer, after=sent(Answer, evidence=file("a.pdf")), text="Here", evidence_kept=[])
    assert second.errors == {"evidence": ["Choose a file."]}


def test_one_bad_file_is_named_and_the_others_are_kept():
    first = sent(
        Answer, text="Here", evidence=[file("a.pdf"), file("b.pdf", b""), file("c.pdf", b"x" * 2**21)]
    )
    assert first.errors == {"evidence": ["b.pdf is empty.", "c.pdf is over 1 MB."]}

    second = sent(Answer, after=first)
    assert second.is_valid()
    assert read(*second.cleaned_data["evidence"]) == [Source("a.pdf", b"one")]


def test_a_kept_file_is_its_senders_alone():
    assert "evidence" in sent(Answer, after=sent(Answer, evidence=file("a.pdf")), text="Here", by=2).errors


def test_a_file_that_has_been_forgotten_is_asked_for_again():
    first = sent(Answer, evidence=file("a.pdf"))
    str(first)
    with clock.at(clock.now() + timedelta(days=2)):
        forget_unused()
    assert "Choose it again" in sent(Answer, after=first, text="Here").errors["evidence"][0]
