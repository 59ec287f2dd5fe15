from dataclasses import replace
from datetime import date, timedelta

from accounts.roles import Role
from disputes.filing.operations import filing
from disputes.review.operations import assignment, resolution
from disputes.tasks import send_reminders
from invoicing.invoices import tasks as invoicing_tasks
from jobs.models import Mail
from makewhole.demo.rehearsal.steps import morning_of
from settlement.rules.money import Exact
from settlement.rules.rows import LoadRow, RuleSet
from tests.disputes.filing.storm import FIRST, HEADER, ONE_DEAL, Desk, storm_case
from tests.support.market import in_time_for
from tests.support.visitor import Visitor, words


def reminders_on(day, person):
    before = Mail.objects.count()
    with morning_of(day):
        send_reminders()
        invoicing_tasks.send_reminders()
    return [
        mail.subject.removeprefix("[Sample] ")
        for mail in Mail.objects.order_by("id")[before:]
        if mail.to == person.email
    ]


def test_unfiled_work_is_recalled_once_at_each_step_and_not_once_it_is_filed(desk):
    desk.save(ONE_DEAL)  # both of its days are due on 23 April
    assert reminders_on(date(2021, 4, 8), desk.officer) == []
    assert reminders_on(date(2021, 4, 9), desk.officer) == ["Your operating-loss claim is due in 14 days"]
    assert reminders_on(date(2021, 4, 10), desk.officer) == []
    assert reminders_on(date(2021, 4, 19), desk.analyst) == ["Your operating-loss claim is due in 4 days"]
    assert not any("$" in mail.body for mail in Mail.objects.all())
    desk.file()
    assert reminders_on(date(2021, 4, 22), desk.officer) == []


def test_a_qse_that_has_not_begun_is_told_of_the_first_deadline(desk):
    assert reminders_on(date(2021, 4, 22), desk.analyst) == [
        "The first operating-loss claims are due tomorrow"
    ]


def test_the_last_days_for_adr_are_recalled(desk):
    first, _ = desk.file()
    reviewer = desk.cast(Role.REVIEWER)
    assignment.start_review(first.pk, by=reviewer)
    resolution.decide_lines(first.pk, ["PEAKER_1"], granted=False, reason="No evidence.", by=reviewer)
    resolution.resolve(first.pk, reasons="No evidence.", by=reviewer)  # on 22 February, and 45 days follow
    assert reminders_on(date(2021, 4, 7), desk.officer) == [
        "Any request for ADR in dispute D-000001 is due tomorrow"
    ]


def test_finance_is_told_before_the_last_day_to_dispute_an_invoice(slides, claimant, issued):
    finance, invoice = slides.cast(Role.QSE_FINANCE, claimant), claimant.invoices.get()
    assert reminders_on(issued.dispute_by - timedelta(days=4), finance) == []
    (subject,) = reminders_on(issued.dispute_by - timedelta(days=3), finance)
    assert subject == f"Any dispute of invoice {invoice.reference} is due in 3 days"


def test_each_owner_gets_its_own_amounts_and_shares_alone(db):
    case = storm_case(days=1, rules=RuleSet.NPRR1216)
    load = [LoadRow("QRIVAL", "NODE", price.interval, Exact(1)) for price in case.prices]
    with in_time_for(FIRST):
        desk = Desk(replace(case, load=load))
        analyst = Visitor(desk.analyst, desk.qse)
        (dispute,) = desk.file(
            f"{HEADER},buyer\nNORTH-1,PEAKER_1,2021-02-15,9600,300,North Co\n"
            "SOUTH-1,PEAKER_2,2021-02-15,4800,400,"
        )
        assert "North Co PEAKER_1 $160,504.00 Not yet Not yet" in words(
            analyst.post("invoices:owners", PEAKER_2="South Co")
        )
        desk.market.grant(dispute)
        desk.market.add_bank_details()
        desk.market.issue(desk.market.run([FIRST]))

        def export(route):
            return analyst.get(route, owner="South Co").getvalue().decode().splitlines()[1:]

        assert export("invoices:owner_lines") == [
            "South Co,PEAKER_2,2021-02-15,D-000001,Closed,160252.00,160252.00,160252.00"
        ]
        assert [row.split(",")[:2] for row in export("invoices:owner_fuel")] == [["SOUTH-1", "PEAKER_2"]]
        filing.withdraw(dispute.pk, reason="A mistake.", by=desk.officer)
        assert export("invoices:owner_lines") == [
            "South Co,PEAKER_2,2021-02-15,D-000001,Withdrawn,0.00,,160252.00"
        ]
