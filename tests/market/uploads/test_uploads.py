from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from accounts.errors import Refused
from accounts.models import AuditEntry, Qse
from accounts.roles import Role
from jobs.worker import drain
from market.models import Block, Registration, UnitNode
from market.series import blocks as series
from market.uploads import operations as uploads
from market.uploads import tasks
from market.uploads.queries import report_of
from market.uploads.report import Difference
from settlement.rules.money import Exact
from settlement.tables import Source
from tests.market.support import PRICES, checked, client_of, confirmed, load
from tests.support.shared import SHARED, needs_shared

DAY = date(2021, 9, 14)
METERS = "resource,operating_day,hour_ending,interval,rtmg,lsl,hsl,base_point\n"


def stored(table, entity, day=DAY):
    place = series.Place(table, entity, day)
    return series.read_blocks(series.blocks_at([place]).values()).get(place, [])


def prices(point="PEAKER_RN"):
    return [row.price for row in stored("prices", point)]


def test_a_dry_run_stores_nothing_until_it_is_confirmed(cast):
    upload = checked(cast, "prices", PRICES + "2021-09-14,17,1,NEW_RN,45.10\n2021-09-14,17,2,NEW_RN,-3\n")
    report = report_of(upload)
    assert (upload.state, report.added, report.days, Block.objects.count()) == ("checked", 2, [DAY], 0)
    assert confirmed(upload).state == "loaded"
    assert prices("NEW_RN") == [Exact("45.10"), -3]
    assert AuditEntry.objects.get(action="loaded").details["added"] == "2"


def test_a_correction_supersedes_only_its_own_rows_and_shows_them(slides):
    rows = "2021-09-14,17,1,PEAKER_RN,2000\n2021-09-14,17,2,PEAKER_RN,2100.50\n"
    report = report_of(load(slides.cast, "prices", PRICES + rows))
    assert (report.added, report.changed, report.same) == (0, 1, 1)
    name = "2021-09-14, hour ending 17, interval 2, PEAKER_RN"
    assert report.differences == [Difference(name, "price", "2000", "2100.5")]
    assert report.scope == [("PEAKER_1", DAY, DAY)]
    assert prices() == [2000, Exact("2100.5"), 2000, 2000]
    assert Block.objects.filter(table="prices").count() == 2


def test_whole_days_remove_what_the_file_lacks(slides):
    load(slides.cast, "prices", PRICES + "2021-09-14,17,1,OTHER_RN,1\n")
    upload = load(slides.cast, "prices", PRICES + "2021-09-14,17,1,PEAKER_RN,2000\n", whole_days=True)
    assert (report_of(upload).removed, prices(), prices("OTHER_RN")) == (4, [2000], [])


def test_positions_loaded_twice_do_not_double(slides):
    text = (
        "qse,determinant,settlement_point,operating_day,hour_ending,mw\nQLONG,DAEP,LZ_NORTH,9/14/2021,17,{}"
    )
    assert checked(slides.cast, "positions", text.format(600)).state == "unchanged"
    load(slides.cast, "positions", text.format(650))
    assert [row.mw for row in stored("positions", "QLONG")] == [650]


def test_one_bad_row_refuses_the_file_and_every_fault_has_its_row(slides):
    rows = [
        "PEAKER_1,2021-09-14,17,1,34,50,140,140",
        "PEAKER_1,2021-09-14,17,2,lots,50,140,140",
        "PEAKER_l,2021-09-14,17,3,35,50,140,140",
    ]
    upload = checked(slides.cast, "generation", METERS + "\n".join(rows) + "\n")
    faults = report_of(upload).faults
    assert [(each.row, each.column, each.value) for each in faults] == [
        (3, "rtmg", "lots"),
        (4, "resource", "PEAKER_L"),
    ]
    assert "the nearest is PEAKER_1" in faults[1].message
    with pytest.raises(Refused, match="Has errors"):
        confirmed(upload)
    assert {row.rtmg for row in stored("generation", "PEAKER_1")} == {35}


@pytest.mark.parametrize("data", [b"", b"\x00\x01\x02", b"PK\x03\x04 broken", PRICES.encode()])
@pytest.mark.parametrize("table", ["prices", "resources", "nodes"])
def test_a_file_that_holds_nothing_is_refused_with_a_cause(cast, table, data):
    upload = checked(cast, table, Source("a\x00.csv", data))
    assert upload.state == "refused"
    assert report_of(upload).faults


@pytest.mark.parametrize("text", [r"a\u0000b", r"\ud800"])
def test_a_fault_can_quote_any_character(cast, text):
    row = f'"operating_day": "2021-09-14", "fip": "{text}", "{text}": 1'
    upload = checked(cast, "fuel_index", Source("index.json", f"[{{{row}}}]".encode()))
    assert upload.state == "refused"
    assert client_of(cast, Role.SETTLEMENTS).get(upload.get_absolute_url()).status_code == 200


def test_absent_flag_columns_are_warned_of(slides):
    upload = checked(slides.cast, "generation", METERS + "PEAKER_1,2021-09-14,17,1,35,50,140,140\n")
    assert {"offer_at_cap", "dispatch_instruction", "ruc_fuel_granted"} <= {
        each.column for each in report_of(upload).warnings
    }
    assert report_of(upload).differences[0][1:] == ("offer_at_cap", "Y", "N")


def test_data_that_comes_in_after_the_dry_run_is_never_lost(slides):
    first = checked(slides.cast, "prices", PRICES + "2021-09-14,17,1,PEAKER_RN,1\n")
    load(slides.cast, "prices", PRICES + "2021-09-14,17,2,PEAKER_RN,2\n")
    assert (confirmed(first).state, first.rechecked, prices()) == ("checked", True, [2000, 2, 2000, 2000])
    assert (confirmed(first).state, prices()) == ("loaded", [1, 2, 2000, 2000])


def test_loading_twice_stores_once_and_a_discarded_upload_never(slides):
    upload = load(slides.cast, "prices", PRICES + "2021-09-14,17,1,PEAKER_RN,1\n")
    tasks.load(upload.job, upload.pk)
    late = checked(slides.cast, "prices", PRICES + "2021-09-14,17,1,PEAKER_RN,2\n")
    uploads.confirm_upload(late.pk, by=late.by)
    uploads.discard_upload(late.pk, by=late.by)
    drain()
    assert (Block.objects.filter(table="prices").count(), prices()[0]) == (2, 1)


def test_each_table_is_loaded_by_its_own_keepers(slides, claimant):
    source = [Source("costs.csv", b"resource,pahr\nPEAKER_1,11\n")]
    for table, role in [("prices", Role.REVIEWER), ("costs", Role.SETTLEMENTS), ("parameters", Role.AUDITOR)]:
        with pytest.raises(PermissionDenied):
            uploads.start_upload(table, source, by=slides.cast(role))
    upload = checked(slides.cast, "costs", *source, role=Role.REVIEWER)
    with pytest.raises(PermissionDenied):
        uploads.confirm_upload(upload.pk, by=slides.cast(Role.AUDITOR))
    for outsider in (slides.cast(Role.QSE_OFFICER, claimant), slides.cast(Role.ADMINISTRATOR)):
        with pytest.raises(Http404):
            uploads.confirm_upload(upload.pk, by=outsider)


def test_a_register_keeps_the_columns_that_a_file_lacks(slides):
    load(slides.cast, "qses", "qse,duns\nQGEN,012345678\nQNEW,\n")
    assert Qse.objects.filter(code="QGEN", name="Sample Generation", duns="012345678").exists()
    assert Qse.objects.filter(code="QNEW").exists()


@needs_shared
def test_ercots_lists_give_each_resource_its_node(slides):
    lists = [Source.from_path(path, path.name) for path in (SHARED / "data/resources").glob("*_144918.csv")]
    load(slides.cast, "nodes", *lists)
    assert UnitNode.objects.get(resource="AEEC_ANTLP_1").settlement_point == "AEEC"
    text = "resource,qse,category\nAEEC_ANTLP_1,QGEN,reciprocating\nAMOCOOIL_CC1,QGEN,\n"
    load(slides.cast, "resources", text)
    assert set(Registration.objects.values_list("resource", "settlement_point", "category")) >= {
        ("AEEC_ANTLP_1", "AEEC", "reciprocating"),
        ("AMOCOOIL_CC1", "AMOCOOIL_CC1", "combined_cycle"),
    }
    (fault,) = report_of(checked(slides.cast, "resources", "resource,qse,category\nNONE,QGEN,coal\n")).faults
    assert (fault.row, fault.column) == (2, "settlement_point")
