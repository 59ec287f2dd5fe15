"""The page that sets ERCOT's invoices beside the claim."""

from datetime import date

import pytest

from accounts.roles import Role
from disputes.bills.comparison import Row, compare
from disputes.bills.operations import load_bill
from invoicing.invoices.files import invoice_xml as our_invoice_xml
from invoicing.models import Invoice
from market.series.operations import import_series
from settlement.rules.intervals import day_of
from settlement.rules.money import Exact
from settlement.tables import Source
from tests.disputes.bills.invoices import invoice_xml
from tests.disputes.filing.storm import FIRST, ONE_DEAL, ONE_DEAL_CENTS, SECOND, THIRD
from tests.invoicing.support import pdfs_as_html
from tests.support.visitor import Visit, file

A_DAY = ONE_DEAL_CENTS
FIRST_IN_FULL = ("OPLPAMT 02/15/2021", "-160504.00")


@pytest.fixture
def page(desk):
    """$160,504.00 is claimed for each of the first two days, and nothing for the third."""
    desk.file(f"{ONE_DEAL}\nG-200,PEAKER_1,2021-02-16,9600,300")
    return Visit(desk.analyst, "bills:bills", desk.qse.pk)


def load(page, *lines, **options):
    return page.post(file=file("invoice.xml", invoice_xml(*lines, **options)))


def enter(page, **typed):
    page = page.follow("Enter its figures")
    return page.press("Save", **{"number": "misc-1", "dated": "2021-02-19", **typed})


def compared(desk):
    return compare(desk.qse, desk.days, by=desk.analyst)


def test_each_day_is_compared_on_todays_prices_and_charges_are_left_out(desk, page):
    prices = [
        row._replace(price=Exact(2100)) for row in desk.market.case.prices if day_of(row.interval) == SECOND
    ]
    import_series("prices", prices, source="corrected.csv", by=desk.cast(Role.SETTLEMENTS))
    load(page, FIRST_IN_FULL, ("OPLPAMT 02/16/2021", "-144000"), ("LALCAPAMT 02/16/2021", "77"))
    # A price higher by $100 takes $16,000 off 160 MWh.
    assert compared(desk).days == [
        Row(FIRST, A_DAY, A_DAY, A_DAY, 0),
        Row(SECOND, A_DAY, 144_504_00, 144_000_00, -504_00),
        Row(THIRD, 0, 0, None, 0),
    ]
    assert "$504.00 short" in page.words
    assert compared(desk).dispute_by == date(2021, 3, 5)


def test_a_line_for_several_days_is_compared_only_in_total(desk, page):
    load(page, ("OPLPAMT 02/15/2021 to 02/16/2021", "-321000"))
    assert {row.difference for row in compared(desk).days} == {None}
    assert compared(desk).total.difference == -8_00


def test_a_correction_adds_to_the_first_invoice_and_a_day_with_no_line_is_short(desk, page):
    load(page, FIRST_IN_FULL)
    load(page, ("OPLPAMT 02/15/2021", "4"), InvoiceID="MISC-2")
    assert [row.difference for row in compared(desk).days] == [-4_00, -A_DAY, 0]


def test_the_same_invoice_counts_once_whether_loaded_or_entered(desk, page):
    load(page, FIRST_IN_FULL)
    load(page, FIRST_IN_FULL)
    assert "counts once" in enter(page, **{f"paid_{FIRST}": "$160,504"}).words
    assert compared(desk).total.paid == A_DAY


def test_a_wrong_entry_is_taken_back_before_its_invoice_can_be_loaded(desk, page):
    enter(page, paid_in_all="5").follow("Check the bill")
    assert "remove it first" in load(page, FIRST_IN_FULL).words
    assert compared(desk).total.paid == 5_00
    page.press("Remove invoice")
    assert compared(desk).total.paid is None
    load(page, FIRST_IN_FULL)
    assert compared(desk).total.paid == A_DAY


@pytest.mark.parametrize(
    "typed",
    [
        {},
        {"paid_in_all": "-5"},
        {"paid_in_all": "5", f"paid_{FIRST}": "5"},
        {"paid_in_all": "5", "dated": "2031-02-19"},
    ],
)
def test_figures_that_look_wrong_are_not_saved(desk, page, typed):
    assert 'role="alert"' in enter(page, **typed).html
    assert not desk.qse.bills.exists()


@pytest.mark.parametrize(
    ("name", "account", "is_ours"),
    [
        ("Prairie Generation", "987654321", False),
        ("Rival Power", "A-17", False),
        ("PRAIRIE GENERATION, L.L.C. (QSE)", "A-17", True),
        ("Prairie Gen", "1234567892000", True),
    ],
)
def test_only_the_companys_own_invoice_is_saved(desk, name, account, is_ours):
    page = load(Visit(desk.analyst, "bills:bills", desk.qse.pk), FIRST_IN_FULL, name=name, account=account)
    assert (desk.qse.bills.exists(), "made out to" in page.words) == (is_ours, not is_ours)


def test_an_operators_own_invoice_agrees_with_what_it_granted(slides, claimant, granted):
    with pdfs_as_html():
        slides.add_bank_details()
        slides.issue(slides.run())
    analyst, invoice = slides.cast(Role.QSE_ANALYST, claimant), Invoice.objects.get(qse=claimant)
    load_bill(claimant, Source("a.xml", our_invoice_xml(invoice)), by=analyst)
    found = compare(claimant, slides.days, by=analyst)
    assert found.days == [Row(slides.days[0], *[granted.verdict.granted_cents] * 3, 0)]
    assert found.dispute_by == invoice.issue.last_day_to_dispute
