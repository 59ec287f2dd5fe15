"""What could change an amount and is not understood is asked about, and the answer is followed."""

from dataclasses import replace

import pytest

from disputes.deals.plants import Plants
from disputes.uploads.books.questions import Topic
from settlement.tables.catalog.desk import PlantRow
from tests.disputes.uploads.books.desk import answered, fuel, read, text, workbook

HEAD, ROW = "Deal|Plant|Gas Day|Volume|Price", "D1|Mesa|2/13/2021|1000|5"
SECOND = "D2|Mesa|2/13/2021|500|8"
BARE = "Deal|Plant|Start|End|Volume|Price{}\nD1|Mesa|2/13/2021|2/14/2021|1000|5{}".format

CASES = {
    "period": (BARE("", ""), "total", (500, 2500)),
    "status": (f"{HEAD}|Status\n{ROW}|Active\n{SECOND}|Parked", "leave_out", (1000, 5000)),
    "denied status": (f"{HEAD}|Status\n{ROW}|Active\n{SECOND}|Not confirmed", "count", (1500, 9000)),
    "product": (f"{HEAD}|Product\n{ROW}|Physical\n{SECOND}|EFP", "leave_out", (1000, 5000)),
    "side": (f"{HEAD}|Side\n{ROW}|Buy\n{SECOND}|", "sale", (500, 2500)),
    "remark": (f"{HEAD}|Notes\n{ROW}|\n{SECOND}|cut to zero by supplier", "leave_out", (1000, 5000)),
    "currency": (f"{HEAD}|Currency\n{ROW}|USD\n{SECOND}|CAD", "leave_out", (1000, 5000)),
    "amended": (f"{HEAD}|Status\n{ROW}|Original\nD1|Mesa|2/13/2021|800|5|Amended", "latest", (800, 4000)),
    "repeated": (f"{HEAD}\n{ROW}\nD1|Mesa|2/13/2021|800|5", "last", (800, 4000)),
    "figure": (f"{HEAD}|Uplift\n{ROW}|0.25", "variable_charges", (1000, 5250)),
    "fee": (f"{HEAD}|Mgmt Fee ($/Dth)\n{ROW}|0.25", "fixed_charges", (1000, 5000)),
    "second volume": (f"{HEAD}|Total Dth\n{ROW}|900", "Volume", (1000, 5000)),
    "equal volume": (f"{HEAD}|Canyon Dth\n{ROW}|1000", "unread", (1000, 5000)),
    "coded status": (f"{HEAD}|Status Code\n{ROW}|\n{SECOND}|9", "leave_out", (1000, 5000)),
    "charge in a note": (f"{HEAD}\n{ROW}\nAdd $0.25/Dth transport to all prices", "count", (1000, 5000)),
    "amount": (f"{HEAD}|Amount\n{ROW}|5400", "count", (1000, 5000)),
    "total": (f"{HEAD}\n{ROW}\nTotal|||1500|", "count", (1000, 5000)),
    "small volume": (f"{HEAD}\nD1|Mesa|2/13/2021|12.5|5", "MDth", (12_500, 62_500)),
    "unit of price": (
        "Deal|Plant|Gas Day|Mcf|Btu|Price\nD1|Mesa|2/13/2021|1000|1.1|5",
        "$/MMBtu",
        (1100, 5500),
    ),
    "delivered price": (
        f"Deal|Plant|Gas Day|Volume|Delivered Price|Transport\n{ROW}|0.2",
        "included",
        (1000, 5000),
    ),
    "adder or price": (f"{HEAD}|Index\n{ROW}|GDD HSC", "adder", (1000, 105_000)),
    "price like an adder": (f"{HEAD}\nD1|Mesa|2/13/2021|1000|0.15", "count", (1000, 150)),
    "unnamed index": (f"{HEAD}\nD1|Mesa|2/13/2021|1000|Index + 1", "GDD WAHA", (1000, 51_000)),
    "another name": (f"{HEAD}\nD1|Mesa|2/13/2021|1000|Permian + 1", "GDD WAHA", (1000, 51_000)),
    "no plant": (f"{HEAD}\n{ROW}\nD2||2/13/2021|500|8", "MESA", (1500, 9000)),
    "other plant": (f"{HEAD}\n{ROW}\nD2|Mesa 2|2/13/2021|500|8", "leave_out", (1000, 5000)),
    "other heading": (
        "Deal|Gas Day|Dth|Price\nMesa\nD1|2/13/2021|1000|5\nCanyon\nD2|2/13/2021|500|8",
        "leave_out",
        (1000, 5000),
    ),
    "negative purchase": (f"{HEAD}|Side\n{ROW}|Buy\nD2|Mesa|2/13/2021|-500|8|Buy", "sale", (500, 2500)),
    "not delivered": (f"{HEAD}|Delivered?\n{ROW}|Y\n{SECOND}|N", "leave_out", (1000, 5000)),
    "word in a reference": (f"{HEAD}\n{ROW}\nD2 VOID|Mesa|2/13/2021|500|8", "leave_out", (1000, 5000)),
    "sum with a price": (f"{HEAD}\n{ROW}\n{SECOND}\n|Mesa|2/13/2021|1500|6", "leave_out", (1500, 9000)),
    "fixed charge in a price": (
        f"Deal|Plant|Gas Day|Volume|All-in Price|Reservation ($/Dth)\n{ROW}|0.3",
        "included",
        (1000, 4700),
    ),
    "monthly index": (
        f"{HEAD}|Product|Hub\nD1|Mesa|2/13/2021|1000|0.1|NG Firm Phys, ID, IF|HSC",
        "GDD WAHA",
        (1000, 50_100),
    ),
    "customer": (f"{HEAD}|Customer\n{ROW}|\n{SECOND}|Best", "sale", (500, 2500)),
    "charge in words": (f"{HEAD}|Transport\n{ROW}|FT-1 at $0.25", "unread", (1000, 5000)),
    "charge in a remark": (f"{HEAD}|Notes\n{ROW}|plus $0.25 transport", "count", (1000, 5000)),
    "revision": (f"{HEAD}\n{ROW}\nD1-R1|Mesa|2/13/2021|800|5", "leave_out", (800, 4000)),
    "reversed twice": (
        f"{HEAD}|Status\n{ROW}|Active\n{SECOND}|Reversed\nD3|Mesa|2/13/2021|-500|8|Active",
        "count",
        (1000, 6000),
    ),
    "withdrawn": (
        f"{HEAD}|Status|Supplier\n{ROW}|Active|\n{SECOND}|Withdrawn|Katy Storage",
        "count",
        (1500, 9000),
    ),
    "confirmation": (f"{HEAD}|Confirm Status\n{ROW}|Executed\n{SECOND}|Bounced", "leave_out", (1000, 5000)),
    "credit": (f"{HEAD}|Debit|Credit\n{ROW}|5000|\n{SECOND}||4000", "sale", (500, 2500)),
    "odd kind": (f"{HEAD}|Source\n{ROW}|Phone\n{SECOND}|Forecast", "leave_out", (1000, 5000)),
    "odd account": (f"{HEAD}|GL\n{ROW}|501 Fuel\n{SECOND}|456 Gas Sales", "sale", (500, 2500)),
    "rescinded": (f"{HEAD}|Rescinded On\n{ROW}|\n{SECOND}|2/12/2021", "leave_out", (1000, 5000)),
    "strike": (f"{HEAD}|Strike\n{ROW}|0\n{SECOND}|4.5", "leave_out", (1000, 5000)),
    "denial": (f"{HEAD}|Notes\n{ROW}|\n{SECOND}|didn't flow", "leave_out", (1000, 5000)),
    "told twice": (
        "Deal|Plant|Gas Day|Old Dth|Old Price|New Dth|New Price\nD1|Mesa|2/13/2021|1000|5|900|5",
        "volume",
        (1900, 9500),
    ),
    "their side": (f"{HEAD}|Counterparty B/S\n{ROW}|Sell", "count", (1000, 5000)),
    "signs": (f"{HEAD}|Code\n{ROW}|+\n{SECOND}|-", "unread", (1500, 9000)),
    "adder to nothing": (f"{HEAD.replace('Price', 'Adder')}\n{ROW}", "GDD WAHA", (1000, 55_000)),
    "replaced in a remark": (f"{HEAD}|Notes\n{ROW}|\n{SECOND}|replaces D1", "leave_out", (500, 4000)),
    "stored": (f"{HEAD}|Notes\n{ROW}|\n{SECOND}|for storage", "leave_out", (1000, 5000)),
    "cut in a footnote": (f"{HEAD}\n{ROW}\n{SECOND}\nD2 was cut to zero", "leave_out", (1000, 5000)),
    "share in a note": (f"{HEAD}\n{ROW}\nOur share of these is 50%", "count", (1000, 5000)),
    "lots in a note": (f"Volumes in lots of 2,500\n{HEAD}\n{ROW}", "count", (1000, 5000)),
    "ended early": (f"{HEAD}|Terminated On\n{ROW}|2/12/2021", "unread", (1000, 5000)),
    "as of": (
        "As Of|Plant|Gas Day|Dth|Price\n2/14/2021|Mesa|2/13/2021|1000|5\n2/20/2021|Mesa|2/13/2021|900|5",
        "last",
        (900, 4500),
    ),
    "title over all": (f"Capacity and commodity charges\n{HEAD}\n{ROW}", "count", (1000, 5000)),
    "footnote": (
        f"{HEAD}\n{ROW}\nD-22|Mesa|2/13/2021|500|8\nNote: D-22 was canceled on Friday.",
        "leave_out",
        (1000, 5000),
    ),
    "footnote with a word of one letter": (
        f"{HEAD}\n101A|Mesa|2/13/2021|1000|5\n102B|Mesa|2/13/2021|500|8\nNote: 102B is a duplicate",
        "leave_out",
        (1000, 5000),
    ),
    "footnote marked by a letter": (
        f"{HEAD}\n{ROW}\n102a|Mesa|2/13/2021|500|8\n(a) This one was canceled on Friday.",
        "leave_out",
        (1000, 5000),
    ),
}


@pytest.mark.parametrize(("book", "choice", "expected"), CASES.values(), ids=CASES)
def test_one_question_is_asked_and_its_answer_followed(book, choice, expected):
    assert fuel(answered(book, choice))["MESA", 13] == expected


def test_a_later_row_amends_every_earlier_one_within_its_days():
    rows = map("D1|Mesa|2/{}/2021|2/{}/2021|{}|5".format, (14, 15, 13), (14, 15, 16), (500, 600, 1000))
    book = "\n".join(["Deal|Plant|Start|End|Dth/d|Price", *rows])
    assert set(fuel(answered(book, "last")).values()) == {(1000, 5000)}


def struck(cells):
    def strike(book):
        book.worksheets()[0].write_row(2, 0, cells.split("|"), book.add_format({"font_strikeout": True}))

    return workbook(strike, Deals=f"{HEAD}\n{ROW}\n{SECOND}")


def test_a_struck_out_row_is_left_out_and_one_that_is_partly_so_is_asked_about():
    assert fuel(read(struck(SECOND))) == {("MESA", 13): (1000, 5000)}
    assert fuel(answered(struck("D2"), "count")) == {("MESA", 13): (1500, 9000)}


@pytest.mark.parametrize("early", ["06:30", "6:30 AM", "630", "00:00"])
def test_a_delivery_before_nine_in_a_column_of_its_own_may_be_of_the_gas_day_before(early):
    late = "1400" if early.isdigit() else "14:00"
    book = f"Plant|Delivered|Time|Dth|Price\nMesa|2/14/2021|{early}|1000|5\nMesa|2/14/2021|{late}|500|8"
    assert fuel(answered(book, "before")) == {("MESA", 13): (1000, 5000), ("MESA", 14): (500, 4000)}


def test_the_time_of_a_trade_does_not_move_its_gas_day():
    book = "Plant|Flow Date|Trade Time|Dth|Price\nMesa|2/13/2021|07:30|1000|5"
    assert fuel(read(book)) == {("MESA", 13): (1000, 5000)}


def test_a_tab_of_rates_is_not_passed_over_in_silence():
    book = workbook(Deals=f"{HEAD}\n{ROW}", Rates="Plant|Transport ($/Dth)\nMesa|0.2")
    assert fuel(answered(book, "nothing")) == {("MESA", 13): (1000, 5000)}


def test_a_companys_sales_beside_its_purchases_are_asked_about():
    book = workbook(Buys=f"{HEAD}\n{ROW}", Other=f"Our Power LLC, gas sales\n{HEAD}\n{SECOND}")
    assert fuel(answered(book, "sale")) == {("MESA", 13): (500, 2500)}


def test_missing_prices_are_asked_for_once_with_all_their_days():
    rows = (f"D{day}|Mesa|2/{day}/2021|1000|GDD Waha + 1" for day in (14, 15, 16))
    (question,) = read("\n".join([HEAD, *rows])).questions
    assert (question.topic, question.subject) == (Topic.PRICES, "GDD WAHA")
    assert [each.day for each in question.days] == [15, 16]


def test_an_unknown_plant_and_its_missing_prices_are_asked_for_together():
    asked = read(f"{HEAD}\nD1|Canyon|2/20/2021|1000|GDD Waha + 1").questions
    assert [(each.topic, each.subject) for each in asked] == [
        (Topic.PLANT, "Canyon"),
        (Topic.PRICES, "GDD WAHA"),
    ]


@pytest.mark.parametrize("name", ["book 1.tsv", "Peaker 1.tsv"])
def test_a_files_name_does_not_overrule_a_location(name):
    book = replace(text("Gas Day|Location|Dth|Price\n2/13/2021|Prairie Station|1000|5"), name=name)
    (question,) = read(book, resources={"PEAKER_1": "gas", "PEAKER_2": "gas"}).questions
    assert question.subject == "Prairie Station"


def test_a_file_of_index_prices_alone_is_taken_for_what_it_is():
    reading = read("index|gas_day|price\nKaty|2/13/2021|8")
    assert (fuel(reading), [each.price for each in reading.gas_prices]) == ({}, [8])


def test_a_plant_that_shares_by_burn_and_has_no_meter_data_is_asked_about():
    plants = Plants([PlantRow("MESA", "MESA_CT1"), PlantRow("MESA", "MESA_CT2")])
    (question,) = read(f"{HEAD}\n{ROW}", plants=plants).questions
    assert (question.topic, question.subject) == (Topic.PLANT, "MESA")


def test_an_answer_outlasts_a_new_column_and_does_not_reach_another_layout():
    (question,) = read(BARE("", "")).questions
    answers = {question.key: "daily"}
    assert fuel(read(BARE("|Trader", "|a"), answers))["MESA", 13] == (1000, 5000)
    assert read("Ticket|Site|From|To|Volume|Rate\nD1|Mesa|2/13/2021|2/14/2021|1000|5", answers).questions


def test_a_meaning_that_was_taken_can_be_changed():
    book = f"{HEAD}|Transport\n{ROW}|0.25"
    (taken,) = (each for each in read(book).meanings if each.taken == "variable_charges")
    assert fuel(read(book, {taken.key: "unread"})) == {("MESA", 13): (1000, 5000)}


def test_rows_that_no_question_touches_are_understood_meanwhile():
    reading = read(f"{HEAD}|Status\n{ROW}|Active\n{SECOND}|Parked\nD3|Mesa|2/13/2021|1|1|Void")
    live, open_row, void = reading.tables[0].rows
    assert (live.understood["For"], live.understood["Price"]) == ("MESA", "$5.00/MMBtu")
    assert (open_row.understood, open_row.left_out) == ({}, "")
    assert (reading.rows_read, reading.left_out) == (1, [void])


@pytest.mark.parametrize(
    ("book", "row", "column"),
    [
        (f"{HEAD}\n{ROW}\nD2|Mesa|2/13/2021|much|5", 3, "Volume"),
        (f"{HEAD}\n{ROW}\nD2|Mesa|2/13/2021||5", 3, "Volume"),
        (f"{HEAD}\n{ROW}\nD2|Mesa|2/13/2021|500|TBD", 3, "Price"),
        (f"{HEAD}\n{ROW}\nD2|Mesa|13/2/2021|500|5", 3, "Gas Day"),
        (f"{HEAD}\n{ROW}\nD2|Mesa||500|5", 3, "Gas Day"),
        (f"{HEAD}\nD2|Mesa|2/13|500|5", 2, "Gas Day"),
        (f"{HEAD}\n{ROW}\nD2|Mesa|2/13/2021|1|500|5", 3, ""),
        (f"{HEAD}|UOM\n{ROW}|lots", 2, "UOM"),
        (f"{HEAD}\nD2|Mesa|02-11-21|500|5", 2, "Gas Day"),
        ("Plant|Gas Day|Hours|Dth/hr|Price\nMesa|2/13/2021|6|500|5", 2, "Dth/hr"),
        ("Plant|Gas Day|Monthly Dth|Price\nMesa|2/13/2021|28000|5", 2, "Monthly Dth"),
        ("Plant|Term|Dth/d|Price\nMesa|2/13/2021 - 2/14/2020|1000|5", 2, "last_gas_day"),
        ("Plant|Term|Dth/d|Price\nMesa|2/29/2024 - 3/1/2022|1000|5", 2, "last_gas_day"),
        ("deal|resource|gas_day|quantity|price|uplift\nD1|MESA_CT1|2021-02-13|0|5|7.5", 2, "quantity"),
        (f"{ROW}\n{SECOND}", None, ""),
        ("Deal|Plant|Gas Day|Volume\nD1|Mesa|2/13/2021|1000", 1, ""),
    ],
)
def test_what_cannot_be_read_is_a_fault_at_its_place(book, row, column):
    assert [(each.row, each.column) for each in read(book).faults] == [(row, column)]


def test_a_volume_that_is_merged_over_days_is_refused():
    book = workbook(
        lambda book: book.worksheets()[0].merge_range("D2:E2", 1000),
        Deals="Deal|Plant|Price|2/13/2021|2/14/2021\nD1|Mesa|5",
    )
    assert [each.row for each in read(book).faults] == [2]
