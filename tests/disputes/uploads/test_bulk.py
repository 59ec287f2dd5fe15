import pytest
from django.core.exceptions import PermissionDenied

from accounts.roles import Role
from disputes.claims.queries import claims_on
from disputes.deals.queries import deal_book
from disputes.models import Claim, Deal, DealVersion
from disputes.uploads.operations import batches
from disputes.uploads.template import SHEETS
from settlement.rules.faults import BadInput
from settlement.rules.intervals import Window, gas_day
from settlement.rules.money import Exact
from tests.disputes.filing.storm import FIRST, HEADER, ONE_DEAL, SECOND, THIRD
from tests.support.shared import ROOT


def shares(terms):
    return {share.resource: share.quantity for share in terms.shares}


def places(plan):
    return sorted((fault.file, fault.row, fault.column) for fault in plan.faults)


def test_a_dry_run_says_what_is_new_changed_and_the_same_and_saves_nothing(desk):
    desk.save(f"{HEADER}\nA,PEAKER_1,2021-02-15,100,5\nB,PEAKER_1,2021-02-15,200,5")
    plan = desk.plan(
        f"{HEADER}\na,peaker 1,2/15/2021,100.0,$5\nB,PEAKER_1,2021-02-15,200,6\nC,PEAKER_2,2021-02-15,1,5"
    )
    assert [terms.reference for terms in plan.deals.same] == ["A"]
    assert [(old.price, new.price) for old, new in plan.deals.changed] == [(5, 6)]
    assert [terms.reference for terms in plan.deals.added] == ["C"]
    assert DealVersion.objects.count() == 2


def test_every_fault_has_its_row_and_column_and_nothing_is_saved(desk):
    fuel = f"""{HEADER},deal_quantity
GOOD,PEAKER_1,2021-02-15,100,5,
A,PEAKER_1,2021-02-15,lots,5,
B,PEAKER_1,2021-02-15,some,5,
C,RIVAL_1,2021-02-15,100,5,
D,PEAKER_1,2021-02-15,100,5,99
E,,2021-02-15,100,5,
F,PEAKER_1,2021-02-15,100,,"""
    claims = (
        "resource,operating_day,afc\nBATTERY_1,2021-02-15,2500\nPEAKER_1,2021-02-15,7\nBATTERY_1,2021-03-01,1"
    )
    assert places(desk.plan(fuel, claims=claims)) == [
        ("claims.csv", 3, "afc"),
        ("claims.csv", 4, "operating_day"),
        ("fuel.csv", 3, "quantity"),
        ("fuel.csv", 4, "quantity"),
        ("fuel.csv", 5, "resource"),
        ("fuel.csv", 6, "quantity"),
        ("fuel.csv", 7, "resource"),
        ("fuel.csv", 8, "price"),
    ]
    with pytest.raises(BadInput):
        desk.save(fuel, claims=claims)
    assert not Deal.objects.exists()
    assert not Claim.objects.exists()


def test_another_qses_resource_is_refused_in_the_words_used_for_one_that_does_not_exist(desk):
    (theirs,), (nobodys,) = (
        desk.plan(f"{HEADER}\nA,{code},2021-02-15,1,5").faults for code in ("RIVAL_1", "NOBODYS")
    )
    assert theirs.message.replace("RIVAL_1", "NOBODYS") == nobodys.message


def test_only_the_qses_own_claimants_may_plan_or_save(desk):
    for outsider in (desk.cast(Role.QSE_ANALYST, desk.rival), desk.cast(Role.QSE_FINANCE, desk.qse)):
        for operation in (batches.plan_batch, batches.save_batch):
            with pytest.raises(PermissionDenied):
                operation(desk.qse, desk.batch(ONE_DEAL), by=outsider)


def test_a_run_of_gas_days_is_shared_by_percent_or_by_the_day(desk):
    desk.save(
        """deal,resource,gas_day,last_gas_day,share_pct,daily_quantity,deal_daily_quantity,price,supplier
W,PEAKER_1,2021-02-15,2021-02-17,60%,,20000,300,Gulf Gas
W,PEAKER_2,2021-02-15,2021-02-17,,5000,,300,"""
    )
    terms = deal_book(desk.qse)["W"]
    assert terms.window == Window(gas_day(FIRST).start, gas_day(THIRD).end)
    assert (terms.quantity, terms.supplier) == (60_000, "Gulf Gas")
    assert shares(terms) == {"PEAKER_1": 36_000, "PEAKER_2": 15_000}


def test_a_gas_day_of_23_hours_is_one_day(desk):
    desk.save("deal,resource,gas_day,daily_quantity,price\nA,PEAKER_1,2021-03-13,500,3")
    assert deal_book(desk.qse)["A"].quantity == 500


@pytest.mark.parametrize(
    ("fuel", "row", "column"),
    [
        (
            "deal,resource,start,end,daily_quantity,price\nA,PEAKER_1,2021-02-15 10:00,2021-02-15 14:00,5,5",
            2,
            "daily_quantity",
        ),
        ("deal,resource,gas_day,share_pct,quantity,price\nA,PEAKER_1,2021-02-15,50,,5", 2, "deal_quantity"),
        (f"{HEADER},daily_quantity\nA,PEAKER_1,2021-02-15,10,5,11", 2, "daily_quantity"),
        (f"{HEADER},last_gas_day\nA,PEAKER_1,2021-02-15,1,5,2021-02-14", 2, "last_gas_day"),
        (f"{HEADER},unit\nA,PEAKER_1,2021-02-15,1,5,Mcf", 2, "heat_content"),
        (f"{HEADER},supplier\nA,PEAKER_1,2021-02-15,1,5,X\nA,PEAKER_2,2021-02-15,1,5,Y", 3, "supplier"),
        (f"{HEADER},spread\nA,PEAKER_1,2021-02-15,1,5,even\nA,PEAKER_1,2021-02-15,2,5,output", 3, "spread"),
        (f"{HEADER},sells_back\nS,,2021-02-15,1,5,NOTHING", 2, "sells_back"),
        (
            f"{HEADER},deal_quantity\nA,PEAKER_1,2021-02-15,60,5,100\nA,PEAKER_1,2021-02-16,60,5,100",
            2,
            "deal_quantity",
        ),
    ],
)
def test_what_cannot_be_meant_is_refused_at_its_cell(desk, fuel, row, column):
    assert places(desk.plan(fuel)) == [("fuel.csv", row, column)]


def test_a_deal_with_several_prices_is_kept_in_parts_whatever_the_order_of_its_rows(desk):
    rows = ["A,PEAKER_1,2021-02-15,100,5", "A,PEAKER_1,2021-02-16,200,7"]
    desk.save("\n".join([HEADER, *rows]))
    assert {name: terms.price for name, terms in deal_book(desk.qse).items()} == {"A": 5, "A (PART 2)": 7}
    assert desk.plan("\n".join([HEADER, *reversed(rows)])).deals.to_save == []
    desk.save(f"{HEADER}\n{rows[1]}")
    assert [terms.quantity for terms in deal_book(desk.qse).values() if not terms.cancelled] == [200]


def test_a_sell_back_reduces_what_can_be_shared_out(desk):
    def fuel(sold):
        return (
            f"{HEADER},deal_quantity,sells_back\nA,PEAKER_1,2021-02-15,70,5,100,\nS,,2021-02-15,{sold},9,,A"
        )

    (fault,) = desk.plan(fuel(101)).faults
    assert "sales of 101 are more than the 100 MMBtu" in fault.message
    desk.save(fuel(30))
    sale = deal_book(desk.qse)["S"]
    assert (sale.kind, sale.quantity, sale.shares) == ("sell_back", 30, ())


def test_a_conflict_of_spreads_is_refused_and_a_blank_follows_the_deal_that_it_meets(desk):
    desk.save(f"{HEADER},spread\nA,PEAKER_1,2021-02-15,1,5,output")
    assert places(desk.plan(f"{HEADER},spread\nB,PEAKER_1,2021-02-15,2,5,even")) == [
        ("fuel.csv", 2, "spread")
    ]
    desk.save(f"{HEADER}\nB,PEAKER_1,2021-02-15,2,5")
    assert deal_book(desk.qse)["B"].shares[0].spread == "output"


def test_the_same_deal_under_another_reference_gets_a_warning(desk):
    desk.save(ONE_DEAL)
    (warning,) = desk.plan(ONE_DEAL.replace("G-100", "G-101")).warnings
    assert (warning.row, "same terms as deal G-100" in warning.message) == (2, True)


def test_a_name_is_the_same_however_it_was_pasted(desk):
    desk.save(f"{HEADER},supplier\nA,PEAKER_1,2021-02-15,1,5,Pen\u0303a\u00a0Gas")
    assert deal_book(desk.qse)["A"].supplier == "Pe\u00f1a Gas"


def test_a_row_with_only_a_charge_is_not_taken_for_an_unfilled_one(desk):
    plan = desk.plan(f"{HEADER},variable_charges\n,PEAKER_1,2021-02-15,,,900\n,PEAKER_2,2021-02-15,,,")
    assert {row for _, row, _ in places(plan)} == {2}


def test_fuel_for_a_storage_unit_gets_a_warning(desk):
    (warning,) = desk.plan(ONE_DEAL.replace("PEAKER_1", "BATTERY_1")).warnings
    assert (warning.row, warning.column) == (2, "resource")


def test_charging_records_give_the_cost_for_each_mwh_discharged_and_are_kept(desk):
    charging = """resource,operating_day,mwh,price,efficiency_pct
BATTERY_1,2021-02-15,100,2000,80
BATTERY_1,2021-02-15,100,3000,80"""
    desk.save(charging=charging)
    desk.save(claims="resource,operating_day,om_rate\nBATTERY_1,2021-02-15,1.5\nBATTERY_1,2021-02-16,")
    claims = claims_on(desk.qse, [FIRST, SECOND])
    (claim,) = claims.values()
    assert (claim.afc, claim.om_rate, len(claim.charging)) == (3125, Exact("1.5"), 2)  # $500,000 / 160 MWh


def test_the_manuals_example_is_taken_and_it_names_every_column(desk):
    manual = (ROOT / "docs" / "formats.md").read_text()
    desk.save(manual.split("```csv\n")[1].split("```")[0])
    assert {name: terms.quantity for name, terms in deal_book(desk.qse).items()} == {
        "W-17": 60_000,
        "I-4": 2500,
        "S-1": 6000,
    }
    columns = {column.name for _, columns in SHEETS.values() for column in columns}
    assert {name for name in columns if f"`{name}`" not in manual} == set()


def test_a_charge_per_unit_is_on_each_rows_own_quantity(desk):
    desk.save(
        """deal,resource,gas_day,last_gas_day,daily_quantity,price,variable_per_unit,variable_charges
W,PEAKER_1,2021-02-15,2021-02-17,1000,300,0.35,
W,PEAKER_2,2021-02-15,2021-02-17,200,300,0.5,10"""
    )
    terms = deal_book(desk.qse)["W"]
    assert ([share.variable_charges for share in terms.shares], terms.variable_charges) == ([1050, 310], 1360)


def test_a_deal_that_is_in_two_sheets_gets_a_warning(desk):
    warnings = desk.plan(ONE_DEAL, copy=f"{ONE_DEAL}\nB,PEAKER_2,2021-02-15,1,300").warnings
    assert {(each.file, each.row, "fuel.csv" in each.message) for each in warnings} == {("copy.csv", 2, True)}


def test_a_deal_that_is_changed_alone_still_answers_to_its_sell_backs(desk):
    header = f"{HEADER},deal_quantity,sells_back"
    desk.save(f"{header}\nA,PEAKER_1,2021-02-15,70,5,100,\nS,,2021-02-15,20,9,,A\nT,,2021-02-15,10,9,,A")
    for row in ("A,PEAKER_2,2021-02-15,71,5,100,", "S,,2021-02-15,21,9,,A"):
        after = {terms.reference: terms for terms in desk.plan(f"{header}\n{row}").deals.to_save}
        assert [each.quantity for each in after["A"].sold] == [1]
