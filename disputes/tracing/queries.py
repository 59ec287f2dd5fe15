"""The two views of a QSE's matches: its own, and ERCOT's. Each is current when it is given."""

from collections.abc import Collection, Hashable, Sequence

from django.db.models import OuterRef, QuerySet, Subquery, Sum

from accounts.access import require
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS, SEES_FILED_WORK
from disputes.evidence.matching import DealMatch, Unlisted
from disputes.evidence.progress import with_readings
from disputes.evidence.queries import evidence, sent_to_ercot
from disputes.models import DealVersion, Dismissal, Evidence, Trace, Tracing
from disputes.tracing import stored
from disputes.tracing.inputs import own_inputs
from disputes.tracing.line_keys import line_key
from disputes.tracing.stored_format import match_from_text, unlisted_from_text

MOST_DEALS_MATCHED_IN_PASSING = 300
MOST_LINES_MATCHED_IN_PASSING = 2000


def own_tracing(by: User, qse: Qse) -> Tracing:
    """The whole deal book against all the QSE's files."""
    require(by, *CLAIMANTS, qse=qse)
    return stored.traced(own_inputs(qse.pk))


def own_tracing_if_quick(by: User, qse: Qse) -> Tracing | None:
    """For a page that is about something else, and should not wait for a large book to be matched."""
    require(by, *CLAIMANTS, qse=qse)
    inputs = own_inputs(qse.pk)
    if kept := stored.current(inputs):
        return kept
    lines = qse.evidence.aggregate(count=Sum("reading__line_count", default=0))["count"]
    is_small = qse.deals.count() <= MOST_DEALS_MATCHED_IN_PASSING and lines <= MOST_LINES_MATCHED_IN_PASSING
    return stored.traced(inputs) if is_small else None


def filed_tracing(by: User, qse: Qse) -> Tracing:
    """The filed versions of its deals against the files that were filed or sent to ERCOT."""
    require(by, *SEES_FILED_WORK, *CLAIMANTS, qse=qse)
    return stored.filed_tracings([qse.pk])[qse.pk]


def filed_traces(qse_ids: Collection[int]) -> QuerySet[Trace]:
    """For ERCOT's own work: one for each version that a live dispute of these QSEs draws on."""
    return Trace.objects.filter(tracing__in=stored.filed_tracings(qse_ids).values())


def with_verdicts(versions: QuerySet[DealVersion], tracing: Tracing | None) -> QuerySet[DealVersion]:
    """Each with its `verdict`, or None if that is not known yet."""
    traces = Trace.objects.filter(tracing=tracing, version=OuterRef("pk"))
    return versions.annotate(verdict=Subquery(traces.values("verdict")))


def files_of(by: User, tracing: Tracing) -> QuerySet[Evidence]:
    """Those that it is made from, or will be once they are read."""
    files = evidence(by).filter(qse=tracing.qse_id)
    return with_readings(files.filter(pk__in=sent_to_ercot()) if tracing.is_filed else files).order_by("pk")


def match_of(trace: Trace) -> DealMatch:
    """The `document` of each citation is the id of an `Evidence`."""
    return match_from_text(trace.content)


def unlisted_of(tracing: Tracing) -> list[Unlisted]:
    return unlisted_from_text(tracing.content)


def dismissals_of(purchases: Sequence[Unlisted]) -> list[Dismissal | None]:
    """The current one on each. ERCOT's purchases come only from files that it has, and so do these."""
    lines = [(each.citations[0].document, line_key(each.citations[0].line)) for each in purchases]
    given = Dismissal.objects.filter(evidence__in={file for file, _ in lines}).select_related("by")
    latest: dict[tuple[Hashable, str], Dismissal | None] = {
        (each.evidence_id, each.line): each if each.reason else None for each in given.order_by("id")
    }
    return [latest.get(line) for line in lines]
