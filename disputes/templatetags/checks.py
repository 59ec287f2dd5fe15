from django import template

from accounts.access import require
from accounts.roles import SEES_FILED_WORK
from disputes.checks.running import Report
from disputes.checks.stored import report_on
from disputes.models import Dispute
from disputes.workflow import TO_BE_FILED
from web.pages import Request

register = template.Library()


@register.simple_tag
def checks_on(request: Request, dispute: Dispute) -> Report | None:
    """None unless it is a claim that stands."""
    require(request.user, *SEES_FILED_WORK)
    return None if dispute.is_of_invoice or dispute.stage in TO_BE_FILED else report_on(dispute)
