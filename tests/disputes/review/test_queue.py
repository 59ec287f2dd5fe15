"""The queue, the list of deals, the home page, and what they cost."""

import re
from datetime import date

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.roles import Role
from disputes.models import Dispute
from disputes.responses.operations import correspondence
from disputes.review.operations import admission, reopening, rulings
from disputes.workflow import Stage
from jobs.models import Mail
from settlement.tables import Source
from tests.disputes.review.storm import fresh, noon
from tests.support.market import signed_in
from tests.support.visitor import Visit


def listed(storm, query=""):
    words = Visit(storm.reviewer, "review:list", query=query).words
    return [int(number) for number in re.findall(r"D-00000(\d)", words)]


def queries_for(person, route, *ids):
    client = signed_in(person)
    client.get(reverse(route, args=ids))  # the first look after a new file matches the deals again
    with CaptureQueriesContext(connection) as made:
        assert client.get(reverse(route, args=ids)).status_code == 200
    return len(made)


def test_ercots_work_comes_first_by_deadline_and_then_by_dollars(storm):
    assert listed(storm) == [1, 2, 3]
    assert listed(storm, "?sort=claimed") == [3, 2, 1]
    storm.bring_to(Stage.EXCEPTIONS_OFFERED)
    storm.start_review(storm.second)
    correspondence.request_information(storm.second.pk, question="The bill?", by=storm.reviewer)
    assert listed(storm) == [3, 1, 2]
    with noon(date(2021, 10, 6)):
        assert listed(storm) == [3, 2, 1]
        assert listed(storm, "?need=unanswered") == [2]
    assert listed(storm, "?sort=-granted_cents")[0] == listed(storm, "?sort=granted_cents")[0] == 1


def test_each_filter_picks_its_disputes(storm):
    storm.bring_to(Stage.DENIED)
    for query, expected in {
        "words=beta": [3],
        "words=D-000002": [2],
        "words=battery": [1],
        "need=ercot": [2, 3],
        "need=response": [1],
        "status=open": [1],
        "status=not_started": [2, 3],
        "resolution=denied": [1],
        "assignee=mine": [1],
        "assignee=nobody": [2, 3],
        f"assignee={storm.colleague.pk}": [],
        "kind=invoice": [],
        "since=2021-09-15": [2],
        "until=0001-01-01": [],
    }.items():
        assert listed(storm, f"?{query}") == expected, query


def test_the_events_totals_follow_the_decisions(storm):
    storm.bring_to(Stage.EXCEPTIONS_OFFERED)
    event = "Sep 14, 2021 to Sep 15, 2021"
    words = Visit(storm.reviewer, "review:list").words
    assert f"{event} 3 $570,400.00 $0.00 $570,400.00 $180,400.00 $330,000.00" in words
    admission.reject(storm.other.pk, reason="No evidence.", by=storm.reviewer)
    reopening.reopen(storm.first.pk, reason="A second look.", by=storm.reviewer)
    words = Visit(storm.reviewer, "review:list").words
    assert f"{event} 2 $460,400.00 $0.00 $460,400.00 $180,400.00 $280,000.00" in words


def test_the_queue_exports_plain_values(storm):
    exported = Visit(storm.cast(Role.AUDITOR), "review:list", query="?export=csv").html
    assert "D-000001,Alpha Power,2021-09-14,Not Started,2021-09-30,240400.00,," in exported


def test_disputes_are_assigned_together_and_their_reviewer_is_told(storm):
    client, url = signed_in(storm.reviewer), reverse("review:assign")
    assert "Select at least one" in client.post(url, {"to": storm.colleague.pk}, follow=True).text
    client.post(url, {"to": storm.colleague.pk, "disputes": [storm.first.pk, storm.other.pk]})
    assert [fresh(each).assignee for each in (storm.first, storm.second)] == [storm.colleague, None]
    assert "D-000001, D-000003" in Mail.objects.get(to=storm.colleague.email).body
    assert "Start review of a dispute" in Visit(storm.reviewer, "home").words
    assert "Start review of 3 disputes" in Visit(storm.colleague, "home").words


def test_all_that_a_filter_matches_are_assigned_at_once(storm):
    assert "Assign all" not in Visit(storm.reviewer, "review:list").words
    assert "Assign all 2 that match" in Visit(storm.reviewer, "review:list", query="?words=alpha").words
    url = f"{reverse('review:assign')}?words=alpha"
    signed_in(storm.reviewer).post(url, {"to": storm.colleague.pk, "every": ""})
    assert set(Dispute.objects.filter(assignee=storm.colleague)) == {storm.first, storm.second}


def test_a_dispute_that_is_done_with_leads_to_the_next(storm):
    link = f'"{reverse("review:dispute", args=[storm.second.pk])}">Next in your queue'
    assert "Next in your queue" not in Visit(storm.reviewer, "review:dispute", storm.first.pk).html
    assert link in Visit(storm.reviewer, "review:dispute", storm.bring_to(Stage.GRANTED).pk).html


def test_deals_are_listed_with_their_rulings_and_filtered(storm):
    rulings.rule_on_deal(storm.gas_id, rulings.RulingTerms(refused=True), reason="No.", by=storm.reviewer)
    words = Visit(storm.reviewer, "review:deals", query="?sort=-quantity").words
    assert re.search(
        r"GAS-1 1 Alpha Power Sample Gas Sep 14, 2021 4,000 MMBtu 300.00 2 Yes \D+ Refused GAS-9", words
    )
    for query, expected in {
        "ruling=refused": ["1"],
        "ruling=none": ["9"],
        "ruling=changed": [],
        "has_evidence=0": ["9"],
        "words=alpha": ["1"],
        "day=2021-09-15": ["1", "9"],
        "day=2021-09-16": [],
        "day=9999-12-31": [],
    }.items():
        words = Visit(storm.reviewer, "review:deals", query=f"?{query}").words
        assert re.findall(r"GAS-(\d)", words) == expected, query


def test_pages_make_as_many_queries_for_much_as_for_little(storm):
    by, much, little = storm.reviewer, storm.first, storm.second
    for dispute in (much, little):
        storm.start_review(dispute)
    for _ in range(3):
        correspondence.request_information(much.pk, question="The bill?", by=by)
        correspondence.send_message(much.pk, text="Here.", files=[Source("a.txt", b"a")], by=storm.analyst)
    assert queries_for(by, "review:dispute", much.pk) == queries_for(by, "review:dispute", little.pk)
    beta_deal = storm.other.filed.draws.get().version_id
    assert queries_for(by, "review:deal", storm.gas_id) == queries_for(by, "review:deal", beta_deal)
    routes = ("review:list", "review:deals", "home")
    before = [queries_for(by, route) for route in routes]
    Dispute.objects.filter(qse=storm.alpha).update(stage=Stage.DRAFT)
    assert [queries_for(by, route) for route in routes] == before
