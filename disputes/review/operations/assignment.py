"""Which reviewer has a dispute."""

from collections.abc import Collection

from django.db import transaction
from django.urls import reverse

from accounts.access import require
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.lifecycle.locks import locked_dispute, reviewers_operation
from disputes.lifecycle.moves import make_move
from disputes.lifecycle.notifications import log
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute
from jobs import mail


@transaction.atomic
def assign(dispute_ids: Collection[int], to: User | None, *, by: User) -> None:
    require(by, Role.REVIEWER)
    if to and not to.has_role(Role.REVIEWER):
        raise Refused(f"{to} is not a reviewer.", field="to")
    # By QSE, so that two people who assign at once take their locks in the same order.
    chosen = disputes(by).filter(pk__in=dispute_ids).order_by("qse_id", "number")
    changed = []
    for dispute_id in chosen.values_list("pk", flat=True):
        dispute = locked_dispute(dispute_id, by=by)
        if dispute.assignee != to:
            dispute.assignee = to
            dispute.save(update_fields=["assignee"])
            log(dispute, f"Assigned to {to or 'nobody'}", by=by, internal=True)
            changed.append(dispute.reference)
    if changed and to and to != by:
        text, theirs = f"{by} assigned you {', '.join(changed)}.", f"{reverse('review:queue')}?assignee=mine"
        mail.tell([to], "Disputes were assigned to you", text, theirs)


@reviewers_operation
def start_review(dispute: Dispute, *, by: User) -> Dispute:
    if not (dispute.assignee and dispute.assignee.has_role(Role.REVIEWER)):
        dispute.assignee = by
    make_move(dispute, "take_up", by=by)
    return dispute
