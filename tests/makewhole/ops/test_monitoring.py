from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from accounts.models import Qse
from accounts.roles import Role
from jobs import mail
from jobs.models import Job

TOKEN = "a token for the monitor"


@pytest.fixture
def scrape(client, settings, db):
    settings.METRICS_TOKEN = TOKEN

    def values():
        text = client.get(reverse("ops:metrics"), headers={"Authorization": f"Bearer {TOKEN}"}).text
        samples = (each for family in text_string_to_metric_families(text) for each in family.samples)
        return {
            (each.name, *(each.labels[name] for name in sorted(each.labels))): each.value for each in samples
        }

    return values


def mail_queued(minutes_ago, **changes):
    mail.write("officer@qgen.example", "Filed", "Words.")
    newest = Job.objects.filter(pk=Job.objects.latest("pk").pk)
    newest.update(queued_at=timezone.now() - timedelta(minutes=minutes_ago), **changes)


@pytest.mark.parametrize(
    ("token", "sent", "status"), [("", "Bearer ", 404), (TOKEN, "", 401), (TOKEN, "Bearer another", 401)]
)
def test_metrics_need_their_token(client, settings, token, sent, status):
    settings.METRICS_TOKEN = token

    assert client.get(reverse("ops:metrics"), headers={"Authorization": sent}).status_code == status


def test_requests_are_counted_by_their_route_and_name_no_qse(scrape, client, cast):
    qse = Qse.objects.create(pk=987_654, code="NORTH", name="North Power")
    client.force_login(cast(Role.QSE_OFFICER, qse))
    counter = ("makewhole_requests_total", "GET", "/qses/<int:qse>/people/", "200")
    before = scrape().get(counter, 0)

    for _ in range(3):
        client.get(reverse("people:qse_list", args=[qse.pk]))
    client.get("/qses/987654/NORTH/")

    after = scrape()
    assert after[counter] == before + 3
    assert not [labels for labels in after if "987654" in str(labels) or "north" in str(labels).lower()]


def test_a_queue_tells_its_depth_its_age_and_what_has_failed(scrape):
    mail_queued(7)
    mail_queued(1)
    mail_queued(30, state=Job.State.FAILED)
    mail_queued(30, state=Job.State.FAILED, dismissed_at=timezone.now())
    mail_queued(30, state=Job.State.DONE)

    found = scrape()

    assert [found["makewhole_jobs", "mail", state] for state in ("waiting", "running", "failed")] == [2, 0, 1]
    assert found["makewhole_oldest_job_seconds", "mail"] // 60 == 7
    assert (
        found["makewhole_jobs", "general", "waiting"] == found["makewhole_oldest_job_seconds", "general"] == 0
    )


@pytest.mark.parametrize(
    ("minutes", "state", "server", "said"),
    [
        (4, Job.State.WAITING, "smtp://mail.example", "ok"),
        (6, Job.State.WAITING, "smtp://mail.example", "late"),
        (6, Job.State.RUNNING, "smtp://mail.example", "late"),
        (6, Job.State.FAILED, "smtp://mail.example", "late"),
        (6, Job.State.FAILED, "", "ok"),
        (6, Job.State.DONE, "smtp://mail.example", "ok"),
    ],
)
def test_readiness_is_degraded_while_mail_is_late(client, db, settings, minutes, state, server, said):
    settings.EMAIL_URL = server
    mail_queued(minutes, state=state)

    answer = client.get(reverse("ops:ready")).json()

    assert (answer["mail"], answer["status"]) == (said, "ok" if said == "ok" else "degraded")
