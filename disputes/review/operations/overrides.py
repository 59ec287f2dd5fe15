"""A reviewer puts values beside the QSE's: overrides and the O&M rate. Each `try_` is a change's dry run."""

from dataclasses import replace

from accounts.access import found, require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.claims.line_inputs import Workpapers, takes_om_rate, workpapers_of
from disputes.lifecycle.locks import reviewers_operation
from disputes.lifecycle.moves import require_stage
from disputes.lifecycle.notifications import log
from disputes.models import Dispute, LineReview, Override
from disputes.review.descriptions import describe_om_rate, describe_override, describe_window
from disputes.review.effects import Effect, carry_out, effects
from disputes.review.operations.resolution import require_lines
from disputes.workflow import DECIDABLE, DECIDED
from market import cases
from market.models.fields import overlapping
from settlement.rules.decisions import value_problem
from settlement.rules.intervals import operating_day
from settlement.rules.money import Exact
from settlement.rules.payments import inputs_that_apply
from settlement.rules.rows import DecisionRow, Input
from web import wording
from web.forms import sentence

CHANGEABLE = DECIDABLE | DECIDED


def try_override(dispute: Dispute, row: DecisionRow, *, by: User) -> list[Effect]:
    require(by, Role.REVIEWER)
    override, workpapers = _new_override(dispute, row), workpapers_of(dispute)
    alike = dispute.overrides.filter(overlapping(override.window), resource=row.resource, input=row.input)
    if other := alike.first():
        message = f"{row.input} is decided for {describe_window(other.window)} already. Remove that first."
        raise Refused(message, field="start")
    return _effects(dispute, workpapers, replace(workpapers, overrides=[*workpapers.overrides, override]))


@reviewers_operation
def override_input(dispute: Dispute, row: DecisionRow, *, by: User) -> Override:
    """Only the part of the window that falls on the dispute's day counts."""
    tried, override = try_override(dispute, row, by=by), _new_override(dispute, row)
    override.save()
    _note_change(dispute, row.resource, describe_override(override.as_row()), override.reason, tried, by)
    return override


def try_removal(dispute: Dispute, override_id: int, *, by: User) -> list[Effect]:
    require(by, Role.REVIEWER)
    override, workpapers = _removable_override(dispute, override_id), workpapers_of(dispute)
    kept = [each for each in workpapers.overrides if each != override]
    return _effects(dispute, workpapers, replace(workpapers, overrides=kept))


@reviewers_operation
def remove_override(dispute: Dispute, override_id: int, *, reason: str, by: User) -> None:
    tried, override = try_removal(dispute, override_id, by=by), _removable_override(dispute, override_id)
    what = f"removed “{describe_override(override.as_row())}”"
    _note_change(dispute, override.resource_id, what, require_reason(reason), tried, by)
    override.delete()


def try_heat_rate(dispute: Dispute, resource: str, rate: Exact | None, *, by: User) -> list[Effect]:
    require(by, Role.REVIEWER)
    return _heat_rate_effects(dispute, resource, _new_heat_rate(dispute, resource, rate, "A dry run."))


@reviewers_operation
def set_heat_rate(dispute: Dispute, resource: str, rate: Exact | None, *, reason: str, by: User) -> None:
    """For the whole day, in place of any that a reviewer set before. None only takes those away."""
    reason = require_reason(reason)
    override = _new_heat_rate(dispute, resource, rate, reason)
    tried = _heat_rate_effects(dispute, resource, override)
    dispute.overrides.filter(resource=resource, input=Input.AHR).delete()
    if override:
        override.save()
    what = describe_override(override.as_row()) if override else "Heat rate (AHR) no longer overridden"
    _note_change(dispute, resource, what, reason, tried, by)


def _new_heat_rate(dispute: Dispute, resource: str, rate: Exact | None, reason: str) -> Override | None:
    require_lines(dispute, [resource], CHANGEABLE)
    row = DecisionRow(resource, operating_day(dispute.day), Input.AHR, rate, reason)
    return None if rate is None else _new_override(dispute, row)


def _heat_rate_effects(dispute: Dispute, resource: str, override: Override | None) -> list[Effect]:
    workpapers = workpapers_of(dispute)
    kept = [each for each in workpapers.overrides if (each.resource_id, each.input) != (resource, Input.AHR)]
    return _effects(
        dispute, workpapers, replace(workpapers, overrides=[*kept, override] if override else kept)
    )


def try_om_rate(dispute: Dispute, resource: str, rate: Exact | None, *, by: User) -> list[Effect]:
    require(by, Role.REVIEWER)
    _check_om_rate(dispute, resource, rate)
    workpapers = workpapers_of(dispute)
    reviews = {**workpapers.reviews, resource: LineReview(om_rate=rate)}
    return _effects(dispute, workpapers, replace(workpapers, reviews=reviews))


@reviewers_operation
def set_om_rate(dispute: Dispute, resource: str, rate: Exact | None, *, reason: str, by: User) -> None:
    """In place of the rate that was claimed. None goes back to that one."""
    tried = try_om_rate(dispute, resource, rate, by=by)
    values = {"om_rate": rate, "om_reason": require_reason(reason)}
    LineReview.objects.update_or_create(dispute=dispute, resource_id=resource, defaults=values)
    _note_change(dispute, resource, describe_om_rate(rate), reason.strip(), tried, by)


def inputs_of(dispute: Dispute, resource: str) -> tuple[Input, ...]:
    """Those that enter this Resource's payment."""
    registered = cases.registers([resource]).resource(resource, dispute.day)
    return inputs_that_apply(registered) if registered else ()


def _new_override(dispute: Dispute, row: DecisionRow) -> Override:
    require_lines(dispute, [row.resource], CHANGEABLE)
    reason, window = require_reason(row.reason), row.window.overlap(operating_day(dispute.day))
    if window is None:
        raise Refused(f"The window must take in part of {wording.day(dispute.day)}.", field="start")
    if row.input not in inputs_of(dispute, row.resource):
        raise Refused(f"{row.input} has no part in the payment of {row.resource}.", field="input")
    if problem := value_problem(row.input, row.value):
        raise Refused(sentence(problem), field="value")
    return Override(
        dispute=dispute,
        resource_id=row.resource,
        start=window.start,
        end=window.end,
        input=row.input,
        value=None if row.input == Input.EXCLUDE else row.value,
        reason=reason,
    )


def _removable_override(dispute: Dispute, override_id: int) -> Override:
    require_stage(dispute, CHANGEABLE)
    return found(dispute.overrides.all(), pk=override_id)


def _check_om_rate(dispute: Dispute, resource: str, rate: Exact | None) -> None:
    require_lines(dispute, [resource], CHANGEABLE)
    if rate is not None and not takes_om_rate(cases.registers([resource]), resource, dispute.day):
        message = (
            "Under nprr1086 a generator's O&M is its approved or standard rate. Enter an ADJOPL instead."
        )
        raise Refused(message, field="rate")
    if rate is not None and rate < 0:
        raise Refused("An O&M rate is zero or more.", field="rate")
    review = dispute.line_reviews.filter(resource__code=resource).first()
    if rate == (review.om_rate if review else None):
        raise Refused("That is the current rate already.", field="rate")


def _effects(dispute: Dispute, before: Workpapers, after: Workpapers) -> list[Effect]:
    """A change is for this dispute alone, so one that would leave its decision standing is of no use."""
    tried = effects([(dispute, before, after)])
    if dispute.stage in DECIDED and (why := next((each.spared for each in tried if each.spared), "")):
        raise Refused(f"This would alter nothing: the line {why}. Reopen the dispute first.")
    return tried


def _note_change(
    dispute: Dispute, resource: str, what: str, reason: str, tried: list[Effect], by: User
) -> None:
    log(dispute, f"{resource}: {what}", by=by, text=reason, internal=True)
    carry_out(tried, f"A reviewer is looking again at {resource}.", by=by)
