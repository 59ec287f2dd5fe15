import errno
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from accounts import clock
from accounts.errors import Refused
from accounts.roles import Role
from jobs import broker, queries, sweeper, worker
from jobs.failures import CannotBeDone
from jobs.models import Job
from jobs.queue import enqueue
from tests.jobs import tasks
from tests.support.services import wait_for

State = Job.State
DISK_FULL = OSError(errno.ENOSPC, "full", "/files/QGEN at $412.37")


def ago(**span):
    return timezone.now() - timedelta(**span)


def change(job, **fields):
    Job.objects.filter(pk=job.pk).update(**fields)


def tried(job, times=1):
    """Each time, its wait is over and the sweeper has sent it."""
    for _ in range(times):
        change(job, lease_until=ago(seconds=1))
        sweeper.sweep()
        worker.execute(job.pk)
    job.refresh_from_db()
    return job


def test_a_job_is_sent_only_once_its_transaction_commits(job_that, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        with suppress(Refused), transaction.atomic():
            job_that()
            raise Refused("No.")
        kept = job_that(key="once")
        assert job_that(key="once") == kept
        assert sent == []

    assert sent == [kept.pk] == list(Job.objects.values_list("pk", flat=True))


def test_a_second_message_does_nothing_while_a_job_runs_or_after(job_that):
    job = job_that(lambda job: worker.execute(job.pk) or "first", "second")

    worker.execute(job.pk)
    worker.execute(job.pk)

    job.refresh_from_db()
    assert (job.state, job.attempts, job.result) == (State.DONE, 1, "first")


def test_a_job_runs_at_the_business_time_at_which_it_was_queued(db, sent):
    with clock.at(datetime(2021, 2, 15, 7, tzinfo=UTC)):
        job = enqueue(tasks.tell_time, "Tell the time")

    assert tried(job).result == "2021-02-15T07:00:00+00:00"


def test_a_failed_try_rests_before_the_next_and_a_success_clears_its_error(job_that, sent):
    job = job_that(KeyError("QGEN"), "done")
    worker.execute(job.pk)

    sweeper.sweep()
    worker.execute(job.pk)
    job.refresh_from_db()
    assert (job.state, job.attempts, job.error, sent) == (State.WAITING, 1, "KeyError", [])
    assert (tried(job).state, job.error) == (State.DONE, "")


def test_a_job_stops_on_its_fifth_failure(job_that, sent):
    job = job_that(*[KeyError("QGEN")] * 4, {"a result that": b"is not JSON"}, "never reached")

    assert tried(job, 4).state == State.WAITING
    assert (tried(job, 2).state, job.error) == (State.FAILED, "Stopped after 5 tries. TypeError")


def test_an_outage_is_waited_out_for_three_days_and_its_message_is_not_kept(job_that, sent):
    job = job_that(*[DISK_FULL] * 9)

    assert (tried(job, 8).state, job.error) == (State.WAITING, "OSError: No space left on device")
    assert job.lease_until < timezone.now() + timedelta(seconds=31)
    change(job, queued_at=ago(hours=73))
    assert tried(job).state == State.FAILED


def test_refused_input_stops_a_job_at_once_and_is_told_only_to_whoever_gave_it(job_that, sent):
    job = tried(job_that(Refused("The price is $412.37.")))

    assert (job.state, job.faults[0]["message"]) == (State.FAILED, "The price is $412.37.")
    assert "412.37" not in job.error


def test_a_task_can_stop_itself_with_words_for_the_operator(job_that, sent):
    job = tried(job_that(CannotBeDone("Set EMAIL_URL.")))

    assert (job.state, job.error) == (State.FAILED, "Set EMAIL_URL.")


def test_a_worker_that_was_given_up_on_cannot_undo_what_its_successor_did(job_that, sent):
    def stall_and_fail(job):
        tried(Job.objects.get(pk=job.pk))
        raise KeyError

    job = tried(job_that(stall_and_fail, "by the successor"))

    assert (job.state, job.attempts, job.result) == (State.DONE, 2, "by the successor")


@pytest.mark.django_db(transaction=True)
def test_a_long_job_keeps_renewing_its_lease(job_that, sent, settings):
    settings.JOB_LEASE_SECONDS = 0.1

    def outlast(job):
        renewed = Job.objects.filter(lease_until__gt=job.lease_until + timedelta(seconds=0.1))
        return wait_for(renewed.exists, "the lease to be renewed")

    assert (tried(job := job_that(outlast)).result, job.attempts) == (True, 1)


def test_behind_a_long_queue_only_a_job_that_was_overtaken_is_sent_again(job_that, sent, monkeypatch):
    monkeypatch.setattr(broker, "backlog", lambda queue: 500)
    lost, running, in_line = job_that(), job_that(), job_that()
    change(lost, sent_at=ago(minutes=20), lease_until=ago(minutes=19))
    change(in_line, sent_at=ago(minutes=9), lease_until=ago(minutes=8))
    sweeper.sweep()
    assert sent == []

    change(running, sent_at=ago(minutes=10), state=State.RUNNING)
    sweeper.sweep()
    sweeper.sweep()
    assert sent == [lost.pk]


def test_at_the_start_of_the_only_process_no_job_waits_out_its_lease(job_that, sent):
    cut_off, queued, done = job_that(), job_that(), job_that()
    change(cut_off, state=State.RUNNING)
    change(done, state=State.DONE)

    sweeper.end_leases()
    sweeper.sweep()

    assert sent == [cut_off.pk, queued.pk]


def test_a_job_whose_starter_has_lost_the_role_ends_for_good(job_that, cast):
    job = job_that(PermissionDenied())
    worker.drain()
    job.refresh_from_db()
    assert (job.state, job.attempts) == (State.FAILED, 1)
    assert not queries.retriable(cast(Role.ADMINISTRATOR)).exists()
