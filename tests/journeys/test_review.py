"""A request, a partial grant, rejected exceptions and ADR, in Chromium, with the officer on a phone."""

from accounts.roles import Role
from disputes.checks.stored import refresh
from tests.disputes.checks.checking import DAY, Market, deal
from tests.support.browser import assert_accessible, dated_back, follow, shows, submit
from tests.support.market import case_named, file_all, in_time_for, loaded
from tests.support.pdfs import text_of

PHONE = {"width": 390, "height": 800}


def test_a_dispute_goes_from_a_request_through_exceptions_to_an_award(sign_in):
    rehearsal = loaded(dated_back(case_named("slides-1")))
    (dispute,) = file_all(rehearsal)
    reviewer = sign_in(rehearsal.cast(Role.REVIEWER))
    officer = sign_in(rehearsal.cast(Role.QSE_OFFICER, dispute.qse), viewport=PHONE)

    reviewer.get_by_role("link", name="Disputes", exact=True).click()
    assert_accessible(reviewer)
    follow(reviewer, "D-000001")
    shows(reviewer, "$182,215.00")
    submit(reviewer, "Start review")
    follow(reviewer, "Ask for information")
    submit(reviewer, "Ask for information", question="Send the supplier's final invoice.")

    officer.goto("/")
    follow(officer, "Answer")
    officer.locator("[name=files]").set_input_files({"name": "final.txt", "mimeType": "", "buffer": b"$400"})
    submit(officer, "Send the answer", answer="It is attached.")
    shows(officer, "ERCOT has your answer.")

    reviewer.reload()
    shows(reviewer, "final.txt")
    follow(reviewer, "Change Excluded intervals")
    reviewer.get_by_label("First interval").select_option(label="HE 17 Int 4")
    submit(reviewer, "Show the effect", reason="The gas had stopped by then.")
    shows(reviewer, "Effect: −$45,553.75")
    assert_accessible(reviewer)
    submit(reviewer, "Save")
    assert_accessible(reviewer)
    submit(reviewer, "Grant selected lines")
    follow(reviewer, "Resolve the dispute")
    submit(reviewer, "Resolve as Granted with Exceptions", reasons="Three intervals are supported.")

    officer.reload()
    shows(officer, "$136,661.25 of the $182,215.00 claimed")
    follow(officer, "Reject the exceptions")
    assert_accessible(officer)
    submit(officer, "Reject the exceptions", reason="The gas flowed all hour.")

    reviewer.reload()
    follow(reviewer, "Uphold the exceptions")
    submit(reviewer, "Uphold the exceptions", reason="The pipeline's meter says otherwise.")

    officer.reload()
    follow(officer, "Prepare a request for ADR")
    assert_accessible(officer)
    contents = {"relief": "Pay it all.", "provisions": "6.8.2", "representative": "The General Counsel"}
    submit(officer, "Save, and make the PDF", reason="That meter was frozen.", **contents)
    shows(officer, "ERCOT has not recorded a request for ADR")

    reviewer.reload()
    follow(reviewer, "Record a request for ADR")
    submit(reviewer, "Record a request for ADR", reason="Legal has the form.")
    follow(reviewer, "Remove “Intervals excluded")
    submit(reviewer, "Show the effect", reason="ADR found for the QSE.")
    submit(reviewer, "Save")
    submit(reviewer, "Grant selected lines")
    follow(reviewer, "Resolve the dispute")
    submit(reviewer, "Resolve as Granted", reasons="As ADR found.")
    shows(reviewer, "ADR ended with a new decision")

    officer.reload()
    follow(officer, "Read the decision")
    with officer.expect_download() as download:
        follow(officer, "Download the letter")
    letter = text_of(download.value.path().read_bytes())
    assert "We grant $182,215.00" in letter
    assert "ends Alternative Dispute Resolution" in letter


def test_filtering_a_bulk_grant_keeps_the_reasons(sign_in):
    with in_time_for(DAY):
        market = Market()
        market.file(deal())
        market.file(deal("X", price=390, unit="TWIN"))
    refresh()
    page = sign_in(market.reviewer)
    page.goto("/review/checks/grant/")
    submit(page, "Filter", reasons="Typed with care.", words="nobody")
    shows(page, "No clean line matches")
    submit(page, "Filter", words="twin")
    shows(page, "$266,000.00")
    assert page.locator("[name=reasons]").input_value() == "Typed with care."
