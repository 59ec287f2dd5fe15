"""Meter data with no `offer_at_cap` column, from the file to each zero that rests on it."""

import csv
import shutil
from dataclasses import replace
from datetime import date

import pytest
from django.urls import reverse

from accounts.models import Qse
from accounts.roles import Role
from documents.store import stored
from invoicing.verify.books import Books
from makewhole.cli import main
from market.models import Block
from market.uploads.queries import report_of
from settlement.rules.engine import estimate
from settlement.rules.money import Exact
from settlement.rules.payment_calculation import Zero
from settlement.tables import TABLES, Source, read_case, read_table
from tests.api.support import EVENT, Api
from tests.disputes.checks.checking import found
from tests.invoicing.support import pdfs_as_html
from tests.market.support import checked, client_of, load
from tests.support.market import case_named, file_all, in_time_for, loaded
from tests.support.shared import CASES
from tests.support.visitor import file

DAY = date(2021, 9, 14)
HEADER = "resource,operating_day,hour_ending,interval,rtmg,lsl,hsl,base_point"
ROWS = [f"PEAKER_1,{DAY},17,{quarter},35,50,140,140" for quarter in (1, 2, 3, 4)]
WITHOUT = "\n".join([HEADER, *ROWS])
WITH_N = "\n".join([f"{HEADER},offer_at_cap", *(f"{row},N" for row in ROWS)])


def meters(text):
    return read_table(TABLES["generation"], [Source("g.csv", text.encode())]).rows


def below_the_cap(text, intervals=4):
    case = case_named("slides-1")
    prices = [row._replace(price=row.price - (at < intervals)) for at, row in enumerate(case.prices)]
    return replace(case, prices=prices, generation=meters(text))


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (WITHOUT, Zero.OFFER_UNKNOWN),
        (WITH_N, Zero.NOT_ELIGIBLE),
        (WITHOUT.replace("140,140", "140,50"), Zero.NOT_ELIGIBLE),  # at its LSL, so no offer would help
    ],
)
def test_the_column_is_blamed_only_for_a_zero_that_rests_on_it(text, why):
    assert {each.zero for each in estimate(below_the_cap(text))} == {why}


def test_a_file_without_it_agrees_with_one_that_says_n():
    sources = [Source(name, text.encode()) for name, text in (("a.csv", WITH_N), ("b.csv", WITHOUT))]
    assert read_table(TABLES["generation"], sources).rows == meters(WITH_N)


def test_settle_warns_and_says_it_in_the_calculation(tmp_path, capsys):
    case = shutil.copytree(CASES / "slides-1", tmp_path / "case")
    (case / "generation.csv").write_text(WITHOUT)
    (case / "prices.csv").write_text((case / "prices.csv").read_text().replace("2000.00", "1999"))
    assert main(["settle", str(case), "--out", str(tmp_path)]) == 0
    rows = csv.DictReader((tmp_path / "workings.csv").read_text().splitlines())
    assert {(row["offer_at_cap"], "offer_at_cap" in row["why_zero"]) for row in rows} == {("N", True)}
    assert "generation.csv, column offer_at_cap" in capsys.readouterr().err


def test_a_file_without_it_changes_no_stored_n(db):
    market = loaded(below_the_cap(WITH_N))
    report = report_of(checked(market.cast, "generation", WITHOUT))
    assert (report.changes_anything, report.warnings[0].column) == (False, "offer_at_cap")


def test_a_file_with_it_settles_the_matter(db):
    market = loaded(below_the_cap(WITHOUT))
    assert report_of(load(market.cast, "generation", WITH_N)).differences[0][1:] == ("offer_at_cap", "", "N")
    before, after = Block.objects.filter(table="generation").order_by("id")
    assert ("offer_at_cap" in before.packed, '"offer_at_cap":"N"' in after.packed) == (False, True)


def test_a_qses_own_meters_get_the_warning_and_its_estimate_the_reason(db):
    market = loaded(replace(below_the_cap(WITHOUT), generation=[]))
    qse = Qse.objects.get(code="QGEN")
    api = Api(market.cast(Role.QSE_ANALYST, qse))
    with in_time_for(DAY):
        api.post("submissions", EVENT, expect=201)
        answer = api.post("estimate/own-data", form={"generation": [file("g.csv", WITHOUT)]})
        assert "offer_at_cap" in str(answer["warnings"])
        assert "offer_at_cap" in str(api.get("estimate")["days"][0]["lines"])
        page = client_of(market.cast, Role.QSE_ANALYST, qse).post(
            reverse("claims:own_data", args=[qse.pk]), {"generation": file("g.csv", WITHOUT)}, follow=True
        )
    assert "offer_at_cap" in str(list(map(str, page.context["messages"])))
    assert Zero.OFFER_UNKNOWN in page.text


def test_the_review_and_the_run_say_it_and_so_does_its_case(db):
    market = loaded(below_the_cap(WITHOUT, intervals=2))
    with in_time_for(DAY):
        (dispute,) = file_all(market)
        review = client_of(market.cast, Role.REVIEWER).get(reverse("review:dispute", args=[dispute.pk]))
        flags = found(dispute)
        market.grant(dispute)
        run = market.run()
        page = client_of(market.cast, Role.SETTLEMENTS).get(reverse("runs:run", args=[run.pk]))
    # Half of the $182,215.00 in ERCOT's first example is at stake.
    assert ("offer_unknown", Exact("91107.50")) in flags
    assert ("offer_at_cap" in review.text, "offer_at_cap" in page.text) == (True, True)
    case = read_case(Source("case.zip", stored(run.case_key).read()))
    assert [each.zero for each in estimate(case)] == [Zero.OFFER_UNKNOWN, Zero.OFFER_UNKNOWN, None, None]


def test_a_run_verifies_when_only_some_of_its_meters_had_it(db):
    case = below_the_cap(WITHOUT, intervals=2)
    market = loaded(replace(case, generation=[*meters(WITH_N)[:1], *case.generation[1:]]))
    with in_time_for(DAY), pdfs_as_html():
        market.grant(*file_all(market))
        market.add_bank_details()
        market.issue(market.run())
    assert list(Books().faults()) == []
