import csv
import io
from datetime import UTC, datetime, timedelta

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse
from django.utils.html import strip_tags

from accounts import audit, clock
from accounts.models import AuditEntry
from accounts.operations.people import remove_person
from accounts.queries import audit_trail
from accounts.roles import Role
from tests.support.market import signed_in


def actions(person, url="/audit/", **filters):
    return [entry.action for entry in signed_in(person).get(url, filters).context["table"].data]


@pytest.fixture
def auditor(cast, analyst, north, south):
    """Three entries about QSEs, the first a minute before midnight in Texas."""
    with clock.at(datetime(2021, 3, 2, 5, 59, tzinfo=UTC)):
        audit.record(analyst, "first", north, qse=north, reason="=Pipeline <frozen>")
    with clock.at(datetime(2021, 3, 2, 6, 0, tzinfo=UTC)):
        audit.record(cast(Role.REVIEWER), "second", south, qse=south, reason="Pipeline thawed")
        audit.record(None, "third", south)
    return cast(Role.AUDITOR)


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({}, ["third", "second", "first"]),
        ({"words": "pipeline"}, ["second", "first"]),
        ({"words": "north PIPELINE"}, ["first"]),
        ({"words": "%"}, []),
        ({"who": "reviewer@"}, ["second"]),
        ({"who": "Makewhole"}, ["third"]),
        ({"until": "2021-03-01"}, ["first"]),
        ({"since": "2021-03-02"}, ["third", "second"]),
        ({"since": "0001-01-01", "until": "9999-12-31"}, ["third", "second", "first"]),
    ],
)
def test_search(auditor, filters, expected):
    assert actions(auditor, kind="accounts.qse", **filters) == expected


def test_one_qse_or_one_record_can_be_followed(auditor, south):
    assert actions(auditor, qse=south.pk) == ["second"]
    assert actions(auditor, kind="accounts.qse", number=south.pk) == ["third", "second"]


def test_the_page_names_details_in_words_and_leaves_a_name_as_it_was_typed(auditor, south):
    south.name = "eGen South"
    audit.record(None, "fourth", south, sha256="ab12", duns_was="900000001", settlement_point="HB_WEST")
    page = strip_tags(signed_in(auditor).get("/audit/", {"words": "fourth"}).text)
    for words in ("eGen South", "SHA-256: ab12", "DUNS before: 900000001", "Settlement point: HB_WEST"):
        assert words in page


def test_the_export_has_what_was_found_and_who_exactly_did_it(auditor):
    export = signed_in(auditor).get("/audit/", {"words": "frozen", "export": "csv"})
    (row,) = csv.DictReader(io.StringIO(export.content.decode("utf-8-sig")))
    assert int(row.pop("Entry")) == AuditEntry.objects.get(action="first").pk
    assert row == {
        "When": "2021-03-01T23:59:00-06:00",
        "Who": "QSE analyst (NORTH)",
        "E-mail address": "analyst@north.example",
        "Action": "First",
        "To what": "North Power",
        "Kind": "QSE",
        "QSE": "NORTH",
        "Details": "reason: =Pipeline <frozen>",
    }


def test_each_role_sees_its_own_part(slides, granted, claimant):
    def seen(role, qse=None):
        return {(entry.action, entry.subject_type) for entry in audit_trail(slides.cast(role, qse))}

    draft, signature = ("drafted", "disputes.dispute"), ("signed", "disputes.signature")
    review = set(
        AuditEntry.objects.filter(actor=slides.cast(Role.REVIEWER)).values_list("action", "subject_type")
    )
    assert review
    assert {signature, *review} <= seen(Role.AUDITOR)
    assert draft not in seen(Role.AUDITOR)
    assert {draft, signature} <= seen(Role.QSE_ANALYST, claimant)
    assert not review & seen(Role.QSE_ANALYST, claimant)
    assert {kind.partition(".")[0] for _, kind in seen(Role.ADMINISTRATOR)} == {"accounts"}
    assert seen(Role.QSE_FINANCE, claimant) == seen(Role.REVIEWER) == set()


def test_a_qse_still_sees_what_was_done_by_someone_who_has_left(
    auditor, analyst, officer, north, administrator
):
    remove_person(analyst, reason="Left", by=administrator)
    assert "first" in actions(officer, reverse("people:qse_trail", args=[north.pk]))


def test_the_database_refuses_to_change_or_delete_an_entry(auditor):
    for tamper in (lambda: AuditEntry.objects.update(action="nothing"), AuditEntry.objects.all().delete):
        with pytest.raises(DatabaseError, match="only ever added"), transaction.atomic():
            tamper()


def test_ercots_looks_are_recorded_once_a_quarter_hour_and_its_downloads_each_time(cast, analyst, north):
    reviewer, start = cast(Role.REVIEWER), datetime(2021, 3, 2, 15, tzinfo=UTC)
    for minutes in (0, 14, 16):
        with clock.at(start + timedelta(minutes=minutes)):
            for reader in (reviewer, analyst):
                audit.opened(reader, "deals", north, north)
                audit.downloaded(reader, "evidence", north, north)

    reads = audit_trail(cast(Role.AUDITOR)).filter(action__in=audit.READS).order_by("id")

    assert {entry.actor for entry in reads} == {reviewer}
    assert [(entry.action, entry.at.minute) for entry in reads] == [
        ("opened", 0),
        ("downloaded", 0),
        ("downloaded", 14),
        ("opened", 16),
        ("downloaded", 16),
    ]
