"""What a single-QSE site's versions of the usual pages need."""

from collections.abc import Iterable

from django import template

from disputes.filing.to_enter import ToEnter, to_enter
from disputes.models import Dispute, Revision

register = template.Library()


@register.filter
def still_to_enter(subject: Dispute | Iterable[Dispute | Revision]) -> ToEnter | None:
    some = [subject] if isinstance(subject, Dispute) else subject
    return to_enter([each.dispute if isinstance(each, Revision) else each for each in some])
