"""What is shown of a stage follows from its row, and nothing is found by the words of a timeline."""

from dataclasses import replace

import pytest

from accounts.roles import Role
from disputes.review.operations import appeals
from disputes.workflow import MOVES, Stage
from tests.disputes.review.storm import FILED_ON, fresh
from tests.support.visitor import Visit


def page(person, dispute):
    return Visit(person, "disputes:dispute", dispute.pk)


def test_a_stages_advice_and_tone_come_from_its_row(storm, monkeypatch):
    appeals.record_adr(
        storm.bring_to(Stage.UPHELD).pk, received=FILED_ON, reason="By post.", by=storm.reviewer
    )
    advice = {"heading": "At a hearing", "for_ercot": "Bring the file.", "for_qse": "Bring your bills."}
    monkeypatch.setattr(Stage.ADR, "row", replace(Stage.ADR.row, tone="bad", **advice))
    assert "At a hearing Bring the file." in page(storm.cast(Role.AUDITOR), storm.first).words
    assert "Bring your bills." in page(storm.analyst, storm.first).words
    assert '<span class="badge bad">ADR</span>' in Visit(storm.reviewer, "review:list").html


@pytest.mark.parametrize(
    ("stage", "for_ercot", "for_qse"),
    [
        (
            Stage.NOT_STARTED,
            "missing by Sep 30, 2021 (in 9 days)",
            "has not started yet. No action is needed.",
        ),
        (Stage.EXCEPTIONS_OFFERED, "until the end of Oct 5, 2021", "exceptions by the end of Oct 5, 2021"),
        (Stage.UPHELD, "The QSE may request ADR", "(ADR) until the end of Nov 5, 2021 (in 45 days)"),
        (Stage.CLOSED, "no longer amend it. Its day is still resettled", "The dispute is closed."),
    ],
)
def test_each_side_is_advised_with_the_stages_own_date(storm, stage, for_ercot, for_qse):
    storm.bring_to(stage)
    assert for_ercot in page(storm.reviewer, storm.first).words
    assert for_qse in page(storm.analyst, storm.first).words


def test_the_time_for_adr_is_found_however_the_denial_was_worded(storm, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setitem(MOVES, "deny", replace(MOVES["deny"], done="Turned down"))
        storm.bring_to(Stage.DENIED)
    appeals.record_adr(storm.first.pk, received=FILED_ON, reason="By post.", by=storm.reviewer)
    assert fresh(storm.first).stage == Stage.ADR


def test_the_reason_for_a_rejection_is_found_however_it_was_worded(storm, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setitem(MOVES, "reject", replace(MOVES["reject"], done="Sent away"))
        storm.bring_to(Stage.REJECTED)
    assert "This dispute was rejected For a reason." in page(storm.analyst, storm.first).words
