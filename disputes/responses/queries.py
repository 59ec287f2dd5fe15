"""The days on which a QSE can give the same response at once. Each list is in order of day."""

from accounts import clock
from accounts.models import User
from disputes.lifecycle.deadlines import event_days
from disputes.lifecycle.queries import disputes, open_requests
from disputes.models import Dispute, InformationRequest


def asked_alike(by: User, asked: InformationRequest) -> list[InformationRequest]:
    """This request, and one that is open with the same question on each other day of the QSE's."""
    dispute = asked.dispute
    if dispute.is_of_invoice:
        return [asked]
    alike = open_requests(by).filter(
        dispute__qse=dispute.qse_id, dispute__kind=dispute.kind, question__text=asked.question.text
    )
    on_day = {each.dispute.day: each for each in [*alike.select_related("dispute"), asked]}
    return [on_day[day] for day in sorted(on_day)]


def decided_alike(by: User, dispute: Dispute) -> list[Dispute]:
    """This dispute, and the others of its event that stand at the same stage and are still in time."""
    if dispute.is_of_invoice or dispute.verdict is None:
        return [dispute]
    event = event_days(dispute.day)
    alike = disputes(by).filter(qse=dispute.qse_id, operating_day__in=event, stage=dispute.stage)
    others = alike.filter(due__gte=clock.today()).exclude(pk=dispute.pk).exclude(verdict=None)
    return sorted([dispute, *others.select_related("verdict__revision")], key=lambda each: each.day)
