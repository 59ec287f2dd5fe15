"""SCED runs about every five minutes, at no fixed second. Each run stands until the next."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from itertools import pairwise
from statistics import median_low
from typing import TypeAlias, TypeVar

from settlement.rules.intervals import CENTRAL, SECONDS_PER_INTERVAL, Interval
from settlement.rules.money import ZERO, Exact, decimal_text
from settlement.tables.cells.clock import parse_second
from settlement.tables.fields import INTERVAL
from settlement.tables.schema import Column, Field

FIVE_MINUTES = 300
LONGEST_WAIT = 16 * 60  # for the next run; after that, runs are taken to be missing from the files
MOST_UNKNOWN = 3 * 60  # of an interval, such as the seconds before a day's first run
PLACES = 6  # of an average, which may have no exact decimal form

Run = TypeVar("Run")
Shares: TypeAlias = Sequence[tuple[Run, int]]  # an interval's runs, each with its seconds in it


def time_text(second: int) -> str:
    return datetime.fromtimestamp(second, UTC).astimezone(CENTRAL).isoformat(" ")


STAMP = Field(
    "second",
    (Column("sced_timestamp", "When SCED ran", str), replace(INTERVAL.columns[-1], blank=None)),
    lambda second: (time_text(second), ""),
    lambda text, repeated: parse_second(text, repeated, column="sced_timestamp"),
    is_interval=True,
)


def by_interval(runs: Mapping[int, Run | None], *, lone_run: int) -> dict[Interval, Shares[Run]]:
    """The intervals that the runs cover. A run that is None says nothing of its time.

    A run with no successor stands as long as the others usually do or, with no others, `lone_run` seconds.
    """
    times = sorted(runs)
    waits = [later - earlier for earlier, later in pairwise(times)]
    usual = median_low([each for each in waits if each <= LONGEST_WAIT] or [lone_run])
    usual = min(max(usual, FIVE_MINUTES), SECONDS_PER_INTERVAL)
    shares: dict[Interval, list[tuple[Run, int]]] = defaultdict(list)
    for start, wait in zip(times, [*waits, usual], strict=False):
        end, run = start + (wait if wait <= LONGEST_WAIT else usual), runs[start]
        while run is not None and start < end:
            interval = start // SECONDS_PER_INTERVAL
            until = min(end, (interval + 1) * SECONDS_PER_INTERVAL)
            shares[interval].append((run, until - start))
            start = until
    return {at: some for at, some in shares.items() if seconds(some) >= SECONDS_PER_INTERVAL - MOST_UNKNOWN}


def seconds(shares: Iterable[tuple[object, int]]) -> int:
    return sum(length for _, length in shares)


def average(shares: Shares[Exact]) -> Exact:
    mean = sum((figure * length for figure, length in shares), ZERO) / seconds(shares)
    return rounded(mean, PLACES)


def rounded(number: Exact, places: int) -> Exact:
    return Exact(decimal_text(number, places)) if 10**places % number.denominator else number
