"""Which disputes have changed, or rest on evidence or market data that has, since they were checked."""

from collections.abc import Collection, Mapping
from datetime import date

from django.db.models import Count, F, QuerySet

from accounts.models import AuditEntry
from disputes.evidence.queries import not_yet_read
from disputes.lifecycle.queries import claimant_ids, live_claims
from disputes.models import Checked, Dispute
from disputes.tracing.inputs import filed_inputs
from market.models import Block, CostRecord, Parameter, Period, Registration

REGISTERS = [model._meta.label_lower for model in (Registration, CostRecord, Period, Parameter)]
SERIES = ("prices", "generation", "cop", "fuel_index")

Days = tuple[date, date]  # the first and the last


def market_counts(spans: Collection[Days]) -> dict[Days, int]:
    """How often the registers, and ERCOT's data for those days, have changed. Neither count can fall."""
    if not spans:
        return {}
    entries = AuditEntry.objects.filter(subject_type__in=REGISTERS, private=False)
    registers = entries.exclude(action__in=("submitted", "withdrew")).count()
    whole = min(first for first, _ in spans), max(last for _, last in spans)
    blocks = Block.objects.filter(table__in=SERIES, day__range=whole, private_to=None)
    by_day = list(blocks.values_list("day").annotate(Count("id")))
    return {span: registers + sum(n for day, n in by_day if span[0] <= day <= span[1]) for span in spans}


def evidence_stamps(qse_ids: Collection[int] | None = None) -> dict[int, str]:
    """By QSE. A file that is read, or another day's filing, can change a dispute that nobody touched."""
    unread = set(not_yet_read().values_list("qse", flat=True))
    inputs = filed_inputs(claimant_ids() if qse_ids is None else qse_ids)
    return {each.qse_id: each.digest + "?" * (each.qse_id in unread) for each in inputs}


def out_of_date() -> QuerySet[Dispute]:
    return not_current(live_claims(), evidence_stamps())


def not_current(disputes: QuerySet[Dispute], stamps: Mapping[int, str]) -> QuerySet[Dispute]:
    untouched = Checked.objects.filter(change_count=F("dispute__change_count"), evidence__in=stamps.values())
    rows = untouched.filter(dispute__in=disputes).values_list("pk", "market", "first_day", "last_day")
    counts = market_counts({(first, last) for *_, first, last in rows})
    moved = [pk for pk, count, first, last in rows if counts[first, last] != count]
    return disputes.exclude(pk__in=untouched.exclude(pk__in=moved).values("dispute"))
