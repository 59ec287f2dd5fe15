"""A site that a release left with work in every state, used through pages, the API and commands alone."""

import html
import json
import re
import sys
import time
from collections import Counter
from contextlib import contextmanager
from decimal import Decimal
from functools import cache

import pytest

from tests.support.site import QUICK, Site
from tests.upgrade import kept
from tests.upgrade.visitor import SiteVisit

OFFICER, STAFF, FINANCE = kept.TOKENS
EXAMPLE = Decimal("-182215.00")  # ERCOT's own answer to its first worked example


@pytest.fixture(scope="module", params=kept.KEPT, ids=lambda folder: folder.name)
def release(request):
    return request.param


@contextmanager
def upgraded(backup, folder, **settings):
    """Restoring migrates it. It is served, and has done the jobs that were queued."""
    quick = {"MAKEWHOLE_JOB_SWEEP_SECONDS": QUICK["MAKEWHOLE_JOB_SWEEP_SECONDS"]}
    with Site(folder, (sys.executable, "-m", "tests.upgrade.back_then"), **quick, **settings) as site:
        site.run("restore", backup)
        site.serve()
        finish_jobs(site)
        yield site


@pytest.fixture(scope="module")
def site(release, tmp_path_factory):
    """For tests that change nothing."""
    with upgraded(release / "sqlite.zip", tmp_path_factory.mktemp("site")) as site:
        yield site


@cache
def person(site, email):
    """Signed in once, since an app's code is good only once."""
    visitor = SiteVisit(site, email).sign_in()
    if email == OFFICER:
        assert visitor.url.endswith("/account/login/code/")
        visitor.press("Sign in", code=kept.app_code())
    return visitor


def finish_jobs(site):
    def are_done():
        time.sleep(0.3)
        page = person(site, "administrator@operator.example").get("/jobs/").words
        stopped, *unfinished = (
            re.search(rf"{state} (\d+)", page)[1] for state in ("Stopped", "Waiting", "Running")
        )
        assert stopped == "0", page + site.log()
        return unfinished == ["0", "0"]

    site.wait_for(are_done, "the jobs to finish")


def as_far_as(was, now):
    """`now`, without the fields that have been added since."""
    if isinstance(was, dict) and isinstance(now, dict):
        return {name: as_far_as(was[name], value) for name, value in now.items() if name in was}
    if isinstance(was, list) and isinstance(now, list) and len(was) == len(now):
        return list(map(as_far_as, was, now))
    return now


def assert_answers_as_the_release_did(site, release):
    for email, answers in json.loads((release / "answers.json").read_text()).items():
        for path, was in answers.items():
            assert as_far_as(was, SiteVisit(site, email).api(path)) == was, path


def awaiting_a_signature(site):
    api = SiteVisit(site, OFFICER).api
    days = sorted(each["operating_day"] for each in api("disputes")["results"])
    return [day for day in days if api(f"disputes/QGEN:{day}/draft")["signing_url"]]


def test_its_tokens_read_the_same_disputes_filings_runs_invoices_and_documents(site, release):
    assert_answers_as_the_release_did(site, release)


def test_only_what_was_never_signed_awaits_a_signature(site):
    assert awaiting_a_signature(site) == [kept.DRAFT, kept.SUBMISSION_QUEUED]


def test_its_signatures_and_issued_runs_verify(site):
    assert "Issued runs: 2. Invoices: 8." in site.run("verify")


def test_its_officer_signs_in_with_the_same_password_and_app(site):
    assert "D-000001" in person(site, OFFICER).get("/qse/1/disputes/").words


def test_its_queued_jobs_have_their_effects(site):
    staff = person(site, STAFF)

    assert staff.api(f"disputes/QGEN:{kept.GRANT_QUEUED}")["granted_amount"] == "182215.00"
    assert staff.api("runs/4")["state"] == staff.api("runs/3")["state"]
    assert {each["state"] for each in staff.api("market-uploads")["results"]} == {"loaded", "checked"}
    assert len(staff.api("notices")["results"]) == 4  # two issues, a period and one that stands alone
    assert "$182,215.00" in staff.get("/studies/2/").words
    for compared in ("/studies/1/comparison/", "/runs/3/comparison/"):
        assert "QSHORT1" in staff.get(compared).words


@pytest.mark.parametrize("email", [OFFICER, "reviewer@operator.example", FINANCE, "auditor@operator.example"])
def test_the_pages_that_show_its_work_open(site, email):
    visitor = person(site, email)
    waiting, seen, of_kind = ["/"], {"/"}, Counter()
    while waiting:
        for address in re.findall(
            r'<a [^>]*?href="(/[^"?#]*/(?:\?[^"#]*)?)["#]', visitor.get(waiting.pop()).html
        ):
            kind = re.sub(r"\d+|\?.*", "", address)
            # Each dispute is in another state.
            if address not in seen and (not of_kind[kind] or re.search(r"(disputes|review)/\d+/$", address)):
                of_kind[kind] += 1
                seen.add(address)
                waiting.append(html.unescape(address))

    assert len(seen) > 30


def test_its_audit_trail_still_knows_what_each_entry_is_about(site):
    auditor = person(site, "auditor@operator.example")

    assert "ERCOT settlements" in auditor.get("/market/registers/resources/1/").words.partition("History")[2]


def file_the_rest(site):
    """With a desk's own file, which only the remembered mapping can read."""
    hour = f"PEAKER_1,{kept.UNCLAIMED} 16:00,{kept.UNCLAIMED} 17:00"
    book = f"{','.join(kept.DESK_HEADERS)}\nA-14,{hour},400,1093.0375\nB-14,{hour},250,100\n"
    officer = person(site, OFFICER)
    officer.get("/qse/1/claims/uploads/").press("Check the upload", tables=("desk.csv", book)).press(
        "Save all"
    )
    officer.api("disputes", {"operating_day": kept.UNCLAIMED, "claims": [{"resource": "PEAKER_1"}]})
    officer.get("/qse/1/disputes/sign/").press("Sign and file 3 disputes", attest="on", secret=kept.PASSWORD)
    officer.api(f"disputes/QGEN:{kept.ASKED}/answers", {"request": 1, "answer": "None was."})
    officer.api(f"disputes/QGEN:{kept.EXCEPTIONS}/accept-exceptions", {"decision": 1})


def decide_the_rest(site):
    def opened(reviewer, name):
        return reviewer.get("/review/?words=").follow(
            SiteVisit(site, STAFF).api(f"disputes/{name}")["number"]
        )

    reviewer = person(site, "reviewer@operator.example")
    unopened = (kept.NOT_STARTED, kept.DRAFT, kept.SUBMISSION_QUEUED, kept.UNCLAIMED)
    for day in (*unopened, kept.ASKED, kept.ADR):
        opened(reviewer, f"QGEN:{day}")
        if day in unopened:
            reviewer.press("Start review")
        lines = ["PEAKER_1", *(["BATTERY_1"] if day == kept.NOT_STARTED else [])]
        reviewer.press("Grant selected lines", resources=lines).follow("Resolve the dispute")
        reviewer.press("Resolve as Granted", reasons="The evidence supports these costs.")
    opened(reviewer, "QLONG:MW-000002").press("Start review").follow("Resolve the dispute")
    reviewer.press("Resolve the dispute", resolution="denied", reasons="The meters are right.")
    second = person(site, "reviewer2@operator.example")
    second.get(opened(second, f"QGEN:{kept.PROPOSED}").url + "proposal/").press("Agree to the decision")


def invoice_the_rest(site):
    approver, finance = person(site, "approver@operator.example"), person(site, FINANCE)
    days = [day for day in kept.DAYS[kept.DAYS.index(kept.NOT_STARTED) :] if day != kept.WITHDRAWN]
    last = SiteVisit(site, STAFF).api("runs", {"operating_days": days})["id"]
    finish_jobs(site)
    for run in (3, 4, last):
        approver.get(f"/runs/{run}/").press("Approve this run")
        finance.get(f"/runs/{run}/issue/").press("Issue 4 invoices")
    for number in ("MW-000002", "MW-000003", "MW-000004"):
        rest = {"invoice": number, "amount": finance.api(f"invoices/{number}")["outstanding"]}
        rest["received_on"] = "2021-09-29"  # the same amount on the same day would be queried
        finance.get("/payments/receipts/new/").press("Record the receipt", **rest, reference=f"REST-{number}")
    finance.get("/payments/issues/1/payouts/").press("Make the batch")
    finance.press("Confirm as sent", reference="PAYOUT-2")
    finish_jobs(site)


def assert_open_work_reaches_invoices(site, release):
    file_the_rest(site)
    decide_the_rest(site)
    invoice_the_rest(site)

    invoices, paid = SiteVisit(site, FINANCE).api("invoices")["results"], Counter()
    for line in (line for each in invoices for line in each["lines"] if line["charge_type"] == "OPLPAMT"):
        paid[line["operating_day"]] += Decimal(line["amount"])
    filed = json.loads((release / "answers.json").read_text())[OFFICER]
    assert paid == {day: EXAMPLE for day in kept.DAYS if day != kept.WITHDRAWN} | {
        kept.EXCEPTIONS: EXAMPLE * 3 / 4,
        kept.NOT_STARTED: -Decimal(filed[f"disputes/QGEN:{kept.NOT_STARTED}"]["claimed_amount"]),
    }
    first_issue = [each for each in invoices if each["id"] <= "MW-000004"]
    assert [each["outstanding"] for each in first_issue] == ["0.00"] * 4
    assert SiteVisit(site, STAFF).api("disputes/QLONG:MW-000002")["resolution"] == "denied"
    assert awaiting_a_signature(site) == []
    assert "Issued runs: 5. Invoices: 20." in site.run("verify")


@pytest.mark.exhaustive
def test_its_open_work_is_carried_through_to_invoices_on_sqlite(release, tmp_path):
    with upgraded(release / "sqlite.zip", tmp_path) as site:
        assert_open_work_reaches_invoices(site, release)


@pytest.mark.postgresql_only
def test_it_migrates_on_postgresql_and_its_open_work_reaches_invoices(release, postgres, tmp_path):
    url = postgres.url(postgres.new_database())
    with upgraded(release / "postgresql.zip", tmp_path, DATABASE_URL=url) as site:
        assert_answers_as_the_release_did(site, release)
        assert_open_work_reaches_invoices(site, release)
