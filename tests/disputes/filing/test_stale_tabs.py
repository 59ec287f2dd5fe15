"""A page that was opened before a colleague's change neither undoes it nor confirms it unseen."""

from disputes.deals import operations as deals
from disputes.deals.queries import deal_book
from disputes.models import Claim
from disputes.workflow import Stage
from tests.disputes.filing.storm import FIRST, HEADER, ONE_DEAL
from tests.support.forms import form_on
from tests.support.visitor import file, words

RECORDS = "resource,operating_day,mwh,price,efficiency_pct\nBATTERY_1,2021-02-15,100,2000,80"


def press(visitor, page, button, **typed):
    return form_on(page, button).send(visitor.client, follow=True, **typed)


def two_edits(analyst, officer, page, button, mine, theirs):
    """The analyst's is sent from a stale tab, and then once more."""
    stale = analyst.get(*page)
    press(officer, officer.get(*page), button, **theirs)
    again = press(analyst, stale, button, **mine)
    assert "saved elsewhere" in words(again)
    press(analyst, again, button)


def test_two_edits_of_a_deal_are_both_kept(desk, analyst, officer):
    desk.save(ONE_DEAL)
    page = ("change_deal", desk.qse.deals.get().pk)
    two_edits(analyst, officer, page, "Save the deal", {"supplier": "Gulf Gas"}, {"price": "400"})
    terms = deal_book(desk.qse)["G-100"]
    assert (terms.supplier, terms.price) == ("Gulf Gas", 400)


def test_two_edits_of_a_line_are_both_kept(desk, analyst, officer):
    desk.save(charging=RECORDS)
    two_edits(analyst, officer, ("line", FIRST, "BATTERY_1"), "Save the line", {"note": "Cold"}, {"afc": "9"})
    assert Claim.objects.values_list("note", "afc").get() == ("Cold", 9)


def test_two_edits_of_the_contact_and_reasons_are_both_kept(desk, analyst, officer):
    desk.save(charging=RECORDS)
    page = ("details", desk.disputes()[0].pk)
    two_edits(analyst, officer, page, "Save", {"contact_name": "Gas desk"}, {"reasons": "Cold."})
    assert desk.qse.disputes.values_list("contact_name", "reasons").get() == ("Gas desk", "Cold.")


def test_two_edits_of_the_plant_owners_are_both_kept(desk, analyst, officer):
    two_edits(analyst, officer, ["invoices:owners"], "Save", {"PEAKER_1": "North"}, {"PEAKER_2": "South"})
    assert sorted(desk.qse.ownerships.values_list("owner", flat=True)) == ["North", "South"]


def test_drafting_from_a_stale_estimate_keeps_a_colleagues_choice_of_spread(desk, analyst, officer):
    desk.save(f"{ONE_DEAL}\nG-200,PEAKER_2,2021-02-15,9600,300")
    stale = analyst.get("estimate")
    officer.post("spreads", spread_PEAKER_1="output")
    again = press(analyst, stale, "Draft", spread_PEAKER_2="output")
    assert "Spread of PEAKER_1: was even, and is now output" in words(again)
    press(analyst, again, "Save")
    assert [terms.shares[0].spread for terms in deal_book(desk.qse).values()] == ["output", "output"]


def test_charging_records_that_were_never_shown_are_not_removed(desk, analyst):
    desk.save(charging=RECORDS)
    stale = analyst.get("charging", FIRST, "BATTERY_1")
    desk.save(charging=f"{RECORDS}\nBATTERY_1,2021-02-15,100,3000,80")
    again = press(analyst, stale, "Remove the records")
    assert len(Claim.objects.get().charging) == 2
    press(analyst, again, "Remove the records")
    assert Claim.objects.get().charging == []


def test_a_grant_that_the_page_did_not_show_is_not_withdrawn(desk, officer):
    first, _ = desk.file()
    stale = officer.get("withdraw", first.pk)
    desk.market.grant(first)
    again = press(officer, stale, "Withdraw", reason="Too small to pursue.")
    assert "Granted: was not there, and is now $160,504.00" in words(again)
    assert desk.disputes()[0].stage == Stage.GRANTED
    press(officer, again, "Withdraw")
    assert desk.disputes()[0].stage == Stage.WITHDRAWN


def test_a_draft_that_has_gained_a_line_is_not_discarded_unseen(desk, analyst):
    desk.save(ONE_DEAL)
    stale = analyst.get("discard", desk.draft()[0].pk)
    desk.save(charging=RECORDS)
    again = press(analyst, stale, "Discard")
    assert "was PEAKER_1, and is now BATTERY_1, PEAKER_1" in words(again)
    press(analyst, again, "Discard")
    assert len(desk.disputes()) == 1


def test_a_deal_that_has_changed_is_not_canceled_unseen(desk, analyst):
    desk.save(ONE_DEAL)
    stale = analyst.get("cancel_deal", desk.qse.deals.get().pk)
    desk.save(ONE_DEAL.replace(",300", ",400"))
    again = press(analyst, stale, "Cancel the deal")
    assert not deal_book(desk.qse)["G-100"].cancelled
    press(analyst, again, "Cancel the deal")
    assert deal_book(desk.qse)["G-100"].cancelled


def test_a_canceled_deal_is_brought_back_with_its_shares(desk, analyst):
    desk.save(f"{HEADER}\nG-100,PEAKER_1,2021-02-15,6000,300\nG-100,PEAKER_2,2021-02-15,3600,300")
    before, deal = deal_book(desk.qse), desk.qse.deals.get()
    deals.cancel_deal(deal.pk, by=desk.analyst)
    press(analyst, analyst.get("change_deal", deal.pk), "Save the deal")
    assert deal_book(desk.qse) == before


def test_a_file_for_every_deal_without_evidence_is_not_tied_to_one_that_came_since(desk, analyst):
    desk.save(f"{ONE_DEAL}\nG-200,PEAKER_2,2021-02-15,9600,300")
    stale = analyst.get("evidence")
    desk.save(f"{HEADER}\nG-300,PEAKER_2,2021-02-16,9600,300")
    again = press(analyst, stale, "Add the files", evidence=file("month.pdf", "%PDF"), every_bare_deal="on")
    assert "Deal G-300: was not there, and is now without evidence" in words(again)
    assert "Added 1 file" in words(press(analyst, stale, "Add the files", evidence=file("G-100.pdf", "%PDF")))
