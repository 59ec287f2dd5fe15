"""The kind and the sign of an invoice's line, and when it is in doubt."""

import pytest

from disputes.evidence.reading import LineKind
from tests.disputes.evidence.invoice_text import line, table
from tests.support.supplier_documents import reading


@pytest.mark.parametrize(
    ("description", "kind"),
    [
        ("Gas sales", LineKind.PURCHASE),
        ("Gas incl. transport", LineKind.PURCHASE),
        ("Buyback", LineKind.SALE),
        ("Transportation", LineKind.VARIABLE_CHARGE),
        ("Gas demand charge", LineKind.FIXED_CHARGE),
        ("Firm reservation fee", LineKind.FIXED_CHARGE),
        ("OFO penalty", LineKind.PENALTY),
        ("Fixed for floating swap", LineKind.OTHER),
    ],
)
def test_a_line_is_of_the_kind_that_it_is_called(description, kind):
    assert [each.kind for each in reading(table(line(description))).lines] == [kind]


def test_a_title_says_what_the_lines_under_it_are():
    read = reading(
        table("Natural gas", line("North"), "Penalties", line("South"), "Gas sold back", line("East"))
    )
    assert [each.kind for each in read.lines] == [LineKind.PURCHASE, LineKind.PENALTY, LineKind.SALE]


def test_the_lesser_side_of_a_netting_statement_is_what_was_sold_back():
    rows = "Sales", line("North"), "Purchases", line("North", "1,000", amount="20,000.00")
    assert [each.kind for each in reading(table(*rows)).lines] == [LineKind.PURCHASE, LineKind.SALE]


@pytest.mark.parametrize(
    "row",
    [
        line("Gas", "(5,000)", amount="(100,000.00)"),
        line("Gas", amount="100,000.00CR"),
        line("Gas", amount="100,000.00-"),
        line("Gas", amount="-$100,000.00"),
        line("Gas", amount="$(100,000.00)"),
        line("Reversal"),
        line("Cancelled"),
    ],
)
def test_a_reversal_has_a_quantity_below_zero(row):
    [read] = reading(table(row)).lines
    assert (read.quantity, read.price, read.amount) == (-5000, 20, -100_000)


def test_a_price_below_zero_is_no_reversal():
    [read] = reading(table(line("Waha gas", price="(2.0000)", amount="(10,000.00)"))).lines
    assert (read.quantity, read.price) == (5000, -2)


@pytest.mark.parametrize(("unit", "mmbtu"), [("MMBtu ", 5000), ("Therms", 500)])
def test_a_premium_on_a_line_of_its_own_joins_the_gas_above_it(unit, mmbtu):
    rows = line("Gas"), line("Index premium", price="0.2000", amount="1,000.00")
    [read] = reading(table(*rows).replace("MMBtu ", unit)).lines
    assert (read.quantity, read.quantity * read.price, read.amount) == (mmbtu, 101_000, 101_000)


def test_a_line_that_does_not_multiply_out_is_in_doubt():
    [read] = reading(table(line("Gas", price="28.0000"))).lines
    assert read.doubt


def test_a_canceled_line_of_zeros_leaves_the_others_alone():
    [read] = reading(table(line("Cancelled", "0", amount="0.00"), line("Gas"))).lines
    assert (read.quantity, read.doubt) == (5000, "")
