"""A submission is calculated with no transaction open, and in a job if it is costly."""

from unittest.mock import patch

import pytest
from django.db import connection

from api.models import Submission
from api.v1 import submissions, submitting
from disputes.claims.operations import own_data
from disputes.models import Deal, DealVersion
from jobs import worker
from jobs.models import Job
from tests.api.test_submissions import EVENT, FAULTY, PAID, deal
from tests.support.shared import CASES
from tests.support.visitor import file

LONG = {"deals": [deal("LONG") | {"start": "2021-09-14T00:00:00-05:00", "end": "2024-09-14T00:00:00-05:00"}]}


def send(api, body, expect, **headers):
    return api.call("POST", "submissions", body, expect=expect, **headers)


@pytest.mark.parametrize("dry_run", [True, False])
def test_nothing_is_read_planned_or_estimated_in_a_transaction(analyst, monkeypatch, dry_run):
    outside, depths = len(connection.atomic_blocks), {}

    def watch(name, work):
        def watched(*arguments, **options):
            depths.setdefault(name, set()).add(len(connection.atomic_blocks))
            return work(*arguments, **options)

        monkeypatch.setattr(submitting, name, watched)

    names = ("_read", "plan_batch", "worksheet_of", "estimate_shown")
    for name in names:
        watch(name, getattr(submitting, name))
    send(analyst, EVENT | {"dry_run": dry_run}, 200 if dry_run else 201, idempotency_key="one")
    assert depths == {name: {outside} for name in names}
    assert Submission.objects.get().job is None


@pytest.mark.parametrize("changes", [1, 3])
def test_a_plan_that_a_change_overtakes_is_made_again(analyst, monkeypatch, changes):
    prepare, prices = submitting._prepare, list(range(changes))

    def overtaken(submission):
        prepared = prepare(submission)
        if prices:
            analyst.post(
                "deals", deal("FUEL-2" if len(prices) == 1 else f"OTHER-{len(prices)}", "1"), expect=201
            )
            prices.pop()
        return prepared

    monkeypatch.setattr(submitting, "_prepare", overtaken)
    saved = send(analyst, EVENT, 201).json()
    assert saved["changes"]["deals"] == {"added": 1, "changed": 1, "unchanged": 0}
    assert Deal.objects.get(reference="FUEL-2").current.number == 2


@pytest.mark.parametrize(
    ("body", "status"),
    [(LONG | {"dry_run": True}, 200), (LONG, 201), ({"deals": LONG["deals"] + FAULTY["deals"]}, 422)],
)
def test_a_costly_submission_waits_for_its_job_and_answers_as_any_other(analyst, monkeypatch, body, status):
    monkeypatch.setattr(submissions.time, "sleep", lambda _: worker.drain())
    send(analyst, body, status)
    assert Submission.objects.get().job.state == Job.State.DONE
    assert Deal.objects.count() == (status == 201)


def test_with_no_worker_the_request_does_the_work_and_its_job_adds_nothing(analyst, monkeypatch):
    monkeypatch.setattr(submissions, "WAIT_FOR_A_WORKER_SECONDS", 0)
    assert send(analyst, LONG, 201).json()["state"] == "saved"
    worker.drain()
    assert DealVersion.objects.count() == 1


@pytest.mark.parametrize("dies_in", ["plan_batch", "draft_claims", "estimate_shown"])
def test_a_retry_finishes_what_a_crash_left_and_saves_it_once(analyst, dies_in):
    with patch.object(submitting, dies_in, side_effect=MemoryError), pytest.raises(MemoryError):
        send(analyst, EVENT, 500, idempotency_key="one")
    assert Deal.objects.count() == (2 if dies_in == "estimate_shown" else 0)
    first, again = (send(analyst, EVENT, 201, idempotency_key="one") for _ in range(2))
    assert (first.json()["changes"]["deals"]["added"], first.json()["estimate"]["amount"]) == (2, PAID)
    assert (again.content, again["Idempotent-Replayed"]) == (first.content, "true")
    assert (Submission.objects.count(), DealVersion.objects.count()) == (1, 2)


def test_own_data_is_read_outside_a_transaction_and_a_retry_finishes_it(analyst):
    outside, depths, prices = (
        len(connection.atomic_blocks),
        [],
        (CASES / "slides-1" / "prices.csv").read_text(),
    )

    def load():
        return analyst.call(
            "POST", "estimate/own-data", form={"prices": [file("p.csv", prices)]}, idempotency_key="one"
        )

    dying = patch.object(
        own_data, "read_table", lambda *_, **__: depths.append(len(connection.atomic_blocks)) or 1 / 0
    )
    with dying, pytest.raises(ZeroDivisionError):
        load()
    assert (depths, load().json()["prices"]) == ([outside], 4)
