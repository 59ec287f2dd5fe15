"""What an invoice's total tells about its lines."""

import pytest

from tests.disputes.evidence.invoice_text import line, table
from tests.support.supplier_documents import reading


@pytest.mark.parametrize(("total", "is_complete"), [("100,500.00", True), ("130,500.00", False), ("", None)])
def test_the_total_tells_whether_all_was_read(total, is_complete):
    rows = line("Gas"), f"Sales tax{'500.00':>64}", f"Total due{total:>64}"
    assert reading(table(*rows)).is_complete is is_complete


def test_lines_that_the_total_takes_away_are_not_purchases():
    rows = line("North"), "Section B", line("North", "1,000", amount="20,000.00"), f"Net due{'80,000.00':>66}"
    assert [each.quantity for each in reading(table(*rows)).lines] == [5000, -1000]


def test_a_line_that_the_total_leaves_out_is_in_doubt():
    rows = line("Gas"), line("Gas *", "1,000", amount="20,000.00"), f"Total due{'100,000.00':>64}"
    assert [bool(each.doubt) for each in reading(table(*rows)).lines] == [False, True]


def test_a_recap_that_the_total_does_not_count_again_is_left_out():
    gas = line("North"), line("South", "1,000", amount="20,000.00")
    assert len(reading(table(*gas, "Recap", *gas, f"Total due{'120,000.00':>64}")).lines) == 2
