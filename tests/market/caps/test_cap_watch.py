from datetime import date
from types import SimpleNamespace

import pytest
from django.urls import reverse

from accounts.models import Qse
from accounts.roles import Role
from jobs.models import Mail
from jobs.worker import drain
from makewhole.demo.rehearsal.steps import morning_of
from market.caps.year_watch import YearWatch
from market.models import CapReading
from market.series.operations import import_series
from settlement.tables import Source
from settlement.tables.studies import cap_watch_files
from tests.market.support import PRICES, client_of, load
from tests.support.market import case_named
from tests.support.shared import CASES, SHARED, needs_shared
from tests.support.visitor import words


def hub_prices(day, hours_at_cap):
    """Of January 2026, when the HCAP is $5,000. The day's last hours are at it, and the rest at $30."""
    return "".join(
        f"2026-01-{day:02},{hour},{quarter},HB_HUBAVG,{5000 if hour > 24 - hours_at_cap else 30}\n"
        for hour in range(1, 25)
        for quarter in range(1, 5)
    )


def subjects(person):
    return [each.subject.removeprefix("[Sample] ") for each in Mail.objects.filter(to=person.email)][::-1]


def test_staff_are_warned_once_as_each_cap_comes_near_and_then_get_a_proposal(cast):
    person, staff = cast(Role.SETTLEMENTS), client_of(cast, Role.SETTLEMENTS)
    assert "nothing to watch yet" in words(staff.get(reverse("caps:watch")))
    with morning_of(date(2026, 1, 3)):
        load(cast, "parameters", "name,value\nPNM_THRESHOLD,40000\n", role=Role.ADMINISTRATOR)
        load(cast, "prices", PRICES + hub_prices(1, 7))
        assert "from Jan 1, 2026 on: that day lacks its Fuel Index" in words(staff.get(reverse("caps:watch")))
        load(cast, "fuel_index", "operating_day,fip\n2026-01-01,4\n2026-01-02,4\n")
        # Seven hours at $5,000 less ten times $4.
        page = words(staff.get(reverse("caps:watch")))
        assert all(each in page for each in ("$34,720/MW", "86% of the way", "7 of 12 hours"))
        assert subjects(person) == [
            "Prices are close to triggering the emergency cap",
            "The Peaker Net Margin is near its threshold",
        ]

        load(cast, "prices", PRICES + hub_prices(2, 12))
        assert subjects(person)[2:] == ["An ECAP period is proposed", "An LCAP period is proposed"]
        watch = staff.get(reverse("caps:watch"))
        # At 17:00 the last 24 hours hold seven from the day before, and five since noon.
        assert "ECAP proposed from Jan 2, 2026 17:00 CST to Jan 3, 2026 17:00 CST" in words(watch)
        assert "LCAP proposed from Jan 4, 2026 00:00 CST to Jan 1, 2027" in words(watch)
        assert "An ECAP period is proposed" in words(staff.get("/"))

        link = watch.context["proposals"][0][-1]
        own_dates = {**staff.get(link).context["form"].initial, "start": "2026-01-03 06:00"}
        staff.post(link, {**own_dates, "shown": staff.post(link, own_dates).context["shown"]})
        assert "It was entered from Jan 3, 2026 06:00" in words(staff.get(reverse("caps:watch")))
        assert "An ECAP period is proposed" not in words(staff.get("/"))
        load(cast, "alerts", "start,end\n2026-01-03 08:10,2026-01-03 09:20\n")
        assert subjects(person)[4:] == ["The ECAP period may run longer than was declared"]
        assert "it ends on Jan 4, 2026 10:00 CST" in words(staff.get("/"))
        analyst = client_of(cast, Role.QSE_ANALYST, Qse.objects.create(code="Q"))
        assert "proposed from" not in words(analyst.get(reverse("caps:watch")))


@pytest.mark.parametrize(
    ("declared", "is_in_a_period"),
    [
        ("", False),
        ("ECAP,2026-01-01 12:00,2026-01-02 12:00", True),
        ("ECAP,2026-01-05 12:00,2026-01-06 12:00", False),
        ("LCAP,2026-01-01 12:00,2026-01-02 12:00", False),
    ],
)
def test_a_qse_is_told_that_it_is_in_an_ecap_period_only_when_one_is_declared(cast, declared, is_in_a_period):
    load(cast, "prices", PRICES + hub_prices(1, 24))
    if declared:
        load(cast, "periods", f"kind,start,end\n{declared}\n")
    page = words(client_of(cast, Role.QSE_ANALYST, Qse.objects.create(code="Q")).get(reverse("caps:watch")))
    assert ("In an ECAP period" in page) is is_in_a_period
    assert ("no ECAP period is on record" in page) is not is_in_a_period


def test_stored_prices_give_the_worked_cases_answer_and_an_old_year_warns_nobody(cast):
    case, person = case_named("cap-watch"), cast(Role.SETTLEMENTS)
    with morning_of(date(2030, 1, 1)):
        for table in ("prices", "fuel_index", "alerts"):
            import_series(table, getattr(case, table), source=table, by=person)
        drain()
    watch = YearWatch.from_json(CapReading.objects.get().content)
    for name, data in cap_watch_files(
        SimpleNamespace(margins=watch.margins, periods=watch.proposals)
    ).items():
        assert data == (CASES / "cap-watch/expected" / name).read_bytes()
    assert subjects(person) == []


@needs_shared
def test_the_real_2021_prices_cross_on_the_day_that_ercots_published_margin_did(cast):
    for table, path in [
        ("fuel_index", "derived/fip-2020-2021.csv"),
        ("prices", "derived/hubavg-2021.csv"),
        ("published_margin", "pnm/PNMNP4790-2020-2021.zip"),
    ]:
        load(cast, table, Source.from_path(SHARED / "data" / path, path))
    page = words(client_of(cast, Role.SETTLEMENTS).get(reverse("caps:year", args=[2021])))
    assert "Passed Feb 16, 2021" in page
    assert "LCAP proposed from Feb 17, 2021" in page
    assert "302,11" in page.split("Feb 16, 2021 Passed")[1].split("Feb 17")[0]
