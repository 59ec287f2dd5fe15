"""Every upload of a table asks about its headers in the same way, and remembers."""

import pytest
from django.urls import reverse

from accounts.roles import Role
from documents.models import RememberedAnswer
from jobs.worker import drain
from market.models import Upload
from market.series import blocks as series
from settlement.tables.layouts import ColumnAnswer, Mapper
from tests.disputes.filing.storm import FIRST
from tests.disputes.uploads.conftest import _desk_once, desk
from tests.support.visitor import Visit, file

__all__ = ["_desk_once", "desk"]

METERS = "Unit,operating_day,hour_ending,interval,Net Gen,lsl,hsl,base_point"
READING = "PEAKER_1,2021-02-15,11,1,31,0,100,100"
MEANT = {"Unit": "resource", "Net Gen": "rtmg"}


def asked(visit):
    """The name of each open question's field, by its header."""
    layouts = visit.response.context.get("columns")
    return {each.subject: each.field for each in layouts.open} if layouts else {}


def answer(visit, button, meanings):
    fields = asked(visit)
    return visit.press(button, **{fields[header]: column for header, column in meanings.items()})


def after_the_dry_run(visit):
    drain()
    return visit.get(Upload.objects.first().get_absolute_url())


def load_meters(desk, text):
    visit = Visit(desk.cast(Role.SETTLEMENTS), "market_uploads:import")
    return after_the_dry_run(visit.press("Check the file", table="generation", files=file("m.csv", text)))


def told_about_meters(desk):
    visit = load_meters(desk, f"{METERS}\n{READING}")
    return after_the_dry_run(answer(visit, "Check it again", MEANT))


def metered():
    place = series.Place("generation", "PEAKER_1", FIRST)
    return {row.rtmg for row in series.read_blocks(series.blocks_at([place]).values())[place]}


def own_meters(desk, text, person=None, qse=None):
    visit = Visit(person or desk.analyst, "claims:own_data", (qse or desk.qse).pk)
    return visit.press("Load", generation=file("m.csv", text))


def test_ercot_is_asked_about_only_the_headers_that_are_not_understood(desk):
    visit = load_meters(desk, f"{METERS}\n{READING}")
    assert list(asked(visit)) == ["Unit", "Net Gen"]
    assert "Net Gen 31" in visit.words


def test_the_same_files_are_loaded_once_their_headers_are_explained(desk):
    told_about_meters(desk).press("Load it")
    drain()
    assert metered() == {0, 25, 31}


def test_likely_meanings_are_offered_but_not_taken(desk):
    visit = load_meters(desk, f"{METERS.replace('base_point', 'Base Pt')},At Cap?,Remarks\n{READING},Y,Fine")
    offered = [each.suggested for each in visit.response.context["columns"].open]
    assert offered == ["resource", "rtmg", "base_point", "offer_at_cap", "-"]
    assert not RememberedAnswer.objects.exists()


def test_an_added_column_is_the_only_one_that_is_asked_about(desk):
    told_about_meters(desk)
    visit = load_meters(desk, f"{METERS},At Cap?\n{READING},Y")
    assert list(asked(visit)) == ["At Cap?"]
    assert Upload.objects.first().state == "checked"


def test_a_column_that_is_not_to_be_read_is_asked_about_once(desk):
    told_about_meters(desk)
    text = f"{METERS},Remarks\n{READING},Fine"
    answer(load_meters(desk, text), "Check it again", {"Remarks": "-"})
    assert asked(load_meters(desk, text)) == {}


def test_a_new_column_with_our_own_name_is_not_passed_over_in_silence(desk):
    told_about_meters(desk)
    assert list(asked(load_meters(desk, f"{METERS},rtmg\n{READING},7"))) == ["rtmg"]


def test_a_qse_is_asked_on_its_form_which_keeps_the_file(desk):
    visit = answer(own_meters(desk, f"{METERS}\n{READING}"), "Load", MEANT)
    assert "Loaded 1 row" in visit.words


def test_two_headers_that_are_given_one_meaning_are_asked_about_again(desk):
    visit = own_meters(desk, f"{METERS},Gross\n{READING},33")
    assert list(asked(answer(visit, "Load", MEANT | {"Gross": "rtmg"}))) == ["Net Gen", "Gross"]


def test_answers_are_neither_shared_with_ercot_nor_with_another_qse(desk):
    answer(own_meters(desk, f"{METERS}\n{READING}"), "Load", MEANT)
    rival = desk.cast(Role.QSE_ANALYST, desk.rival)
    assert list(asked(own_meters(desk, f"{METERS}\n{READING}", rival, desk.rival))) == list(MEANT)
    assert list(asked(load_meters(desk, f"{METERS}\n{READING}"))) == list(MEANT)
    assert "Net Gen" not in Visit(desk.cast(Role.SETTLEMENTS), "records:answers").words


def test_a_file_with_no_header_gets_a_fault_and_no_question(desk):
    visit = own_meters(desk, f"{READING}\n{READING}")
    assert (asked(visit), "Nothing was saved" in visit.words) == ({}, True)


def test_receipts_are_asked_about_too(desk):
    visit = Visit(desk.cast(Role.FINANCE), "payments:upload")
    visit.press("Check the file", file=file("bank.csv", "Invoice,USD,date,reference\nMW-9,5,2021-02-16,W1"))
    answer(visit, "Check the file", {"USD": "amount"})
    assert "there is no invoice MW-000009" in visit.words


def test_an_answer_can_be_changed(desk):
    told_about_meters(desk)
    visit = Visit(desk.cast(Role.SETTLEMENTS), "records:answers")
    ((_, answers),) = visit.response.context["tables"]
    visit.press("Save", **{answers[1][1].field: "-"})
    assert sorted(RememberedAnswer.objects.values_list("value", flat=True)) == ["-", "resource"]


def test_what_is_forgotten_is_asked_again(desk):
    told_about_meters(desk)
    staff = desk.cast(Role.SETTLEMENTS)
    Visit(staff, "records:answers").press("Save", forget=RememberedAnswer.objects.get(value="rtmg").pk)
    assert list(asked(load_meters(desk, f"{METERS}\n{READING}"))) == ["Net Gen"]


def test_only_those_who_load_a_table_keep_its_answers(desk):
    told_about_meters(desk)
    visit = Visit(desk.cast(Role.FINANCE), "records:answers")
    visit.send(
        reverse("records:answers"), {"forget": list(RememberedAnswer.objects.values_list("pk", flat=True))}
    )
    assert ("Net Gen" in visit.words, RememberedAnswer.objects.count()) == (False, 2)


@pytest.mark.parametrize(
    ("headers", "holds"),
    [
        ("unit,DAY,Hour,MW,Site", True),
        ("Unit,Day,Hour,MW,Site,A,B,C,D,E,F", True),
        ("Unit,Day,MW", True),
        ("Unit,Day,Hour,MW,Plant", True),
        ("Unit,Day,Volume,Price,Supplier", False),
    ],
)
def test_an_answer_holds_for_sheets_like_its_own(headers, holds):
    mapper = Mapper([ColumnAnswer("Unit", ["Unit", "Day", "Hour", "MW", "Site"], "resource")])
    assert list(mapper.mapping(headers.split(",")).values()) == ["resource"] * holds


def test_of_two_answers_that_of_the_closer_layout_holds():
    short, long = ["Unit", "Day", "MW"], ["Unit", "Day", "MW", "Plant"]
    mapper = Mapper([ColumnAnswer("Unit", short, "resource"), ColumnAnswer("Unit", long, "")])
    assert (mapper.mapping(short), mapper.mapping(long)) == ({"Unit": "resource"}, {"Unit": ""})
