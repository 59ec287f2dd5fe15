"""Something that the workers depend on goes away, and comes back. Nobody restarts or retries anything."""

import resource
import sys
from pathlib import Path

import pytest
from django.db import connection

from documents.models import Document
from invoicing.models import RunAmount
from jobs import broker
from jobs.models import Job, Mail
from tests.services import steps
from tests.services.steps import assert_invoiced_once, holding_up, wait_until_idle

pytestmark = pytest.mark.postgresql_only


def wait_for_error(site, words, tries):
    held = Job.objects.filter(state=Job.State.WAITING, error__contains=words, attempts__gte=tries)
    site.wait_for(held.exists, f"a job to meet “{words}”")


def test_jobs_that_redis_forgets_are_sent_again(market, site, redis):
    steps.grant_all(market)
    steps.issue(market, steps.approve(market, market.run()))
    steps.wait_until_sent()
    assert broker.backlog() >= Job.objects.filter(state=Job.State.WAITING).count() > 0

    redis.client().flushall()
    site.start_all(web=False)
    wait_until_idle(site)

    assert_invoiced_once()


def test_an_issue_made_while_redis_is_down_goes_out_when_it_is_back(market, site, redis):
    steps.grant_all(market)
    run = steps.approve(market, market.run())
    site.start_all()
    for _ in range(200):  # so that the worker is in the middle of a message
        broker.send(0, Job.Queue.GENERAL.value)

    redis.stop()
    issue = steps.issue(market, run)
    steps.wait_until_sent()
    assert site.probe("ready") == {
        "status": "degraded",
        "database": "ok",
        "broker": "down",
        "jobs": "ok",
        "mail": "ok",
    }
    assert not Document.objects.filter(key=issue.notice.pdf_key).exists()
    redis.start()
    wait_until_idle(site)

    assert_invoiced_once()
    assert site.probe("ready")["status"] == "ok"


def test_every_process_outlives_a_crash_of_postgresql_in_the_middle_of_a_run(market, site, postgres):
    steps.grant_all(market)
    site.start_all(workers=2)

    with holding_up(site, RunAmount) as wait_until_held:
        run = steps.start_run(market)
        wait_until_held()
        postgres.stop()
    try:
        assert site.probe("health") == {"status": "ok"}
        assert site.probe("ready") == {"status": "unavailable", "database": "down"}
        page = site.session().get(site.url, cookies={"sessionid": "a" * 32})
        assert page.status_code == 503
        assert page.headers["X-Request-ID"] in page.text
    finally:
        postgres.start()
        connection.close()
    wait_until_idle(site)
    steps.issue(market, steps.approve(market, run))
    wait_until_idle(site)

    assert_invoiced_once()
    assert site.probe("ready")["status"] == "ok"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit another process")
def test_a_disk_that_refuses_a_pdf_halfway_holds_the_issue_back_until_there_is_room(market, site, settings):
    site.settings["MAKEWHOLE_JOB_ATTEMPTS"] = "2"
    steps.grant_all(market)
    run = steps.approve(market, market.run())
    (worker,) = site.start_all(web=False)
    child = int(
        Path(f"/proc/{worker.pid}/task/{worker.pid}/children").read_text().split()[-1]
    )  # after mail's
    files = set(settings.MEDIA_ROOT.glob("*/[!.]*"))

    roomy = resource.prlimit(child, resource.RLIMIT_FSIZE)
    resource.prlimit(child, resource.RLIMIT_FSIZE, (2000, roomy[1]))
    issue = steps.issue(market, run)
    wait_for_error(site, "File too large", tries=3)  # more than a fault of its own would get
    assert set(settings.MEDIA_ROOT.glob("*/[!.]*")) == files
    issue.refresh_from_db()
    assert not hasattr(issue.notice, "publication")
    resource.prlimit(child, resource.RLIMIT_FSIZE, roomy)
    wait_until_idle(site)

    assert_invoiced_once()
    assert list(settings.MEDIA_ROOT.glob("*/.partial-*")) == []


def test_invoices_go_out_while_mail_is_down_and_each_message_follows_once(market, site, mail_server):
    site.settings["MAKEWHOLE_JOB_ATTEMPTS"] = "2"
    steps.grant_all(market)
    run = steps.approve(market, market.run())

    mail_server.stop()
    steps.issue(market, run)
    site.start_all(web=False)
    wait_for_error(site, "Connection refused", tries=3)
    assert_invoiced_once()
    mail_server.start()
    wait_until_idle(site)

    assert steps.invoice_mail(mail_server) == steps.expected_invoice_mail()
    assert not Mail.objects.filter(sent_at=None).exists()
