"""Who pays for operating losses: capacity-short QSEs first, then all load. Protocols 6.8.3."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from operator import attrgetter

from settlement.rules.capacity import committed_hasl, net_purchases
from settlement.rules.case import Case
from settlement.rules.charge_calculation import CapacityShort, Charges
from settlement.rules.faults import Findings
from settlement.rules.grouping import grouped
from settlement.rules.intervals import hour_of
from settlement.rules.load import chargeable_load, load_weights
from settlement.rules.money import ZERO, Cents, Exact, dollars, round_cents, split
from settlement.rules.payment_calculation import Payment
from settlement.rules.rows import RuleSet


def shortfall(aml: Exact, lcapcap: Exact) -> Exact:
    """LCAPSF, in MW."""
    return max(ZERO, 4 * aml - lcapcap)


def exact_pool(paid: Cents, total_shortfall: Exact, oplcaptot: Exact) -> Exact:
    """The lesser of the two limbs of 6.8.3.1, summed over QSEs so that it is rounded once."""
    if not total_shortfall or not oplcaptot:
        return ZERO
    return dollars(paid) * total_shortfall / max(total_shortfall, 4 * oplcaptot)


def capacity_short(
    paid: Cents,
    aml: Mapping[str, Exact],
    hasl: Mapping[str, Exact],
    purchases: Mapping[str, Exact],
    oplcaptot: Exact,
) -> CapacityShort:
    """LCAPCSAMT, 6.8.3.1. It applies to every QSE, with load or without."""
    lcapsf = {
        qse: short
        for qse in {**aml, **hasl, **purchases}
        if (short := shortfall(aml.get(qse, ZERO), hasl.get(qse, ZERO) + purchases.get(qse, ZERO)))
    }
    pool = round_cents(exact_pool(paid, sum(lcapsf.values(), ZERO), oplcaptot))
    return CapacityShort(hasl, purchases, lcapsf, oplcaptot, pool, split(pool, lcapsf))


def charge_for(case: Case, payments: Sequence[Payment], findings: Findings) -> Iterator[Charges]:
    hasl_in = cache(lambda hour: committed_hasl(case, hour, findings))  # so an hour's fault is told once
    hourly_purchases = cache(lambda hour: net_purchases(case.positions_in(hour), {}))
    compensated = {(hour_of(each.interval), each.resource) for each in payments if each.cents < 0}
    for interval, in_interval in sorted(grouped(payments, attrgetter("interval")).items()):
        hour, paid = hour_of(interval), -sum(each.cents for each in in_interval)
        if paid == 0:
            continue
        charges_shortfall = paid > 0 and in_interval[0].rules == RuleSet.NPRR1086
        hasl = hasl_in(hour) if charges_shortfall else {}
        if (aml := chargeable_load(case, interval, findings)) is None:
            continue
        short = CapacityShort()
        if charges_shortfall:
            generated = (each.counted_rtmg for each in in_interval if (hour, each.resource) in compensated)
            purchases = net_purchases(case.positions_in(hour, interval - hour + 1), hourly_purchases(hour))
            short = capacity_short(paid, aml, hasl, purchases, sum(generated, ZERO))
        lalcapamt = split(paid - short.pool, load_weights(aml))  # 6.8.3.2
        yield Charges(interval, paid, aml, short, lalcapamt)
