"""Outgoing mail. It is written in the caller's transaction and sent by a worker."""

from collections.abc import Iterable
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils import timezone

from accounts import clock
from accounts.models import User
from jobs.failures import Breaker, CannotBeDone
from jobs.models import Job, Mail
from jobs.queue import enqueue, task

NO_SERVER = "No mail server is set. Set EMAIL_URL, start Makewhole again, and retry."
NOT_SENT = "This site has no mail server, so no e-mail was sent."

_server = Breaker()


def can_be_sent() -> bool:
    """A sample site's mail ends in its outbox."""
    return bool(settings.EMAIL_URL or settings.SAMPLE)


def if_sent(sentence: str) -> str:
    """For a page: its sentence that someone has been told, or else that they have not."""
    return sentence if can_be_sent() else NOT_SENT


def tell(people: Iterable[User], subject: str, text: str, path: str) -> None:
    """A few words and a link to `path`, if any. Mail is not private, so no price or amount goes in it."""
    for person in people:
        context = {"person": person, "text": text, "link": path and settings.SITE_URL + path}
        body = render_to_string("jobs/mail.txt", {**context, "operator": settings.OPERATOR})
        write(person.email, subject, body)


def write(to: str, subject: str, body: str) -> Mail:
    one_line = " ".join(subject.split())
    prefixed = f"[Sample] {one_line}" if settings.SAMPLE else one_line
    mail = Mail.objects.create(to=to, subject=prefixed, body=body, written_at=clock.now())
    enqueue(deliver, "Send an e-mail", mail_id=mail.pk)
    return mail


@task("jobs.mail.deliver", Job.Queue.MAIL)
def deliver(job: Job, mail_id: int) -> None:
    if not can_be_sent():
        raise CannotBeDone(NO_SERVER)
    unsent = Mail.objects.filter(pk=mail_id, sent_at=None)
    if mail := unsent.first():
        # If a worker dies just after sending, the second copy has the same id and a mailbox can drop it.
        unique = f"<{mail.pk}.{mail.written_at.timestamp():.6f}@{urlsplit(settings.SITE_URL).hostname}>"
        headers = {"Message-ID": unique, "Auto-Submitted": "auto-generated"}
        with _server.trying():
            EmailMessage(mail.subject, mail.body, to=[mail.to], headers=headers).send()
        unsent.update(sent_at=timezone.now())
