"""What every list shares: its pages, its search and its wording."""

import re
from datetime import UTC, date, datetime

import django_tables2 as tables
import pytest
from django.urls import reverse

from accounts.models import Qse
from accounts.roles import Role
from settlement.rules.intervals import CENTRAL, Window, interval_at
from tests.support.market import signed_in
from tests.support.visitor import words
from web import wording
from web.lists import DayColumn, MomentColumn, list_page


@pytest.fixture
def banks(cast):
    Qse.objects.bulk_create(Qse(code=f"Q{number:03}", name=f"Power {number}") for number in range(1, 1000))
    finance = signed_in(cast(Role.FINANCE))
    return lambda **query: finance.get(reverse("payments:banks"), query)


def test_a_long_list_links_to_its_ends_and_its_neighbors_and_keeps_the_filter(banks):
    page = banks(page=10, name="power")
    assert "451 to 500 of 999 Previous 1 … 8 9 10 11 12 … 20 Next" in words(page)
    assert re.search(r'href="\?page=20&amp;name=power" aria-label="Page 20"', page.text)


def test_a_search_looks_in_each_of_its_columns_and_refuses_what_is_not_text(banks):
    assert "Q999 Power 999 None given 1 to 1 of 1" in words(banks(name="q999"))
    assert "1 to 1 of 1" in words(banks(name="WER 998"))
    assert "Null characters" in words(banks(name="\0"))


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ("2021-02-16 14:00", "2021-02-16 22:00", "Feb 16, 2021 14:00–22:00 CST"),
        ("2021-02-16 14:00", "2021-02-17 02:00", "Feb 16, 2021 14:00 CST to Feb 17, 2021 02:00 CST"),
        ("2021-03-14 01:00", "2021-03-14 04:00", "Mar 14, 2021 01:00 CST to Mar 14, 2021 04:00 CDT"),
    ],
)
def test_a_delivery_within_one_day_names_the_day_once(start, end, expected):
    ends = (interval_at(datetime.fromisoformat(each).replace(tzinfo=CENTRAL)) for each in (start, end))
    assert wording.delivery(Window(*ends)) == expected


@pytest.mark.parametrize(
    ("start", "count", "expected"),
    [
        ("2021-02-16 00:00-06:00", 1, "HE 1 Int 1"),
        ("2021-02-16 23:45-06:00", 1, "HE 24 Int 4"),
        ("2021-02-16 09:15-06:00", 2, "HE 10 Int 2–3"),
        ("2021-02-16 09:00-06:00", 4, "HE 10"),
        ("2021-02-16 09:45-06:00", 2, "HE 10 Int 4 to HE 11 Int 1"),
        ("2021-03-14 01:45-06:00", 2, "HE 2 Int 4 to HE 4 Int 1"),
        ("2021-11-07 01:00-05:00", 1, "HE 2 Int 1"),
        ("2021-11-07 01:00-06:00", 1, "HE 2 (repeated) Int 1"),
        ("2021-11-07 00:00-05:00", 100, "HE 1–24"),
    ],
)
def test_intervals_are_named_by_hour_ending(start, count, expected):
    first = interval_at(datetime.fromisoformat(start))
    assert wording.interval(first, first + count - 1) == expected


def test_an_export_has_central_times_and_its_released_headings(rf):
    class Table(tables.Table):
        state = tables.Column("Status")
        at = MomentColumn("When")
        day = DayColumn("Day")
        export_headings = {"Status": "Stands at"}

    rows = [
        {"state": "Open", "at": datetime(2021, month, 2, 3, tzinfo=UTC), "day": date(2021, month, 1)}
        for month in (2, 7)
    ]
    export = list_page(rf.get("/", {"export": "csv"}), "", rows, Table, name="rows")
    assert export.text.splitlines() == [
        "Stands at,When,Day",
        "Open,2021-02-01T21:00:00-06:00,2021-02-01",
        "Open,2021-07-01T22:00:00-05:00,2021-07-01",
    ]
