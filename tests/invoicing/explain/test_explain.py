"""Why do I owe this? The figures expected here are those of ERCOT's first worked example."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.roles import Role
from invoicing.models import Invoice
from tests.invoicing.billed import controller, correct, invoice_to
from tests.invoicing.issued_once import *  # noqa: F403
from tests.support.market import signed_in
from tests.support.visitor import words

pytestmark = pytest.mark.usefixtures("plain_pdfs")

DAY, FIRST = "2021-09-14", 65  # 16:00 to 16:15


def seen(slides, code, route, *arguments):
    invoice = invoice_to(code)
    return words(controller(slides, code).get(reverse(f"explain:{route}", args=[invoice.pk, *arguments])))


def test_a_short_retailer_follows_its_bill_down_to_the_formula(slides, issued):
    whole = seen(slides, "QSHORT1", "invoice")
    assert "Why do I owe this?" in whole
    assert "You pay ERCOT $83,298.28" in whole
    assert "$52,061.44 $31,236.84 Up to 40.0 MW, in 4 intervals" in whole
    assert "HE 17 Int 1 $20,824.57 $13,015.36 $7,809.21 75.000 40.000 $45,553.75" in seen(
        slides, "QSHORT1", "day", DAY
    )
    formula = seen(slides, "QSHORT1", "interval", DAY, FIRST)
    assert "your load of 300 MW was 40 MW more than your capacity" in formula
    assert "The market's shortfall (Σ LCAPSF) 60 MW" in formula
    assert "Generation that was paid (OPLCAPTOT) 35 MWh" in formula
    assert "Max(0, AML) ÷ Σ AML 30%" in formula
    assert "Your capacity-short charge (LCAPCSAMT) $13,015.36" in formula


def test_no_page_holds_another_qses_name_or_figures(slides, issued):
    pages = [("invoice",), ("day", DAY), ("interval", DAY, FIRST)]
    text = " ".join(seen(slides, "QLONG", *page) for page in pages)
    assert "your capacity covered your load" in text
    for secret in ("QSHORT", "QGEN", "Sample Retail", "Sample Generation", "PEAKER", " 260", " 75", "35 MWh"):
        assert secret not in text


def test_a_generator_follows_its_payment_to_the_resource(slides, issued):
    assert "Why am I paid this?" in seen(slides, "QGEN", "invoice")
    assert "PEAKER_1 ($182,215.00)" in seen(slides, "QGEN", "day", DAY)
    assert "PEAKER_1 ($45,553.75)" in seen(slides, "QGEN", "interval", DAY, FIRST)
    workings = seen(slides, "QGEN", "resource", DAY, "PEAKER_1")
    assert "45,553.75" in workings
    assert "does not reach" not in workings


def test_a_correction_shows_before_and_now_and_leaves_the_first_invoice_alone(slides, issued):
    first = invoice_to("QSHORT1")
    correct(slides, "load", lambda row: row.qse == "QSHORT1", rtaml=65)  # 260 MW: no longer short
    assert "Billed before $83,298.28 Now" in seen(slides, "QSHORT1", "invoice")
    formula = seen(slides, "QSHORT1", "interval", DAY, FIRST)
    assert "What changed in your charges: your load" in formula
    assert "Your metered load (AML) Changed 75 MWh 65 MWh" in formula
    assert "Your capacity-short charge (LCAPCSAMT) $13,015.36 $0.00" in formula
    old = controller(slides, "QSHORT1").get(reverse("explain:interval", args=[first.pk, DAY, FIRST]))
    assert "Your metered load (AML) 75 MWh" in words(old)


def test_a_price_correction_shows_a_payment_on_the_prices_of_each_run(slides, issued):
    correct(slides, "prices", lambda row: True, price=2100)  # $100 less on each of 140 MWh
    now = seen(slides, "QGEN", "resource", DAY, "PEAKER_1")
    before = seen(slides, "QGEN", "resource_before", DAY, "PEAKER_1")
    assert "You pay ERCOT $14,000.00" in now
    assert "2,100" in now
    assert "2,100" not in before
    assert "does not reach" not in now + before


def test_what_is_not_ones_own_or_not_there_is_not_found(slides, issued):
    client, own, other = controller(slides, "QLONG"), invoice_to("QLONG").pk, invoice_to("QGEN").pk
    for route, *arguments in [
        ("invoice", other),
        ("workbook", other),
        ("day", other, DAY),
        ("interval", other, DAY, FIRST),
        ("resource", other, DAY, "PEAKER_1"),
        ("resource", own, DAY, "PEAKER_1"),
        ("day", own, "2021-09-15"),
        ("day", own, "2021-02-30"),
        ("interval", own, DAY, 1),
        ("interval", own, DAY, 10**30),
    ]:
        assert client.get(reverse(f"explain:{route}", args=arguments)).status_code == 404, route


@pytest.mark.parametrize("role", [Role.FINANCE, Role.AUDITOR])
def test_staff_see_the_page_as_the_qse_does(slides, issued, role):
    page = signed_in(slides.cast(role)).get(reverse("explain:invoice", args=[invoice_to("QLONG").pk]))
    assert "as Sample Cooperative sees it" in words(page)


def test_the_pages_read_no_market_data(slides, issued):
    client, invoice = controller(slides, "QSHORT1"), Invoice.objects.get(qse__code="QSHORT1")
    with CaptureQueriesContext(connection) as queries:
        client.get(reverse("explain:day", args=[invoice.pk, DAY]))
    assert len(queries) <= 12
    assert not any("settlement_block" in each["sql"] for each in queries)
