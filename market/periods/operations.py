"""Enters effective periods, and declares them to the market: a Market Notice, and a word to each QSE."""

from collections.abc import Sequence

from django.db import transaction

from accounts.access import require
from accounts.errors import Refused
from accounts.models import RoleGrant, User
from accounts.roles import CLAIMANTS, KEEPS_MARKET_DATA, Role
from jobs import mail
from jobs.models import Job
from jobs.queue import enqueue, task
from market.models import MarketNotice, Period
from market.notices import operations as notices
from market.periods import announcement
from market.register_entries import lock_registers, save_entries
from settlement.rules.faults import Findings
from settlement.rules.grouping import grouped
from settlement.rules.periods import check_periods
from settlement.rules.rows import PeriodRow
from settlement.tables import TABLES, from_cells, to_cells


@transaction.atomic
def save_periods(rows: Sequence[PeriodRow], *, by: User) -> list[Period]:
    """Enters them, and tells nobody."""
    require(by, *KEEPS_MARKET_DATA)
    lock_registers()
    findings = Findings()
    check_with_stored_periods(rows, findings)
    findings.raise_if_faulty()
    entries = ({"kind": row.kind, **row.window._asdict(), "rules": row.rules or ""} for row in rows)
    return save_entries(Period.objects.all(), ["kind", "start", "end"], entries, "declared", by)


def check_with_stored_periods(
    rows: Sequence[PeriodRow], findings: Findings, in_place_of: PeriodRow | None = None
) -> None:
    stored = [row for period in Period.objects.all() if (row := period.as_row()) != in_place_of]
    check_periods({(row.kind, row.window): row for row in (*stored, *rows)}.values(), findings)


@transaction.atomic
def announce_period(row: PeriodRow, *, shown: notices.NoticeText | None = None, by: User) -> Period:
    """Declares it, if it is not entered yet. A worker publishes the notice once its PDF is ready."""
    require(by, Role.SETTLEMENTS)
    lock_registers()
    require_undeclared(row)
    text = announcement.declared(row)
    if shown not in (None, text):
        raise Refused("The notice has just changed. Preview it again, then confirm.")
    (period,) = save_periods([row], by=by)
    _announce(period, text, None, by)
    return period


def require_undeclared(row: PeriodRow) -> None:
    if same := Period.objects.filter(kind=row.kind, **row.window._asdict()).exclude(notice=None).first():
        raise Refused(f"This period is declared already, in {same.notice}.")


def announce_correction(before: Period, row: PeriodRow, *, by: User) -> None:
    """A step of correcting a period that the market has been told of."""
    period = Period.objects.get(kind=row.kind, start=row.window.start, end=row.window.end)
    _announce(period, announcement.declared(row, in_place_of=before.as_row()), before.notice, by)


def announce_removal(period: Period, *, by: User) -> None:
    """A step of removing a period that the market has been told of."""
    notices.post_notice(announcement.withdrawn(period.as_row()), follows=period.notice, by=by)


def _announce(period: Period, text: notices.NoticeText, follows: MarketNotice | None, by: User) -> None:
    period.notice = notice = notices.write_notice(text, follows=follows, by=by)
    period.save(update_fields=["notice"])
    cells = to_cells(TABLES["periods"], period.as_row())
    enqueue(publish, f"Publish {notice}", by=by, key=notice.pdf_key, notice_id=notice.pk, period=cells)


@task("settlement.operations.periods.publish")
def publish(job: Job, notice_id: int, period: dict[str, str]) -> None:
    notice = MarketNotice.objects.get(pk=notice_id)
    notices.render_notice(notice)
    with transaction.atomic():
        if notices.publish_notice(notice):
            _tell_claimants(notice, announcement.Claims(from_cells(TABLES["periods"], period)))


def _tell_claimants(notice: MarketNotice, claims: announcement.Claims) -> None:
    grants = RoleGrant.objects.filter(role__in=CLAIMANTS, user__is_active=True).select_related("user", "qse")
    for qse, held in grouped(grants, lambda grant: grant.qse).items():
        if qse and (text := claims.for_qse(qse)):
            people = {grant.user for grant in held}
            mail.tell(people, f"What {qse} may claim, and by when", text, notice.get_absolute_url())
