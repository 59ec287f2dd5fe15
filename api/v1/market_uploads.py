"""ERCOT's systems load market data: a dry run, and then a confirmation."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import reverse
from rest_framework.serializers import BooleanField, CharField, IntegerField, ListField

from accounts.access import found
from accounts.models import User
from api.protocol.access import Call
from api.protocol.answers import accepted, answer
from api.protocol.feeds import Item, Listing, Paging
from api.protocol.fields import Choice, Day, File, Flag, Many, Moment, Shape
from api.protocol.problems import error_in_file
from api.protocol.routes import Endpoint, Route
from api.protocol.schema import ErrorShape
from api.scopes import Scope
from jobs.models import Job
from market.models import Upload
from market.uploads.catalog import LOADERS
from market.uploads.operations import confirm_upload, discard_upload, start_upload
from market.uploads.queries import report_of, uploads
from settlement.rules.faults import Fault

WRITE, FAILED = Scope.MARKET_WRITE, "failed"
BUSY = (Upload.State.CHECKING, Upload.State.LOADING)


class RowChangesShape(Shape):
    """What loading it does, in rows."""

    added = IntegerField()
    changed = IntegerField()
    removed = IntegerField()
    unchanged = IntegerField(source="same")
    operating_days = ListField(child=Day(), source="days")


class MarketUploadShape(Shape):
    id = CharField(source="pk")
    table = CharField()
    file_names = CharField(source="source", help_text="As one text.")
    whole_days = BooleanField()
    state = Choice([*Upload.State.values, FAILED], source="status")
    finished = BooleanField(help_text="No worker has anything to do for it. Poll until this is true.")
    started_at = Moment(source="at")
    loaded_at = Moment(allow_null=True)
    changes = RowChangesShape(allow_null=True, help_text="Null until it is checked and found valid.")
    faults = ErrorShape(many=True)
    warnings = ErrorShape(many=True)

    def to_representation(self, upload: Any) -> dict[str, Any]:
        report, job = report_of(upload), upload.job
        has_failed = upload.state in BUSY and job is not None and job.state == Job.State.FAILED
        faults = [Fault(job.error)] if has_failed else report.faults if report else []
        upload.status = FAILED if has_failed else upload.state
        upload.finished = upload.status not in BUSY
        upload.changes = None if faults else report
        upload.faults = map(error_in_file, faults)
        upload.warnings = map(error_in_file, report.warnings if report else [])
        return super().to_representation(upload)


class NewMarketUploadShape(Shape):
    table = Choice(list(LOADERS))
    files = Many(File(), allow_empty=False, help_text="In any format that the pages take.")
    whole_days = Flag(default=False, help_text="They are all that there is on their days: remove the rest.")


class UploadFilters(Paging):
    table = Choice(list(LOADERS), required=False)


def _visible(by: User) -> QuerySet[Upload]:
    return uploads(by).select_related("job")


def _items(some: QuerySet[Upload], by: User) -> Iterator[Item]:
    rows = some.order_by("id").values_list("pk", "state", "job", "job__state")
    return (Item(pk, str(pk), state) for pk, *state in rows)


UPLOADS = Listing("MarketUpload", MarketUploadShape, _visible, _items)


def _begun(upload: Upload) -> HttpResponse:
    return accepted(MarketUploadShape(upload).data, reverse("api:v1:upload", args=[upload.pk]))


class Uploads(Endpoint):
    @Route("listMarketUploads", WRITE, {200: UPLOADS.page_shape}, query=UploadFilters)
    def get(self, request: Call) -> HttpResponse:
        """List uploads of market data."""
        return UPLOADS.page(request)

    @Route("startMarketUpload", WRITE, {202: MarketUploadShape}, form=NewMarketUploadShape)
    def post(self, request: Call) -> HttpResponse:
        """Check files of market data.

        Nothing is loaded until it is `checked` and you confirm it. Each table needs the role that keeps it.
        """
        given = request.given
        return _begun(
            start_upload(given["table"], given["files"], whole_days=given["whole_days"], by=request.user)
        )


class OneUpload(Endpoint):
    @Route("getMarketUpload", WRITE, {200: MarketUploadShape})
    def get(self, request: Call, id: int) -> HttpResponse:
        """Read an upload, and what its check found."""
        return answer(MarketUploadShape(found(_visible(request.user), pk=id)).data)


class ConfirmUpload(Endpoint):
    @Route("confirmMarketUpload", WRITE, {202: MarketUploadShape})
    def post(self, request: Call, id: int) -> HttpResponse:
        """Load what was checked, all or nothing.

        If other data has come in since, it is checked again instead, and needs confirming again.
        """
        return _begun(confirm_upload(id, by=request.user))


class DiscardUpload(Endpoint):
    @Route("discardMarketUpload", WRITE, {200: MarketUploadShape})
    def post(self, request: Call, id: int) -> HttpResponse:
        """Discard an upload that has not been loaded."""
        return answer(MarketUploadShape(discard_upload(id, by=request.user)).data)
