"""Trade confirmations, and documents that bind nobody."""

from datetime import date

import pytest

from settlement.rules.money import Exact
from tests.disputes.evidence.invoice_text import line, table
from tests.support.supplier_documents import reading

CHECKBOXES = """[X] Firm (Fixed Quantity)   [ ] Firm (Variable Quantity)   [ ] Interruptible
    5,000 MMBtus/day            ____ MMBtus/day Minimum        Up to ____ MMBtus/day"""
CONFIRMATION = """
    Brazos Bend Gas LLC            TRANSACTION CONFIRMATION
    Date: 02/12/2021               Confirmation #: 7001
    Seller: Brazos Bend Gas LLC    Buyer: Mesa Peaking LLC
    Contract Price: {price}
    Delivery Period:   Begin: 02/13/2021    End: 02/14/2021
    {quantity}
"""


@pytest.mark.parametrize(
    ("price", "quantity", "shown", "is_in_doubt"),
    [
        ("$120.50/MMBtu", "Firm (Fixed Quantity): 5,000 MMBtus/day", Exact("120.5"), False),
        ("$120.50/MMBtu", CHECKBOXES, Exact("120.5"), False),
        ("$120.50/MMBtu", "Interruptible: Up to 5,000 MMBtus/day", Exact("120.5"), True),
        ("Gas Daily HSC plus $0.25/MMBtu", "Quantity: 5,000 MMBtu per day", None, False),
    ],
)
def test_a_confirmation_is_read_by_its_labels(price, quantity, shown, is_in_doubt):
    [read] = reading(CONFIRMATION.format(price=price, quantity=quantity)).lines
    assert (read.days, read.daily_quantity) == ([date(2021, 2, 13), date(2021, 2, 14)], 5000)
    assert (read.price, bool(read.doubt)) == (shown, is_in_doubt)
    assert (read.is_confirmation, read.references, read.buyer) == (True, ("7001",), "Mesa Peaking LLC")


@pytest.mark.parametrize("title", ["PRO FORMA INVOICE", "VOID", "Price quotation"])
def test_a_document_that_is_not_binding_is_in_doubt(title):
    assert reading(table(line("Gas")).replace("INVOICE", title)).lines[0].doubt
