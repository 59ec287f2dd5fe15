"""What was claimed, granted and paid for each plant owner that a QSE acts for."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from operator import attrgetter

from accounts.access import require
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.deals.queries import shares_of, terms_of
from disputes.deals.terms import rows_on
from disputes.models import DealVersion, Decision, Dispute, Draw, Line
from disputes.workflow import TO_BE_FILED
from invoicing.models import RunAmount, RunDay
from settlement.rules.case import in_force
from settlement.rules.grouping import grouped
from settlement.rules.money import Cents
from settlement.rules.rows import FuelRow


@dataclass(frozen=True)
class OwnersLine:
    """One unit on one day. None is "not yet"."""

    owner: str
    dispute: Dispute
    resource: str
    claimed: Cents
    granted: Cents | None
    paid: Cents | None
    deals: Sequence[DealVersion]  # those of which it has a share

    @property
    def fuel(self) -> list[FuelRow]:
        rows = (row for version in self.deals for row in terms_of(version).fuel_rows())
        return rows_on(self.dispute.day, (row for row in rows if row.resource == self.resource))


def owners_lines(qse: Qse, *, by: User) -> list[OwnersLine]:
    """A unit's owner is the one that the QSE named, or else the register's, or else its deals' one buyer."""
    require(by, *CLAIMANTS, qse=qse)
    claims = qse.disputes.filter(kind=Dispute.Kind.OPERATING_LOSS, filed__isnull=False)
    disputes = {each.filed_id: each for each in claims if each.filed_id}
    decisions = Decision.objects.filter(verdict__in_force_on__in=claims)
    decided = decisions.values_list("verdict__dispute", "line__resource", "granted_cents")
    granted = {(dispute, code): cents for dispute, code, cents in decided}
    with_verdict = {each.pk for each in disputes.values() if each.verdict_id}
    drawn, paid = _deals(list(disputes)), _paid(qse)
    named = dict(qse.ownerships.values_list("resource", "owner"))
    registered = grouped(qse.registrations.all(), attrgetter("resource_id"))
    filed = Line.objects.filter(revision__in=claims.values("filed")).values_list(
        "revision", "resource", "claimed_cents"
    )
    claimed = {(revision, code): cents for revision, code, cents in filed}
    # A line that a later revision dropped is still there until it is decided and invoiced again.
    dropped = {(revision, code) for revision, each in disputes.items() for code in paid.get(each.day, ())}
    lines = []
    for revision, code in {*claimed, *dropped}:
        dispute, own = disputes[revision], drawn.get((revision, code), [])
        registration, buyers = in_force(registered.get(code, ()), dispute.day), {each.buyer for each in own}
        owner = named.get(code) or (registration.owner if registration else "")
        lines.append(
            OwnersLine(
                owner=owner or (buyers.pop() if len(buyers) == 1 else "") or str(qse),
                dispute=dispute,
                resource=code,
                claimed=0 if dispute.stage in TO_BE_FILED else claimed.get((revision, code), 0),
                granted=granted.get((dispute.pk, code), 0) if dispute.pk in with_verdict else None,
                paid=paid[dispute.day][code] if dispute.day in paid and dispute.invoiced_id else None,
                deals=own,
            )
        )
    return sorted(lines, key=attrgetter("owner", "dispute.day", "resource"))


def _deals(revisions: Sequence[int]) -> dict[tuple[int, str], list[DealVersion]]:
    draws = Draw.objects.filter(revision__in=revisions).select_related("version__deal")
    deals = defaultdict(list)
    for draw in draws.prefetch_related(shares_of("version")).order_by("version__deal__reference"):
        for share in draw.version.share_list:
            deals[draw.revision_id, share.resource_id].append(draw.version)
    return dict(deals)


def _paid(qse: Qse) -> dict[date, Counter[str]]:
    """Each issue bills the difference, so all that was invoiced for a day is what its last issue settled."""
    published = RunDay.objects.filter(run__issue__notice__publication__isnull=False)
    last = dict(
        published.filter(day__in=qse.disputes.values("operating_day"))
        .order_by("issues_before")
        .values_list("day", "id")
    )
    paid = {day: Counter[str]() for day in last}
    day_of = {run_day: day for day, run_day in last.items()}
    for amounts in RunAmount.objects.filter(run_day__in=day_of, qse=qse, charge_type="OPLPAMT"):
        paid[day_of[amounts.run_day_id]].subtract(amounts.by_resource())
    return paid
