"""What the checks last found, for ERCOT alone."""

from dataclasses import dataclass

from django.db.models import Count, F, QuerySet

from accounts.access import require
from accounts.models import User
from accounts.roles import SEES_FILED_WORK
from disputes.checks.staleness import evidence_stamps, out_of_date
from disputes.checks.stored import check_now
from disputes.claims.signed_format import canonical_json, sha256
from disputes.evidence.queries import not_yet_read
from disputes.lifecycle.queries import live_claims, review_limit
from disputes.models import Checked, Dispute, Draw, InformationRequest, Line, Ruling, StoredFlag
from disputes.workflow import Stage
from settlement.rules.money import Cents

MOST_CHECKED_IN_PASSING = 14


def flags(by: User) -> QuerySet[StoredFlag]:
    """Ranked as `Flag.rank` has it."""
    require(by, *SEES_FILED_WORK)
    live = StoredFlag.objects.filter(checked__dispute__in=live_claims())
    return live.order_by(F("cents").desc(nulls_first=True), "id")


def files_to_be_read(by: User) -> int:
    require(by, *SEES_FILED_WORK)
    return not_yet_read().count()


def open_to_bulk_grant() -> QuerySet[Dispute]:
    """Not one that was decided before, or that waits for an answer, a late revision or a second reviewer.

    Nor one that was revised after a ruling against one of its deals, which may be back under another name.
    """
    ruled_against = Draw.objects.filter(
        version__in=Ruling.objects.exclude(Ruling.ACCEPTING).values("version")
    )
    revised = ruled_against.exclude(revision=F("revision__dispute__filed")).values("revision__dispute")
    first_look = live_claims().filter(
        stage__in=[Stage.NOT_STARTED, Stage.IN_REVIEW], verdict=None, proposed=None, offered=None
    )
    asked = InformationRequest.objects.filter(closed_at=None).values("dispute")
    return first_look.exclude(pk__in=asked).exclude(pk__in=revised)


@dataclass(frozen=True)
class CleanLines:
    dispute: Dispute
    lines: dict[str, Cents]
    others: int  # its lines that are not clean, or are decided already
    limit: Cents | None

    @property
    def cents(self) -> Cents:
        return sum(self.lines.values())

    @property
    def needs_second_reviewer(self) -> bool:
        return self.limit is not None and self.cents > self.limit

    @property
    def digest(self) -> str:
        return preview_digest(self.dispute, self.lines)


def preview_digest(dispute: Dispute, lines: dict[str, Cents]) -> str:
    """Stands for what a preview showed of one dispute. Queued jobs hold it, so its keys never change."""
    return sha256(canonical_json({"edition": dispute.change_count, "lines": lines}))[:20]


def catch_up(by: User) -> None:
    """Checks now the few disputes that were just changed. Any more are left to the workers."""
    require(by, *SEES_FILED_WORK)
    stale = list(out_of_date().filter(pk__in=open_to_bulk_grant()).values_list("pk", flat=True))
    if 0 < len(stale) <= MOST_CHECKED_IN_PASSING:
        check_now(live_claims().filter(pk__in=stale))


def clean_lines(by: User) -> list[CleanLines]:
    """By dispute, most dollars first."""
    require(by, *SEES_FILED_WORK)
    candidates, limit = open_to_bulk_grant(), review_limit()
    current = Checked.objects.filter(
        dispute__in=candidates,
        change_count=F("dispute__change_count"),
        evidence__in=evidence_stamps().values(),
    )
    filed = Line.objects.filter(revision__in=candidates.values("filed")).order_by()
    counts = dict(filed.values_list("revision__dispute").annotate(Count("id")))
    found = [
        CleanLines(each.dispute, each.clean, counts.get(each.dispute_id, 0) - len(each.clean), limit)
        for each in current.select_related("dispute__qse", "dispute__assignee").order_by("dispute__number")
        if each.clean
    ]
    return sorted(found, key=lambda each: -each.cents)
