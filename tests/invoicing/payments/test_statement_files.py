"""Reading BAI2 and a portal's table, and finding names and numbers in a wire's text."""

from datetime import date

import pytest

from invoicing.payments.statements.bai import bai2_transfers, is_bai2
from invoicing.payments.statements.portal import STATEMENT
from invoicing.payments.statements.wire_text import Parties, named_in
from settlement.rules.faults import BadInput
from settlement.tables import Source, read_table
from tests.invoicing.payments.bank_files import bai2

DAY = date(2021, 9, 22)
WIRE = "16,195,8329828,0,FED1,,ORIG:SAMPLE RETAIL ONE OBI:MW-000003/"


def of_bai2(text):
    assert is_bai2(text)
    return bai2_transfers("bank.bai", text)


def of_table(*lines):
    return [
        row.transfer() for row in read_table(STATEMENT, [Source("b.csv", "\n".join(lines).encode())]).rows
    ]


def money(transfers):
    return [each.cents for each in transfers if not each.left_out]


def test_bai2_gives_each_transaction_its_day_sign_and_reference():
    read = of_bai2(bai2(WIRE, "16,495,500000,Z,FED2,B000001MW000001,/", "16,698,1500,,F3,,WIRE FEE/"))
    assert [each[:3] for each in read] == [
        (DAY, 83_298_28, "FED1"),
        (DAY, -5_000_00, "FED2"),
        (DAY, -15_00, "F3"),
    ]
    assert named_in(read[1].text).payouts == [(1, 1)]


@pytest.mark.parametrize(
    ("detail", "cents"),
    [
        ("16,195,700,V,210923,,R,,TEXT/", [7_00]),
        ("16,195,700,S,,200,500,R,,TEXT/", [7_00]),
        ("16,195,700,D,2,0,300,1,400,R,,TEXT/", [7_00]),
        ("16,195,700,,R/", [7_00]),
        ("16,935,700,,R,,A BANK'S OWN CREDIT", [7_00]),
        ("16,975,700,,R,,A BANK'S OWN DEBIT", [-7_00]),
        ("16,890,,,R,,CLOSED ON MONDAY", []),
    ],
)
def test_bai2_takes_what_the_format_allows(detail, cents):
    (read,) = of_bai2(bai2(detail))
    assert (money([read]), read.reference) == (cents, "R")


def test_bai2_takes_balances_that_run_on_and_records_that_share_a_line():
    text = (
        bai2(WIRE).replace("010,500,,/", "010,500,,,015,0,,,040,0,,,045/\n88,0,,/").replace("/\n98", "/  98")
    )
    text = text.replace(",3/", ",4/").replace("1,5/", "1,6/").replace("1,7/", "1,8/")
    assert money(of_bai2(text)) == [83_298_28]


def test_bai2_text_that_wraps_inside_the_invoices_number_still_names_it():
    (read,) = of_bai2(bai2("16,195,700,,R,,OBI=PAYMENT, INV MW-00\n88,0003 THANK YOU"))
    assert named_in(read.text).invoices == [3]


def test_bai2_files_may_follow_one_another():
    assert [each.day.day for each in of_bai2(bai2(WIRE) + bai2(WIRE, day=date(2021, 9, 23)))] == [22, 23]


@pytest.mark.parametrize("options", [{"currency": "CAD"}, {"status": 4}, {"status": 2}])
def test_bai2_leaves_out_other_currencies_tests_and_deletions(options):
    assert money(of_bai2(bai2(WIRE, **options))) == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (bai2(WIRE).split("49,")[0], "cut short"),
        (bai2(WIRE).replace("16,195,8329828", "16,195,8329829"), "does not add up"),
        (bai2(WIRE).replace(WIRE + "\n", ""), "does not add up"),
        (bai2(WIRE).replace("16,195,8329828", "16,195,83298.28"), "damaged"),
        (bai2(WIRE).replace(",,,2/", ",,,3/"), "version 2"),
        (bai2(WIRE).replace("210922,,USD", ",,USD"), "date"),
        (bai2("16,195,,,R,,NO AMOUNT"), "amount"),
        (bai2(WIRE) + "Page 1 of 1", "row 8"),
    ],
)
def test_a_bad_bai2_file_is_refused_with_its_cause(text, cause):
    with pytest.raises(BadInput, match=cause):
        of_bai2(text)


@pytest.mark.parametrize(
    "lines",
    [
        ("Date,Credit,Debit", '9/22/2021,"1,200.50",', "9/22/2021,,15.00"),
        ("Post Date,Credit Amt,Debit Amt", "9/22/2021,1200.5,0.00", "9/22/2021,0.00,-15.00"),
        ("Date,Deposits,Withdrawals", "9/22/2021,1200.50,-", "9/22/2021,--,(15.00)"),
        ("Date,Amount", '2021-09-22T14:03:11.123-05:00,"$1,200.50"', "09/22/2021 4:15 PM ET,($15.00)"),
        ("Date,Amount", '22-Sep-2021,"1,200.50 CR"', "22-Sep-2021,15.00DR"),
        ("Value Date,Amount,CR/DR", "20210922,1200.50,CR", "20210922,15,DR"),
        ("Date,Amount,Type", "9/22/21,1200.50,Wire in", "9/22/21,15,WIRE_OUTGOING"),
        ("As-Of Date,BAI Type Code,Amount", "9/22/21,195,1200.50", "9/22/21,698,15"),
    ],
)
def test_a_portals_ways_of_writing_money_in_and_out(lines):
    assert [each[:2] for each in of_table(*lines)] == [(DAY, 1_200_50), (DAY, -15_00)]


def test_pending_rows_balances_and_totals_are_no_transfers():
    read = of_table(
        "Account activity",
        "Date,Description,Amount,Status,Balance",
        "9/22/2021,Beginning balance as of 09/22/2021,,,900.00",
        "9/22/2021,Opening Ledger Balance,900.00,,",
        "Pending,WIRE IN MW-000003,5.00,,",
        "9/22/2021,WIRE IN MW-000003,6.00,Pending,",
        "9/22/2021,BALANCE OF MW-000003,7.00,Posted,907.00",
        "9/22/2021,TOTAL GAS AND POWER,8.00,Posted,915.00",
        ",Total credits,15.00,,",
        "Ending balance,,915.00,,",
    )
    assert money(read) == [7_00, 8_00]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("9/22/2021,W,5,6", "both"),
        (",W,5,", "date"),
        ("9/22/2021,W,5.001,", "cents"),
        ("9/22/2021,W,,", "amount"),
    ],
)
def test_a_bad_row_of_a_portals_table_is_refused(row, cause):
    with pytest.raises(BadInput, match=f"row 2.*{cause}"):
        of_table("Date,Description,Credit,Debit,Balance", f"{row},900.00")


def test_a_side_that_is_neither_credit_nor_debit_is_not_taken_for_a_credit():
    with pytest.raises(BadInput, match="CR or DR"):
        of_table("Date,Amount,CR/DR", "9/22/2021,5,X")


def test_a_row_with_no_reference_gets_its_trace_number_or_one_that_is_the_same_in_any_file():
    header, plain = "Date,Description,Amount,Reference", "9/22/2021,DEPOSIT,5,000000"
    first, traced = of_table(header, plain, "9/22/2021,WIRE IMAD: 0922MMQFMP2N000123 X,5,")
    other, again = of_table(header, "9/23/2021,DEPOSIT,5,NONREF", plain)
    assert traced.reference == "0922MMQFMP2N000123"
    assert first.reference == again.reference != other.reference


@pytest.mark.parametrize(
    "text",
    [
        *(
            "OBI=MW-000123",
            "inv mw000123.",
            "RFB=INVMW000123IMAD",
            "MW 000123",
            "/ROC/MW/000123/",
            "MW_000123",
        ),
        *(
            "M W-000123",
            "MW-000 123",
            "MW- 000123",
            "MW-OOO123",
            "RMR*IV*MW-000123**500.00",
            "MW\u2013000123 2021",
        ),
    ],
)
def test_an_invoices_number_is_found_as_banks_write_it(text):
    assert named_in(text).invoices == [123]


@pytest.mark.parametrize(
    "text", ["INV 123", "Invoice #000123", "MW-123", "MW-00123", "REF 000123", "MW00012320210922"]
)
def test_a_shortened_or_run_on_number_is_only_a_possibility(text):
    assert named_in(text)[:2] == ([], [123])


@pytest.mark.parametrize(
    "text", ["100 MW 12.50", "IMAD 0922MMQFMP2N000123456", "INVESTMENT 123", "ABA 021000021"]
)
def test_other_numbers_name_no_invoice(text):
    assert named_in(text)[:2] == ([], [])


@pytest.mark.parametrize(
    ("text", "payers"),
    [
        ("B/O: MESA POWER L.L.C. AUSTIN TX", {1}),
        ("ORIG:MESA POWER TWO LP", {2}),
        ("ORG=BRAZOS LIGHT AND HE AT COOPERATIVE", {3}),
        ("ORIG CO NAME:BRAZOS LIGHT & HEAT COOPERATIVE", {3}),
        ("ORIG CO NAME:PECOS VALLEY ENE ORIG ID:1", {4}),
        ("FROM QMESA", {1}),
        ("QMESAX SUPPLY", set()),
    ],
)
def test_a_payer_is_found_by_its_name_or_code(text, payers):
    names = {
        1: ["QMESA", "Mesa Power, LLC"],
        2: ["Mesa Power Two LP"],
        3: ["Brazos Light & Heat Cooperative"],
        4: ["Pecos Valley Energy Marketing Inc."],
    }
    assert Parties(names).named_in(text) == payers
