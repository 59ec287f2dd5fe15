"""Grants the clean lines of many disputes. Each is checked again first, and skipped if it has changed."""

from collections.abc import Callable, Collection, Mapping
from functools import cache, partial
from typing import Any

from django.db import transaction

from accounts import audit
from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.checks.pool import filed_pool
from disputes.checks.queries import CleanLines, open_to_bulk_grant, preview_digest
from disputes.checks.reports import Report, check_dispute
from disputes.lifecycle.deadlines import event_days
from disputes.lifecycle.locks import locked_dispute
from disputes.lifecycle.notifications import mailing_once
from disputes.lifecycle.queries import disputes, review_limit
from disputes.models import Dispute, Line
from disputes.review.operations import assignment, resolution
from disputes.workflow import Stage
from jobs import mail
from jobs.models import Job
from jobs.queue import enqueue, task
from settlement.rules.grouping import grouped

Checker = Callable[[Dispute], Report]
Outcome = dict[str, Any]


@transaction.atomic
def start_bulk_grant(digests: Mapping[int, str], *, reasons: str, by: User) -> Job:
    """`digests` are those of the `CleanLines` that the reviewer saw and chose, by the id of the dispute."""
    require(by, Role.REVIEWER)
    chosen = disputes(by).filter(pk__in=digests).order_by("number").values_list("id", flat=True)
    if not (pairs := [(each, digests[each]) for each in chosen]):
        raise Refused("Select at least one dispute.")
    reasons = require_reason(reasons, "reasons")
    job = enqueue(
        grant_clean_lines, "Grant clean lines", by=by, seals=pairs, reasons=reasons, must_be_traced=True
    )
    audit.record(by, "started", job, disputes=len(pairs))
    return job


@task("disputes.operations.bulk_grant.grant_clean_lines")
def grant_clean_lines(
    job: Job, seals: list[tuple[int, str]], reasons: str, must_be_traced: bool = False
) -> list[Outcome]:
    """Result for each dispute. On a second try those that are done have changed, so they are left.

    `seals` is the name under which queued jobs hold each dispute's id and digest. A job that was queued
    before documents were read has no `must_be_traced`: its reviewer was told to check them by eye.
    """
    by, digests = User.objects.get(pk=job.started_by_id or 0), dict(seals)
    outcomes: dict[int, Outcome] = {}
    check = partial(check_dispute, pool=filed_pool(), must_be_traced=must_be_traced)
    for event in _by_event(digests):
        job.report(len(outcomes), len(digests))
        try:
            outcomes |= _grant_event({each: digests[each] for each in event}, reasons, check, by)
        except Refused as refusal:
            outcomes |= dict.fromkeys(event, _skipped(refusal))
    return [{"dispute": each, **outcomes[each]} for each in digests]


def _by_event(dispute_ids: Collection[int]) -> list[list[int]]:
    chosen = Dispute.objects.filter(pk__in=dispute_ids).order_by("number")
    first_day = cache(lambda day: event_days(day)[0])
    events = grouped(chosen, lambda each: (each.qse_id, first_day(each.day)))
    return [[each.pk for each in event] for event in events.values()]


@transaction.atomic
def _grant_event(digests: Mapping[int, str], reasons: str, check: Checker, by: User) -> dict[int, Outcome]:
    """The days that are wholly clean are decided together, so that their QSE gets one letter."""
    by.reread()
    if not by.has_role(Role.REVIEWER):
        raise Refused("Whoever started this is no longer a reviewer, so it was left unchanged.")
    outcomes: dict[int, Outcome] = {}
    whole = []
    with mailing_once():
        for dispute_id, digest in digests.items():
            try:
                clean = _grant_lines(dispute_id, digest, reasons, check, by)
            except Refused as refusal:
                outcomes[dispute_id] = _skipped(refusal)
                continue
            outcomes[dispute_id] = {"lines": len(clean.lines), "cents": clean.cents}
            if clean.others:
                outcomes[dispute_id]["words"] = "It has other lines, so it stays in review."
            else:
                whole.append(clean)
        # As the preview said, a day above the limit does not hold up the others.
        for days in grouped(whole, lambda each: each.needs_second_reviewer).values():
            seen = dict.fromkeys(each.dispute.pk for each in days)
            for verdict in resolution.decide_days(seen, reasons=reasons, by=by):
                outcomes[verdict.dispute_id] |= _decided(verdict.dispute)
    return outcomes


@transaction.atomic
def _grant_lines(dispute_id: int, digest: str, reasons: str, check: Checker, by: User) -> CleanLines:
    dispute = locked_dispute(dispute_id, by=by)
    clean = check(dispute).clean if open_to_bulk_grant().filter(pk=dispute_id) else {}
    if not clean or preview_digest(dispute, clean) != digest:
        raise Refused("It had changed since the preview, so it was left unchanged.")
    if dispute.stage == Stage.NOT_STARTED:
        assignment.start_review(dispute_id, by=by)
    others = Line.objects.filter(revision=dispute.filed_id).count() - len(clean)
    # The letter gives the reasons once: for the dispute, or else beside these lines.
    resolution.decide_lines(dispute_id, clean, granted=True, reason=reasons if others else "", by=by)
    return CleanLines(dispute, clean, others, review_limit())


def _decided(dispute: Dispute) -> Outcome:
    if dispute.proposed_id:
        return {"is_proposed": True, "words": "Proposed to a second reviewer."}
    return {"words": "Granted, and the QSE is told." if mail.can_be_sent() else f"Granted. {mail.NOT_SENT}"}


def _skipped(refusal: Refused) -> Outcome:
    return {"lines": 0, "cents": 0, "words": str(refusal)}
