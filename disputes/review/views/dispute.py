"""One dispute, and the calculation of one of its lines."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from accounts import audit
from accounts.models import User
from accounts.roles import SEES_FILED_WORK, Role
from disputes.checks.stored import report_on
from disputes.claims.estimates import total
from disputes.claims.line_inputs import workpapers_of
from disputes.filing.revision_changes import history
from disputes.lifecycle.queries import moves_open_to, timeline
from disputes.models import Dispute, Event
from disputes.review.flag_groups import flag_groups
from disputes.review.line_comparison import LineComparison, compare_lines
from disputes.review.operations.overrides import CHANGEABLE
from disputes.review.queries.disputes import filed_dispute, filed_line
from disputes.review.queries.filed_deals import deals_and_other_files, files_of_other_revisions
from disputes.review.queries.queue import work_of
from disputes.review.views.actions import ACTIONS
from disputes.review.views.queue import AssignForm
from disputes.review.views.resolution import LinesForm
from disputes.workflow import DECIDABLE, TO_BE_FILED
from web.pages import Request, page

# Which of these a resolution takes follows from its lines, so they share one button.
RESOLVING = {"grant", "grant_in_part", "deny", "award"}
MOST_UNFOLDED = 3


@page(*SEES_FILED_WORK)
def dispute(request: Request, dispute_id: int) -> HttpResponse:
    by = request.user
    shown = filed_dispute(by, dispute_id)
    moves = moves_open_to(by, shown)
    context = {
        **_permissions(by, shown),
        "dispute": shown,
        "filed": shown.filed,
        "may_start_review": "take_up" in moves,
        "may_resolve": RESOLVING.intersection(moves) and not (shown.proposed_id or shown.offered_id),
        "actions": [each for each in ACTIONS if each.has_button and each.is_open(by, shown)],
        "next_id": _next_id(by, shown),
        "assign": AssignForm(request),
        "revisions": history(list(shown.revisions.select_related("signature"))),
        "files_of_other_revisions": files_of_other_revisions(by, shown),
        "notes": timeline(by, shown).filter(kind=Event.Kind.NOTE),
    }
    if shown.filed and not shown.is_of_invoice:
        audit.opened(by, "deals", shown, shown.qse)
        workpapers = workpapers_of(shown)
        lines = compare_lines(shown.filed, workpapers, workpapers.lines)
        context["deals"], context["other_files"] = deals_and_other_files(shown, workpapers)
        context["comparisons"] = lines
        amounts = {each.line.resource_id: each.variance.approved.cents for each in lines}
        context["lines_form"] = LinesForm(shown, by, amounts)
        approved = [each.variance.approved for each in lines]
        report = None if shown.stage in TO_BE_FILED else report_on(shown, workpapers, approved)
        context["report"] = report
        context["flags"] = flag_groups((shown.pk, flag) for flag in report.flags) if report else []
        flagged = {flag.resource for flag in report.flags if flag.is_waiting} if report else set()
        context["flagged"] = flagged
        context["folded"] = _folded(lines, flagged)
        context["undecided"] = sum(each.granted is None for each in lines)
        context["as_it_stands"] = total(
            [0 if each.granted is False else each.variance.approved.cents for each in lines]
        )
    return render(request, "disputes/review/dispute.html", context)


@page(*SEES_FILED_WORK)
def line(request: Request, dispute_id: int, line_id: int) -> HttpResponse:
    shown = filed_dispute(request.user, dispute_id)
    filed = filed_line(shown, line_id)
    audit.opened(request.user, "deals", shown, shown.qse)
    workpapers = workpapers_of(shown)
    (comparison,) = compare_lines(filed.revision, workpapers, [filed])
    feeding, as_claimed = workpapers.feeding(filed.resource_id), request.GET.get("side") == "claimed"
    context = {
        **_permissions(request.user, shown),
        "dispute": shown,
        "comparison": comparison,
        "deals": [each for each in deals_and_other_files(shown, workpapers)[0] if each.version in feeding],
        "as_claimed": as_claimed,
        "estimate": comparison.variance.claimed.estimate if as_claimed else comparison.variance.approved,
    }
    return render(request, "disputes/review/line.html", context)


def _folded(lines: list[LineComparison], flagged: set[str]) -> set[str]:
    """Among many lines, those with nothing to catch a reviewer's eye start folded away."""
    plain = (
        each.line
        for each in lines
        if not (each.line.note or each.overrides or each.variance.steps or each.variance.approved.faults)
    )
    return {line.resource_id for line in plain} - flagged if len(lines) > MOST_UNFOLDED else set()


def _permissions(by: User, dispute: Dispute) -> dict[str, Any]:
    is_reviewer = by.has_role(Role.REVIEWER)
    return {
        "is_reviewer": is_reviewer,
        "may_change": is_reviewer and dispute.stage in CHANGEABLE,
        "may_decide": is_reviewer and dispute.stage in DECIDABLE,
    }


def _next_id(by: User, dispute: Dispute) -> int | None:
    """The reviewer's most pressing dispute, once this one needs nothing more of them."""
    waiting = list(work_of(by).values_list("pk", flat=True)) if by.has_role(Role.REVIEWER) else []
    return waiting[0] if waiting and dispute.pk not in waiting else None
