from collections.abc import Collection
from datetime import date

from django.db.models import QuerySet

from accounts.models import User
from accounts.roles import CLAIMANTS, SEES_FILED_WORK, Role
from disputes.models import Decision, Dispute, Event
from disputes.workflow import MOVES, Move, Stage


def disputes(by: User) -> QuerySet[Dispute]:
    """ERCOT sees all that is filed and never a draft. QSE finance sees only its disputes of invoices."""
    if by.has_role(*SEES_FILED_WORK):
        return Dispute.objects.exclude(stage=Stage.DRAFT)
    of_invoices = Dispute.objects.filter(qse__in=by.qses(Role.QSE_FINANCE), kind=Dispute.Kind.INVOICE)
    return Dispute.objects.filter(qse__in=by.qses(*CLAIMANTS)) | of_invoices


def timeline(by: User, dispute: Dispute) -> QuerySet[Event]:
    events = Event.objects.filter(dispute__in=disputes(by), dispute=dispute).select_related("by")
    return events if by.has_role(*SEES_FILED_WORK) else events.filter(internal=False)


def moves_open_to(by: User, dispute: Dispute) -> list[Move]:
    return [
        move
        for move in MOVES.values()
        if dispute.stage in move.start and move.by and by.has_role(move.by, qse=dispute.qse)
    ]


def granted_lines(days: Collection[date]) -> QuerySet[Decision]:
    """For runs: the granted lines of the verdicts that are in force."""
    return Decision.objects.filter(granted=True, verdict__in_force_on__operating_day__in=days).order_by("id")
