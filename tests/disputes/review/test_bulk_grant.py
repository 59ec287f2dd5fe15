"""A bulk grant of many days of one QSE."""

from disputes.checks.queries import clean_lines
from disputes.checks.stored import refresh
from disputes.models import Dispute, Letter
from disputes.responses.letters import days_covered
from disputes.responses.operations import correspondence
from disputes.review.operations.bulk_grant import start_bulk_grant
from jobs.models import Mail
from jobs.worker import execute
from tests.disputes.filing.storm import FIRST
from tests.disputes.review.week import filed_week
from tests.support.market import in_time_for


def test_a_qse_gets_one_letter_for_the_days_that_are_clean_and_unchanged(db):
    with in_time_for(FIRST):
        desk = filed_week(FIRST)
        refresh()
        shown = clean_lines(desk.reviewer)
        changed, *whole = sorted((each.dispute for each in shown if not each.others), key=lambda one: one.day)
        digests = {each.dispute.pk: each.digest for each in shown}
        job = start_bulk_grant(digests, reasons="As filed.", by=desk.reviewer)
        correspondence.add_note(changed.pk, text="Wait.", by=desk.reviewer)
        Mail.objects.all().delete()
        execute(job.pk)

    assert len(whole) > 1
    assert [each.verdict.dispute for each in days_covered(Letter.objects.get(sent_with=None))] == whole
    assert Dispute.objects.get(pk=changed.pk).stage == "not_started"
    assert Mail.objects.filter(to=desk.officer.email, subject__contains="decided").count() == 1
