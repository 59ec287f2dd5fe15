"""ERCOT's and EIA's files, as published, on a site."""

from dataclasses import replace
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accounts.models import Qse
from accounts.roles import Role
from market.models import Block
from market.series.blocks import latest_blocks, read_blocks
from settlement.tables import Source
from tests.market.support import PRICES, checked, client_of, load
from tests.settlement.tables.files import unzipped
from tests.support.disclosures import Unit, csv_of, disclosure_zip, lambda_csv, smne_rows
from tests.support.market import case_named, in_time_for, loaded
from tests.support.visitor import words

CASE = replace(case_named("slides-1"), generation=[])
CODE, DAY = CASE.claims[0].resource, CASE.claims[0].operating_day
UNITS = [Unit(CODE), Unit("NOT_OURS")]


def meters():
    return list(Block.objects.filter(table="generation").values_list("entity", "row_count", "private_to"))


def test_staff_load_a_disclosure_for_the_registered_units_and_half_of_one_saves_nothing(db):
    market = loaded(CASE)
    half = checked(market.cast, "generation", Source("smne.csv", csv_of(smne_rows(UNITS, DAY))))
    assert (half.state, meters()) == ("refused", [])
    upload = load(market.cast, "generation", Source(*disclosure_zip(UNITS, DAY)))
    assert (meters(), upload.findings["layouts"]) == ([(CODE, 96, None)], [])


@pytest.mark.parametrize("is_unzipped", [False, True])
def test_a_qse_loads_a_disclosure_for_its_own_estimate(db, is_unzipped):
    market, qse = loaded(CASE), Qse.objects.get(code="QGEN")
    name, data = disclosure_zip(UNITS, DAY)
    files = unzipped(data) if is_unzipped else {name: data}
    sent = {"generation": [SimpleUploadedFile(*each) for each in files.items()]}
    with in_time_for(DAY):
        client_of(market.cast, Role.QSE_ANALYST, qse).post(reverse("claims:own_data", args=[qse.pk]), sent)
    assert meters() == [(CODE, 96, qse.pk)]


def test_the_cap_watch_reads_lambda_and_labels_a_stand_in_until_ercots_index_comes(cast):
    staff, day = client_of(cast, Role.SETTLEMENTS), date(2026, 1, 1)
    hub = "".join(
        f"{day},{hour},{quarter},HB_HUBAVG,50\n" for hour in range(1, 25) for quarter in range(1, 5)
    )
    load(cast, "prices", PRICES + hub, Source("lambda.csv", lambda_csv([day], lambda _: (4500, 500))))
    load(cast, "fuel_index_stand_in", "Date,Price\n2025-12-31,4\n2026-01-02,3\n")
    page = words(staff.get(reverse("caps:watch")))
    assert "ECAP proposed from Jan 1, 2026 12:00" in page
    assert "$240/MW" in page
    assert "standing in for ERCOT's Fuel Index Price" in page
    load(cast, "fuel_index", "operating_day,fip\n2026-01-01,4.5\n")
    assert "standing in" not in words(staff.get(reverse("caps:watch")))


def test_a_stand_in_never_replaces_ercots_index(cast):
    load(cast, "fuel_index", "operating_day,fip\n2026-01-01,4.5\n")
    load(cast, "fuel_index_stand_in", "Date,Price\n2025-12-31,4\n2026-01-02,3\n", whole_days=True)
    blocks = read_blocks(latest_blocks("fuel_index", [date(2026, 1, 1), date(2026, 1, 2)]).values())
    assert [(float(row.fip), row.stand_in) for (row,) in blocks.values()] == [(4.5, None), (3, True)]
    grid = words(client_of(cast, Role.SETTLEMENTS).get(reverse("series:coverage")))
    assert grid.count("EIA's price stands in") == 2  # and on December 31, but not on ERCOT's day
