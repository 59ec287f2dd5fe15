from dataclasses import replace
from datetime import date

import pytest

from accounts.models import AuditEntry, Qse
from accounts.roles import Role
from api.models import Submission
from api.operations.tokens import revoke_token
from api.v1 import submitting
from disputes.deals.operations import cancel_deal
from disputes.models import Claim, Deal, DealVersion, Dispute, Evidence, Signature
from jobs import worker
from makewhole.demo.rehearsal.steps import morning_of
from tests.api.support import DAY, DISPUTE, EVENT, PAID, Api, deal, places
from tests.disputes.uploads.ice_report import HUB, PLANT, ice_report, index_prices
from tests.support.market import PASSWORD, case_named, loaded, signed_in
from tests.support.shared import CASES
from tests.support.visitor import file

FUEL = (CASES / "slides-1" / "fuel.csv").read_text()


def nothing_is_saved():
    return not any(model.objects.exists() for model in (Deal, Dispute, Claim, Evidence))


def test_a_dry_run_estimates_and_saves_nothing(analyst):
    checked = analyst.post("submissions", EVENT | {"dry_run": True})
    assert (checked["state"], checked["estimate"]["amount"], checked["signing_url"]) == (
        "checked",
        PAID,
        None,
    )
    assert checked["changes"]["deals"] == {"added": 2, "changed": 0, "unchanged": 0}
    assert nothing_is_saved()


def test_a_submission_ends_in_drafts_and_one_link_even_with_an_officers_token(slides, officer, settings):
    saved = officer.post("submissions", EVENT, expect=201)
    assert (saved["estimate"]["amount"], saved["to_sign"]) == (PAID, [f"QGEN:{DAY}"])
    assert saved["estimate"] == officer.get("estimate")
    assert officer.get(DISPUTE)["status"] == "draft"
    assert not Signature.objects.exists()
    assert Api(slides.cast(Role.REVIEWER)).ids("disputes") == []

    browser, link = signed_in(officer.token.owner), saved["signing_url"].removeprefix(settings.SITE_URL)
    shown = browser.get(link).context["filing"]
    ids = [entry.draft.dispute.pk for entry in shown.entries]
    browser.post(link, {"dispute": ids, "digest": shown.digest, "attest": "on", "secret": PASSWORD})
    filed = officer.get(DISPUTE)
    assert (filed["status"], filed["claimed_amount"]) == ("not_started", PAID)


def test_sending_an_event_again_changes_only_what_differs(analyst, claimant, slides):
    analyst.post(
        "submissions",
        EVENT | {"claims": [{"resource": "PEAKER_1", "operating_day": DAY, "note": "N"}]},
        expect=201,
    )
    slides.file(claimant, list(Dispute.objects.all()))
    again = analyst.post(
        "submissions", EVENT | {"claims": [{"resource": "PEAKER_1", "operating_day": DAY}]}, expect=201
    )
    assert (again["changes"]["deals"]["unchanged"], again["signing_url"], DealVersion.objects.count()) == (
        2,
        None,
        2,
    )

    fixed = analyst.post("submissions", {"deals": [deal(price="401")]}, expect=201)
    assert (fixed["changes"]["deals"]["changed"], fixed["to_sign"]) == (1, [f"QGEN:{DAY}"])
    assert analyst.get(f"{DISPUTE}/filing")["deals"][0]["price"] == "400"


FAULTY = {
    "deals": [
        *EVENT["deals"],
        deal("A", price="costly"),
        deal("B", resource="NOBODYS"),
        None,
        deal("C", unit="gal"),
    ],
    "claims": [
        {"resource": "PEAKER_1", "operating_day": "2021-09-20"},
        {"resource": "PEAKER_1", "operating_day": DAY, "afc": 5},
        {"operating_day": DAY, "stated_amount": "1.001"},
    ],
}
FAULTS = {
    *("/deals/2/price", "/deals/3/shares/0/resource", "/deals/4", "/deals/5/heat_content"),
    *("/claims/0/operating_day", "/claims/1/afc", "/claims/2/resource", "/claims/2/stated_amount"),
}


def test_a_dry_run_points_to_every_fault_and_estimates_the_rest(analyst):
    checked = analyst.post("submissions", FAULTY | {"dry_run": True})
    assert (checked["state"], set(places(checked["faults"]))) == ("refused", FAULTS)
    assert checked["estimate"]["amount"] == PAID


def test_one_fault_saves_nothing(analyst):
    assert set(places(analyst.post("submissions", FAULTY, expect=422)["errors"])) == FAULTS
    assert nothing_is_saved()


def test_a_repeated_reference_is_a_fault_of_the_item(analyst):
    refused = analyst.post("submissions", {"deals": [deal(), deal(price="1")]}, expect=422)
    assert places(refused["errors"]) == ["/deals/0/reference"]


def test_only_listed_drafts_no_other_line(analyst):
    saved = analyst.post("submissions", EVENT | {"only_listed": True}, expect=201)
    assert (saved["estimate"]["amount"], saved["to_sign"], Deal.objects.count()) == (None, [], 2)
    assert analyst.post("submissions", {}, expect=201)["estimate"]["amount"] == PAID


def test_the_files_of_a_case_and_their_evidence_go_in_one_request(analyst):
    files = [file("fuel.csv", FUEL), file("notes.csv", "a,b\n1,2\n")]
    saved = analyst.post(
        "submissions", form={"files": files, "evidence": [file("FUEL-2.pdf", "x")]}, expect=201
    )
    assert (saved["estimate"]["amount"], [each["file"] for each in saved["warnings"]]) == (
        PAID,
        ["notes.csv"],
    )
    assert analyst.get("evidence")["results"][0]["deals"] == ["FUEL-2"]


def test_a_fault_in_a_file_names_its_row(analyst):
    bad = FUEL + f"X,PEAKER_1,{DAY} 16:00,{DAY} 17:00,lots,1\nY,NOBODYS,{DAY} 16:00,{DAY} 17:00,1,1\n"
    checked = analyst.post("submissions", form={"files": [file("f.csv", bad)], "dry_run": "true"})
    assert [(f["file"], f["row"], f["column"]) for f in checked["faults"]] == [
        ("f.csv", 4, "quantity"),
        ("f.csv", 5, "resource"),
    ]
    assert checked["estimate"]["amount"] == PAID
    analyst.post(
        "submissions", form={"files": [file("f.csv", bad)], "evidence": [file("e", "x")]}, expect=422
    )
    analyst.post("submissions", form={"files": [file("notes.csv", "a,b\n1,2\n")]}, expect=422)
    assert nothing_is_saved()


def submitted(analyst, *texts, expect):
    files = [file(f"{name}.csv", text) for name, text in zip("abc", texts, strict=False)]
    return analyst.post("submissions", form={"files": files}, expect=expect)


def test_a_desks_book_that_raises_no_question_is_saved_and_reconciled(analyst):
    day, plants = date.fromisoformat(str(DAY)), f"plant,resource\n{PLANT},PEAKER_1"
    told = submitted(analyst, ice_report(day), plants, index_prices(day), expect=201)["reconciliation"]
    assert (told["rows"], told["rows_read"], [each["row"] for each in told["left_out"]]) == (4, 3, [4])
    assert told["fuel"][0] == {
        "plant": PLANT.upper(),
        "gas_day": str(DAY),
        "mmbtu": "16000",
        "amount": "5400000.00",
        "average_price": "337.5",
    }


def test_a_books_questions_are_its_only_faults(analyst):
    plant, index = sorted(
        submitted(analyst, ice_report(date.fromisoformat(str(DAY))), expect=422)["errors"],
        key=lambda each: PLANT not in each["detail"],
    )
    assert (PLANT in plant["detail"], HUB.upper() in index["detail"].upper(), plant["row"]) == (True, True, 2)
    assert nothing_is_saved()


def test_a_dry_run_keeps_none_of_the_plants_and_prices_that_come_with_it(analyst, claimant):
    day = date.fromisoformat(str(DAY))
    texts = {
        "a.csv": ice_report(day),
        "b.csv": f"plant,resource\n{PLANT},PEAKER_1",
        "c.csv": index_prices(day),
    }
    files = [file(*each) for each in texts.items()]
    assert analyst.post("submissions", form={"files": files, "dry_run": "true"})["state"] == "checked"
    assert (claimant.plant_units.count(), claimant.gas_prices.count()) == (0, 0)


def test_a_file_of_many_qses_is_refused_unless_only_its_own_rows_are_asked_for(analyst):
    mixed = FUEL + f"THEIRS,NOBODYS,{DAY} 16:00,{DAY} 17:00,1,1\n"
    analyst.post("submissions", form={"files": [file("f.csv", mixed)]}, expect=422)

    saved = analyst.post(
        "submissions", form={"files": [file("f.csv", mixed)], "own_only": "true"}, expect=201
    )

    assert (saved["estimate"]["amount"], analyst.ids("deals")) == (PAID, ["FUEL-1", "FUEL-2"])
    (skipped,) = saved["warnings"]
    assert (skipped["value"], "skipped" in skipped["detail"]) == ("NOBODYS", True)


def test_the_audit_trail_names_the_token_of_a_request_and_of_its_job(slides, claimant, analyst):
    analyst.post("deals", deal("NOW"), expect=201)
    later(analyst, EVENT)
    worker.drain()
    cancel_deal(Deal.objects.get(reference="NOW").pk, by=slides.cast(Role.QSE_ANALYST, claimant))

    saves = AuditEntry.objects.filter(action="saved deals of").order_by("id")
    named = f"Test, ending {analyst.secret[-4:]}"
    assert [entry.details.get("token") for entry in saves] == [named, named, None]


def later(api, body):
    begun = api.call("POST", "submissions", body, prefer="respond-async", expect=202)
    assert (begun.json()["state"], begun.json()["finished"]) == ("pending", False)
    return begun["Location"].removeprefix("/api/v1/")


def test_a_job_finds_the_same_faults(analyst):
    path = later(analyst, FAULTY | {"deals": [*FAULTY["deals"], deal("D") | {"a/b": 1}]})
    worker.drain()
    done = analyst.get(path)
    assert (done["state"], set(places(done["faults"]))) == ("refused", {*FAULTS, "/deals/6/a~1b"})
    assert nothing_is_saved()


def test_a_job_that_dies_after_saving_does_not_save_again(analyst, monkeypatch):
    path = later(analyst, EVENT)
    with monkeypatch.context() as dying:
        dying.setattr(submitting, "unsigned_drafts", lambda qse: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            submitting.take(Submission.objects.get())
    analyst.put("deals/FUEL-2", deal("FUEL-2", "100", "250", supplier="Entered since"))
    worker.drain()
    done = analyst.get(path)
    assert (done["state"], done["changes"]["deals"]["added"], done["estimate"]["amount"]) == (
        "saved",
        2,
        PAID,
    )
    assert analyst.get("deals/FUEL-2")["supplier"] == "Entered since"


def test_revoking_a_token_stops_its_waiting_job(analyst, officer):
    path = later(analyst, EVENT)
    revoke_token(analyst.token.pk, by=analyst.token.owner)
    worker.drain()
    done = officer.get(path)
    assert done["state"] == "failed"
    assert "revoked" in done["faults"][0]["detail"]
    assert nothing_is_saved()


def test_a_late_event_is_drafted_with_a_warning(analyst):
    with morning_of(date(2021, 11, 20)):  # the 61st day after the Initial Statement
        saved = analyst.post("submissions", EVENT, expect=201)
    (warning,) = saved["warnings"]
    assert (saved["estimate"]["amount"], "is late" in warning["detail"]) == (PAID, True)


def test_a_qses_own_data_stands_in_until_ercots_arrives(db):
    market = loaded(replace(case_named("slides-1"), prices=[]))
    api = Api(market.cast(Role.QSE_ANALYST, Qse.objects.get(code="QGEN")))
    assert api.post("submissions", EVENT, expect=201)["estimate"]["amount"] is None
    api.post("estimate/own-data", form={"prices": [file("p.csv", FUEL)]}, expect=422)
    own = file("p.csv", (CASES / "slides-1" / "prices.csv").read_text())
    assert api.post("estimate/own-data", form={"prices": [own]}) == {
        "prices": 4,
        "generation": 0,
        "warnings": [],
    }
    (line,) = api.get("estimate")["days"][0]["lines"]
    assert (line["amount"], line["basis"]) == (PAID, "private")
