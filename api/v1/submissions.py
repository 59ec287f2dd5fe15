"""A whole event in one request."""

import json
import time
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.urls import reverse
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework.serializers import BooleanField, CharField, IntegerField, ListField, UUIDField

from accounts.access import found
from api.models import Submission
from api.operations.submissions import receive
from api.protocol.access import Call
from api.protocol.answers import accepted, answer
from api.protocol.fields import Choice, File, Flag, Many, Shape, Unchecked
from api.protocol.idempotency import BEGUN
from api.protocol.problems import error_in_file, invalid
from api.protocol.routes import Endpoint, Route
from api.protocol.schema import ErrorShape
from api.queries import submissions
from api.scopes import Scope
from api.tasks import queue, take_submission
from api.v1.claim_shapes import DatedClaimShape
from api.v1.deal_shapes import EXAMPLE, DealShape
from api.v1.estimate import ONLY_POSSIBLE_LOSSES, EstimateShape
from api.v1.reconciliation import ReconciliationShape
from api.v1.submitting import is_costly, take
from disputes.uploads.books.reading import MOST_ROWS
from jobs.models import Job
from jobs.queries import is_its_qse_served
from settlement.rules.faults import Fault
from web import turns

MOST_ITEMS_AT_ONCE = 200
MOST_BYTES_AT_ONCE = 32 * 2**10
WAIT_FOR_A_WORKER_SECONDS = 20
LATER = "respond-async"
AN_EVENT = {
    "dry_run": True,
    "deals": [EXAMPLE],
    "claims": [{"resource": "BATTERY_1", "operating_day": "2021-02-13", "afc": "2850.00"}],
}


class OptionsShape(Shape):
    dry_run = Flag(default=False, help_text="Check it and estimate it, and save nothing.")
    only_listed = Flag(
        default=False, help_text="Draft only the claims given, and not every generator that has fuel."
    )
    only_possible_losses = Flag(default=False, help_text=ONLY_POSSIBLE_LOSSES)


class SubmissionJsonShape(OptionsShape):
    deals = Unchecked(DealShape(), max_length=MOST_ROWS, help_text="Each adds or replaces one, by reference.")
    claims = Unchecked(DatedClaimShape(), max_length=MOST_ROWS)


class SubmissionFilesShape(OptionsShape):
    files = Many(
        File(),
        allow_empty=False,
        help_text="Whatever the upload page takes: books of deals, index prices, plants, costs.",
    )
    evidence = Many(
        File(), help_text="Each supports the deals whose reference or invoice number is in its name."
    )
    own_only = Flag(default=False, help_text="Skip the rows of Resources that are not yours, with a warning.")


class CountsShape(Shape):
    added = IntegerField()
    changed = IntegerField()
    unchanged = IntegerField()


class SubmittedShape(Shape):
    """Of the deals and claims that were sent."""

    deals = CountsShape()
    claims = CountsShape()


class SubmissionShape(Shape):
    id = UUIDField()
    dry_run = BooleanField()
    state = Choice(
        ["pending", "checked", "saved", "refused", "failed"],
        help_text="`checked` is a dry run with no errors. `refused` has errors, and saved nothing.",
    )
    finished = BooleanField(help_text="Poll until this is true.")
    faults = ErrorShape(many=True)
    warnings = ErrorShape(many=True)
    changes = SubmittedShape(allow_null=True)
    reconciliation = ReconciliationShape(allow_null=True, help_text="Of the files' deals. Null without any.")
    estimate = EstimateShape(allow_null=True, help_text="A dry run's leaves out the items that have errors.")
    to_sign = ListField(child=CharField(), help_text="The ids of the disputes that await a signature.")
    signing_url = CharField(allow_null=True, help_text="Where an officer signs them all, which files them.")


def _shown(submission: Submission) -> dict[str, Any]:
    job = submission.job
    shown = {
        "id": submission.pk,
        "dry_run": submission.dry_run,
        "state": "pending",
        "faults": [],
        "warnings": [],
        "changes": None,
        "reconciliation": None,
        "estimate": None,
        "to_sign": [],
        "signing_url": None,
    }
    if submission.outcome:
        shown |= json.loads(submission.outcome)
    elif job and job.state == Job.State.FAILED:
        cause = job.faults[0]["message"] if job.faults else "An error on our side stopped it."
        shown |= {"state": "failed", "faults": [error_in_file(Fault(f"{cause} It is safe to send it again"))]}
    return shown | {"finished": shown["state"] != "pending"}


def _is_large(given: dict[str, Any]) -> bool:
    items = len(given.get("deals", [])) + len(given.get("claims", []))
    size = sum(file.size for file in given.get("files", []))
    return items > MOST_ITEMS_AT_ONCE or size > MOST_BYTES_AT_ONCE


def _location(submission: Submission) -> str:
    return reverse("api:v1:submission", args=[submission.pk])


def _answer_in_full(request: Call, begun: HttpResponse) -> HttpResponse:
    submission = found(submissions(request.user), pk=begun.text)
    if not submission.outcome and (submission.job or is_costly(submission)):
        job = queue(submission)
        with turns.aside(request):
            _wait_for(job)
        take_submission(job, str(submission.pk))  # nothing is left to do, unless no worker did it
        submission.refresh_from_db()
    take(submission)
    shown = _shown(submission)
    if submission.dry_run:
        return answer(shown)
    if shown["faults"]:
        raise invalid(shown["faults"])
    return answer(shown, 201, Location=_location(submission))


def _wait_for(job: Job) -> None:
    """As long as a worker is on it, or on the job of the same QSE's that it must follow."""
    last_worked_on = time.monotonic()
    while not job.is_finished and time.monotonic() - last_worked_on < WAIT_FOR_A_WORKER_SECONDS:
        time.sleep(0.2)
        job.refresh_from_db()
        if is_its_qse_served(job):
            last_worked_on = time.monotonic()


class Submissions(Endpoint):
    @extend_schema(
        parameters=[
            OpenApiParameter("Prefer", str, "header", description=f"`{LATER}` always makes it a job.")
        ],
        examples=[OpenApiExample("An event", AN_EVENT, request_only=True)],
    )
    @Route(
        "submit",
        Scope.CLAIMS_WRITE,
        dict.fromkeys((200, 201, 202), SubmissionShape),
        json=SubmissionJsonShape,
        form=SubmissionFilesShape,
        finish=_answer_in_full,
    )
    def post(self, request: Call) -> HttpResponse:
        """Submit an event's deals and claims, all or nothing.

        It drafts a dispute for each day, and gives the link at which an officer signs them. A dry run answers
        200, with any faults. A real one answers 201, or 422 with its faults. Over 200 items or 32 KB of
        files, either answers 202.
        """
        submission = receive(request.auth, request.qse, request.given, getattr(request.data, "written", b""))
        if _is_large(request.given) or LATER in request.headers.get("Prefer", ""):
            queue(submission)
            return accepted(_shown(submission), _location(submission))
        return HttpResponse(str(submission.pk), status=BEGUN)


class OneSubmission(Endpoint):
    @Route("getSubmission", Scope.CLAIMS_WRITE, {200: SubmissionShape})
    def get(self, request: Call, id: UUID) -> HttpResponse:
        """Poll a submission.

        Its outcome is kept for 7 days.
        """
        return answer(_shown(found(submissions(request.user).defer("body"), pk=id)))
