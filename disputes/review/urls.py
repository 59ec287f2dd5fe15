from django.urls import URLPattern, path

from disputes.review.views import (
    adr_notice,
    deal,
    deals,
    dispute,
    extensions,
    grid,
    limit,
    overrides,
    queue,
    resolution,
)
from disputes.review.views.actions import ACTIONS, Action, view_of
from disputes.review.views.workspace import acts, deciding, prices, units
from disputes.review.views.workspace import deals as workspace

DISPUTE = "review/<int:dispute_id>/"
WORKSPACE = f"{DISPUTE}workspace/"


def _route(action: Action) -> URLPattern:
    which = "<int:request_id>/" if action.of_request else ""
    return path(f"{DISPUTE}{action.name.replace('_', '-')}/{which}", view_of(action), name=action.name)


app_name = "review"
urlpatterns = [
    path("review/", grid.queue, name="queue"),
    path("review/list/", queue.as_list, name="list"),
    path("review/assign/", queue.assign, name="assign"),
    path("review/extensions/", extensions.extensions, name="extensions"),
    path("review/limit/", limit.limit, name="limit"),
    path("review/deals/", deals.deals, name="deals"),
    path("review/deals/<int:version_id>/", deal.deal, name="deal"),
    path("review/deals/<int:version_id>/rule/", deals.rule, name="rule"),
    path(DISPUTE, dispute.dispute, name="dispute"),
    path(WORKSPACE, workspace.deals, name="workspace"),
    path(f"{WORKSPACE}verify/", workspace.verify_matches, name="verify_matches"),
    path(f"{WORKSPACE}units/", units.units, name="units"),
    path(f"{WORKSPACE}prices/", prices.prices, name="prices"),
    path(f"{WORKSPACE}start/", acts.start, name="start_days"),
    path(f"{WORKSPACE}ask/", acts.ask, name="ask_days"),
    path(f"{WORKSPACE}uphold/", acts.uphold, name="uphold_days"),
    path(f"{WORKSPACE}decide/", deciding.decide, name="decide_days"),
    path(f"{WORKSPACE}proposal/", deciding.proposal, name="proposed_days"),
    path(f"{DISPUTE}lines/<int:line_id>/", dispute.line, name="line"),
    path(f"{DISPUTE}lines/<int:line_id>/override/", overrides.override, name="override"),
    path(f"{DISPUTE}lines/<int:line_id>/om-rate/", overrides.om_rate, name="om_rate"),
    path(f"{DISPUTE}overrides/<int:override_id>/remove/", overrides.remove_override, name="remove_override"),
    path(f"{DISPUTE}take-up/", queue.start_review, name="start_review"),
    path(f"{DISPUTE}lines/", resolution.decide_lines, name="decide_lines"),
    path(f"{DISPUTE}resolve/", resolution.resolve, name="resolve"),
    path(f"{DISPUTE}proposal/", resolution.proposal, name="proposal"),
    path(f"{DISPUTE}adr-notice/", adr_notice.propose, name="propose_notice"),
    path(f"{DISPUTE}adr-notice/issue/", adr_notice.issue, name="issue_notice"),
    *map(_route, ACTIONS),
]
