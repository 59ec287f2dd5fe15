from xml.etree import ElementTree

import pytest

from accounts import clock
from accounts.roles import Role
from invoicing.models import CashEntry
from tests.invoicing.billed import invoice_to
from tests.invoicing.payments.bank_files import bai2
from tests.invoicing.support import pdfs_as_html
from tests.support.browser import assert_accessible, dated_back, follow, shows, submit
from tests.support.market import case_named, file_all, loaded


@pytest.fixture
def market(transactional_db):
    rehearsal = loaded(dated_back(case_named("slides-1")))
    with pdfs_as_html():
        rehearsal.grant(*file_all(rehearsal))
        rehearsal.add_bank_details()
        rehearsal.issue(rehearsal.run())
    return rehearsal


def import_statement(page, name, text):
    page.locator("[name=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    )
    submit(page, "Check the file")


def test_finance_goes_from_a_statement_to_a_confirmed_batch_without_typing(market, sign_in):
    page = sign_in(market.cast(Role.FINANCE))
    page.get_by_role("link", name="Payments", exact=True).click()
    follow(page, "Import a statement")
    long, short = (invoice_to(code).reference for code in ("QLONG", "QSHORT2"))
    statement = bai2(
        f"16,195,5206144,0,FED1,,ORIG:SAMPLE COOPERATIVE OBI:INV {long[:6]}\n88,{long[6:]} THANK YOU/",
        "16,195,8329828,0,FED2,,B/O: SAMPLE RETAIL ONE LLC HOUSTON TX/",
        f"16,195,4685528,0,FED3,,RFB={short.replace('-', '')}/",
        "16,195,99900,0,FED4,,B/O: A STRANGER/",
        "16,698,4500,0,FEE1,,WIRE FEES/",
        day=clock.today(),
    )
    import_statement(page, "monday.bai", statement)
    assert_accessible(page)
    page.get_by_role("checkbox", name="Sample Retail One").check()
    page.get_by_role("button", name="Record the chosen rows").dblclick()
    shows(page, "Recorded 3 receipts: $182,215.00")

    follow(page, "Money out")
    page.get_by_role("button", name="Make the batch").click()
    page.get_by_label("Format of the file").select_option("pain.001.001.09")
    assert_accessible(page)
    with page.expect_download() as download:
        submit(page, "Download the file for the bank")
    wire = ElementTree.parse(download.value.path()).find(".//{*}CdtTrfTxInf")
    amount, id = (wire.findtext(f".//{{*}}{tag}") for tag in ("InstdAmt", "EndToEndId"))

    follow(page, "Import the bank's statement")
    row = f"{clock.today():%m/%d/%Y} 2:05 PM,WIRE OUT REF {id},FED9,{amount},DR"
    import_statement(page, "tuesday.csv", f"Posting Date,Description,Bank Reference,Amount,CR/DR\n{row}\n")
    submit(page, "Record the chosen rows")
    shows(page, "Recorded 1 payout: $182,215.00")
    booked = sorted(CashEntry.objects.values_list("reference", "cents"))
    assert booked == [("FED1", 52_061_44), ("FED2", 83_298_28), ("FED3", 46_855_28), ("FED9", -182_215_00)]
