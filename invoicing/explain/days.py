"""An invoice's days, each as its run settled it and as it was last invoiced before that."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from django.db.models import Q

from invoicing.explain.stored_charges import unpacked_charges
from invoicing.invoices.ledger import Sums, summed
from invoicing.models import ChargeWorkings, Invoice, RunAmount, RunDay
from settlement.rules.intervals import Interval
from settlement.rules.money import Cents, Exact
from settlement.rules.operating_loss import LALCAPAMT, LCAPCSAMT, OPLPAMT
from settlement.rules.own_charges import OwnCharge
from settlement.rules.results import Amount

CHARGE_ORDER = (OPLPAMT, LCAPCSAMT, LALCAPAMT)


@dataclass(frozen=True)
class Settled:
    """One QSE's day in one run. With no run it is a day that had never been invoiced."""

    run_day_id: int | None = None
    charges: Mapping[Interval, OwnCharge] = field(default_factory=dict)
    payments: Sequence[Amount] = ()

    @cached_property
    def by_interval(self) -> dict[Interval, Counter[str]]:
        """The cents of each charge type."""
        found = {
            interval: Counter({LCAPCSAMT: each.own.lcapcsamt, LALCAPAMT: each.own.lalcapamt})
            for interval, each in self.charges.items()
        }
        for payment in self.payments:
            found.setdefault(payment.interval, Counter())[OPLPAMT] += payment.cents
        return found

    def cents(self, interval: Interval) -> Cents:
        return sum(self.by_interval.get(interval, {}).values())

    def total(self, charge_type: str) -> Cents:
        return sum(each[charge_type] for each in self.by_interval.values())

    def paid_for(self, resource: str, interval: Interval | None = None) -> Cents:
        return sum(
            each.cents
            for each in self.payments
            if each.resource == resource and interval in (None, each.interval)
        )

    @cached_property
    def shortfalls(self) -> list[Exact]:
        return [each.own.lcapsf for each in self.charges.values() if each.own.lcapsf]

    @property
    def largest_shortfall(self) -> Exact | None:
        return max(self.shortfalls, default=None)

    def run_day(self) -> RunDay | None:
        return RunDay.objects.filter(pk=self.run_day_id).first() if self.run_day_id else None


@dataclass(frozen=True)
class ExplainedDay:
    day: date
    before: Settled
    now: Settled

    @property
    def is_correction(self) -> bool:
        return self.before.run_day_id is not None

    @property
    def intervals(self) -> list[Interval]:
        return sorted({*self.before.by_interval, *self.now.by_interval})

    def change(self, charge_type: str) -> Sums:
        return Sums(self.before.total(charge_type), self.now.total(charge_type))

    def change_in(self, interval: Interval) -> Sums:
        return Sums(self.before.cents(interval), self.now.cents(interval))

    @property
    def total(self) -> Sums:
        return summed(map(self.change, CHARGE_ORDER))


def explained_days(invoice: Invoice, only: date | None = None) -> list[ExplainedDay]:
    """The days on which the invoice has a line, in a fixed number of queries. The caller may see it."""
    lines = invoice.lines.filter(day=only) if only else invoice.lines.all()
    run_days = RunDay.objects.filter(run=invoice.issue.run_id, day__in=lines.values("day"))
    pairs = list(run_days.values_list("day", "previous", "id"))
    settled = _settled(invoice.qse.code, [each for _, *both in pairs for each in both if each])
    return [
        ExplainedDay(day, settled[before] if before else Settled(), settled[now])
        for day, before, now in sorted(pairs)
    ]


def _settled(qse: str, run_day_ids: Sequence[int]) -> dict[int, Settled]:
    rows = ChargeWorkings.objects.filter(Q(qse=qse) | Q(qse=None), run_day__in=run_day_ids)
    packed: dict[tuple[int, object], str] = {
        (run_day, code): text for run_day, code, text in rows.values_list("run_day", "qse", "packed")
    }
    amounts = RunAmount.objects.filter(run_day__in=run_day_ids, qse__code=qse, charge_type=OPLPAMT)
    paid = {each.run_day_id: each.intervals() for each in amounts}
    return {
        each: Settled(
            each,
            unpacked_charges(packed[each, qse], packed[each, None]) if (each, qse) in packed else {},
            paid.get(each, ()),
        )
        for each in run_day_ids
    }
