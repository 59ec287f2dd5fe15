from dataclasses import replace

from disputes.claims.operations import drafting
from disputes.deals import operations as deals
from disputes.deals.queries import deal_book
from disputes.evidence import operations as evidence
from disputes.filing.signing import unsigned_drafts
from settlement.tables import Source
from tests.disputes.filing.storm import FIRST, HEADER, ONE_DEAL
from tests.support.forms import form_on
from tests.support.visitor import words

BATTERY = "resource,operating_day,afc\nBATTERY_1,2021-02-15,2500"


def discard(analyst, page):
    return form_on(page, "Discard the changes").send(analyst.client, follow=True)


def test_a_changed_price_is_shown_and_then_put_back_for_every_day_that_it_touches(desk, analyst):
    first, _ = desk.file()
    desk.save(ONE_DEAL.replace(",300", ",400"))
    assert analyst.url("discard_changes", first.pk) in analyst.get("dispute", first.pk).text

    page = analyst.get("discard_changes", first.pk)

    assert "G-100: price 400 → 300" in words(page)
    assert "D-000002, for Feb 16, 2021" in words(page)
    discard(analyst, page)
    assert (deal_book(desk.qse)["G-100"].price, unsigned_drafts(desk.qse)) == (300, [])


def test_changes_of_every_kind_are_discarded_together(desk, analyst):
    desk.save(f"{ONE_DEAL}\nG-200,PEAKER_1,2021-02-15,100,250")
    (signed,) = evidence.add_evidence(desk.qse, [Source("G-100.pdf", b"first")], by=desk.analyst)
    first, _ = desk.file(claims=BATTERY)
    deals.cancel_deal(desk.qse.deals.get(reference="G-200").pk, by=desk.analyst)
    desk.save(
        f"{HEADER}\nNEW,PEAKER_1,2021-02-15,5,900\nOTHER,PEAKER_2,2021-02-15,5,900",
        claims="resource,operating_day,stated_amount,note\nPEAKER_1,2021-02-15,5,Hm\nPEAKER_2,2021-02-15,,",
    )
    drafting.remove_line(desk.qse, "BATTERY_1", FIRST, by=desk.analyst)
    evidence.unlink_evidence(desk.qse, signed.links.get().pk, by=desk.analyst)
    evidence.add_evidence(desk.qse, [Source("late.pdf", b"second")], disputes=[first], by=desk.analyst)
    analyst.post("details", first.pk, contact_name="Desk", contact_email="desk@qgen.example", reasons="Cold.")

    discard(analyst, analyst.get("discard_changes", first.pk))

    assert unsigned_drafts(desk.qse) == []
    assert [name for name, terms in sorted(deal_book(desk.qse).items()) if terms.cancelled] == ["NEW"]


def test_a_deal_that_was_moved_onto_the_day_is_moved_back_and_not_canceled(desk, analyst):
    first, _ = desk.file()
    desk.save(f"{HEADER}\nLATER,PEAKER_1,2021-02-17,5,900")
    before = deal_book(desk.qse)["LATER"]
    deals.save_deals(desk.qse, [replace(before, window=deal_book(desk.qse)["G-100"].window)], by=desk.analyst)

    page = analyst.get("discard_changes", first.pk)

    assert "also count on Feb 17, 2021" in words(page)
    discard(analyst, page)
    assert deal_book(desk.qse)["LATER"] == before


def test_a_change_that_the_page_did_not_show_is_not_discarded(desk, analyst):
    first, _ = desk.file(claims=BATTERY)
    desk.save(ONE_DEAL.replace(",300", ",400"))
    page = analyst.get("discard_changes", first.pk)
    desk.save(claims=BATTERY.replace("2500", "2600"))

    assert "was $2,500.00, and is now $2,600.00" in words(discard(analyst, page))
    assert first.claims.get(resource="BATTERY_1").afc == 2600
