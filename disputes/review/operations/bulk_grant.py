"""Grants the clean lines of many disputes. Each dispute is checked again first, and stands or falls alone."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from django.db import transaction

from accounts import audit
from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.checks.pool import filed_pool
from disputes.checks.queries import open_to_bulk_grant, preview_digest
from disputes.checks.reports import Report, check_dispute
from disputes.lifecycle.locks import locked_dispute
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute, Line
from disputes.review.operations import assignment, resolution
from disputes.workflow import Stage
from jobs import mail
from jobs.models import Job
from jobs.queue import enqueue, task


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
) -> list[dict[str, Any]]:
    """Result for each dispute. On a second try those that are done have changed, so they are left.

    `seals` is the name under which queued jobs hold each dispute's id and digest. A job that was queued
    before documents were read has no `must_be_traced`: its reviewer was told to check them by eye.
    """
    by, outcomes = User.objects.get(pk=job.started_by_id or 0), []
    check = partial(check_dispute, pool=filed_pool(), must_be_traced=must_be_traced)
    for done, (dispute_id, digest) in enumerate(seals):
        job.report(done, len(seals))
        try:
            outcome = _grant(dispute_id, digest, reasons, check, by)
        except Refused as refusal:
            outcome = {"lines": 0, "cents": 0, "words": str(refusal)}
        outcomes.append({"dispute": dispute_id, **outcome})
    return outcomes


@transaction.atomic
def _grant(
    dispute_id: int, digest: str, reasons: str, check: Callable[[Dispute], Report], by: User
) -> dict[str, Any]:
    by.reread()
    if not by.has_role(Role.REVIEWER):
        raise Refused("Whoever started this is no longer a reviewer, so it was left unchanged.")
    dispute = locked_dispute(dispute_id, by=by)
    clean = check(dispute).clean if open_to_bulk_grant().filter(pk=dispute_id) else {}
    if not clean or preview_digest(dispute, clean) != digest:
        raise Refused("It had changed since the preview, so it was left unchanged.")
    if dispute.stage == Stage.NOT_STARTED:
        assignment.start_review(dispute_id, by=by)
    is_whole = Line.objects.filter(revision=dispute.filed_id).count() == len(clean)
    # The letter gives the reasons once: for the dispute, or else beside these lines.
    resolution.decide_lines(dispute_id, clean, granted=True, reason="" if is_whole else reasons, by=by)
    outcome = {"lines": len(clean), "cents": sum(clean.values())}
    if not is_whole:
        return {**outcome, "words": "It has other lines, so it stays in review."}
    if resolution.resolve(dispute_id, reasons=reasons, by=by).dispute.proposed_id:
        return {**outcome, "is_proposed": True, "words": "Proposed to a second reviewer."}
    words = "Granted, and the QSE is told." if mail.can_be_sent() else f"Granted. {mail.NOT_SENT}"
    return {**outcome, "words": words}
