"""No QSE's jobs take all the workers, and mail waits for none of them."""

import threading
from types import SimpleNamespace

import pytest

from accounts.models import Qse
from accounts.roles import Role
from jobs import mail, queries, sweeper, worker
from jobs.models import Job, Mail
from makewhole.runtime import embedded, web_threads
from makewhole.runtime.embedded import worker_and_scheduler
from tests.support.services import wait_for


@pytest.fixture
def analysts(cast):
    return [cast(Role.QSE_ANALYST, Qse.objects.create(code=code)) for code in ("NORTH", "SOUTH")]


def states(*jobs):
    return [Job.objects.get(pk=job.pk).state for job in jobs]


def test_a_qses_second_job_waits_for_its_first_and_is_then_sent(
    job_that, sent, analysts, django_capture_on_commit_callbacks
):
    def meanwhile(_):
        for job in (second, third, rivals):
            worker.execute(job.pk)
        sweeper.sweep()
        return states(second, third, rivals), list(sent)

    first, second, third = job_that(meanwhile, by=analysts[0]), *(job_that(by=analysts[0]) for _ in "23")
    rivals = job_that("done", "done", by=analysts[1])
    with django_capture_on_commit_callbacks(execute=True):
        worker.execute(first.pk)

    assert Job.objects.get(pk=first.pk).result == [["waiting", "waiting", "done"], []]
    assert sent == [second.pk]
    worker.execute(second.pk)
    assert states(second) == ["done"]


def test_a_job_held_back_behind_a_worker_that_died_is_sent_by_the_sweeper(job_that, sent, analysts):
    first, second = (job_that(by=analysts[0]) for _ in "12")
    Job.objects.filter(pk=first.pk).update(state=Job.State.RUNNING, lease_until=first.queued_at)
    worker.execute(second.pk)
    sweeper.sweep()
    assert sent == [first.pk, second.pk]


def test_a_job_is_not_late_while_it_waits_behind_its_own_qses(job_that, sent, analysts):
    first, second = (job_that(by=analysts[0]) for _ in "12")
    Job.objects.update(queued_at=first.queued_at - 2 * queries.LATE)
    Job.objects.filter(pk=first.pk).update(state=Job.State.RUNNING)
    assert not queries.any_late()
    Job.objects.filter(pk=second.pk).update(qse=analysts[1].qses()[0])
    assert queries.any_late()


def test_ercots_own_jobs_run_side_by_side(job_that, sent, cast):
    staff = cast(Role.SETTLEMENTS)
    first, second = job_that(lambda _: worker.execute(second.pk), by=staff), job_that("done", by=staff)
    worker.execute(first.pk)
    assert states(first, second) == ["done", "done"]


@pytest.mark.parametrize(("outside", "is_locking", "pauses"), [(1, False, 1), (1, True, 0), (0, False, 0)])
def test_without_redis_a_job_gives_way_to_a_crowd_unless_it_holds_a_lock(
    monkeypatch, outside, is_locking, pauses
):
    paused = []
    monkeypatch.setattr(web_threads, "_outside", set(range(outside)))
    monkeypatch.setattr(embedded, "connection", SimpleNamespace(in_atomic_block=is_locking))
    monkeypatch.setattr(embedded, "time", SimpleNamespace(sleep=paused.append))
    assert embedded._giving_way(str.upper, "select") == "SELECT"
    assert len(paused) == pauses


@pytest.mark.django_db(transaction=True)
def test_without_redis_mail_goes_out_during_a_long_job(job_that):
    began, may_end = threading.Event(), threading.Event()
    with worker_and_scheduler():
        long = job_that(lambda _: began.set() or may_end.wait(60))
        began.wait(60)
        mail.write("officer@north.example", "A receipt", "")
        wait_for(Mail.objects.exclude(sent_at=None).exists, "the mail", seconds=50)
        assert states(long) == ["running"]
        may_end.set()
        wait_for(lambda: states(long) == ["done"], "the long job")
