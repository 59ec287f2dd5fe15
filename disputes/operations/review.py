"""A reviewer takes a dispute up, puts values beside the QSE's, and decides its lines."""

from collections.abc import Collection

from django.db import transaction

from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.models import Dispute, Line, LineReview, Override
from disputes.operations.steps import locked_dispute, log, make_move, send_back
from disputes.workflow import DECIDED, Stage
from settlement.fields import overlapping
from settlement.rules.decisions import value_problem
from settlement.rules.intervals import operating_day
from settlement.rules.money import decimal_text
from settlement.rules.rows import DecisionRow
from web.forms import sentence


@transaction.atomic
def take_up(dispute_id: int, *, by: User) -> Dispute:
    dispute = locked_dispute(dispute_id, by=by)
    dispute.assignee = dispute.assignee or by
    make_move(dispute, "take_up", by=by)
    return dispute


@transaction.atomic
def override_input(dispute_id: int, row: DecisionRow, *, edition: int | None = None, by: User) -> Override:
    """Only the part of the window that falls on the dispute's day counts."""
    require(by, Role.REVIEWER)
    dispute = locked_dispute(dispute_id, by=by, edition=edition)
    _require_lines(dispute, [row.resource], stages={Stage.IN_REVIEW, *DECIDED})
    reason, window = require_reason(row.reason), row.window.overlap(operating_day(dispute.day))
    if window is None:
        raise Refused(f"The window must take in part of {dispute.day}.", field="start")
    if problem := value_problem(row.input, row.value):
        raise Refused(sentence(problem), field="value")
    if other := dispute.overrides.filter(
        overlapping(window), resource__code=row.resource, input=row.input
    ).first():
        raise Refused(f"{row.input} is decided for {other.window} already. Remove that first.", field="start")
    override = Override.objects.create(
        dispute=dispute,
        resource_id=row.resource,
        start=window.start,
        end=window.end,
        input=row.input,
        value=row.value,
        reason=reason,
    )
    value = "" if row.value is None else f" {decimal_text(row.value)}"
    log(dispute, f"{row.input}{value} set for {row.resource}, {window}", by=by, text=reason, internal=True)
    send_back(dispute, {row.resource}, f"A reviewer changed an input of {row.resource}.", by=by)
    return override


@transaction.atomic
def decide_lines(
    dispute_id: int,
    resources: Collection[str],
    *,
    granted: bool,
    reason: str = "",
    edition: int | None = None,
    by: User,
) -> None:
    """Nothing is paid on them until the dispute is resolved."""
    require(by, Role.REVIEWER)
    dispute = locked_dispute(dispute_id, by=by, edition=edition)
    _require_lines(dispute, resources, stages={Stage.IN_REVIEW})
    outcome = {"granted": granted, "reason": reason.strip() if granted else require_reason(reason)}
    for code in resources:
        LineReview.objects.update_or_create(dispute=dispute, resource_id=code, defaults=outcome)
    title = f"{', '.join(sorted(resources))} {'granted' if granted else 'denied'}"
    log(dispute, title, by=by, text=reason, internal=True)


def _require_lines(dispute: Dispute, resources: Collection[str], stages: set[Stage]) -> None:
    if dispute.stage not in stages:
        raise Refused(f"This dispute is not in review: it stands at “{dispute.get_stage_display()}”.")
    filed = set(Line.objects.filter(revision=dispute.filed_id).values_list("resource", flat=True))
    if unknown := sorted(set(resources) - filed):
        raise Refused(f"This dispute has no line for {', '.join(unknown)}.", field="resource")
