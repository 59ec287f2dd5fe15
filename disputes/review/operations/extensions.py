"""A reviewer gives a QSE more time, to file or to respond to a decision."""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from accounts import audit, clock
from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.queries import people_with
from accounts.roles import CLAIMANTS, Role
from disputes.filing.outstanding import page_on
from disputes.lifecycle.deadlines import FilingDeadlines, require_later
from disputes.lifecycle.locks import lock_qse, reviewers_operation
from disputes.lifecycle.moves import require_stage
from disputes.lifecycle.notifications import log, tell_qse
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute, Extension
from disputes.workflow import RESPONSE_DUE
from jobs import mail
from market import cases
from settlement.rules.periods import rule_set
from web import wording


@reviewers_operation
def extend_response(dispute: Dispute, *, until: date, reason: str, by: User) -> None:
    """More time to accept or reject exceptions, or to request ADR."""
    require_stage(dispute, RESPONSE_DUE)
    require_later(until, dispute.due or clock.today())
    dispute.due = until
    dispute.save(update_fields=["due"])
    log(dispute, f"Time to respond extended to {wording.day(until)}", by=by, text=require_reason(reason))
    tell_qse(dispute, "has more time for your response")


@transaction.atomic
def extend_filing(qse: Qse, days: Collection[date], *, until: date, reason: str, by: User) -> list[Extension]:
    """Protocols 6.8.1(6). The QSE need not have filed, and nothing here tells whether it has a draft."""
    require(by, Role.REVIEWER)
    lock_qse(qse.pk)
    if not days:
        raise Refused("Choose at least one Operating Day.", field="first_day")
    reason, deadlines, periods = require_reason(reason), FilingDeadlines(qse), cases.periods()
    extensions = []
    for day in sorted(set(days)):
        if rule_set(periods, day) is None:
            raise Refused(f"{wording.day(day)} is in no effective period.", field="first_day")
        require_later(until, deadlines.deadline(day))
        if barred := deadlines.why_barred(day, until):
            raise Refused(f"For {wording.day(day)}: {barred} Choose a day outside those.", field="until")
        extension = Extension.objects.create(
            qse=qse, operating_day=day, until=until, reason=reason, by=by, at=clock.now()
        )
        audit.record(by, "extended", extension, qse=qse, until=until, reason=reason)
        extensions.append(extension)
    for dispute in disputes(by).filter(qse=qse, operating_day__in=days):
        log(dispute, f"Time to file extended to {wording.day(until)}", by=by, text=reason)
    text = f"{qse} now has until {wording.day(until)} to file for {wording.days(days)}."
    claims = page_on("filing:start", qse, min(days))
    mail.tell(people_with(*CLAIMANTS, qse=qse), "You have more time to file", text, claims)
    return extensions
