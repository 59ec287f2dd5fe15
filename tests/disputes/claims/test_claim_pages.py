from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.models import Qse
from accounts.roles import Role
from disputes.models import Claim, Deal, Dispute, Signature, Upload
from disputes.review.operations import admission
from disputes.workflow import Stage
from settlement.rules.rows import RuleSet
from settlement.tables import TABLES, table_csv
from tests.disputes.filing.storm import FIRST, HEADER, ONE_DEAL, SECOND, THIRD, Desk, storm_case
from tests.support.market import PASSWORD, in_time_for
from tests.support.visitor import Visitor, file, words


def sign(officer, secret=PASSWORD, **query):
    return officer.submit(officer.get("sign", **query), attest="on", secret=secret)


def home(visitor):
    """Its to-dos."""
    return words(visitor.client.get("/")).partition("What to do next")[2]


def test_the_home_page_and_the_start_page_follow_the_work(desk, analyst, officer):
    assert "Claim operating losses" in home(analyst)
    assert "Apr 23, 2021" in home(analyst)
    desk.save(ONE_DEAL)
    assert "draft the disputes" in home(analyst)
    assert "PEAKER_1 No evidence No evidence No fuel" in words(analyst.get("start"))
    assert "e-mailed to QSE officer" in words(analyst.post("estimate"))
    assert "Sign and file" in home(officer)
    assert "Receipt R-000001" in words(sign(officer))
    assert "Feb 15" not in home(officer)


def test_a_day_that_can_no_longer_be_amended_asks_for_nothing(desk, analyst):
    desk.save(ONE_DEAL)
    for dispute in desk.file():
        assert "1 deal has no evidence" in words(analyst.get("start"))
        Dispute.objects.filter(pk=dispute.pk).update(stage=Stage.CLOSED)
    page = words(analyst.get("start"))
    assert "PEAKER_1 Closed Closed No fuel" in page
    assert "no evidence" not in page.lower()


def test_the_estimate_says_why_a_line_is_zero_and_asks_once_about_the_spread(desk, analyst):
    desk.save(ONE_DEAL)
    page = words(analyst.get("estimate"))
    assert "None of its fuel falls in the hours when it generated. Feb 16, 2021: PEAKER_1" in page
    assert "PEAKER_1 evenly: $160,504.00 PEAKER_1 by output: $401,260.00" in page
    page = words(analyst.post("spreads", spread_PEAKER_1="output"))
    assert "ERCOT would pay you $401,260.00" in page
    assert "evenly" not in page
    assert analyst.post("spreads", spread_RIVAL_1="output").status_code == 409


def test_a_reviewers_questions_are_shown_before_anything_is_drafted(desk, analyst):
    desk.save(f"{HEADER},provisional\nG-100,PEAKER_1,2021-02-15,96000,300,Y")
    page = words(analyst.get("questions"))
    for expected in ("No evidence", "More fuel than the unit could burn", "Provisional: G-100"):
        assert expected in page
    assert not Claim.objects.exists()


def test_storage_costs_that_can_no_longer_change_are_shown_with_nothing_to_save(desk, analyst):
    analyst.post("costs", afc_all="2,500")
    assert "Save the costs" in words(analyst.get("costs"))
    desk.file()
    Dispute.objects.update(stage=Stage.CLOSED)
    page = words(analyst.get("costs"))
    assert "Feb 15, 2021 2,500.00 — D-000001 can no longer be amended" in page
    assert ("Save the costs" in page, "For all blank days" in page) == (False, False)


def test_a_batterys_evidence_goes_in_with_its_costs_and_is_filed_on_each_claimed_day(desk, analyst):
    refused = analyst.post("costs", evidence=file("charging.pdf", "one"))
    assert list(refused.context["form"].errors) == ["evidence"]

    costs = {f"afc_{SECOND}": "2600", f"afc_{THIRD}": "2700"}
    page = analyst.post("costs", evidence=file("charging.pdf", "one"), **costs)

    assert [each.document.name for each in page.context["files"]] == ["charging.pdf"]
    desk.sign()
    assert {each.day: len(each.filed.content["evidence"]) for each in desk.disputes()} == {
        SECOND: 1,
        THIRD: 1,
    }


def test_storage_costs_are_typed_by_day_or_calculated_from_records(desk, analyst):
    analyst.post("costs", afc_all="2,500", **{f"afc_{SECOND}": "2600"})
    page = analyst.post(
        "charging", THIRD, "BATTERY_1", pasted="MWh\tPrice\n100\t2,000\n100\t3,000", efficiency_pct="80%"
    )
    assert "$3,125.00" in words(page)
    assert list(Claim.objects.order_by("dispute__operating_day").values_list("afc", flat=True)) == [
        2500,
        2600,
        3125,
    ]
    assert "from 10 to 100" in words(
        analyst.post("charging", THIRD, "BATTERY_1", pasted="mwh,price\n1,1", efficiency_pct="0.8")
    )
    desk.sign()
    assert len(desk.disputes()[2].filed.lines.get().charging) == 2


def test_a_generator_has_an_ivc_only_under_nprr1216(db):
    with in_time_for(FIRST):
        desk = Desk(storm_case(days=1, rules=RuleSet.NPRR1216))
        desk.save(ONE_DEAL)
        page = Visitor(desk.analyst, desk.qse).post("line", FIRST, "PEAKER_1", om_rate="10")
    assert "ERCOT would pay you $161,600.00" in words(page)  # 160 MWh × ($3,000 + $10 − $2,000)


def test_before_ercots_data_is_in_a_qse_estimates_from_its_own(db):
    case = storm_case(days=1)
    with in_time_for(FIRST):
        desk = Desk(replace(case, prices=[], generation=[]))
        desk.save(ONE_DEAL)
        analyst = Visitor(desk.analyst, desk.qse)
        assert "market data is not all in yet" in words(analyst.get("estimate"))

        def load(meters):
            prices = file("prices.csv", table_csv(TABLES["prices"], case.prices))
            return words(
                analyst.post(
                    "own_data",
                    prices=prices,
                    generation=file("g.csv", table_csv(TABLES["generation"], meters)),
                )
            )

        assert "not one of Prairie Generation's" in load(case.generation)
        assert "ERCOT would pay you $160,504.00" in load(
            [row for row in case.generation if row.resource == "PEAKER_1"]
        )
        assert desk.file()[0].filed.lines.get().basis == "private"


def test_signing_needs_an_officer_and_their_password(desk, analyst, officer):
    desk.save(ONE_DEAL)
    desk.draft()
    assert analyst.submit(officer.get("sign"), attest="on", secret=PASSWORD).status_code == 403
    assert "not your password" in words(sign(officer, "a guess"))
    assert not Signature.objects.exists()


def test_an_absurd_price_cannot_be_signed(desk, officer):
    desk.save(ONE_DEAL.replace(",300", f",{'9' * 15}"))
    assert "too large to be right" in words(officer.post("estimate"))


def test_a_dispute_is_amended_withdrawn_and_filed_again(desk, analyst, officer):
    first, _ = desk.file()
    analyst.post("line", FIRST, "PEAKER_1", stated_cents="170,000", note="The meter is wrong.")
    assert "Changes that are not signed yet" in words(analyst.get("dispute", first.pk))
    sign(officer)
    assert "As filed (revision 2)" in words(analyst.get("dispute", first.pk))
    assert analyst.post("withdraw", first.pk, reason="No.").status_code == 403
    assert "To file it again" in words(officer.post("withdraw", first.pk, reason="Filed too soon."))
    assert "$170,000.00" in words(sign(officer, dispute=first.pk))
    assert desk.disputes()[0].stage == Stage.NOT_STARTED


def test_a_rejected_dispute_shows_why_and_is_completed(desk, analyst, officer):
    first, _ = desk.file()
    admission.reject(first.pk, reason="No invoice is attached.", by=desk.cast(Role.REVIEWER))
    assert "Complete dispute D-000001" in home(analyst)
    assert "was rejected No invoice is attached." in words(analyst.get("dispute", first.pk))
    analyst.post("evidence", evidence=file("G-100.pdf", "%PDF"))
    sign(officer)
    assert [(each.stage, each.filed.exhibits.count()) for each in desk.disputes()] == [
        (Stage.NOT_STARTED, 1)
    ] * 2


def test_a_draft_is_described_and_discarded_but_a_filed_dispute_keeps_a_line(desk, analyst):
    desk.save(ONE_DEAL)
    first, second = desk.draft()
    details = {"contact_name": "Gas desk", "contact_email": "gas@qgen.example", "reasons": "Storm."}
    assert "Gas desk" in words(analyst.post("details", first.pk, **details))
    analyst.post("discard", second.pk)
    desk.sign()
    assert [each.filed.content["reasons"] for each in desk.disputes()] == ["Storm."]
    assert "withdraw the dispute instead" in words(analyst.post("remove_line", FIRST, "PEAKER_1"), 409)


def pages_of(desk):
    deal, dispute, evidence = Deal.objects.first(), desk.disputes()[0], desk.qse.evidence.first()
    return [
        *[(route, deal.pk) for route in ("deal", "change_deal", "cancel_deal")],
        *[(route, dispute.pk) for route in ("dispute", "details", "withdraw")],
        *[(route, Upload.objects.last().pk) for route in ("dry_run", "columns")],
        ("receipt", dispute.filed.signature_id),
        ("file", evidence.pk),
        ("line", FIRST, "PEAKER_1"),
        ("charging", FIRST, "BATTERY_1"),
    ]


def fill(desk, visitor, deals):
    rows = [f"G-{n}00,PEAKER_{n % 2 + 1},2021-02-{15 + n % 3},{n + 1},300" for n in range(deals)]
    fuel = "\n".join([HEADER, *rows])
    desk.save(fuel)
    visitor.post("evidence", evidence=[file(f"G-{n}00.pdf", str(n)) for n in range(deals)])
    desk.file(fuel)
    desk.save(fuel.replace(",300", ",301"))
    visitor.post("upload", pasted=fuel)


def test_another_qse_finds_nothing_under_either_address(desk, officer):
    fill(desk, officer, 1)
    rival = desk.cast(Role.QSE_OFFICER, desk.rival)
    for visitor in (Visitor(rival, desk.qse), Visitor(rival, desk.rival)):
        assert {visitor.get(*page).status_code for page in pages_of(desk)} == {404}


def test_no_page_makes_more_queries_for_more_deals(desk, officer):
    lists = (
        "start",
        "deals",
        "new_deal",
        "evidence",
        "estimate",
        "spreads",
        "questions",
        "costs",
        "sign",
        "disputes",
    )

    def counts():
        found = {}
        for page in [*pages_of(desk), *zip(lists), ("invoices:owners",)]:
            with CaptureQueriesContext(connection) as queries:
                assert officer.get(*page).status_code == 200
            found[page[0]] = len(queries)
        return found

    fill(desk, officer, 2)
    few = counts()
    fill(desk, officer, 12)
    assert {route: count for route, count in counts().items() if count > few[route]} == {}


@pytest.mark.parametrize("route", ["start", "estimate", "costs", "spreads", "questions", "sign", "template"])
def test_pages_open_before_any_period_is_declared(cast, route):
    qse = Qse.objects.create(code="QNEW")
    assert Visitor(cast(Role.QSE_ANALYST, qse), qse).get(route, **{"from": "nonsense"}).status_code == 200
