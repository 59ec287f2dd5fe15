import io
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from accounts.roles import Role
from disputes.claims.worksheet import worksheet_of
from disputes.deals.queries import deal_book
from disputes.evidence.operations import deals_named
from disputes.models import Claim, Deal, EvidenceLink
from settlement.rules import engine
from settlement.rules.grouping import grouped
from settlement.tables import TABLES, table_csv
from tests.disputes.filing.storm import HEADER, ONE_DEAL, workbook
from tests.support.market import case_named, in_time_for, loaded
from tests.support.visitor import Visitor, file, words

OWN_HEADERS = "Ticket\tUnit\tFlow Date\tVolume (Mcf/day)\tBTU factor\t$/Mcf\tTrader\n"


def test_a_traders_plain_headers_need_no_question_and_a_fault_uses_them(desk, analyst):
    analyst.submit(
        analyst.post("upload", pasted=f"{OWN_HEADERS}t1\tPeaker 1\t2/15/2021\t1,000\t1.03\t$300\tdesk")
    )
    terms = deal_book(desk.qse)["T1"]
    assert (terms.quantity, terms.unit, str(terms.heat_content), terms.price) == (1000, "Mcf", "103/100", 300)
    again = analyst.post("upload", pasted=f"{OWN_HEADERS}t2\tPeaker 1\t2/16/2021\t1-2\t1.03\t$300\tdesk")
    assert "Pasted rows, row 2, column Volume (Mcf/day), value “1-2”" in words(again)
    assert "1-2" in again.context["form"]["pasted"].value()


def test_a_first_row_of_data_is_not_lost_as_a_header(desk, analyst):
    page = analyst.post("upload", pasted="A\tPEAKER_1\t2021-02-15\t5\t7\nB\tPEAKER_1\t2021-02-15\t6\t7")
    assert "no header row" in words(page)


def test_notes_beside_a_sheet_of_costs_are_not_taken_for_a_book(desk, analyst):
    costs = [["resource", "operating_day", "afc"], ["BATTERY_1", "2021-02-15", 2500]]
    book = workbook(Notes=[["Prepared by", "Checked by", "Status"], ["Desk", "Desk", "Final"]], Costs=costs)
    assert "Saved 1 line" in words(analyst.submit(analyst.post("upload", tables=file("a.xlsx", book))))


def test_the_template_has_the_qses_own_units_and_is_read_back_with_its_unfilled_rows(desk, analyst):
    book = CalamineWorkbook.from_filelike(io.BytesIO(analyst.get("template").getvalue()))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    assert {row[1] for row in sheets["fuel"][1:]} == {"PEAKER_1", "PEAKER_2"}
    filled = {"deal": "G-100", "quantity": 9600, "price": 300}
    sheets["fuel"][2] = [filled.get(name, cell) for name, cell in zip(*sheets["fuel"][0:3:2], strict=True)]
    sheets["claims"][1][2] = 2500
    estimate = analyst.submit(analyst.post("upload", tables=file("claims.xlsx", workbook(**sheets))))
    assert "Saved 1 deal, 1 line." in words(estimate)
    assert "$240,552.00" in words(estimate)  # $160,504.00, and 160 MWh × $500.30


def test_a_fixed_upload_keeps_its_evidence_and_ties_it_by_name(desk, analyst):
    files = [file("scan g100.pdf", "%PDF"), file("other.pdf", "%PDF 2")]
    faulty = analyst.post("upload", tables=file("fuel.csv", f"{ONE_DEAL}x"), evidence=files)
    assert "1 error to fix" in words(faulty)
    assert "can be saved" in words(analyst.submit(faulty, digest="any"))
    corrected = analyst.post("upload", pasted=ONE_DEAL, mends=faulty.context["upload"].pk)
    assert "Tie other.pdf" in words(corrected)
    analyst.submit(corrected)
    assert list(EvidenceLink.objects.values_list("evidence__document__name", "deal__reference")) == [
        ("scan g100.pdf", "G-100")
    ]
    assert analyst.submit(corrected).wsgi_request.path == analyst.url("estimate")
    assert "That upload has been saved" in words(analyst.get("dry_run", corrected.context["upload"].pk))


def test_a_file_names_the_longest_reference_that_fits(desk):
    desk.save(
        "\n".join(
            [
                HEADER,
                *(
                    f"{name},PEAKER_1,2021-02-15,{n + 1},5"
                    for n, name in enumerate(["GAS-1", "GAS-1-2", "GAS-12", "1"])
                ),
            ]
        )
    )
    named = deals_named(["gas_1_2.pdf", "GAS12 final.pdf", "scan 1.pdf"], deal_book(desk.qse).values())
    assert named == {"gas_1_2.pdf": ["GAS-1-2"], "GAS12 final.pdf": ["GAS-12"]}


def test_what_changed_after_the_dry_run_is_shown_before_it_is_overwritten(desk, analyst):
    dry_run = analyst.post("upload", pasted=ONE_DEAL)
    desk.save(ONE_DEAL.replace(",300", ",310"))
    page = words(analyst.submit(dry_run))
    assert "have changed since this was checked" in page
    assert "price 310 → 300" in page
    assert deal_book(desk.qse)["G-100"].price == 310


def test_one_file_chosen_twice_counts_once(desk, analyst):
    analyst.submit(analyst.post("upload", tables=[file("a.csv", ONE_DEAL), file("a (1).csv", ONE_DEAL)]))
    assert deal_book(desk.qse)["G-100"].quantity == 9600


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.csv", b"%PDF-1.4", "this is a PDF"),
        ("a.PDF", b"%PDF-1.4", "choose it under “Supplier invoices"),
        ("a.xlsx", b"PK\x03\x04 broken", "a.xlsx"),
        ("a.csv", b"\n\n", "empty"),
        ("a.csv", f"{ONE_DEAL}\x00".encode(), "a.csv"),
        ("a.csv", ONE_DEAL.replace("2021", "9999").encode(), "column gas_day"),
        ("a.csv", ONE_DEAL.replace("9600", "9" * 40).encode(), "column quantity"),
        ("a.json", b'[{"deal": "\\ud800", "plant\\u0000": "x", "price": 1, "gas_day": 1}]', "a.json"),
        ("a.csv", b"resource,operating_day,program\nPEAKER_1,2021-02-15,EFC", "only operating losses"),
    ],
)
def test_a_bad_file_gets_its_cause_and_saves_nothing(desk, analyst, name, data, cause):
    page = analyst.post("upload", tables=file(name, data))
    assert cause in words(page)
    assert "Save all" not in words(page)
    assert Deal.objects.count() + Claim.objects.count() == 0


def test_a_cases_own_tables_upload_as_they_are_and_estimate_as_the_rules_do(db):
    case = replace(case_named("mixed-nprr1216"), decisions=[])
    market, expected = loaded(case), grouped(engine.estimate(case), lambda payment: payment.qse)

    tables = {f"{name}.csv": table_csv(TABLES[name], getattr(case, name)) for name in ("fuel", "claims")}
    for qse in market.claimants():
        with in_time_for(market.days[-1]):
            analyst = Visitor(market.cast(Role.QSE_ANALYST, qse), qse)
            whole = analyst.post("upload", tables=[file(*each) for each in tables.items()])
            assert "Save all" not in words(whole)
            dry_run = analyst.get("dry_run", whole.context["upload"].pk, own_only=1)
            assert dry_run.context["faults"] == []
            analyst.submit(dry_run)
            lines = worksheet_of(qse, market.days).estimated().lines
        assert sum(cell.cents for cell in lines if cell.drafted) == -sum(
            each.cents for each in expected[qse.code]
        )


def test_a_folder_of_invoices_is_kept_byte_for_byte_and_too_many_are_refused(desk, analyst, settings):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 0  # as for a folder that is too large for memory
    scans = {f"G-100 page {number}.pdf": b"%d " % number * (number + 1) * 200 for number in range(120)}
    dry_run = analyst.post("upload", pasted=ONE_DEAL, evidence=[file(*each) for each in scans.items()])
    assert "Saved 1 deal, 120 files." in words(analyst.submit(dry_run))
    tied = EvidenceLink.objects.select_related("evidence__document")
    assert {link.evidence.document.name: link.evidence.document.read() for link in tied} == scans
    refused = analyst.post("upload", evidence=[file("a.pdf", "a") for _ in range(1001)])
    assert "One upload takes 1,000 files" in words(refused, 400)


def test_an_invoice_that_came_first_finds_its_deal_and_a_file_that_was_untied_stays_so(desk, analyst):
    analyst.post("evidence", evidence=[file("G-100.pdf", "a"), file("inv 77.pdf", "b")])
    tied = EvidenceLink.objects.values_list("evidence__document__name", flat=True)
    desk.save(ONE_DEAL)
    assert list(tied.all()) == ["G-100.pdf"]
    EvidenceLink.objects.all().delete()
    desk.save(
        f"{HEADER},invoice_number\nG-100,PEAKER_1,2021-02-15,9600,310,\nB,PEAKER_1,2021-02-15,1,5,INV-77"
    )
    assert list(tied.all()) == ["inv 77.pdf"]


def test_a_statement_that_names_no_deal_can_be_tied_to_all_of_its_upload(desk, analyst):
    desk.save(f"{HEADER}\nEARLIER,PEAKER_1,2021-02-15,1,5")
    fuel, files = f"{ONE_DEAL}\nG-200,PEAKER_2,2021-02-15,1,5", [file("Feb.pdf", "a"), file("g200.pdf", "b")]
    analyst.submit(analyst.post("upload", pasted=fuel, evidence=files), tie="on")
    assert set(EvidenceLink.objects.values_list("evidence__document__name", "deal__reference")) == {
        ("Feb.pdf", "G-100"),
        ("Feb.pdf", "G-200"),
        ("g200.pdf", "G-200"),
    }


def test_a_book_of_mostly_others_units_gets_a_page_that_can_be_read(desk, analyst):
    rows = (f"D-{number},OTHER_{number:03},2021-02-15,1,300" for number in range(520))
    page = analyst.post("upload", pasted="\n".join([ONE_DEAL, *rows]))
    assert words(page).count("Which of your Resources") <= 25
    analyst.submit(analyst.get("dry_run", page.context["upload"].pk, own_only=1))
    assert list(deal_book(desk.qse)) == ["G-100"]
