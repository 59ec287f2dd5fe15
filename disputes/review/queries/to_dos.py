"""What review puts on a home page, on both sides."""

from collections.abc import Iterator

from django.db.models import Count, Min
from django.urls import reverse

from accounts import clock
from accounts.models import User
from accounts.roles import Role
from disputes.lifecycle.notifications import named, together
from disputes.lifecycle.queries import disputes, open_requests
from disputes.models import Dispute
from disputes.responses.adr import notices_to_issue
from disputes.review.queries.queue import NEEDS, SECOND_REVIEWER, work_of
from disputes.workflow import RESPONSE_DUE, Stage
from settlement.rules.grouping import grouped
from web import wording
from web.pages import ToDo


def for_reviewer(user: User) -> Iterator[ToDo]:
    if not user.has_role(Role.REVIEWER):
        return
    by_need = work_of(user).order_by().values_list("need")  # type: ignore[misc]
    for code, count, first_id, deadline in by_need.annotate(Count("pk"), Min("pk"), Min("deadline")):
        if count == 1:
            what, url, action = "a dispute", reverse("review:dispute", args=[first_id]), "Open it"
        else:
            whose = "" if code == SECOND_REVIEWER.code else "&assignee=mine_or_nobody"
            what, action = f"{count} disputes", "See them"
            url = f"{reverse('review:queue')}?need={code}{whose}"
        yield ToDo(NEEDS[code].to_do.format(what), NEEDS[code].detail, url, action, deadline)
    for notice in notices_to_issue(user):
        dispute = notice.event.dispute
        title, url = (
            f"Issue the Market Notice of ADR in {dispute}",
            reverse("review:issue_notice", args=[dispute.pk]),
        )
        yield ToDo(title, "The QSE has had its time to comment.", url, "Read it", notice.issue_on)


def for_qse(user: User) -> Iterator[ToDo]:
    if not user.qses():
        return
    requests = open_requests(user).select_related("dispute__qse", "question").order_by("due", "id")
    for asked in grouped(requests, lambda each: (together(each.dispute), each.question.text)).values():
        some, first = list(dict.fromkeys(each.dispute for each in asked)), asked[0]
        detail = f"{_about(*some)} A request that goes unanswered leads to denial."
        url = reverse("responses:answer", args=[first.dispute_id, first.pk])
        yield ToDo(f"Answer ERCOT's request in {named(some)}", detail, url, "Answer", first.due)
    decided = disputes(user).filter(stage__in=RESPONSE_DUE).select_related("qse", "verdict__letter")
    for some in grouped(decided.order_by("number"), _letter_and_clock).values():
        dispute, response = some[0], RESPONSE_DUE[some[0].stage]
        title, detail = response.to_do.format(named(some)), f"{_about(*some)} {response.detail}"
        url = dispute.get_absolute_url()
        if len(some) > 1 and dispute.verdict:
            url = reverse("disputes:letter", args=[dispute.verdict.letter.pk])
        yield ToDo(title, detail, url, "Read the decision", dispute.due)
    for dispute in disputes(user).filter(stage=Stage.ADR, due__gte=clock.today()).select_related("qse"):
        title = f"Get ERCOT's form for ADR in {dispute} to its Legal Department"
        detail = f"{_about(dispute)} Without it, the claim is waived."
        yield ToDo(title, detail, dispute.get_absolute_url(), "Open it", dispute.due)


def _letter_and_clock(dispute: Dispute) -> tuple[object, ...]:
    letter = dispute.verdict.letter if dispute.verdict else None
    return letter and (letter.sent_with_id or letter.pk), dispute.stage, dispute.due


def _about(*some: Dispute) -> str:
    what = "an invoice" if some[0].is_of_invoice else wording.days([each.day for each in some])
    return f"{some[0].qse}, {what}."
