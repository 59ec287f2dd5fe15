"""ERCOT's systems start and read runs. Approving and issuing are for people, on the pages."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from django.urls import reverse
from rest_framework.serializers import BooleanField, CharField, ListField

from accounts import audit
from accounts.access import found
from accounts.errors import Refused
from accounts.models import User
from api.protocol.access import Call
from api.protocol.answers import accepted, answer, when_made
from api.protocol.feeds import Item, Listing, Paging
from api.protocol.fields import Choice, Day, Many, Moment, Money, Shape, Text
from api.protocol.problems import error_at, error_in_file, invalid, pointer, renamed
from api.protocol.routes import Endpoint, Route
from api.protocol.schema import ErrorShape
from api.scopes import Scope
from api.v1.ids import dispute_id
from documents.downloads import download_bytes
from invoicing.invoices.queries.disputed import awaiting_correction
from invoicing.models import Run
from invoicing.runs.operations.runs import set_aside, start_run
from invoicing.runs.queries import runs as queries
from settlement.rules.faults import Fault
from settlement.tables.results import amounts_csv

MOST_DAYS = 366


class RunSummaryShape(Shape):
    id = CharField(source="pk")
    state = Choice(Run.State.values)
    operating_days = ListField(child=Day(), source="day_list")
    version = CharField(help_text="Of Makewhole.")
    prepared_by = CharField(source="prepared_by.email")
    prepared_at = Moment()
    approved_by = CharField(source="approved_by.email", allow_null=True)
    approved_at = Moment(allow_null=True)
    issued_at = Moment(source="issue.at", allow_null=True)
    why_set_aside = CharField()

    def to_representation(self, run: Any) -> dict[str, Any]:
        run.day_list = [each.day for each in run.days.all()]
        return super().to_representation(run)


class RunTotalShape(Shape):
    qse = CharField()
    charge_type = CharField()
    amount = Money(help_text="For all the run's days, whatever was billed before. Negative: ERCOT pays.")


class RunShape(RunSummaryShape):
    finished = BooleanField(help_text="It has been computed, or has stopped. Poll until this is true.")
    faults = ErrorShape(many=True, help_text="Why it stopped.")
    corrections = ListField(child=CharField(), source="corrected", help_text="As it was started with.")
    why_stale = ListField(child=CharField(), help_text="With any, it must be run again.")
    totals = RunTotalShape(many=True, allow_null=True, help_text="Null until every day is computed.")


class NewRunShape(Shape):
    operating_days = Many(Day(), allow_empty=False, max_length=MOST_DAYS)
    corrections = Many(
        Text(),
        max_length=1000,
        help_text="The ids of granted disputes of invoices whose data is now corrected. Issuing closes them.",
    )


class SettingAsideShape(Shape):
    reason = Text()


class RunFilters(Paging):
    state = Choice(Run.State.values, required=False)
    operating_day = Day(source="days__day", required=False)


def _items(runs: QuerySet[Run], by: User) -> Iterator[Item]:
    return (Item(pk, str(pk), state) for pk, state in runs.order_by("id").values_list("pk", "state"))


RUNS = Listing("Run", RunSummaryShape, queries.described, _items)


def _shown(run_id: int, by: User) -> Any:
    run: Any = found(queries.described(by), pk=run_id)
    failed = queries.failed_jobs([run]).get(run.pk, [])
    faults = [Fault(**each) for job in failed for each in job.faults or [{"message": job.error}]]
    is_computed = queries.computed(by).filter(pk=run.pk).exists()
    run.finished = run.state != Run.State.COMPUTING or bool(failed)
    run.faults = [error_in_file(fault) for fault in faults]
    run.why_stale = queries.why_stale([run]).get(run.pk, [])
    run.totals = queries.by_charge_type(by, run) if is_computed else None
    verdicts = run.corrections.select_related("dispute__qse", "dispute__of_invoice__invoice")
    run.corrected = sorted(dispute_id(verdict.dispute) for verdict in verdicts)
    return RunShape(run).data


def _verdicts_named(ids: Sequence[str]) -> list[int]:
    waiting = {dispute_id(link.dispute): link.dispute.verdict_id or 0 for link in awaiting_correction()}
    message = "No dispute of an invoice with this id awaits a correction."
    if errors := [
        error_at(pointer("corrections", at), message) for at, id in enumerate(ids) if id not in waiting
    ]:
        raise invalid(errors)
    return [waiting[id] for id in ids]


class Runs(Endpoint):
    @Route("listRuns", Scope.RUNS_READ, {200: RUNS.page_shape}, query=RunFilters)
    def get(self, request: Call) -> HttpResponse:
        """List runs."""
        return RUNS.page(request)

    @Route("startRun", Scope.RUNS_WRITE, {202: RunShape}, json=NewRunShape)
    def post(self, request: Call) -> HttpResponse:
        """Start a run.

        It freezes the granted claims and the latest market data. A second person approves it on its page.
        """
        corrections = _verdicts_named(request.given["corrections"])
        with renamed(days="operating_days"):
            run = start_run(request.given["operating_days"], corrections=corrections, by=request.user)
        return accepted(_shown(run.pk, request.user), reverse("api:v1:run", args=[run.pk]))


class OneRun(Endpoint):
    @Route("getRun", Scope.RUNS_READ, {200: RunShape})
    def get(self, request: Call, id: int) -> HttpResponse:
        """Read a run."""
        return answer(_shown(id, request.user))


class SetAside(Endpoint):
    @Route("setRunAside", Scope.RUNS_WRITE, {200: RunShape}, json=SettingAsideShape)
    def post(self, request: Call, id: int) -> HttpResponse:
        """Void a run that failed, is stale or is not needed."""
        return answer(_shown(set_aside(id, **request.given, by=request.user).pk, request.user))


class RunAmounts(Endpoint):
    @Route("getRunAmounts", Scope.RUNS_READ, {200: "text/csv"})
    def get(self, request: Call, id: int) -> FileResponse:
        """Download a computed run's amounts, as `settle` writes them."""
        run = found(queries.runs(request.user), pk=id)
        if not queries.computed(request.user).filter(pk=run.pk).exists():
            raise Refused("Not all of this run's days have been computed.")
        return download_bytes(f"run-{run.pk}-amounts.csv", amounts_csv(queries.amounts(request.user, run)))


class RunCase(Endpoint):
    @Route("getRunCase", Scope.RUNS_READ, {200: "application/zip"})
    def get(self, request: Call, id: int) -> FileResponse:
        """Download a run's whole case, which `settle` recomputes."""
        run = found(queries.runs(request.user), pk=id)
        case = when_made(run.case_key)
        audit.downloaded(request.user, "case", run, None)
        return case
