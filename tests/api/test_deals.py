import hashlib
import json

import pytest

from accounts.roles import Role
from disputes.models import Deal
from tests.api.support import DAY, DISPUTE, EVENT, Api, deal, places
from tests.disputes.filing.storm import FIRST, Desk, storm_case
from tests.support.market import file_all, in_time_for
from tests.support.visitor import file


def test_a_json_number_is_read_exactly_and_goes_out_as_a_string(analyst):
    digits = "123456789012345.000000000000000000000000000001"
    body = (
        json.dumps(deal(price="PRICE", quantity="AMOUNT"))
        .replace('"PRICE"', digits)
        .replace('"AMOUNT"', "1e-1")
    )
    made = analyst.post("deals", body.encode(), expect=201)
    assert (made["price"], made["quantity"], made["shares"][0]["quantity"]) == (digits, "0.1", "0.1")


def test_times_come_in_with_any_offset_and_go_out_in_central_time(analyst):
    made = analyst.post("deals", deal(start=f"{DAY}T21:00:00Z", end="2021-09-15T03:30:00+05:30"), expect=201)
    assert (made["start"], made["end"]) == (f"{DAY}T16:00:00-05:00", f"{DAY}T17:00:00-05:00")


def test_gas_days_run_from_nine_to_nine_across_a_change_of_the_clocks(analyst):
    given = {name: value for name, value in deal().items() if name not in ("start", "end")}
    made = analyst.post("deals", given | {"gas_day": "2021-11-05", "last_gas_day": "2021-11-06"}, expect=201)
    assert (made["start"], made["end"]) == ("2021-11-05T09:00:00-05:00", "2021-11-07T09:00:00-06:00")


def test_a_share_takes_its_part_of_the_charges_unless_it_names_its_own(analyst):
    third = deal(
        quantity="300", variable_charges="100.00", shares=[{"resource": "peaker_1", "quantity": 100}]
    )
    assert analyst.post("deals", third, expect=201)["shares"][0]["variable_charges"] == "33.33"
    own = deal("B", shares=[{"resource": "PEAKER_1", "quantity": 1, "variable_charges": "7.5"}])
    assert analyst.post("deals", own, expect=201)["variable_charges"] == "7.5"


def test_each_fault_in_a_deal_points_to_its_field(analyst):
    share = {"resource": "PEAKER_1", "quantity": "1"}
    faults = {
        "/variable_charge": [{"variable_charge": "5"}],
        "/price": [{"price": each} for each in ("1,234", "1e999999999", "9" * 16, None, True, [], "", "NaN")],
        "/start": [
            {"start": each} for each in (f"{DAY}T16:00", f"{DAY}T16:07-05:00", "0001-01-01T00:00Z", 5)
        ],
        "/end": [{"end": "9999-12-31T23:00-12:00"}, {"end": f"{DAY}T15:00-05:00"}],
        "/gas_day": [{"gas_day": DAY}, {"gas_day": "2021-02-30"}],
        "/reference": [{"reference": each} for each in ("A\0", "\ud800", "x" * 65, "", 12, "..")],
        "/supplier": [{"supplier": "x" * 201}],
        "/provisional": [{"provisional": 1}, {"provisional": "yes"}],
        "/unit": [{"unit": "ton"}, {"unit": {}}],
        "/heat_content": [{"unit": "Mcf"}],
        "/quantity": [{"shares": [share | {"quantity": "5000"}]}],
        "/shares": [{"shares": [share, share]}, {"shares": share}],
        "/shares/0": [{"shares": [5]}],
        "/shares/0/quantity": [{"shares": [share | {"quantity": "0"}]}],
        "/shares/1/resource": [{"shares": [share, share | {"resource": "NOBODYS"}]}],
        "/sells_back": [{"kind": "sell_back", "sells_back": "NONE", "shares": []}],
    }
    for where, changes in faults.items():
        for change in changes:
            assert places(analyst.post("deals", deal() | change, expect=422)["errors"]) == [where], change
    assert not Deal.objects.exists()


@pytest.mark.parametrize("reference", ["NG/2021/07", "A B?#%", "GÜTER-1"])
def test_any_reference_has_an_address(analyst, reference):
    made = analyst.call("POST", "deals", deal(reference.lower()), expect=201)
    assert analyst.get(made["Location"].removeprefix("/api/v1/"))["id"] == reference


def test_an_etag_guards_a_change(analyst):
    made = analyst.call("POST", "deals", deal(), expect=201)
    tag, read = made["ETag"], analyst.get("deals/FUEL-1")
    analyst.post("deals", deal(price="1"), expect=409)
    analyst.call("PUT", "deals/FUEL-1", read | {"price": "1"}, expect=428)
    assert analyst.put("deals/FUEL-1", read, if_match=tag) == read

    assert analyst.put("deals/FUEL-1", read | {"price": "2"}, if_match=f"W/{tag}")["version"] == 2
    analyst.put("deals/FUEL-1", read | {"price": "3"}, if_match=tag, expect=412)
    analyst.call("DELETE", "deals/FUEL-1", if_match=tag, expect=412)
    analyst.put("deals/FUEL-1", deal("OTHER"), expect=422)
    now = analyst.call("GET", "deals/FUEL-1")
    assert now.json()["price"] == "2"

    assert analyst.call("DELETE", "deals/FUEL-1", if_match=now["ETag"], expect=200).json()["cancelled"]
    assert not analyst.put("deals/FUEL-1", deal())["cancelled"]


def test_deals_can_be_filtered(analyst):
    later = deal("LATER", start="2021-09-15T00:00-05:00", end="2021-09-16T00:00-05:00", shares=[])
    analyst.post("submissions", {"deals": [deal(provisional=True), later | {"supplier": "S"}]}, expect=201)
    for query in (f"operating_day={DAY}", "resource=peaker_1", "provisional=true"):
        assert analyst.ids(f"deals?{query}") == ["FUEL-1"]
    assert analyst.ids("deals?supplier=S&cancelled=false&kind=purchase") == ["LATER"]
    assert places(analyst.get("deals?limit=0&day=1", expect=422)["errors"]) == ["day", "limit"]


def test_evidence_finds_its_deal_by_name_and_can_be_tied_to_others(analyst):
    analyst.post("submissions", EVENT, expect=201)
    page = b"<script>alert(1)</script>"
    (added,) = analyst.post("evidence", form={"files": [file("fuel-1.html", page)]}, expect=201)["results"]
    path = f"evidence/{added['id']}"
    assert (added["deals"], added["sha256"]) == (["FUEL-1"], hashlib.sha256(page).hexdigest())
    assert analyst.get("deals/FUEL-1")["evidence"] == analyst.ids("evidence?deal=FUEL-1") == [added["id"]]
    assert analyst.download(f"{path}/file") == page
    assert analyst.call("GET", f"{path}/file")["Content-Type"] == "application/octet-stream"

    tag, links = (
        analyst.call("GET", path)["ETag"],
        {"deals": ["FUEL-2"], "disputes": [DISPUTE.partition("/")[2]]},
    )
    assert analyst.put(path, added | links, if_match=tag) == added | links
    analyst.put(path, added, if_match=tag, expect=412)
    unknown = analyst.put(path, {"deals": ["FUEL-1", "X"], "disputes": ["QGEN:2021-13-01"]}, expect=422)
    assert places(unknown["errors"]) == ["/deals/1", "/disputes/0"]
    assert places(analyst.post("evidence", form={"files": [file("e", b"")]}, expect=422)["errors"]) == [
        "/files/0"
    ]


def test_a_file_can_be_removed_until_ercot_has_it(slides, analyst):
    file_all(slides)
    (filed,) = analyst.ids("evidence")
    (added,) = analyst.post("evidence", form={"files": [file("a.txt", "wrong")]}, expect=201)["results"]
    path = f"evidence/{added['id']}"
    as_read = analyst.call("GET", path)["ETag"]
    analyst.put(path, {"deals": analyst.ids("deals")[:1]})

    analyst.call("DELETE", path, expect=428)
    analyst.call("DELETE", path, expect=412, if_match=as_read)
    analyst.call("DELETE", path, expect=204, if_match=analyst.call("GET", path)["ETag"])
    analyst.call("DELETE", f"evidence/{filed}", expect=409, if_match="*")
    assert analyst.ids("evidence") == [filed]


def test_neither_ercot_nor_qse_finance_reads_the_deal_book(slides, claimant, analyst):
    (added,) = analyst.post("evidence", form={"files": [file("a.txt", "secret")]}, expect=201)["results"]
    for api in (Api(slides.cast(Role.REVIEWER)), Api(slides.cast(Role.QSE_FINANCE, claimant))):
        for path in ("deals", "evidence", "estimate"):
            api.get(path, expect=403)
        api.get(f"evidence/{added['id']}/file", expect=404)


def test_the_order_of_the_shares_does_not_move_a_cent_of_the_charges(db):
    with in_time_for(FIRST):
        api = Api(Desk(storm_case(days=1)).analyst)
        shares = [{"resource": code, "quantity": 1} for code in ("PEAKER_1", "PEAKER_2")]
        terms = {
            "reference": "A",
            "gas_day": str(FIRST),
            "quantity": 2,
            "price": 1,
            "variable_charges": "0.01",
        }
        first = api.post("deals", terms | {"shares": shares}, expect=201)
        assert api.put("deals/A", terms | {"shares": shares[::-1]}) == first


def test_too_many_files_are_refused_with_the_limit(analyst, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FILES = 2
    refused = analyst.post("evidence", form={"files": [file(name, name) for name in "abc"]}, expect=413)
    assert (refused["detail"], analyst.ids("evidence")) == ("One request can hold 2 files.", [])
