import random
from dataclasses import replace

import pytest

from disputes.deals.netting import gain_on, netted
from disputes.deals.terms import ShareTerms, cancelled
from settlement.rules.money import Exact, decimal_text
from settlement.rules.rows import Unit
from tests.disputes.deals.book import bought, counted, run, sale

CHEAP = bought("CHEAP", run(15, 16), 10, {"CT1": 1200, "CT2": 800})
COSTLY = replace(
    bought("COSTLY", run(15), 100, {}, quantity=3000, variable_charges=Exact(400)),
    shares=(ShareTerms("CT1", Exact(3000), Exact(400)),),
)
PLANT = ("CT1", "CT2")


def net(*deals):
    after, faults = netted(deals)
    assert faults == []
    return counted(after)


def test_a_named_sale_lowers_its_purchase_on_its_own_days_alone():
    assert net(CHEAP, sale("S", run(16), 500, sells_back="CHEAP")) == {
        ("CT1", 15): (600, 6000),
        ("CT2", 15): (400, 4000),
        ("CT1", 16): (300, 3000),
        ("CT2", 16): (200, 2000),
    }


def test_a_sale_that_names_none_lowers_every_purchase_with_its_charges():
    after = net(CHEAP, COSTLY, sale("S", run(15), 1000, sold_from=PLANT))  # a quarter of that day's 4,000
    assert after["CT1", 15] == (2700, 4500 + 225_000 + 300)
    assert (after["CT2", 15], after["CT2", 16]) == ((300, 3000), (400, 4000))


def test_a_units_own_sale_leaves_the_other_units_alone():
    after = net(CHEAP, sale("S", run(15), 100, sold_from=("CT2",)))
    assert (after["CT1", 15], after["CT2", 15]) == ((600, 6000), (300, 3000))


def test_named_sales_go_first():
    sales = sale("A", run(15), 500, sold_from=PLANT), sale("Z", run(15), 3000, sells_back="COSTLY")
    assert net(CHEAP, COSTLY, *sales)["CT1", 15] == (300, 3000)


def test_shares_that_were_lowered_by_hand_are_not_lowered_again():
    lowered = bought("A", run(15, 16), 10, {"CT1": 700}, quantity=1000)
    assert netted([lowered, sale("S", run(20), 300, sells_back="A")]).deals[0] == lowered


def test_only_what_the_unshared_part_cannot_cover_comes_out_of_the_shares():
    partly = bought("A", run(15), 10, {"CT1": 900}, quantity=1000)
    assert net(partly, sale("S", run(15), 300, sells_back="A")) == {("CT1", 15): (700, 7000)}


def test_a_sale_may_be_in_another_unit_than_its_purchase():
    therms = bought("A", run(15), 1, {"CT1": 28_000}, unit=Unit.THERM)
    sold = sale("S", run(15), 900, sells_back="A")
    assert net(therms, sold) == {("CT1", 15): (1900, 19_000)}
    assert gain_on(sold, therms) == 900 * (999 - 10)


def test_a_sale_of_gas_takes_no_oil():
    oil = bought("OIL", run(15), 100, {"CT1": 10}, unit=Unit.BBL, heat_content=Exact(6))
    assert netted([oil, CHEAP, sale("S", run(15), 500, sold_from=PLANT)]).deals[0] == oil


def test_each_day_of_a_sale_finds_its_part_of_a_purchase_in_parts():
    parts = bought("A", run(15), 10, {"CT1": 500}), bought("A (PART 2)", run(16), 20, {"CT1": 500})
    after = net(*parts, sale("S", run(15, 16), 800, sells_back="A"))
    assert after == {("CT1", 15): (100, 1000), ("CT1", 16): (100, 2000)}


def test_selling_all_of_a_day_leaves_no_row_for_it():
    thirds = bought("A", run(15, 17), 10, {"CT1": 700, "CT2": 300})
    assert net(thirds, sale("S", run(15, 17), 1000, sells_back="A")) == {}


@pytest.mark.parametrize(
    "sold",
    [
        sale("S", run(15), 1001, sold_from=PLANT),
        sale("S", run(15), 1001, sells_back="CHEAP"),
        sale("S", run(15, 16), 2001, sells_back="CHEAP"),
        sale("S", run(17), 1, sells_back="CHEAP"),
        sale("S", run(15), 1, sold_from=("CT3",)),
        sale("S", run(15), 1, sells_back="NONE"),
    ],
)
def test_a_sale_of_more_than_there_is_is_a_fault_of_that_sale(sold):
    assert [fault.file for fault in netted([CHEAP, sold]).faults] == ["deal S"]


def test_canceling_a_sale_gives_the_fuel_back():
    purchase, sold = netted([CHEAP, sale("S", run(15), 500, sold_from=PLANT)]).deals
    assert purchase.sold
    assert netted([purchase, cancelled(sold)]).deals[0] == CHEAP


@pytest.mark.parametrize("seed", range(5))
def test_pro_rata_netting_leaves_the_average_price_and_gives_decimals_in_any_order(seed):
    draw = random.Random(seed).randrange
    book = [
        bought(f"P{n}", run(15, 17), draw(1, 500), {code: draw(500, 9999) for code in PLANT})
        for n in range(7)
    ]
    sales = [sale(f"S{n}", run(16), draw(1, 700), sold_from=PLANT) for n in range(3)]
    after = netted([*book, *sales]).deals
    assert netted([*sales[::-1], *after[6::-1]]).deals[::-1] == after
    assert all(decimal_text(row.quantity) for terms in after for row in terms.fuel_rows())
    assert float(sum(terms.counted for terms in after)) == pytest.approx(
        float(sum(each.quantity for each in book) - sum(each.quantity for each in sales)), abs=1e-6
    )
    mmbtu, cost = counted(after)["CT1", 16]
    assert float(cost / mmbtu) == pytest.approx(
        float(counted(book)["CT1", 15][1] / counted(book)["CT1", 15][0])
    )
