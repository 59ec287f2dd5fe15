"""What a single-QSE site's versions of the usual pages need."""

from collections.abc import Iterable, Sequence
from datetime import date

from django import template

from accounts.models import Qse
from disputes.filing.to_enter import ToEnter, sealed_disputes, to_enter
from disputes.models import Dispute, Revision

register = template.Library()


@register.filter
def still_to_enter(subject: Dispute | Iterable[Dispute | Revision]) -> ToEnter | None:
    some = [subject] if isinstance(subject, Dispute) else subject
    return to_enter([each.dispute if isinstance(each, Revision) else each for each in some])


@register.simple_tag
def still_to_enter_on(qse: Qse, days: Sequence[date]) -> ToEnter | None:
    return to_enter([each for each in sealed_disputes(qse) if each.day in days])
