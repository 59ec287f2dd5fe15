from dataclasses import replace

import pytest

from accounts.models import Qse
from accounts.roles import Role
from disputes.models import Dispute
from disputes.responses.operations import correspondence
from disputes.review.operations import appeals, assignment, overrides, reopening, resolution
from jobs import worker
from settlement.rules.intervals import Window
from settlement.rules.rows import Category, DecisionRow, Input
from tests.api.support import DAY, DISPUTE, EVENT, PAID, Api, places
from tests.support.market import case_named, in_time_for, loaded
from tests.support.visitor import file

DRAFT = f"{DISPUTE}/draft"


@pytest.fixture
def reviewer(slides, filed):
    person = slides.cast(Role.REVIEWER)
    assignment.start_review(filed.pk, by=person)
    return person


@pytest.fixture
def exceptions(slides, filed, reviewer):
    start = slides.case.periods[0].window.start
    left_out = DecisionRow("PEAKER_1", Window(start, start + 1), Input.EXCLUDE, reason="Not dispatched.")
    overrides.override_input(filed.pk, left_out, by=reviewer)
    resolution.decide_lines(filed.pk, ["PEAKER_1"], granted=True, by=reviewer)
    resolution.resolve(filed.pk, reasons="All but one interval.", by=reviewer)


@pytest.fixture
def with_battery(db):
    case = case_named("slides-1")
    battery = case.resources[0]._replace(resource="BATTERY", category=Category.STORAGE)
    market = loaded(replace(case, resources=[*case.resources, battery]))
    with in_time_for(market.days[0]):
        yield Api(market.cast(Role.QSE_ANALYST, Qse.objects.get(code="QGEN")))


def test_a_storage_cost_follows_from_charging_records_and_missing_data_is_not_zero(with_battery):
    records = [
        {"mwh": 100, "price": 1000, "efficiency_pct": 80},
        {"mwh": 100, "price": 3000, "efficiency_pct": 80},
    ]
    claims = [{"resource": "BATTERY", "charging": records}]
    draft = with_battery.post("disputes", {"operating_day": DAY, "claims": claims}, expect=201)
    assert draft["claims"][0]["afc"] == "2500"  # $400,000 over the 160 MWh that come out again

    estimate = with_battery.get("estimate")
    (line,) = estimate["days"][0]["lines"]
    assert (line["amount"], estimate["amount"], estimate["lines_without_amount"]) == (None, None, 1)
    assert "BATTERY" in line["why"]
    assert estimate["days"][0]["unclaimed"] == [{"resource": "PEAKER_1", "storage": False, "why": "No fuel."}]

    with_battery.post(
        "submissions", {"claims": [{**claims[0], "operating_day": DAY, "charging": []}]}, expect=201
    )
    assert with_battery.get(DRAFT)["claims"][0]["charging"] == []

    records[1]["efficiency_pct"] = 0.8
    refused = with_battery.put(DRAFT, {"claims": claims}, expect=422)
    assert places(refused["errors"]) == ["/claims/0/charging/1/efficiency_pct"]


def test_a_draft_is_replaced_whole_or_not_at_all(with_battery):
    api, stated = with_battery, {"resource": "BATTERY", "stated_amount": "12.50"}
    api.post("submissions", EVENT, expect=201)
    read = api.call("GET", DRAFT)
    assert api.put(DRAFT, read.json(), if_match=read["ETag"]) == read.json()
    refused = api.put(DRAFT, {"claims": [stated], "contact_email": "nobody"}, expect=422)
    assert (places(refused["errors"]), api.get(DRAFT)) == (["/contact_email"], read.json())

    changed = api.put(DRAFT, {"claims": [stated], "reasons": "Ours."}, if_match=read["ETag"])
    assert ([each["resource"] for each in changed["claims"]], changed["reasons"]) == (["BATTERY"], "Ours.")
    api.put(DRAFT, read.json(), if_match=read["ETag"], expect=412)
    assert api.post("submissions", EVENT, expect=201)["estimate"]["amount"] == "12.50"

    api.post("disputes", {"operating_day": DAY, "claims": [stated]}, expect=409)
    api.get(f"{DISPUTE}/filing", expect=409)
    api.call("DELETE", DRAFT, if_match="*", expect=204)
    assert not Dispute.objects.exists()
    outside = api.post("disputes", {"operating_day": "2021-09-20", "claims": [stated]}, expect=422)
    assert places(outside["errors"]) == ["/operating_day"]


def test_both_sides_read_the_same_filing(slides, analyst, filed):
    ercot = Api(slides.cast(Role.AUDITOR))
    filing = ercot.get(f"{DISPUTE}/filing")
    assert filing == analyst.get(f"{DISPUTE}/filing")
    assert (filing["claimed_amount"], filing["signature"]["receipt"]) == (PAID, "R-000001")
    assert [(each["quantity"], each["price"]) for each in filing["deals"]] == [
        ("1093.0375", "400"),
        ("100", "250"),
    ]
    assert b"FUEL-1" in ercot.download(f"evidence/{filing['deals'][0]['evidence'][0]}/file")
    (listed,) = ercot.get(f"disputes?status=not_started&qse=QGEN&first_day={DAY}")["results"]
    assert (listed["number"], ercot.ids("disputes?status=open")) == ("D-000001", [])

    assert analyst.get(DRAFT)["signing_url"] is None
    analyst.call("DELETE", DRAFT, if_match="*", expect=409)
    analyst.get(f"{DISPUTE}/receipt", expect=409)
    worker.drain()
    assert analyst.download(f"{DISPUTE}/receipt").startswith(b"%PDF")


def test_a_request_is_answered_with_a_file_and_notes_stay_with_ercot(analyst, filed, reviewer):
    correspondence.request_information(filed.pk, question="Which pipeline?", by=reviewer)
    correspondence.add_note(filed.pk, text="Looks costly.", by=reviewer)
    (asked,) = analyst.get(DISPUTE)["requests"]
    assert (asked["number"], asked["question"], asked["closed_at"]) == (1, "Which pipeline?", None)

    analyst.post(f"{DISPUTE}/answers", {"request": 2, "answer": "East."}, expect=422)
    after = analyst.post(
        f"{DISPUTE}/answers", form={"request": 1, "answer": "East.", "files": [file("n.txt", "x")]}
    )
    assert (after["requests"][0]["answer"], after["timeline"][-1]["files"][0]["name"]) == ("East.", "n.txt")
    analyst.post(f"{DISPUTE}/answers", {"request": 1, "answer": "West."}, expect=409)
    assert analyst.post(f"{DISPUTE}/messages", {"text": "Any news?"})["timeline"][-1]["kind"] == "message"
    assert "Looks costly" not in str(after)
    assert "Looks costly" in str(Api(reviewer).get(DISPUTE))


def test_only_an_officer_accepts_exceptions(analyst, officer, exceptions):
    offered = officer.get(DISPUTE)
    assert (offered["resolution"], offered["granted_amount"]) == ("granted_with_exceptions", "136661.25")
    assert (set(offered["actions"]), analyst.get(DISPUTE)["actions"]) == (
        {"accept-exceptions", "reject-exceptions", "withdraw"},
        [],
    )
    assert officer.download(f"{DISPUTE}/letter").startswith(b"%PDF")
    analyst.post(f"{DISPUTE}/accept-exceptions", {"decision": 1}, expect=403)
    officer.post(f"{DISPUTE}/accept-exceptions", {"decision": 2}, expect=422)
    assert officer.post(f"{DISPUTE}/accept-exceptions", {"decision": 1})["stage"] == "granted"


def test_exceptions_are_rejected_and_taken_to_adr(officer, filed, reviewer, exceptions):
    objection = {"decision": 1, "reason": "It was dispatched."}
    officer.post(f"{DISPUTE}/start-adr", objection, expect=409)
    officer.post(f"{DISPUTE}/reject-exceptions", objection | {"relief": "Pay it."}, expect=422)
    assert officer.post(f"{DISPUTE}/reject-exceptions", objection)["stage"] == "contested"
    appeals.uphold(filed.pk, reason="The log says not.", by=reviewer)
    upheld = officer.get(DISPUTE)
    assert upheld["respond_by"] == "2021-11-04"  # 45 days after 20 September
    objection["decision"] = upheld["decision"]["number"]
    held = officer.post(f"{DISPUTE}/start-adr", objection)
    assert (held["status"], held["adr_form_due"], len(held["adr_lacks"])) == ("adr", "2021-11-04", 5)


def test_the_contents_of_a_request_for_adr_can_be_given(officer, filed, reviewer, exceptions):
    officer.post(f"{DISPUTE}/reject-exceptions", {"decision": 1, "reason": "It was dispatched."})
    appeals.uphold(filed.pk, reason="The log says not.", by=reviewer)
    texts = ("reason", "relief", "provisions", "other_parties", "representative")
    request = {"decision": 1, **dict.fromkeys(texts, "Some words")}
    assert "amount" in str(officer.post(f"{DISPUTE}/start-adr", request | {"amount": "-1.00"}, expect=422))
    assert officer.post(f"{DISPUTE}/start-adr", request | {"amount": "0.00"})["adr_lacks"] == []


def test_a_response_to_a_decision_that_was_replaced_is_refused(officer, filed, reviewer, exceptions):
    reopening.reopen(filed.pk, reason="A second look.", by=reviewer)
    resolution.decide_lines(filed.pk, ["PEAKER_1"], granted=True, by=reviewer)
    resolution.resolve(filed.pk, reasons="Again.", by=reviewer)
    assert (
        "new decision" in officer.post(f"{DISPUTE}/accept-exceptions", {"decision": 1}, expect=409)["detail"]
    )


def test_an_officer_withdraws(analyst, officer, filed):
    analyst.post(f"{DISPUTE}/withdraw", {"reason": "A mistake."}, expect=403)
    assert officer.post(f"{DISPUTE}/withdraw", {"reason": "A mistake."})["status"] == "withdrawn"


def test_qse_finance_disputes_an_invoice_and_sees_no_claim(slides, claimant, issued):
    finance = Api(slides.cast(Role.QSE_FINANCE, claimant))
    (invoice,) = finance.ids("invoices")
    contact = {"contact_name": "Finance", "contact_email": "f@qgen.example", "contact_phone": "1"}
    body = {
        "operating_days": [DAY],
        "charge_type": "OPLPAMT",
        "amount": "10.50",
        "reasons": "A meter.",
        **contact,
    }
    wrong = finance.post(f"invoices/{invoice}/dispute", body | {"amount": "-1"}, expect=422)
    assert places(wrong["errors"]) == ["/amount"]

    made = finance.post(
        f"invoices/{invoice}/dispute", form=body | {"files": [file("m.csv", "x")]}, expect=201
    )
    assert (made["invoice"], made["status"], made["claimed_amount"]) == (invoice, "not_started", "10.50")
    assert finance.ids("disputes") == [made["id"]] == [f"QGEN:{invoice}"]
    assert finance.get(f"disputes/{made['id']}/filing")["operating_days"] == [DAY]
    assert finance.download(f"evidence/{made['timeline'][-1]['files'][0]['id']}/file") == b"x"
    finance.get(DISPUTE, expect=404)
