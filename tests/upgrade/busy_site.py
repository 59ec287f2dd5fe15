"""Fills a site with work in every state. `keep_release` runs it on a release's own code.

Each day is ERCOT's first worked example over again.
"""

import hashlib
import json
import sys
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from unittest.mock import patch

from django.contrib.auth.hashers import make_password
from django.test import Client
from django.utils import timezone

from makewhole.runtime.startup import migrate, start_django

start_django()
# ruff: noqa: E402 - models can be imported only once Django is up

from accounts.models import Qse, User
from accounts.operations import second_factor
from accounts.roles import STAFF_ROLES, Role
from api.operations.tokens import make_token
from api.scopes import scopes_open_to
from disputes.checks import stored
from disputes.checks.invoice_checks import invoiced_for
from disputes.checks.queries import preview_digest
from disputes.checks.reports import check_dispute
from disputes.claims.charging import ChargeRow
from disputes.claims.operations.drafting import draft_claims
from disputes.claims.terms import ClaimTerms
from disputes.deals.operations import save_deals
from disputes.deals.terms import DealTerms, ShareTerms
from disputes.evidence.operations import add_evidence
from disputes.filing.operations import filing
from disputes.models import Dispute
from disputes.responses.operations import correspondence, decisions
from disputes.review.operations import assignment, overrides, resolution, second_review
from disputes.review.operations.bulk_grant import start_bulk_grant
from disputes.review.operations.verifying import Pointed, verify_deals
from disputes.review.queries.filed_deals import evidence_for
from invoicing.invoices.operations import Objection, dispute_invoice
from invoicing.payments.operations import cash
from invoicing.payments.payouts import cash_positions
from invoicing.payments.receipts import ReceiptRow
from invoicing.runs.comparison import compare_run
from invoicing.runs.operations import issuing, runs
from makewhole.demo.rehearsal.cast import Cast
from makewhole.demo.rehearsal.steps import Rehearsal
from market.notices import operations as notices
from market.periods.operations import announce_period
from market.series.operations import import_series
from market.studies import operations as studies
from market.uploads import operations as uploads
from settlement.rules.intervals import Window, operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import Category, DecisionRow, FuelIndexRow, Input, ResourceRow, Spread, Unit
from settlement.tables import Source, case_zip, read_case
from tests.support.shared import CASES
from tests.upgrade import kept

EXAMPLE = read_case(CASES / "slides-1")
day_of = date.fromisoformat


def it_is(day):
    timezone.now = lambda: datetime(2021, 9, day, 15, tzinfo=UTC)


def the_hour(day):
    start = operating_day(day_of(day)).start + 16 * 4
    return Window(start, start + 4)


def on_each_day(rows, field):
    shifts = [the_hour(day).start - EXAMPLE.periods[0].window.start for day in kept.DAYS]
    return [row._replace(**{field: getattr(row, field) + shift}) for shift in shifts for row in rows]


def market():
    discharge = [
        EXAMPLE.generation[0]._replace(resource="BATTERY_1", interval=interval, rtmg=Exact(10), lsl=Exact(0))
        for interval in range(*the_hour(kept.NOT_STARTED))
    ]
    return replace(
        EXAMPLE,
        qses=[row._replace(duns=f"123456{number}") for number, row in enumerate(EXAMPLE.qses)],
        resources=[*EXAMPLE.resources, ResourceRow("BATTERY_1", "QGEN", "PEAKER_RN", Category.STORAGE)],
        periods=[EXAMPLE.periods[0]._replace(window=the_hour(day)) for day in kept.DAYS],
        prices=on_each_day(EXAMPLE.prices, "interval"),
        generation=[*on_each_day(EXAMPLE.generation, "interval"), *discharge],
        load=on_each_day(EXAMPLE.load, "interval"),
        cop=on_each_day(EXAMPLE.cop, "hour"),
        positions=on_each_day(EXAMPLE.positions, "hour"),
    )


def deals_of(day):
    names = ("TOTAL" if day == kept.PART_PAID else f"A-{day[-2:]}", f"B-{day[-2:]}")
    spread = Spread.OUTPUT if day == kept.NOT_STARTED else Spread.EVEN
    return [
        DealTerms(
            name,
            the_hour(day),
            row.quantity,
            row.price,
            (ShareTerms("PEAKER_1", row.quantity, spread=spread),),
            supplier="Sample Gas Marketing",
            invoice_number=f"INV-{name}",
        )
        for name, row in zip(names, EXAMPLE.fuel, strict=True)
    ]


def unusual_deals(day):
    """With the others, they use each field of a deal."""
    share = ShareTerms("PEAKER_1", Exact(60), Exact("12.50"), Exact(30), Spread.OUTPUT)
    bought = DealTerms(
        "PEÑA-1",
        the_hour(day),
        Exact(100),
        Exact("410.125"),
        (share,),
        unit=Unit.MCF,
        heat_content=Exact("1.037"),
        retention_pct=Exact("1.5"),
        variable_charges=Exact(25),
        fixed_charges=Exact(60),
        supplier="Peña Gas",
        trade_date=day_of(day) - timedelta(days=1),
        provisional=True,
        only_on=day_of(day),
    )
    sale = {"kind": "sell_back", "sells_back": "PEÑA-1", "buyer": "Sample Pipeline", "shares": ()}
    return [bought, replace(bought, reference="SALE-1", quantity=Exact(40), **sale)]


class Story:
    def __init__(self):
        self.cast = cast = Cast(make_password(kept.PASSWORD))
        self.steps = Rehearsal(market(), cast)
        self.steps.load_market()
        self.steps.add_bank_details()
        self.qse = Qse.objects.get(code="QGEN")
        self.analyst, self.officer = cast(Role.QSE_ANALYST, self.qse), cast(Role.QSE_OFFICER, self.qse)
        self.reviewer, self.staff, self.finance = map(cast, (Role.REVIEWER, Role.SETTLEMENTS, Role.FINANCE))
        for role in STAFF_ROLES:
            cast(role)
        cast(Role.REVIEWER, second=True)

    def dispute(self, day):
        return Dispute.objects.get(operating_day=day_of(day))

    def api(self, email):
        return Client(HTTP_HOST="127.0.0.1", headers={"authorization": f"Bearer {kept.TOKENS[email]}"})

    def set_up(self):
        second_factor.turn_on(key=kept.APP_KEY, code=kept.app_code(), by=self.officer)
        for email, secret in kept.TOKENS.items():
            owner = User.objects.get(email=email)
            qse = next(iter(owner.qses()), None)
            with patch("secrets.token_hex", return_value=secret.removeprefix("mw_")):
                make_token(name="Desk", qse=qse, scopes=scopes_open_to(owner, qse), days=30, by=owner)
        layout = hashlib.sha256("\n".join(sorted(kept.DESK_HEADERS)).encode()).hexdigest()
        self.qse.column_mappings.create(layout=layout, table="fuel", columns=kept.DESK_HEADERS)

    def enter(self, terms):
        (deal,) = save_deals(self.qse, [terms], by=self.analyst)
        text = f"{terms.reference}: {terms.quantity} at {terms.price}"
        add_evidence(
            self.qse, [Source(f"{terms.reference}.txt", text.encode())], deals=[deal], by=self.analyst
        )

    def file(self):
        days = kept.DAYS[: kept.DAYS.index(kept.DRAFT) + 1]
        for terms in [*(each for day in days for each in deals_of(day)), *unusual_deals(kept.NOT_STARTED)]:
            self.enter(terms)
        line = ("BATTERY_1", day_of(kept.NOT_STARTED))
        charged = (ChargeRow(*line, "At noon", Exact(50), Exact(2040), Exact(85)),)
        claims = [ClaimTerms("PEAKER_1", day_of(day)) for day in days]
        draft_claims(self.qse, [*claims, ClaimTerms(*line, Exact(2400), charging=charged)], by=self.analyst)
        records = Source("charging.txt", b"50 MWh at noon")
        add_evidence(self.qse, [records], disputes=[self.dispute(kept.NOT_STARTED)], by=self.analyst)
        self.steps.file(self.qse, [self.dispute(day) for day in days[:-1]])

    def decide(self, day, *, granted):
        pk = self.dispute(day).pk
        resolution.decide_lines(
            pk, ["PEAKER_1"], granted=granted, reason="As the files show.", by=self.reviewer
        )
        resolution.resolve(pk, reasons="As the files show.", by=self.reviewer)

    def review(self):
        for day in (kept.PART_PAID, kept.ISSUED_UNRENDERED, kept.RUN_TO_APPROVE, kept.RUN_QUEUED):
            self.steps.grant(self.dispute(day))
        for day in (kept.ASKED, kept.EXCEPTIONS, kept.ADR, kept.PROPOSED):
            assignment.start_review(self.dispute(day).pk, by=self.reviewer)
        question = "Was any of this gas sold back?"
        correspondence.request_information(self.dispute(kept.ASKED).pk, question=question, by=self.reviewer)
        start = the_hour(kept.EXCEPTIONS).start
        cut = DecisionRow("PEAKER_1", Window(start, start + 1), Input.EXCLUDE, reason="It was on test.")
        overrides.override_input(self.dispute(kept.EXCEPTIONS).pk, cut, by=self.reviewer)
        self.decide(kept.EXCEPTIONS, granted=True)
        self.decide(kept.ADR, granted=False)
        decisions.start_adr(self.dispute(kept.ADR).pk, reason="The gas was burned.", by=self.officer)
        second_review.set_review_limit(100, by=self.cast(Role.ADMINISTRATOR))
        self.decide(kept.PROPOSED, granted=True)
        second_review.set_review_limit(None, by=self.cast(Role.ADMINISTRATOR))
        filing.withdraw(self.dispute(kept.WITHDRAWN).pk, reason="Filed by mistake.", by=self.officer)

    def take_part_payments(self, issue):
        """Each payer pays half, and that is paid out. One disputes its invoice."""
        owed = list(issue.invoices.filter(cents__gt=0).order_by("number"))
        today = timezone.localdate()
        halves = [ReceiptRow(each.number, each.cents // 2, today, f"WIRE-{each.number}") for each in owed]
        cash.record_receipts(halves, by=self.finance)
        (position,) = cash_positions(self.finance, [issue])
        cash.record_payouts(
            issue.pk, day=today, reference="PAYOUT-1", digest=position.digest, by=self.finance
        )
        payer, line = self.cast(Role.QSE_FINANCE, owed[0].qse), owed[0].lines.first()
        contact = (payer.name, payer.email, payer.phone)
        objection = Objection([line.day], line.charge_type, 10_000, "Our load was less.", *contact)
        dispute_invoice(owed[0].pk, objection, by=payer)

    def leave_a_job_of_each_kind(self):
        def upload(day):
            index = Source("index.csv", f"operating_day,fip\n2021-08-{day},4.10\n".encode())
            return uploads.start_upload("fuel_index", [index], by=self.staff)

        case = [Source("example.zip", case_zip(EXAMPLE))]
        checked, study = upload("02"), studies.start_study("Calculated", case, by=self.staff)
        to_issue, to_approve = (self.steps.run([day_of(day)]) for day in kept.DAYS[1:3])

        runs.approve_run(to_issue.pk, by=self.cast(Role.APPROVER))
        issuing.issue_run(to_issue.pk, by=self.finance)
        compare_run(to_approve.pk, by=self.staff)
        runs.start_run([day_of(kept.RUN_QUEUED)], by=self.staff)

        stated = ClaimTerms("PEAKER_1", day_of(kept.ASKED), stated_cents=18_221_500, note="From our books.")
        self.steps.file(self.qse, draft_claims(self.qse, [stated], by=self.analyst))
        clean = self.dispute(kept.GRANT_QUEUED)
        supports = invoiced_for(clean).supports
        files = {pk: evidence_for(self.reviewer, each.trace.version)[0] for pk, each in supports.items()}
        seen = {pk: each.digest for pk, each in supports.items()}
        verify_deals(
            self.qse, seen, pointed={pk: Pointed(file.pk, 1) for pk, file in files.items()}, by=self.reviewer
        )
        clean.refresh_from_db()
        digest = preview_digest(clean, check_dispute(clean).clean)
        start_bulk_grant({clean.pk: digest}, reasons="No check found anything.", by=self.reviewer)
        hour = {
            "start": f"{kept.SUBMISSION_QUEUED}T16:00-05:00",
            "end": f"{kept.SUBMISSION_QUEUED}T17:00-05:00",
        }
        deals = [
            {"reference": name, **hour, "price": price, "quantity": quantity}
            | {"shares": [{"resource": "PEAKER_1", "quantity": quantity}]}
            for name, quantity, price in (("A-13", "1093.0375", "400"), ("B-13", "100", "250"))
        ]
        sent = self.api(self.officer.email).post(
            "/api/v1/submissions", {"deals": deals}, "application/json", headers={"prefer": "respond-async"}
        )
        assert sent.status_code == 202, sent.content

        import_series("fuel_index", [FuelIndexRow(date(2021, 8, 1), Exact(4))], source="a.csv", by=self.staff)
        uploads.confirm_upload(checked.pk, by=self.staff)
        upload("03")
        studies.compare_study(study.pk, by=self.staff)
        studies.start_study("Queued", case, by=self.staff)
        announce_period(EXAMPLE.periods[0]._replace(window=the_hour("2021-09-20")), by=self.staff)
        notices.post_notice(notices.NoticeText("Office hours", "None", "We close at five."), by=self.staff)

    def answers(self):
        """Of all that the queued jobs leave alone, by the token's owner and the path."""
        filed = {day: f"disputes/QGEN:{day}" for day in kept.DAYS[: kept.DAYS.index(kept.DRAFT)]}
        invoices = [f"invoices/MW-{number:06}" for number in range(1, 5)]
        asked = {
            self.officer.email: [
                *(
                    path
                    for day, path in filed.items()
                    if day not in (kept.GRANT_QUEUED, kept.ISSUED_UNRENDERED)
                ),
                *(f"{path}/filing" for path in filed.values()),
                f"{filed[kept.PART_PAID]}/receipt",
                "deals/TOTAL",
            ],
            self.finance.email: [
                f"{path}{form}" for path in invoices for form in ("", "/pdf", "/xml", "/csv")
            ],
            self.staff.email: [
                *(f"runs/{number}{part}" for number in (1, 2, 3) for part in ("", "/amounts", "/case")),
                "disputes/QLONG:MW-000002/filing",
            ],
        }
        got = {
            email: {path: self.api(email).get(f"/api/v1/{path}") for path in asked[email]} for email in asked
        }
        return {
            email: {path: kept.as_kept(answer, answer.getvalue()) for path, answer in answers.items()}
            for email, answers in got.items()
        }


if __name__ == "__main__":
    migrate()
    it_is(22)
    story = Story()
    story.set_up()
    story.file()
    it_is(23)
    story.review()
    issued = story.steps.issue(story.steps.run([day_of(kept.PART_PAID)]))
    it_is(30)
    story.take_part_payments(issued)
    stored.refresh()
    story.leave_a_job_of_each_kind()
    Path(sys.argv[1]).write_text(json.dumps(story.answers(), indent=1) + "\n")
