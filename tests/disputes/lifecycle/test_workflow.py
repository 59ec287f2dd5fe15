"""Every move of the workflow, from every stage, by every role. What is expected is written out here again."""

from contextlib import contextmanager
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404

from accounts.errors import Refused
from accounts.roles import GRANTED_ROLES, QSE_ROLES, Role
from disputes.filing.operations import filing
from disputes.lifecycle.moves import make_move
from disputes.lifecycle.operations import pass_time
from disputes.lifecycle.queries import moves_open_to
from disputes.models import Dispute, LineReview
from disputes.responses.operations import correspondence, decisions
from disputes.review.operations import admission, appeals, assignment, reopening, resolution
from disputes.review.operations.rulings import RulingTerms, rule_on_deal
from disputes.workflow import MOVES, SINGLE_QSE_STAGES, Stage
from tests.disputes.review.storm import FILED_ON, fresh, noon

REVIEWERS = {
    "not_started": {"take_up": "in_review", "reject": "rejected"},
    "in_review": {
        "reject": "rejected",
        "grant": "granted",
        "grant_in_part": "exceptions_offered",
        "deny": "denied",
    },
    "exceptions_offered": {"reopen": "in_review"},
    "contested": {
        "grant": "granted",
        "grant_in_part": "exceptions_offered",
        "uphold": "upheld",
        "reopen": "in_review",
    },
    "upheld": {"record_adr": "adr", "reopen": "in_review"},
    "granted": {"reopen": "in_review"},
    "invoiced": {"reopen": "in_review"},
    "denied": {"record_adr": "adr", "reopen": "in_review"},
    "adr": {"record_adr": "adr", "end_adr": "closed", "award": "closed"},
    "closed": {"reopen": "in_review"},
}
WITHDRAW, ACCEPT = {"withdraw": "withdrawn"}, {"accept_exceptions": "granted"}
OFFICERS = {
    "draft": {"file": "not_started"},
    "not_started": WITHDRAW,
    "in_review": WITHDRAW,
    "exceptions_offered": {**WITHDRAW, **ACCEPT, "reject_exceptions": "contested"},
    "contested": {**WITHDRAW, **ACCEPT},
    "upheld": {**WITHDRAW, **ACCEPT, "start_adr": "adr"},
    "granted": WITHDRAW,
    "invoiced": WITHDRAW,
    "denied": {**WITHDRAW, "start_adr": "adr"},
    "rejected": {"file": "not_started"},
    "withdrawn": {"file": "not_started"},
    "adr": WITHDRAW,
    "closed": WITHDRAW,
}
DECIDED = ("exceptions_offered", "upheld", "granted", "invoiced", "denied", "closed")
NOBODYS = {
    "reject_as_late": {"not_started"},
    "accept_by_silence": {"exceptions_offered"},
    "settle_exceptions": {"upheld"},
    "close_as_denied": {"denied"},
    "close_as_invoiced": {"granted"},
    "wait_to_close": {"granted"},
    "close_after_wait": {"invoiced"},
    "send_back": set(DECIDED),
    "cut_by_costs": set(DECIDED) - {"denied"},
    "seal": {"draft", "rejected", "withdrawn", "sealed", "entered"},
    "record_number": {"sealed", "entered"},
    "remove_number": {"entered"},
}


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def operations(storm, stage):
    """By the name of its move, each person's operation on the first dispute."""
    pk, why = storm.first.pk, {"reason": "For a reason."}

    def resolving_with(*denied):
        def resolve(by):
            storm.first.overrides.all().delete()
            storm.first.line_reviews.all().delete()
            LineReview.objects.bulk_create(
                LineReview(dispute_id=pk, resource_id=code, granted=code not in denied)
                for code in ("GT_1", "GT_2", "BATTERY")
            )
            resolution.resolve(pk, reasons="For a reason.", by=by)

        return resolve

    def file(by):
        shown = filing.prepare_filing(storm.alpha, [pk], by=by)
        filing.sign_and_file(storm.alpha, [pk], digest=shown.digest, by=by)

    # In ADR, any resolution is an award.
    resolutions = (
        {"award": resolving_with()}
        if stage == "adr"
        else {
            "grant": resolving_with(),
            "grant_in_part": resolving_with("GT_1"),
            "deny": resolving_with("GT_1", "GT_2", "BATTERY"),
        }
    )
    return {
        **resolutions,
        "file": file,
        "take_up": lambda by: assignment.start_review(pk, by=by),
        "reject": lambda by: admission.reject(pk, **why, by=by),
        "withdraw": lambda by: filing.withdraw(pk, **why, by=by),
        "accept_exceptions": lambda by: decisions.accept_exceptions(pk, by=by),
        "reject_exceptions": lambda by: decisions.reject_days({pk: None}, **why, by=by),
        "uphold": lambda by: appeals.uphold(pk, **why, by=by),
        "start_adr": lambda by: decisions.start_adr(pk, **why, by=by),
        "record_adr": lambda by: appeals.record_adr(pk, received=FILED_ON, **why, by=by),
        "end_adr": lambda by: appeals.end_adr(pk, **why, by=by),
        "reopen": lambda by: reopening.reopen(pk, **why, by=by),
    }


def outcomes(storm, stage, person):
    reached = {}
    for name, operation in operations(storm, stage).items():
        with undone():
            try:
                operation(person)
            except (Refused, PermissionDenied, Http404):
                continue
            reached[name] = Dispute.objects.get(pk=storm.first.pk).stage
    return reached


def test_these_tables_name_every_move():
    by_people = {name for table in (REVIEWERS, OFFICERS) for moves in table.values() for name in moves}
    assert {*by_people, *NOBODYS} == set(MOVES)


@pytest.mark.parametrize("stage", [each.value for each in Stage if each not in SINGLE_QSE_STAGES])
def test_each_role_can_take_its_own_moves_and_no_other(storm, stage):
    if stage == "draft":
        Dispute.objects.filter(pk=storm.first.pk).update(stage=stage)
    else:
        storm.bring_to(stage)
    people = [storm.cast(role, storm.alpha if role in QSE_ROLES else None) for role in GRANTED_ROLES]
    allowed = {storm.reviewer: REVIEWERS.get(stage, {}), storm.officer: OFFICERS[stage]}
    dispute = fresh(storm.first)
    for person in (*people, storm.cast(Role.QSE_OFFICER, storm.beta)):
        assert outcomes(storm, stage, person) == allowed.get(person, {}), person
        assert set(moves_open_to(person, dispute)) == set(allowed.get(person, {}))
    for name in (name for name, starts in NOBODYS.items() if stage not in starts):
        with pytest.raises(Refused):
            make_move(dispute, name, by=None)

    lapses = {"exceptions_offered": "granted", "upheld": "granted", "denied": "closed", "invoiced": "closed"}
    with undone(), noon(date(2023, 1, 1)):
        pass_time()
        assert fresh(storm.first).stage == lapses.get(stage, stage)

    rule_on_deal(storm.gas_id, RulingTerms(refused=True), reason="No bill.", by=storm.reviewer)
    reached = {*DECIDED} - {Stage.DENIED, Stage.CLOSED}  # here it is closed by ADR
    assert fresh(storm.first).stage == ("in_review" if stage in reached else stage)


def test_a_grant_closes_once_invoiced_and_exceptions_once_they_are_settled_too(storm):
    storm.bring_to(Stage.CONTESTED)
    storm.rehearsal.grant(storm.other)
    issue = storm.rehearsal.issue(storm.rehearsal.run([storm.first.day]))
    assert issue.invoices.get(qse=storm.alpha).cents == -180_400_00
    assert [fresh(each).stage for each in (storm.first, storm.other)] == ["contested", "closed"]
    with noon(date(2021, 10, 6)):
        assert decisions.accept_exceptions(storm.first.pk, by=storm.officer).stage == "closed"


def test_accepted_and_invoiced_exceptions_close_only_after_ten_business_days(storm):
    storm.bring_to(Stage.INVOICED)  # decided on Tuesday, September 21
    for day, status in ((date(2021, 10, 5), "open"), (date(2021, 10, 6), "closed")):
        with noon(day):
            pass_time()
        assert fresh(storm.first).status == status
    assert "record_adr" not in moves_open_to(storm.reviewer, storm.first)


def test_a_reopened_decision_stands_and_cannot_be_rejected_away(storm):
    verdict = storm.bring_to(Stage.GRANTED).verdict
    reopening.reopen(storm.first.pk, reason="A second look.", by=storm.reviewer)
    with pytest.raises(Refused, match="deny the dispute"):
        admission.reject(storm.first.pk, reason="Incomplete.", by=storm.reviewer)
    assert fresh(storm.first).verdict == verdict
    assert storm.resolve(storm.first, deny=["BATTERY"]) == fresh(storm.first).verdict != verdict


def test_exceptions_cannot_be_upheld_over_a_change_that_nobody_decided(storm):
    storm.bring_to(Stage.CONTESTED)
    storm.override("AHR", 9)
    with pytest.raises(Refused, match="inputs of GT_1 have changed"):
        appeals.uphold(storm.first.pk, reason="As before.", by=storm.reviewer)


def test_accepting_exceptions_does_not_escape_a_ruling_made_since(storm):
    storm.bring_to(Stage.CONTESTED)
    rule_on_deal(storm.gas_id, RulingTerms(refused=True), reason="No bill.", by=storm.reviewer)
    assert decisions.accept_exceptions(storm.first.pk, by=storm.officer).stage == Stage.IN_REVIEW


def test_exceptions_are_not_upheld_while_the_qse_has_time_to_answer(storm):
    pk = storm.bring_to(Stage.CONTESTED).pk
    correspondence.request_information(pk, question="Which bill?", by=storm.reviewer)
    with pytest.raises(Refused, match="has until Oct 5, 2021"):
        appeals.uphold(pk, reason="As before.", by=storm.reviewer)
