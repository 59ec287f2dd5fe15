"""A list's cursor pages through it, and later gives what has changed."""

import threading

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from accounts.roles import Role
from disputes.responses.operations import correspondence
from disputes.review.operations import assignment
from invoicing.payments.operations.cash import record_receipts
from invoicing.payments.receipts import ReceiptRow
from market.models import MarketNotice, Publication
from market.notices.queries import notices
from tests.api.support import DAY, DISPUTE, Api, deal
from tests.support.visitor import file


class Follower:
    def __init__(self, api, path):
        self.api, self.path, self.cursor = api, f"{path}{'&' if '?' in path else '?'}", ""

    def page(self):
        page = self.api.get(f"{self.path}cursor={self.cursor}")
        self.cursor, self.has_more = page["cursor"], page["has_more"]
        return [each["id"] for each in page["results"]], page["removed"]


NOTHING = ([], [])


def enter(api, *references, **terms):
    api.post("submissions", {"deals": [deal(each, **terms) for each in references]}, expect=201)


def test_what_changes_during_paging_comes_at_the_end(analyst):
    enter(analyst, *"ABCDE")
    deals = Follower(analyst, "deals?limit=2")
    assert deals.page() == (["A", "B"], [])
    enter(analyst, "A", "C", "F", price="1")
    pages = [(deals.page()[0], deals.has_more) for _ in range(4)]
    assert pages == [(["D", "E"], True), (["A", "C"], True), (["F"], False), ([], False)]


def test_an_old_cursor_still_gives_all_that_changed_since(analyst):
    enter(analyst, "A", "B")
    deals = Follower(analyst, "deals")
    deals.page()
    kept = deals.cursor
    analyst.post("evidence", form={"files": [file("x", "x")], "deals": ["B"]}, expect=201)
    assert (deals.page(), deals.page()) == ((["B"], []), NOTHING)
    deals.cursor, deals.api = kept, Api(analyst.token.owner)
    assert deals.page() == (["B"], [])


def test_what_leaves_the_filter_or_is_discarded_is_told(analyst):
    enter(analyst, "A", provisional=True)
    enter(analyst, "B")
    deals, disputes = Follower(analyst, "deals?provisional=true"), Follower(analyst, "disputes")
    assert (deals.page(), disputes.page()) == ((["A"], []), ([f"QGEN:{DAY}"], []))
    enter(analyst, "A")
    analyst.call("DELETE", f"{DISPUTE}/draft", if_match="*", expect=204)
    assert (deals.page(), disputes.page()) == (([], ["A"]), ([], [f"QGEN:{DAY}"]))
    assert (disputes.page(), Follower(analyst, "disputes").page()) == (NOTHING, NOTHING)


def test_a_cursor_that_would_miss_things_is_refused(analyst, officer):
    cursor = analyst.get("deals")["cursor"]
    for api, path in ((officer, "deals?"), (analyst, "evidence?"), (analyst, "deals?kind=purchase&")):
        assert api.get(f"{path}cursor={cursor}", expect=422)["type"].endswith(":bad-cursor")


def test_each_side_learns_of_a_step_and_nothing_of_the_others_private_work(slides, analyst, filed):
    reviewer, moved = slides.cast(Role.REVIEWER), ([f"QGEN:{DAY}"], [])
    sides = [Follower(analyst, "disputes"), Follower(Api(reviewer), "disputes")]

    def news():
        return [side.page() for side in sides]

    assignment.start_review(filed.pk, by=reviewer)
    assert news() == [moved, moved]
    correspondence.add_note(filed.pk, text="Hmm.", by=reviewer)
    assert news() == [NOTHING, moved]
    analyst.put(f"{DISPUTE}/draft", {"claims": [{"resource": "PEAKER_1", "note": "Unsigned."}]})
    assert news() == [moved, NOTHING]
    correspondence.request_information(filed.pk, question="Why?", by=reviewer)
    assert news() == [moved, moved]


def test_a_payment_brings_its_invoice_again_and_moves_no_other_qses_cursor(slides, analyst, issued):
    invoice = issued.invoices.get(qse__code="QLONG")
    payer = Follower(Api(slides.cast(Role.QSE_FINANCE, invoice.qse)), "invoices")
    other = Follower(analyst, "invoices")
    payer.page(), other.page()
    before = other.cursor
    record_receipts([ReceiptRow(invoice.number, 100, issued.at.date(), "W-1")], by=slides.cast(Role.FINANCE))
    assert (payer.page(), other.page(), other.cursor) == (([invoice.reference], []), NOTHING, before)
    assert payer.api.get(f"invoices/{invoice.reference}")["outstanding"] == "52060.44"


@pytest.mark.postgresql_only
def test_a_transaction_that_commits_after_a_later_one_is_not_missed(transactional_db, cast):
    api, written, read = Api(cast(Role.AUDITOR)), threading.Event(), threading.Event()

    def publish(subject):
        at = api.token.made_at
        Publication.objects.create(
            notice=MarketNotice.objects.create(subject=subject, sequence=1, dated=at), at=at
        )

    def slowly():
        with transaction.atomic():
            publish("EARLY")
            written.set()
            read.wait()
        connection.close()

    writer, feed = threading.Thread(target=slowly), Follower(api, "notices")
    writer.start()
    try:
        written.wait()
        publish("LATE")
        assert feed.page() == (["LATE-01"], [])
    finally:
        read.set()
        writer.join()
    assert list(notices().order_by("id").values_list("subject", flat=True)) == ["EARLY", "LATE"]
    assert feed.page() == (["EARLY-01"], [])


def test_more_rows_cost_no_more_queries(slides, claimant, analyst, filed):
    def counts():
        found = []
        for path in (
            "deals",
            "evidence",
            "disputes",
            "estimate",
            DISPUTE,
            f"{DISPUTE}/filing",
            f"{DISPUTE}/draft",
        ):
            analyst.get(path)
            with CaptureQueriesContext(connection) as queries:
                analyst.get(path)
            found.append(len(queries))
        return found

    few, references = counts(), [f"GAS-{number}" for number in range(12)]
    enter(analyst, *references)
    analyst.post(
        f"{DISPUTE}/messages", form={"text": "Invoices.", "files": [file(each, each) for each in references]}
    )
    slides.file(claimant, [filed])
    assert counts() == few
