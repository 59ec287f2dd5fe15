"""A correction says why, wherever it is read, and tells a QSE nothing of another."""

from datetime import date
from importlib import import_module

import pytest

from accounts.models import Qse
from accounts.roles import Role
from documents.models import Document
from invoicing.invoices import stated_causes
from invoicing.models import Cause, CauseKind, InvoiceLine
from invoicing.verify.books import Books
from jobs.models import Mail
from market.series.operations import import_series
from settlement.rules.money import Exact
from tests.api.support import Api
from tests.invoicing.billed import correct, invoice_to
from tests.invoicing.issued_once import *  # noqa: F403
from tests.invoicing.support import withdraw
from tests.support.pdfs import text_of
from tests.support.visitor import page_for

DAY, NEXT_DAY = date(2021, 9, 14), date(2021, 9, 15)


def finance_of(slides, code):
    return slides.cast(Role.QSE_FINANCE, Qse.objects.get(code=code))


def everywhere(slides, code):
    """The QSE's latest invoice: its page, its PDF, its e-mail and the API's causes."""
    person, invoice = finance_of(slides, code), invoice_to(code)
    return [
        page_for(person, "invoices:invoice", invoice.pk),
        text_of(Document.objects.get(key=invoice.pdf_key).read()),
        Mail.objects.get(to=person.email, subject__contains=invoice.reference).body,
        str(Api(person).get(f"invoices/{invoice.reference}")["causes"]),
    ]


def test_a_withdrawal_is_stated_everywhere_and_named_only_to_its_claimant(slides, granted):
    for code in ("QGEN", "QLONG"):
        finance_of(slides, code)
    withdraw(slides, granted)

    slides.issue(slides.run())

    for text in everywhere(slides, "QGEN"):
        assert "Dispute D-000001 was withdrawn, so its payment is taken back." in text
    for text in everywhere(slides, "QLONG"):
        assert "a claim was withdrawn" in text
        assert not any(word in text for word in ("D-000001", "QGEN", "Sample Generation", "PEAKER"))


def test_a_files_name_reaches_no_invoice_and_the_pdfs_verify(slides):
    finance_of(slides, "QLONG")
    rows = [row._replace(price=Exact(2100)) for row in slides.case.prices]
    import_series("prices", rows, source="QGEN at $2,100.00.csv", by=slides.cast(Role.SETTLEMENTS))

    issue = slides.issue(slides.run())

    for text in everywhere(slides, "QLONG"):
        assert "prices were corrected" in text
        assert not any(word in text for word in ("2,100.00", "QGEN", "PEAKER"))
    # The first run's documents are stand-ins.
    assert [fault for fault in Books().pdf_faults() if fault.startswith(f"Run {issue.run_id}:")] == []


def test_the_api_gives_each_cause_a_kind_and_a_first_invoice_none(plain_pdfs, slides):
    correct(slides, "prices", lambda row: True, price=2100)

    first, second = Api(finance_of(slides, "QGEN")).get("invoices")["results"]

    assert first["causes"] == []
    assert second["causes"] == [
        {"kind": "prices", "operating_days": ["2021-09-14"], "text": "Prices at PEAKER_RN were corrected."}
    ]


def test_billed_before_is_the_same_on_an_invoice_and_on_its_days_page(slides):
    """The load of a QSE that is not short moves only the uplift, and not the capacity-short charge."""
    issue = correct(slides, "load", lambda row: row.qse == "QLONG", rtaml=0)
    person, invoice = finance_of(slides, "QSHORT1"), invoice_to("QSHORT1")
    assert [line.charge_type for line in invoice.lines.all()] == ["LALCAPAMT"]

    assert "Billed before $83,298.28" in page_for(person, "explain:day", invoice.pk, DAY)
    assert "Net amount $83,298.28" in page_for(person, "invoices:invoice", invoice.pk)
    assert "Net amount $83,298.28" in text_of(Document.objects.get(key=invoice.pdf_key).read())
    assert [fault for fault in Books().pdf_faults() if fault.startswith(f"Run {issue.run_id}:")] == []


def told(causes, *charge_types, days=(DAY,)):
    lines = [InvoiceLine(day=day, charge_type=each) for day in days for each in charge_types]
    return [(each.days, each.text) for each in stated_causes.on_invoice("QGEN", lines, {DAY: causes})]


def test_a_payment_is_not_put_down_to_what_happened_to_others():
    causes = [
        Cause(CauseKind.WITHDRAWN, "", {"QOTHER": ["D-000002"]}),
        Cause(CauseKind.LOAD, "", {"QGEN": ["QGEN"]}),
        Cause(CauseKind.COSTS, "", {"QGEN": ["PEAKER_1"], "QOTHER": ["OTHER_1"]}),
    ]

    assert told(causes, "OPLPAMT") == [([DAY], "The verifiable costs of PEAKER_1 changed.")]


def test_every_day_of_a_correction_has_a_cause():
    assert told([], "LALCAPAMT", days=(DAY, NEXT_DAY)) == [
        ([DAY], "The amounts were calculated again from the same inputs."),
        ([NEXT_DAY], "Operating losses are settled for the first time."),
    ]


@pytest.mark.parametrize(
    ("stored", "stated"),
    [
        (
            "Withdrawn: D-000001 (QGEN) and D-000002 (Q.B&C).",
            "Dispute D-000001 was withdrawn, so its payment is taken back.",
        ),
        (
            "Newly granted: D-000001 (QA), D-000002 (QB), D-000003 (QC), D-000004 (QD) and 2 more.",
            "A claim was newly granted.",
        ),
        ("Prices of A_RN were corrected on Oct 1, 2021, from D-000009 (QGEN).csv.", "Prices were corrected."),
        ("The verifiable costs of OTHER_1 changed.", "Verifiable costs changed."),
        ("Its market data changed.", "Market data was corrected."),
    ],
)
def test_a_cause_that_was_stored_as_a_sentence_is_migrated(stored, stated):
    causes = Cause.read([import_module("invoicing.migrations.0003_causes_as_data").as_data(stored)])

    assert causes[0].text == stored
    assert told(causes, "OPLPAMT") == [([DAY], stated)]
