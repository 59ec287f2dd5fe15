"""Checks and saves a submission, in its request or in a job."""

import json
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import F, Sum

from accounts import clock
from accounts.models import Qse
from api.models import Submission
from api.operations.submissions import keep_outcome
from api.protocol.parsers import read_json
from api.protocol.problems import MOST_ERRORS, Error
from api.v1.batches import batch_of_json, error_of
from api.v1.drafts import signing_url
from api.v1.estimate import EstimateShape, estimate_shown
from api.v1.ids import dispute_id
from api.v1.reconciliation import ReconciliationShape
from disputes.claims.operations.drafting import draft_claims
from disputes.claims.terms import ClaimTerms
from disputes.claims.worksheet import Worksheet, worksheet_of
from disputes.deals.operations import Changes
from disputes.deals.queries import current_versions, deal_book
from disputes.evidence.operations import keep_evidence, link_by_name
from disputes.filing.signing import is_waiting, unsigned_drafts
from disputes.lifecycle.deadlines import FilingDeadlines, current_days, period_days
from disputes.uploads.batch import Batch
from disputes.uploads.operations.batches import Plan, plan_batch, store_batch
from disputes.uploads.operations.planning import plan_then_save
from disputes.uploads.reading import NOT_READ, Contents, read_upload
from disputes.uploads.reconciliation import Reconciliation
from market.models.fields import overlapping
from settlement.rules.faults import BadInput, Fault
from settlement.rules.intervals import Window, operating_day
from settlement.tables import Source
from web.forms import sentence

MOST_DEAL_DAYS_AT_ONCE = 1_000
ANSWER = "Answer this once on the upload page, which remembers it."
SKIPPED = "its rows are skipped, since it is not one of your Resources on their days"


def take(submission: Submission) -> None:
    """Safe to run twice: what is saved is noted in the same transaction, and the outcome follows from it."""
    if not submission.outcome:
        keep_outcome(submission, _check(submission) if submission.dry_run else _save(submission))


def is_costly(submission: Submission) -> bool:
    """Its estimate covers each day of each of its deals, and of those that the QSE has already."""
    batch, days = _read(submission).batch, period_days() or [clock.today()]
    in_periods = overlapping(Window(operating_day(min(days)).start, operating_day(max(days)).end))
    stored = current_versions(submission.qse).filter(in_periods)
    intervals = stored.aggregate(all=Sum(F("end") - F("start"), default=0))["all"]
    intervals += sum(len(terms.window.intervals) * len(terms.shares) for terms in batch.deals)
    return bool(intervals > MOST_DEAL_DAYS_AT_ONCE * 96)


def _check(submission: Submission) -> dict[str, Any]:
    contents, plan = _planned(submission)
    found = {**_findings(plan, contents), "changes": _changes(plan)}
    sheet = _sheet_after(submission, contents.batch, plan)
    return _with_estimate(found, sheet, submission) | {"state": "refused" if plan.faults else "checked"}


def _save(submission: Submission) -> dict[str, Any]:
    qse = submission.qse
    if not submission.saved and (refused := plan_then_save(qse, lambda: _prepare(submission), _store)):
        return refused
    saved = json.loads(submission.saved)
    sheet = worksheet_of(
        qse, list(map(date.fromisoformat, saved.pop("days"))), every_day=submission.every_day
    )
    waiting = [dispute_id(draft.dispute) for draft in unsigned_drafts(qse) if is_waiting(draft)]
    return _with_estimate(saved, sheet, submission) | {
        "state": "saved",
        "to_sign": waiting,
        "signing_url": signing_url(qse) if waiting else None,
    }


class _Prepared(NamedTuple):
    submission: Submission
    contents: Contents
    plan: Plan
    suggested: list[ClaimTerms]  # the lines that drafting adds
    saved: dict[str, Any]  # what to note, once it is saved


def _prepare(submission: Submission) -> _Prepared:
    qse, (contents, plan) = submission.qse, _planned(submission)
    lines = (
        () if submission.only_listed or plan.faults else _sheet_after(submission, contents.batch, plan).lines
    )
    suggested = [cell.claim for cell in lines if cell.claim and cell.is_suggested]
    days = list(map(str, _days(qse, contents.batch)))
    saved = {**_findings(plan, contents), "changes": _changes(plan), "days": days}
    return _Prepared(submission, contents, plan, suggested, saved)


def _store(prepared: _Prepared) -> dict[str, Any] | None:
    """Gives the outcome if it is refused."""
    submission, contents, plan, suggested, saved = prepared
    submission.refresh_from_db()
    if submission.saved or submission.outcome:
        return None if submission.saved else dict(json.loads(submission.outcome))
    qse, by = submission.qse, submission.token.bearer()
    try:
        with transaction.atomic():
            store_batch(qse, contents.batch, plan, by=by)
            link_by_name(qse, keep_evidence(qse, submission.evidence.order_by("id"), by=by), by=by)
            draft_claims(qse, suggested, by=by)
    except BadInput as bad:
        refused = {"state": "refused", **_findings(replace(plan, faults=bad.faults), contents)}
        keep_outcome(submission, refused)  # under the lock, so that a twin cannot save it after all
        return refused
    submission.saved = json.dumps(saved)
    submission.save(update_fields=["saved"])
    return None


def _planned(submission: Submission) -> tuple[Contents, Plan]:
    contents = _read(submission)
    return contents, plan_batch(submission.qse, contents.batch, by=submission.token.bearer())


def _sheet_after(submission: Submission, batch: Batch, plan: Plan) -> Worksheet:
    """As it would be with what is sound in the batch."""
    qse = submission.qse
    at_fault = {(fault.file, fault.row) for fault in plan.faults}
    unsound = {place for (place, _), origin in batch.origins.items() if origin in at_fault}
    deals = deal_book(qse) | {terms.reference: terms for terms in batch.deals if terms.place not in unsound}
    claims = [claim for claim in batch.claims if claim.place not in unsound]
    return worksheet_of(qse, _days(qse, batch), deals.values(), claims, every_day=submission.every_day)


def _read(submission: Submission) -> Contents:
    if submission.body:
        body = read_json(bytes(submission.body))
        return Contents(batch_of_json(submission.qse, body.get("deals", []), body.get("claims", [])))
    sources = [Source(file.name, file.read()) for file in submission.files.order_by("id")]
    contents = read_upload(submission.qse, sources, own_only=submission.own_only)
    batch = contents.batch
    for code, rows in sorted(batch.other_resources.items()) if submission.own_only else ():
        batch.warnings.append(Fault(SKIPPED, column="resource", value=code, count=rows))
    unread = (Fault(NOT_READ, name) for name in contents.unread)
    batch.warnings += [each for each in unread if each not in batch.faults]
    batch.questions = [
        replace(each, message=f"{sentence(each.message)} {ANSWER}") for each in batch.questions
    ]
    return contents


def _days(qse: Qse, batch: Batch) -> list[date]:
    """Those that are current, and any others that the batch is about."""
    about = (day for day in period_days() if any(terms.counts_on(day) for terms in batch.deals))
    return sorted({*current_days(qse), *about, *(claim.operating_day for claim in batch.claims)})


def _too_late(sheet: Worksheet) -> list[Error]:
    deadlines, today = FilingDeadlines(sheet.qse), clock.today()
    unfiled = {cell.day for cell in sheet.lines if not (cell.dispute and cell.dispute.filed_id)}
    return [
        {"detail": f"The dispute for {day} is late. {why}"}
        for day in sorted(unfiled)
        if (why := deadlines.rejection(day, today))
    ]


def _with_estimate(outcome: dict[str, Any], sheet: Worksheet, submission: Submission) -> dict[str, Any]:
    for cell in sheet.cells if submission.only_listed else ():
        cell.is_left_out |= cell.is_suggested
    estimate = EstimateShape(estimate_shown(sheet)).data
    return outcome | {"estimate": estimate, "warnings": outcome["warnings"] + _too_late(sheet)}


def _findings(plan: Plan, contents: Contents) -> dict[str, Any]:
    def errors(some: Sequence[Fault]) -> list[Error]:
        return list(map(error_of, contents.in_own_words(some[:MOST_ERRORS])))

    book = contents.book
    reconciliation = ReconciliationShape(Reconciliation.of(book, plan)).data if book.tables else None
    return {
        "faults": errors(plan.faults),
        "warnings": errors(plan.warnings),
        "reconciliation": reconciliation,
    }


def _changes(plan: Plan) -> dict[str, Any]:
    def counted(changes: Changes[Any]) -> dict[str, int]:
        return {"added": len(changes.added), "changed": len(changes.changed), "unchanged": len(changes.same)}

    return {"deals": counted(plan.deals), "claims": counted(plan.claims)}
