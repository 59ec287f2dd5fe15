"""The same purchases, laid out as different suppliers lay them out."""

from datetime import date

import pytest

from disputes.evidence.reading import LineKind
from settlement.rules.money import Exact
from tests.disputes.evidence.invoice_text import TOP, line, table
from tests.support.supplier_documents import reading

PURCHASES = [(13, 5000, "120.5"), (14, 5000, "120.5"), (15, 2500, "161.2575")]

LAYOUTS = {
    "a line for each day": """
    Flow date    MMBtu      Price        Amount
    02/13/2021   5,000   120.5000   $602,500.00
    02/14/2021   5,000   120.5000   $602,500.00
    02/15/2021   2,500   161.2575   $403,143.75
    """,
    "no column headings": """
    13-Feb-21   Fixed price   5000   120.5000   602500.00
    14-Feb-21   Fixed price   5000   120.5000   602500.00
    15-Feb-21   Daily index   2500   161.2575   403143.75
    """,
    "runs with their total volume": """
    Period                Volume      Price         Amount
    Feb 13-14, 2021       10,000   120.5000   1,205,000.00
    Feb 15, 2021           2,500   161.2575     403,143.75
    """,
    "runs with a daily volume": """
    From    Thru    Dth/day      Price         Amount
    2/13    2/14      5,000   120.5000   1,205,000.00
    2/15    2/15      2,500   161.2575     403,143.75
    """,
    "a start and a count of days": """
    Start       Days    Dth/day      Price         Amount
    20210213       2      5,000   120.5000   1,205,000.00
    20210215       1      2,500   161.2575     403,143.75
    """,
    "runs that end at nine in the morning": """
    Begin              End                 Volume      Price         Amount
    02/13/2021 09:00   02/15/2021 09:00    10,000   120.5000   1,205,000.00
    02/15/2021 09:00   02/16/2021 09:00     2,500   161.2575     403,143.75
    """,
    "days of the month": """
    Day      Volume      Price         Amount
    13-14    10,000   120.5000   1,205,000.00
    15        2,500   161.2575     403,143.75
    """,
    "the day first": """
    Date                         Volume      Price         Amount
    13.02.2021 - 14.02.2021      10,000   120.5000   1,205,000.00
    15.02.2021                    2,500   161.2575     403,143.75
    """,
    "a trade date beside the flow date": """
    Trade        Flow
    Date         Date          MMBtu      Price        Amount
    02/12/2021   02/13/2021    5,000   120.5000    602,500.00
    02/12/2021   02/14/2021    5,000   120.5000    602,500.00
    02/12/2021   02/15/2021    2,500   161.2575    403,143.75
    """,
    "days as headings": """
    Meter       MMBtu      Price        Amount
    Gas day Saturday, February 13, 2021
    North       5,000   120.5000    602,500.00
    Day total   5,000               602,500.00
    Gas day Sunday, February 14, 2021
    North       5,000   120.5000    602,500.00
    Gas day Monday, February 15, 2021
    South       2,500   161.2575    403,143.75
    """,
    "prices in headings": """
    Gas day       MMBtu        Amount
    Deal 7001, traded 02/12/2021, fixed at $120.50
    02/13/2021    5,000    602,500.00
    02/14/2021    5,000    602,500.00
    Deal 7002, traded 02/12/2021, fixed at $161.2575
    02/15/2021    2,500    403,143.75
    """,
    "prices in subtotals": """
    Gas day            MMBtu      Price         Amount
    02/13/2021         5,000
    02/14/2021         5,000
    Total deal 7001   10,000   120.5000   1,205,000.00
    02/15/2021         2,500
    Total deal 7002    2,500   161.2575     403,143.75
    """,
    "a price left blank when it repeats": """
    Gas day       MMBtu      Price        Amount
    02/13/2021    5,000   120.5000    602,500.00
    02/14/2021    5,000               602,500.00
    02/15/2021    2,500   161.2575    403,143.75
    """,
    "an index and an adder with no price": """
    Gas day       MMBtu      Index     Adder        Amount
    02/13/2021    5,000   120.2500    0.2500    602,500.00
    02/14/2021    5,000   120.7500   (0.2500)   602,500.00
    02/15/2021    2,500   161.2575              403,143.75
    """,
    "an adder on a line of its own": """
    Gas day             Item             MMBtu      Price         Amount
    02/13 - 02/14       Gas Daily HSC   10,000   120.2500   1,202,500.00
    02/13 - 02/14       Premium         10,000     0.2500       2,500.00
    02/15               Fixed price      2,500   161.2575     403,143.75
    """,
    "no price": """
    Gas day       MMBtu        Amount
    02/13/2021    5,000    602,500.00
    02/14/2021    5,000    602,500.00
    02/15/2021    2,500    403,143.75
    """,
    "no amount": """
    Deal    Start        End          Daily volume     Price
    7001    02/13/2021   02/14/2021          5,000   120.500
    7002    02/15/2021   02/15/2021          2,500  161.2575
    """,
    "Mcf and a heat content": """
    Gas day          Mcf     BTU     $/MMBtu        Amount
    02/13/2021   4,807.69   1.040    120.5000    602,500.00
    02/14/2021   4,901.96   1.020    120.5000    602,500.00
    02/15/2021   2,439.02   1.025    161.2575    403,143.75
    """,
    "therms, in cents": """
    Gas day       Therms   Rate (cents/therm)        Amount
    02/13/2021    50,000             1205.000    602,500.00
    02/14/2021    50,000             1205.000    602,500.00
    02/15/2021    25,000             1612.575    403,143.75
    """,
    "nominated beside delivered": """
    Gas day      Nominated   Delivered      Price        Amount
    02/13/2021       6,000       5,000   120.5000    602,500.00
    02/14/2021       5,000       5,000   120.5000    602,500.00
    02/15/2021       4,000       2,500   161.2575    403,143.75
    """,
    "dollar signs set apart": """
    Gas day       MMBtu        Price            Amount
    02/13/2021    5,000   $   120.50    $   602,500.00
    02/14/2021    5,000   $   120.50    $   602,500.00
    02/15/2021    2,500   $ 161.2575    $   403,143.75
    """,
    "days in a note under each line": """
    Item              Qty       Rate         Amount
    Natural gas    10,000     120.50   1,205,000.00
      Deal 7001, flow 2/13/21 to 2/14/21
    Natural gas     2,500   161.2575     403,143.75
      Deal 7002, flow 2/15/21
    """,
    "days in a note over each line": """
    Item              Qty       Rate         Amount
    Deal 7001, flow 2/13/21 to 2/14/21
    Natural gas    10,000     120.50   1,205,000.00
    Deal 7002, flow 2/15/21
    Natural gas     2,500   161.2575     403,143.75
    """,
    "figures in the description": """
    Description                                                Amount
    Gas 2/13-2/14, 5,000 MMBtu/day @ $120.50            $1,205,000.00
    Gas 2/15 - 2,500 MMBtu @ $161.2575                    $403,143.75
    """,
    "two lines side by side": """
    Day    MMBtu    Price       Amount     Day    MMBtu      Price       Amount
    2/13   5,000   120.50   602,500.00     2/15   2,500   161.2575   403,143.75
    2/14   5,000   120.50   602,500.00
    """,
    "transport in columns beside the gas": """
    Day    MMBtu   Gas price   Gas amount   Transport rate   Transport amount        Total
    2/13   5,000      120.50   602,500.00           0.1000             500.00   603,000.00
    2/14   5,000      120.50   602,500.00           0.1000             500.00   603,000.00
    2/15   2,500    161.2575   403,143.75           0.1000             250.00   403,393.75
    """,
    "a column for each day": """
    Deal     2/13    2/14    2/15     Total      Price         Amount
    7001    5,000   5,000            10,000   120.5000   1,205,000.00
    7002                    2,500     2,500   161.2575     403,143.75
    """,
    "a column for each day, and a row of prices": """
    Gas day         13        14         15
    Volume       5,000     5,000      2,500
    Price       120.50    120.50   161.2575
    """,
    "a column for each deal": """
    Gas day      Deal 7001    Deal 7002
    02/13/2021       5,000
    02/14/2021       5,000
    02/15/2021                    2,500
    Total           10,000        2,500
    Price         120.5000     161.2575
    """,
    "a summary before the detail": """
    Item                             MMBtu   Avg price         Amount
    Natural gas 2/13/21 - 2/15/21   12,500    128.6515   1,608,143.75

    Flow date    MMBtu      Price        Amount
    02/13/2021   5,000   120.5000    602,500.00
    02/14/2021   5,000   120.5000    602,500.00
    02/15/2021   2,500   161.2575    403,143.75
    """,
    "labeled fields": """
    Deal number:       7001
    Begin date:        February 13, 2021
    End date:          February 14, 2021
    Daily quantity:    5,000 MMBtu
    Total quantity:    10,000 MMBtu
    Contract price:    $120.50

    Deal number:       7002
    Delivery period:   02/15/2021 through 02/15/2021
    Quantity:          2,500 Dth per day
    Price:             USD 161.2575 / Dth
    """,
    "labeled fields with an amount": """
    Trade ID     7001             Trade date   02/12/2021
    Start        02/13/2021       End          02/14/2021
    Volume       10,000           Price        120.5000
    Amount       $1,205,000.00

    Trade ID     7002             Trade date   02/12/2021
    Start        02/15/2021       End          02/15/2021
    Volume       2,500            Price        161.2575
    Amount       $403,143.75
    """,
    "figures stacked on two rows": """
    Item   Trade date             Quantity
           Flow period          Unit price          Amount
    1      02/12/2021           10,000 Dth
           Feb 13 - Feb 14       $120.5000   $1,205,000.00
    2      02/12/2021            2,500 Dth
           Feb 15                $161.2575     $403,143.75
    """,
    "subtotals with no label": """
    Gas day       MMBtu      Price         Amount
    02/13/2021    5,000   120.5000     602,500.00
    02/14/2021    5,000   120.5000     602,500.00
                 10,000   120.5000   1,205,000.00
    02/15/2021    2,500   161.2575     403,143.75
    02/15/2021 total  2,500  161.2575  403,143.75
    """,
    "thousands of dekatherms": """
    FlowDate      VolumeMDth    UnitPrice     ExtAmount
    2021-02-13         5.000     120.5000     602500.00
    2021-02-14         5.000     120.5000     602500.00
    2021-02-15         2.500     161.2575     403143.75
    """,
    "a column of units": """
    Start      End        Quantity   Unit         Price
    2/13/21    2/14/21       5,000   Dth/day     120.50
    2/15/21    2/15/21       2,500   Dth       161.2575
    """,
    "labels over their values": """
    Deal no.        Start date      End date
    7001            02/13/2021      02/14/2021
    Daily quantity       Price
    5,000 MMBtu          $120.50

    Deal no.        Start date      End date
    7002            02/15/2021      02/15/2021
    Daily quantity       Price
    2,500 MMBtu          $161.2575
    """,
    "a block for each deal": """
    Deal 7001      Traded 02/12/2021
    Delivery: 02/13/2021 to 02/14/2021
    Volume: 10,000 MMBtu    Price: $120.50    Amount: $1,205,000.00

    Deal 7002      Traded 02/12/2021
    Delivery: 02/15/2021
    Volume: 2,500 MMBtu    Price: $161.2575    Amount: $403,143.75
    """,
    "days under each deal's line": """
    Deal    Period            MMBtu      Price         Amount
    7001    2/13 - 2/14      10,000   120.5000   1,205,000.00
            2/13              5,000
            2/14              5,000
    7002    2/15              2,500   161.2575     403,143.75
            2/15              2,500
    """,
    "deals as headings, with no column headings": """
    Deal 7001   Firm   02/13/2021 - 02/14/2021   5,000 MMBtu/day
       Commodity          10,000   120.5000   1,205,000.00
    Deal 7002   Firm   02/15/2021 - 02/15/2021   2,500 MMBtu/day
       Commodity           2,500   161.2575     403,143.75
    """,
    "runs whose end is not included": """
    From        To (exclusive)       Dth      Price         Amount
    02/13/21    02/15/21          10,000     120.50   1,205,000.00
    02/15/21    02/16/21           2,500   161.2575     403,143.75
    """,
    "amounts only in subtotals": """
    Gas day       Nominated   Delivered         Amount
    Deal 7001: firm sale at $120.50 per Dth
    02/13/2021        6,000       5,000
    02/14/2021        6,000       5,000
       Deal total                10,000   1,205,000.00
    Deal 7002: firm sale at $161.2575 per Dth
    02/15/2021        2,500       2,500
       Deal total                 2,500     403,143.75
    """,
    "a sentence over the table": """
    This invoice cancels and replaces invoice BB-2101 in its entirety.
    DAY ITEM      MMBTU    $/MMBTU        VALUE
     13 GAS       5,000     120.50   602,500.00
     14 GAS       5,000     120.50   602,500.00
     15 GAS       2,500   161.2575   403,143.75
    """,
    "a letter": """
    On February 12, 2021 we agreed to sell to you 5,000 MMBtu per day of firm gas
    for February 13 through February 14, 2021 at a price of $120.50 per MMBtu. We
    also delivered 2,500 MMBtu on February 15, 2021 at $161.2575 per MMBtu, for a
    total of $403,143.75.
    """,
}


def purchases(read):
    lines = [line for line in read.lines if line.kind is LineKind.PURCHASE]
    assert [line.doubt for line in lines if line.doubt] == []
    return sorted((day, line.daily_quantity, line.price) for line in lines for day in line.days)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_purchases(layout):
    expected = [(date(2021, 2, day), quantity, Exact(price)) for day, quantity, price in PURCHASES]
    assert purchases(reading(TOP + LAYOUTS[layout])) == expected


@pytest.mark.parametrize("title", ["Production month: December 2020", "December gas, not billed before"])
def test_a_title_gives_its_month_to_the_days_under_it(title):
    rows = (
        "Day   MMBtu   Price    Amount",
        " 13   5,000    4.00  20,000.00",
        title,
        " 14   6,000    4.00  24,000.00",
    )
    lines = reading("\n    ".join([TOP, *rows])).lines
    assert [each.first_day for each in lines] == [date(2021, 2, 13), date(2020, 12, 14)]


@pytest.mark.parametrize(
    ("columns", "row", "expected"),
    [
        (
            "Volume    Price   Volume    Price       Amount",
            " 5,000   120.50    1,000   100.00   702,500.00",
            [(5000, 120.5), (1000, 100)],
        ),
        (
            "Volume   Billed price   Correct price     Adjustment",
            " 5,000         120.50          100.50   (100,000.00)",
            [(-5000, 120.5), (5000, 100.5)],
        ),
    ],
    ids=["two deals", "before and after"],
)
def test_a_row_may_have_two_prices(columns, row, expected):
    lines = reading(f"Date       {columns}\n02/13/21   {row}").lines
    assert [(each.quantity, each.price) for each in lines] == expected


def test_a_wide_row_has_a_line_for_each_block_of_columns():
    columns = "Day     " + "".join(f"{'Deal ' + str(7001 + at):<26}" for at in range(7))
    rows = columns, " " * 8 + "Dth   Price     Amount    " * 7, "2/13/21 " + " 500   4.50   2,250.00    " * 7
    assert len(reading("\n".join(rows).replace("2/13/21 ", "2/13/21  ")).lines) == 7


@pytest.mark.parametrize(
    "remark",
    [
        "Previous balance      $1,200.00",
        "Pipeline: Llano Demand Lateral",
        "Credit terms: net ten",
        "Deal AB12     Fixed price",
    ],
)
def test_a_remark_among_the_lines_does_not_change_them(remark):
    lines = reading(table(line("North"), remark, line("South"))).lines
    assert [(each.quantity, each.table) for each in lines if each.kind is LineKind.PURCHASE] == [
        (5000, 0)
    ] * 2


def test_a_heading_holds_over_a_page_break():
    columns = "\n    Gas day       MMBtu        Amount\n"
    first = TOP + columns + "    Deal 7001 at $120.50\n    02/13/2021    5,000    602,500.00\n    Page 1 of 2"
    lines = reading(first, TOP + columns + "    02/14/2021    5,000    602,500.00\n    Page 2 of 2").lines
    assert [(each.page, each.price, each.references) for each in lines] == [
        (page, Exact("120.5"), ("7001",)) for page in (1, 2)
    ]
