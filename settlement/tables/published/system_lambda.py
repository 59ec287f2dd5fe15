"""The price that sets off the emergency cap, from report NP6-323-CD. Protocols 4.4.11(1)(a)(i)."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from settlement.rules.cap_watch import SYSTEM_LAMBDA
from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import SECONDS_PER_INTERVAL, day_of, interval_text
from settlement.rules.money import Exact
from settlement.rules.rows import PriceRow
from settlement.tables.fields import number
from settlement.tables.published import sced_runs
from settlement.tables.published.parts import Assembly, Part, Place, Read
from settlement.tables.published.wanted import Wanted
from settlement.tables.schema import Table

_A_RUN_SKIPPED = 9 * 60


class _Run(NamedTuple):
    second: int
    system_lambda: Exact
    rtrdpa: Exact


_RUNS = Table(
    "NP6-323-CD",
    _Run,
    (
        sced_runs.STAMP,
        number("system_lambda", "System lambda, $/MWh", aliases=("capped system lambda",)),
        number("rtrdpa", "Reliability deployment price adder, $/MWh", aliases=("RTORDPA",)),
    ),
    unique=("second",),
    many_sheets=True,
)


def _prices(parts: Mapping[str, Read], _: Wanted, findings: Findings) -> Iterator[tuple[PriceRow, Place]]:
    file, runs, place = parts[_RUNS.name]
    places = {run.second: at for at, run in enumerate(runs)}
    intervals = sced_runs.by_interval(places, lone_run=sced_runs.FIVE_MINUTES)
    for interval, shares in intervals.items():
        price = sced_runs.average(
            [(runs[at].system_lambda + runs[at].rtrdpa, length) for at, length in shares]
        )
        yield PriceRow(interval=interval, settlement_point=SYSTEM_LAMBDA, price=price), place(shares[-1][0])
    for earlier, later in pairwise(sorted(places)):
        if _A_RUN_SKIPPED < later - earlier <= sced_runs.LONGEST_WAIT:
            message = f"the next SCED run is {(later - earlier) // 60} minutes later, so this one is extended"
            findings.warn(Fault(message, *place(places[earlier])), kind="a SCED run skipped")
    touched = {second // SECONDS_PER_INTERVAL for second in places}
    days = set(map(day_of, touched))
    span = range(min(touched, default=0), max(touched, default=-1) + 1)
    if gaps := [each for each in span if each not in intervals and day_of(each) in days]:
        message = (
            f"SCED runs are missing from {interval_text(gaps[0])}, so it gets no {SYSTEM_LAMBDA} price; "
            "ERCOT posts a file for each run, so send all of a day's together"
        )
        (findings.warn if intervals else findings.fault)(Fault(message, file, count=len(gaps)))


PRICES = Assembly(
    tuple(
        Part(("scedtimestamp", name, adder), _RUNS)
        for name in ("systemlambda", "cappedsystemlambda")
        for adder in ("rtrdpa", "rtordpa")
    ),
    _prices,
    "real-time prices are in ERCOT's report NP6-905-CD",
    "price",
)
