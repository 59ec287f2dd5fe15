"""A variable charge on a row of its own is added to the purchases that it is for."""

import pytest

from tests.disputes.uploads.books.desk import answered, fuel, read

HEAD = "Deal|Plant|Delivered|Volume|Price|Item"


@pytest.mark.parametrize(
    ("header", "gas", "transport", "dollars"),
    [
        ("Amount", "5000", "70", 5070),
        ("Amount", "5000", "(70)", 4930),
        ("Amount", "-5000", "-70", 5070),
        ("Amount ($000)", "5", "0.07", 5070),
        ("Debit|Credit", "5000|", "|70", 4930),
        ("Debit|Credit", "5000|", "0|70", 4930),
        ("Debit|Credit", "|5000", "|70", 5070),
        ("Debit|Credit", "|5000", "|(70)", 4930),
        ("Debit|Credit", "5000|", "|(70)", 4930),
    ],
)
def test_its_amount_has_the_sign_and_the_scale_of_the_fuels(header, gas, transport, dollars):
    book = f"{HEAD}|{header}\nD1|Mesa|2/13/2021|1000|5|Gas|{gas}\n|Mesa|2/13/2021|||Transport|{transport}"
    assert fuel(answered(book, "charge")) == {("MESA", 13): (1000, dollars)}


def test_a_point_that_only_the_charge_depends_on_is_asked_about():
    gas, transport = "D1|Mesa|2/13/2021 14:00|1000|5|Gas|5000", "|Mesa|2/14/2021 06:00|1000|0.07|Transport|70"
    reading = answered(f"{HEAD}|Amount\n{gas}\n{transport}", "before")
    assert fuel(reading) == {("MESA", 13): (1000, 5070)}
    assert "before" in [each.taken for each in reading.meanings]


def test_it_is_no_fault_while_its_purchase_waits_for_an_answer():
    book = (
        f"{HEAD}|Amount|Status\nD1|Mesa|2/13/2021|1000|5|Gas|5000|Parked\n"
        "|Mesa|2/13/2021|1000|0.07|Transport|70|Active"
    )
    assert not read(book).faults
    assert fuel(answered(book, "count")) == {("MESA", 13): (1000, 5070)}
    assert [each.row for each in answered(book, "leave_out").faults] == [3]
