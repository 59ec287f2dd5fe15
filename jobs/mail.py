"""Outgoing mail. It is written in the caller's transaction and sent by a worker."""

from collections.abc import Iterable

from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils import timezone

from accounts import clock
from accounts.models import User
from jobs.models import Job, Mail
from jobs.queue import enqueue, task


def tell(people: Iterable[User], subject: str, text: str, path: str) -> None:
    """A few words and a link to `path`. Mail is not private, so no price, cost or amount goes in it."""
    for person in people:
        context = {"person": person, "text": text, "link": settings.SITE_URL + path}
        body = render_to_string("jobs/mail.txt", {**context, "operator": settings.OPERATOR})
        write(person.email, subject, body)


def write(to: str, subject: str, body: str) -> Mail:
    one_line = " ".join(subject.split())
    marked = f"[Sample] {one_line}" if settings.SAMPLE else one_line
    mail = Mail.objects.create(to=to, subject=marked, body=body, written_at=clock.now())
    enqueue(deliver, "Send an e-mail", mail_id=mail.pk)
    return mail


@task
def deliver(job: Job, mail_id: int) -> None:
    unsent = Mail.objects.filter(pk=mail_id, sent_at=None)
    if mail := unsent.first():
        send_mail(mail.subject, mail.body, None, [mail.to])
        unsent.update(sent_at=timezone.now())
