"""The pages of runs, invoices and notices, off the happy path."""

import csv
from datetime import date, datetime

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts import clock
from accounts.roles import Role
from invoicing.invoices.queries.disputed import why_not_open
from invoicing.invoices.tasks import send_reminders
from invoicing.models import Invoice, Issue
from invoicing.runs.operations.issuing import issue_run
from invoicing.runs.operations.runs import approve_run
from invoicing.runs.tasks import look_for_changes
from jobs.models import Job, Mail
from jobs.worker import drain
from market.costs.operations import set_costs
from market.registers.operations import saving
from market.series.operations import import_series
from settlement.rules.intervals import CENTRAL
from settlement.rules.rows import QseRow
from tests.invoicing.support import as_shown, load_again
from tests.support.market import signed_in
from tests.support.visitor import page_for, words

pytestmark = pytest.mark.usefixtures("plain_pdfs")


@pytest.fixture
def approved(slides, granted):
    return approve_run(slides.run().pk, by=slides.cast(Role.APPROVER))


def test_invoices_are_found_by_number_name_notice_direction_and_date(slides, issued):
    def listed(**query):
        response = signed_in(slides.cast(Role.FINANCE)).get(reverse("invoices:list"), query)
        return sorted(each.qse.code for each in response.context["table"].data)

    assert listed(words="mw-000002") == ["QLONG"]
    assert listed(words="retail") == ["QSHORT1", "QSHORT2"]
    assert len(listed(words=issued.notice.number)) == len(listed(day="2021-09-14")) == 4
    assert listed(direction="paid") == ["QGEN"]
    assert listed(day="2021-09-15") == listed(since="2021-09-21") == listed(until="2021-09-19") == []


def test_the_list_of_invoices_and_its_export_give_the_operating_days(slides, issued):
    client = signed_in(slides.cast(Role.FINANCE))
    assert "$182,215.00 To be paid out Sep 14, 2021" in words(client.get(reverse("invoices:list")))
    assert client.get(reverse("invoices:list"), {"export": "csv"}).text.count('"Sep 14, 2021"') == 4


def test_invoices_that_are_posted_late_can_be_disputed_for_ten_business_days_from_then(slides, approved):
    issue_run(approved.pk, by=slides.cast(Role.FINANCE))
    Job.objects.update(business_time=datetime(2021, 9, 23, 12, tzinfo=CENTRAL))  # when workers come back
    drain()
    invoice = Invoice.objects.get(qse__code="QSHORT1")
    assert invoice.issue.dispute_by == date(2021, 10, 4)
    assert why_not_open(invoice, None, date(2021, 10, 7)) == ""
    assert why_not_open(invoice, None, date(2021, 10, 8)).endswith("was Oct 7, 2021.")
    page = words(signed_in(slides.cast(Role.QSE_FINANCE, invoice.qse)).get(invoice.get_absolute_url()))
    assert "Last day to dispute it Oct 7, 2021 This invoice was posted after its date" in page
    for day, is_reminded in ((1, False), (4, True)):
        with clock.at(datetime(2021, 10, day, 12, tzinfo=CENTRAL)):
            send_reminders()
        assert Mail.objects.filter(subject__contains="Any dispute of").exists() == is_reminded


def test_what_a_correction_changes_is_calculated_before_a_page_asks(slides, issued, monkeypatch):
    load_again(slides, "generation", rtmg=1)
    look_for_changes()
    monkeypatch.delattr("invoicing.runs.frozen.freeze")
    assert "Meter readings of" in page_for(slides.cast(Role.SETTLEMENTS), "runs:start")


def test_odd_filters_and_every_sort_give_a_page(slides, issued):
    client, odd = signed_in(slides.cast(Role.FINANCE)), ["\x00", "9" * 40, "0001-01-01", "9999-12-31"]
    for url in (
        *map(reverse, ("runs:list", "invoices:list", "notices:list")),
        f"{issued.run.get_absolute_url()}qses/",
    ):
        for text in odd:
            query = dict.fromkeys(("words", "day", "since", "until", "state", "direction", "page"), text)
            assert client.get(url, query).status_code == 200
        for column in client.get(url).context["table"].columns:
            assert client.get(url, {"sort": f"-{column.name}", "export": "csv"}).status_code == 200


def test_a_refused_issue_keeps_what_was_typed_and_a_second_click_bills_nothing(slides, approved):
    finance, url = signed_in(slides.cast(Role.FINANCE)), reverse("runs:issue", args=[approved.pk])
    shown = finance.get(url)
    for day, cause in (
        ("0001-01-01", "has passed"),
        ("9999-12-31", "more than a year"),
        ("soon", "valid date"),
    ):
        refused = words(finance.post(url, as_shown(shown, due_day=day, long_description="Our own words.")))
        assert cause in refused
        assert "Our own words." in refused
    assert not Issue.objects.exists()

    later = as_shown(shown, due_day="2021-10-01", due_time="12:00", payout_day="2021-10-05")
    finance.post(url, later)

    assert "It was issued already, and only once." in words(finance.post(url, later, follow=True))
    assert Invoice.objects.count() == 4
    announced = "Payment is due by Oct 1, 2021 12:00 CDT. Payouts follow on Oct 5, 2021."
    assert Issue.objects.get().notice.long_description.endswith(announced)


def test_pressing_enter_in_the_notice_previews_it_and_does_not_issue(slides, approved):
    page = signed_in(slides.cast(Role.FINANCE)).get(reverse("runs:issue", args=[approved.pk])).text

    assert page.index('<button name="preview">') < page.index('<button class="primary">')


def test_a_stale_run_says_why_and_offers_no_issue(slides, approved):
    load_again(slides, "prices", price=2100)

    page = words(
        signed_in(slides.cast(Role.FINANCE)).get(reverse("runs:issue", args=[approved.pk]), follow=True)
    )

    assert "This run is stale" in page
    assert "Sep 14, 2021: Prices of PEAKER_RN were corrected" in page
    assert "Preview and issue" not in page


def test_a_run_shows_its_difference_from_the_run_before_and_a_payment_above_the_claim(slides, issued):
    load_again(slides, "generation", rtmg=0)
    slides.issue(slides.run())
    load_again(slides, "generation")
    set_costs([row._replace(rom=row.rom + 10) for row in slides.case.costs], by=slides.cast(Role.REVIEWER))

    page = page_for(slides.cast(Role.APPROVER), "runs:run", slides.run().pk)

    assert "$0.00 $183,615.00 $183,615.00 more Meter readings of PEAKER_1 were corrected" in page
    assert "The verifiable costs of PEAKER_1 changed." in page
    assert "1 line is paid $1,400.00 above the claim" in page


def test_anyone_may_read_a_notice_but_only_once_it_is_published(slides, approved):
    notice, anyone = issue_run(approved.pk, by=slides.cast(Role.FINANCE)).notice, Client()
    urls = [notice.get_absolute_url(), reverse("notices:pdf", args=[notice.pk])]
    assert [anyone.get(url).status_code for url in urls] == [404, 404]

    drain()

    assert [anyone.get(url).status_code for url in urls] == [200, 200]
    assert notice.number in words(anyone.get(reverse("notices:list"), {"words": notice.number.lower()}))


def test_no_page_makes_more_queries_for_more_qses_runs_and_invoices(slides, issued):
    def correct_and_count(price):
        load_again(slides, "prices", price=price)
        invoice = slides.issue(slides.run()).invoices.first()
        load_again(slides, "prices", price=price + 1)
        staff, finance = (signed_in(slides.cast(role)) for role in (Role.SETTLEMENTS, Role.FINANCE))
        counts = {"start": count(staff, reverse("runs:start"))}
        run = approve_run(slides.run().pk, by=slides.cast(Role.APPROVER))
        for route in ("runs:list", "invoices:list", "notices:list"):
            counts[route] = count(finance, reverse(route))
        for route in ("runs:run", "runs:qses", "runs:issue"):
            counts[route] = count(finance, reverse(route, args=[run.pk]))
        counts["invoice"] = count(finance, invoice.get_absolute_url())
        issue_run(run.pk, by=slides.cast(Role.FINANCE))
        drain()
        return counts

    def count(client, url):
        client.get(url)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(url).status_code == 200
        return len(queries)

    few, codes = correct_and_count(2010), [f"QMORE{number}" for number in range(6)]
    saving.save_qses([QseRow(code) for code in codes], by=slides.cast(Role.SETTLEMENTS))
    rows = [row._replace(qse=code) for code in codes for row in slides.case.load if row.qse == "QLONG"]
    import_series("load", rows, source="more.csv", by=slides.cast(Role.SETTLEMENTS))

    assert correct_and_count(2020) == few


def test_the_list_gives_the_payout_day_of_an_invoice_that_ercot_pays(slides, issued):
    export = signed_in(slides.cast(Role.FINANCE)).get(reverse("invoices:list"), {"export": "csv"})

    due = {row["Who pays"]: row["Due"] for row in csv.DictReader(export.text.splitlines())}

    assert due["ERCOT pays"] == issued.payout_day.isoformat() > due["The QSE pays"]
