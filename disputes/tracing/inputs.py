"""What a tracing is calculated from, by ids alone, so that it is cheap to tell whether one is current."""

import hashlib
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from operator import itemgetter

from django.conf import settings
from django.db.models import Max

from disputes.evidence.queries import sent_to_ercot
from disputes.lifecycle.deadlines import period_days, spans
from disputes.lifecycle.queries import live_claims
from disputes.models import DealVersion, Dispute, FileReading
from disputes.tracing.stored_format import FORMAT
from settlement.rules.grouping import grouped


@dataclass(frozen=True)
class Inputs:
    qse_id: int
    is_filed: bool
    readings: list[int]  # oldest file first
    operating_days: list[date]  # those that are claimed
    revisions: list[int]  # ERCOT's: the filed revision of each live dispute
    last_version: int | None = None  # the QSE's own: it goes up with any change of a deal

    @property
    def digest(self) -> str:
        """A new release may match differently."""
        return hashlib.sha256(repr((FORMAT, settings.VERSION, self)).encode()).hexdigest()


def own_inputs(qse_id: int) -> Inputs:
    """The whole deal book and every file. In an event with no draft yet, every day may be claimed."""
    disputes = Dispute.objects.filter(qse=qse_id, kind=Dispute.Kind.OPERATING_LOSS)
    drafted = set(disputes.values_list("operating_day", flat=True))
    undrafted = (day for span in spans(period_days()) if drafted.isdisjoint(span) for day in span)
    readings = FileReading.objects.filter(evidence__qse=qse_id, evidence__removal=None).order_by("evidence")
    return Inputs(
        qse_id,
        is_filed=False,
        readings=list(readings.values_list("pk", flat=True)),
        operating_days=sorted({*filter(None, drafted), *undrafted}),
        revisions=[],
        last_version=DealVersion.objects.filter(deal__qse=qse_id).aggregate(last=Max("pk"))["last"],
    )


def filed_inputs(qse_ids: Collection[int]) -> list[Inputs]:
    """Only what was filed or sent to ERCOT. It takes two queries for any number of QSEs."""
    claims = live_claims().filter(qse__in=qse_ids).order_by("operating_day")
    filed = grouped(claims.values_list("qse", "operating_day", "filed"), itemgetter(0))
    sent = FileReading.objects.filter(evidence__in=sent_to_ercot().filter(qse__in=qse_ids))
    readings = grouped(sent.order_by("evidence").values_list("evidence__qse", "pk"), itemgetter(0))
    return [
        Inputs(
            qse_id,
            is_filed=True,
            readings=[pk for _, pk in readings.get(qse_id, ())],
            operating_days=[day for _, day, _ in filed.get(qse_id, ()) if day],
            revisions=[revision for _, _, revision in filed.get(qse_id, ())],
        )
        for qse_id in qse_ids
    ]


def gas_days_of(operating_days: Iterable[date]) -> set[date]:
    """An Operating Day burns the gas of the day before until 09:00."""
    return {each for day in operating_days for each in (day - timedelta(days=1), day)}
