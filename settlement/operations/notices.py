"""Market Notices. These are steps of other operations, which check who is asking."""

from dataclasses import asdict, dataclass
from string import ascii_uppercase

from django.conf import settings

from accounts import audit, clock, locks
from accounts.models import User
from documents.models import Document
from documents.pdf import render_pdf
from documents.store import store, stored
from settlement.models import MarketNotice, Publication


@dataclass(frozen=True)
class NoticeText:
    short_description: str
    days_affected: str
    long_description: str
    additional_information: str = ""
    notice_type: str = "Settlements"
    audience: str = "Qualified Scheduling Entities (QSEs)"


def write_notice(text: NoticeText, *, follows: MarketNotice | None = None, by: User) -> MarketNotice:
    """Numbers it. A follow-up keeps its first notice's letter and date."""
    locks.hold("notices")
    if follows:
        subject = follows.subject
    else:
        stamp = f"{clock.today():%m%d%y}"
        subject = f"M-{_letters(locks.next_number(f'notices of {stamp}'))}{stamp}"
    notice = MarketNotice.objects.create(
        subject=subject,
        sequence=MarketNotice.objects.filter(subject=subject).count() + 1,
        dated=clock.now(),
        contact=settings.OPERATOR["contact"],
        **asdict(text),
    )
    audit.record(by, "wrote", notice)
    return notice


def render_notice(notice: MarketNotice) -> Document:
    return stored(notice.pdf_key) or store(
        f"{notice.number}.pdf",
        render_pdf("settlement/notice_pdf.html", {"notice": notice}, dated=notice.dated),
        key=notice.pdf_key,
    )


def publish_notice(notice: MarketNotice) -> bool:
    """False if it was public already."""
    _, is_new = Publication.objects.get_or_create(notice=notice, defaults={"at": clock.now()})
    if is_new:
        audit.record(None, "published", notice)
    return is_new


def _letters(number: int) -> str:
    """A for 1, Z for 26, AA for 27."""
    before, last = divmod(number - 1, len(ascii_uppercase))
    return (_letters(before) if before else "") + ascii_uppercase[last]
