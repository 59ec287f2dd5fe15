from django.db.models import Q, QuerySet

from accounts.models import Qse, User
from accounts.roles import CLAIMANTS, SEES_FILED_WORK
from disputes.models import Attachment, Deal, DealVersion, Draw, Evidence, Exhibit, Ruling
from disputes.queries.disputes import disputes


def deals(by: User) -> QuerySet[Deal]:
    """A QSE's own ledger. ERCOT never reads it, but only the versions that were filed."""
    return Deal.objects.filter(qse__in=by.qses(*CLAIMANTS))


def versions(by: User) -> QuerySet[DealVersion]:
    if by.has_role(*SEES_FILED_WORK):
        return DealVersion.objects.filter(pk__in=Draw.objects.values("version"))
    return DealVersion.objects.filter(deal__in=deals(by))


def evidence(by: User) -> QuerySet[Evidence]:
    filed = Q(pk__in=Exhibit.objects.values("evidence"))
    visible = filed if by.has_role(*SEES_FILED_WORK) else Q(qse__in=by.qses(*CLAIMANTS))
    visible |= Q(pk__in=Attachment.objects.filter(event__dispute__in=disputes(by)).values("evidence"))
    return Evidence.objects.filter(visible).select_related("document")


def with_terms(some: QuerySet[DealVersion]) -> QuerySet[DealVersion]:
    return some.select_related("deal", "sells_back").prefetch_related("shares")


def current_versions(qse: Qse) -> QuerySet[DealVersion]:
    """The deals that stand."""
    return with_terms(DealVersion.objects.filter(current_of__qse=qse, cancelled=False))


def latest_rulings(some: QuerySet[DealVersion]) -> dict[int, Ruling]:
    """By the id of the version."""
    return {each.version_id: each for each in Ruling.objects.filter(version__in=some).order_by("id")}
