from collections.abc import Collection
from datetime import date

from django.db.models import Prefetch, Q, QuerySet

from accounts.models import User, is_single_qse
from accounts.queries import people_with
from accounts.roles import CLAIMANTS, QSE_ROLES, SEES_FILED_WORK, Role
from disputes.models import Attachment, Decision, Dispute, Event, InformationRequest, Letter, ReviewLimit
from disputes.workflow import MOVES, SINGLE_QSE_STAGES, TO_BE_FILED, Stage
from settlement.rules.money import Cents


def disputes(by: User) -> QuerySet[Dispute]:
    """ERCOT sees all that is filed and never a draft. QSE finance sees only its disputes of invoices."""
    if by.has_role(*SEES_FILED_WORK):
        return Dispute.objects.exclude(stage=Stage.DRAFT)
    visible = Q(qse__in=by.qses(*CLAIMANTS))
    if in_finance := by.qses(Role.QSE_FINANCE):
        visible |= Q(qse__in=in_finance, kind=Dispute.Kind.INVOICE)
    return Dispute.objects.filter(visible)


def stages_here() -> list[Stage]:
    """Those that a dispute can reach on this kind of site."""
    on_both = (Stage.DRAFT, Stage.WITHDRAWN)
    return [each for each in Stage if each in on_both or (each in SINGLE_QSE_STAGES) == is_single_qse()]


def live_claims() -> QuerySet[Dispute]:
    """Those that are filed, and neither rejected nor withdrawn."""
    return Dispute.objects.filter(kind=Dispute.Kind.OPERATING_LOSS).exclude(stage__in=TO_BE_FILED)


def claimant_ids() -> set[int]:
    """Of the QSEs that have a live claim."""
    return set(live_claims().values_list("qse", flat=True))


def nobodys() -> Q:
    """Never assigned, or assigned to someone who is no longer a reviewer."""
    return ~Q(assignee__in=people_with(Role.REVIEWER))


def timeline(by: User, dispute: Dispute) -> QuerySet[Event]:
    events = Event.objects.filter(dispute__in=disputes(by), dispute=dispute).select_related("by")
    events = events.prefetch_related(
        Prefetch("attachments", Attachment.objects.select_related("evidence__document"))
    )
    return events if by.has_role(*SEES_FILED_WORK) else events.filter(internal=False)


def moves_open_to(by: User, dispute: Dispute) -> list[str]:
    return [
        move.name
        for move in MOVES.values()
        if move.starts_from(dispute.stage, dispute.due)
        and by.has_role(*move.roles(of_invoice=dispute.is_of_invoice), qse=dispute.qse)
    ]


def qse_side(dispute: Dispute) -> tuple[Role, ...]:
    """Who at the QSE follows a dispute, and may write about it."""
    return QSE_ROLES if dispute.is_of_invoice else CLAIMANTS


def letters(by: User) -> QuerySet[Letter]:
    """The decisions that took effect, latest first. Only ERCOT sees one that is merely proposed."""
    given = Letter.objects.filter(verdict__dispute__in=disputes(by))
    return given.select_related("verdict__revision", "verdict__dispute").order_by("-id")


def open_requests(by: User) -> QuerySet[InformationRequest]:
    return InformationRequest.objects.filter(dispute__in=disputes(by), closed_at=None)


def review_limit() -> Cents | None:
    return ReviewLimit.objects.order_by("id").values_list("cents", flat=True).last()


def granted_lines(days: Collection[date]) -> QuerySet[Decision]:
    """For runs: the granted lines of the verdicts that are in force."""
    return Decision.objects.filter(granted=True, verdict__in_force_on__operating_day__in=days).order_by("id")
