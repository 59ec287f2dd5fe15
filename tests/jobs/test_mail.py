import pytest

from accounts.roles import Role
from jobs import mail, worker
from jobs.failures import Breaker
from jobs.models import Job, Mail
from tests.services.mail_server import MailServer


@pytest.fixture
def server(db, settings, monkeypatch):
    monkeypatch.setattr(mail, "_server", Breaker())
    with MailServer() as server:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
        yield server


def test_a_subject_cannot_add_a_header_and_a_repeated_job_sends_nothing(server):
    written = mail.write("officer@qgen.example", "Filed\r\nBcc: other@qload.example", "Words.")

    worker.drain()
    mail.deliver(Job.objects.get(), mail_id=written.pk)

    (message,) = server.received
    assert (message["Subject"], message["Bcc"]) == ("[Sample] Filed Bcc: other@qload.example", None)


def test_an_unknown_address_holds_up_no_other_mail_and_is_not_quoted(server):
    server.unknown_addresses.add("gone@qgen.example")
    for address in ("gone@qgen.example", "officer@qgen.example"):
        mail.write(address, "Filed", "Words.")

    worker.drain()

    assert [message["To"] for message in server.received] == ["officer@qgen.example"]
    refused = Job.objects.get(failures=1)
    assert refused.error == "SMTPRecipientsRefused: the mail server answered 550"


def test_after_one_failure_to_connect_a_backlog_fails_without_trying(server):
    server.stop()
    mail.write("officer@qgen.example", "First", "Words.")
    worker.drain()
    server.start()
    mail.write("officer@qgen.example", "Second", "Words.")
    worker.drain()

    assert server.received == []
    assert list(Job.objects.values_list("state", "failures")) == [("waiting", 0)] * 2


def test_a_real_site_with_no_mail_server_says_so_and_keeps_the_mail(db, settings):
    settings.SAMPLE = False
    mail.write("officer@qgen.example", "Filed", "Words.")

    worker.drain()

    assert "Set EMAIL_URL" in Job.objects.get(state="failed").error
    assert Mail.objects.get().sent_at is None


@pytest.mark.parametrize(
    ("contact", "end"), [("", "Makewhole."), ("desk@ercot.example", "desk@ercot.example")]
)
def test_mail_offers_a_contact_only_if_there_is_one(cast, settings, contact, end):
    settings.OPERATOR = {**settings.OPERATOR, "contact": contact}

    mail.tell([cast(Role.REVIEWER)], "Filed", "Words.", "")

    assert Mail.objects.get().body.rstrip().endswith(end)
