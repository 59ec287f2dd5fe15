"""LibreOffice recalculates a claim's workbook, and must reach what was calculated elsewhere."""

import csv
import io
import re
from collections import Counter
from dataclasses import replace
from decimal import Decimal

import pytest
from django.db import transaction
from python_calamine import CalamineWorkbook

from accounts import clock
from disputes.packages.queries import account_of
from disputes.packages.workbook import workbook_of
from settlement.rules.money import Exact
from tests.disputes.filing.storm import HEADER, THIRD, Desk, storm_case
from tests.disputes.packages.claims import BY_DAY, enter_claim
from tests.support.market import case_named, in_time_for, loaded
from tests.support.shared import CASES
from tests.support.spreadsheets import recalculated, total_row, without_results

pytestmark = pytest.mark.django_db

WORKED_CASES = ("half-cents", "mixed-nprr1086-a", "mixed-nprr1216")
RECALCULATED, DIFFERENCE = 2, 4  # columns of the first sheet
# 100 MMBtu an interval covers 10 MWh, so each of 16 intervals loses 10 × (10 × price − $1,996.85).
NEAR_HALF = {"half": ("300.00005", 10031_51), "under-half": ("300.000049999999", 10031_50)}


def workbook_for(qse, days):
    return workbook_of(account_of(qse, days, is_sealed=False), clock.now())


def of_worked_case(name):
    """A claim has no reviewer's decisions, and needs no load or capacity."""
    case = replace(case_named(name), decisions=(), load=(), cop=(), positions=())
    # As they stand, these two pay no RUC interval at a proxy heat rate, and submit no heat rate.
    if name == "mixed-nprr1086-a":
        proxies = [row._replace(rom=None, pahr=Exact("9.7")) for row in case.costs[::2]]
        case = replace(case, costs=[*proxies, *case.costs[1::2]])
    if name == "mixed-nprr1216":
        submitted = [row._replace(heat_rate=Exact("11.5")) for row in case.claims[::2]]
        case = replace(case, claims=[*submitted, *case.claims[1::2]])
    rehearsal = loaded(case)
    for qse in rehearsal.claimants():
        rehearsal.enter_deals(qse)
        rehearsal.draft(qse)
        yield f"{name} {qse.code}", workbook_for(qse, rehearsal.days)


def of_the_storm(name):
    desk = Desk(storm_case())
    if name in NEAR_HALF:
        desk.save(f"{HEADER}\nG-1,PEAKER_1,2021-02-15,9600,{NEAR_HALF[name][0]}")
    else:
        enter_claim(desk)
    yield name, workbook_for(desk.qse, desk.days)


def changed(workbook, sheet, cell, value):
    parts, part = without_results(workbook), f"xl/worksheets/sheet{sheet}.xml"
    parts[part], count = re.subn(f'(<c r="{cell}"[^>]*><v>)[^<]*', rf"\g<1>{value}", parts[part])
    assert count == 1
    return parts


@pytest.fixture(scope="module")
def books(django_db_setup, django_db_blocker, tmp_path_factory):
    """Each as it was written, and as it was recalculated. LibreOffice is slow to start, so it starts once."""
    written = {}
    for name in (*WORKED_CASES, *NEAR_HALF, "desk"):
        with django_db_blocker.unblock(), transaction.atomic(), in_time_for(THIRD):
            written.update((of_worked_case if name in WORKED_CASES else of_the_storm)(name))
            transaction.set_rollback(True)
    parts = {name: without_results(data) for name, data in written.items()}
    # On the sheet of deals, row 3 is IX-1 and row 4 is the sale.
    parts["adder"] = changed(written["desk"], 2, "L3", "10.15")
    parts["sale"] = changed(written["desk"], 2, "G4", "0")
    return written, recalculated(tmp_path_factory.mktemp("workbooks"), parts)


def cents(dollars):
    return Decimal(str(dollars)) * 100


def test_plants_index_deals_sales_and_charging_reach_the_amounts_worked_by_hand(books):
    by_day = Counter()
    for row in books[1]["desk"].get_sheet_by_name("Claim").to_python():
        if hasattr(row[0], "day"):
            by_day[row[0]] += cents(row[RECALCULATED])
    assert list(by_day.values()) == BY_DAY


@pytest.mark.parametrize(("name", "more"), [("adder", (560 + 320) * 100_00), ("sale", (80 + 160) * 2003_15)])
def test_a_changed_deal_flows_through_to_the_total(books, name, more):
    assert cents(total_row(books[1][name])[DIFFERENCE]) == more


@pytest.mark.parametrize("name", NEAR_HALF)
def test_half_a_cent_rounds_up_and_a_hair_less_rounds_down(books, name):
    assert cents(total_row(books[1][name])[RECALCULATED]) == 16 * NEAR_HALF[name][1]


def test_the_worked_half_cents_are_reached(books):
    with (CASES / "half-cents" / "expected" / "totals.csv").open() as file:
        paid = [row for row in csv.DictReader(file) if row["charge_type"] == "OPLPAMT"]
    reached = [-cents(total_row(books[1][f"half-cents {row['qse']}"])[RECALCULATED]) for row in paid]
    assert paid
    assert reached == [cents(row["amount"]) for row in paid]


def test_every_formula_gives_what_the_rules_gave(books):
    written, worked = books
    for name, data in written.items():
        stored = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in stored.sheet_names:
            ours, theirs = (each.get_sheet_by_name(sheet).to_python() for each in (stored, worked[name]))
            for one, other in zip(ours, theirs, strict=True):
                assert other == pytest.approx(one, abs=1e-6), (name, sheet)
