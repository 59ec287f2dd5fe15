"""How both sides learn what happened to a dispute: on its timeline, and by mail."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import F

from accounts import audit, clock
from accounts.models import User
from accounts.queries import people_with
from accounts.roles import Role
from disputes.lifecycle.queries import qse_side
from disputes.models import Dispute, Event
from disputes.workflow import Stage
from jobs import mail
from settlement.rules.grouping import grouped
from web import wording


class _News(NamedTuple):
    person: User
    dispute: Dispute
    news: str
    advice: str


_held: ContextVar[list[_News] | None] = ContextVar("mail that is held until an act ends", default=None)


def log(dispute: Dispute, title: str, *, by: User | None, text: str = "", **more: Any) -> Event:
    """Adds to the timeline and the audit trail, and moves the change count on. `more` go to the event."""
    event = Event.objects.create(dispute=dispute, at=clock.now(), by=by, title=title, text=text, **more)
    audit.record(by, title, dispute, qse=dispute.qse, text=text)
    Dispute.objects.filter(pk=dispute.pk).update(change_count=F("change_count") + 1)
    dispute.change_count += 1
    return event


def tell_qse(dispute: Dispute, news: str) -> None:
    """`news` finishes the sentence "Dispute D-000001 …", and holds no figure."""
    advice = Stage(dispute.stage).row.by_mail.format(due=wording.day(dispute.due))
    tell(people_with(*qse_side(dispute), qse=dispute.qse), dispute, news, advice)


def tell_reviewer(dispute: Dispute, news: str, *, who: User | None = None, but: User | None = None) -> None:
    """The one to whom it is assigned, unless `who` names another. Failing such a reviewer, all of them."""
    reviewers, person_id = list(people_with(Role.REVIEWER)), who.pk if who else dispute.assignee_id
    told = [each for each in reviewers if each.pk == person_id] or reviewers
    tell([each for each in told if each != but], dispute, news)


def tell(people: Iterable[User], dispute: Dispute, news: str, advice: str = "") -> None:
    _send_or_hold([_News(person, dispute, news, advice) for person in people])


@contextmanager
def mailing_once() -> Iterator[None]:
    """The same news of several disputes of a QSE goes in one mail. Use it inside the transaction."""
    items: list[_News] = []
    token = _held.set(items)
    try:
        yield
    finally:
        _held.reset(token)
    _send_or_hold(items)


def together(dispute: Dispute) -> tuple[int, int | None]:
    """It is the same for the disputes that can be spoken of as one: a QSE's claims."""
    return dispute.qse_id, dispute.pk if dispute.is_of_invoice else None


def named(some: Sequence[Dispute]) -> str:
    return str(some[0]) if len(some) == 1 else f"{len(some)} disputes"


def _send_or_hold(items: Sequence[_News]) -> None:
    if (held := _held.get()) is not None:
        held.extend(items)
        return
    for alike in grouped(items, lambda each: (each.person, each.news, together(each.dispute))).values():
        _send(list({each.dispute: each for each in alike}.values()))


def _send(alike: Sequence[_News]) -> None:
    """It names the QSE and the days, since a reader may follow many disputes."""
    person, first, news, advice = alike[0]
    if len(alike) == 1:
        subject = f"Dispute {first.reference} {news}"
        paragraphs = [f"{subject}. It is from {first.qse}, about {_matter(alike)}.", advice]
        paragraphs.append("Its page has the details:")
    else:
        subject = f"Each of {len(alike)} disputes of {first.qse} {news}"
        paragraphs = [f"{subject}."]
        for advice, some in grouped(alike, attrgetter("advice")).items():
            references = wording.listed([each.dispute.reference for each in some])
            paragraphs.append(f"{references}, about {_matter(some)}. {advice}".strip())
        paragraphs.append("Start at the page of the first:")
    mail.tell([person], subject, "\n\n".join(filter(None, paragraphs)), first.get_absolute_url())


def _matter(items: Sequence[_News]) -> str:
    if items[0].dispute.is_of_invoice:
        return "an invoice"
    return f"the operating losses of {wording.days([each.dispute.day for each in items])}"
