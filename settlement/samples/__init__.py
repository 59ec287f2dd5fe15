"""Small cases that ship with the product. All but ERCOT's two examples are invented."""

from pathlib import Path
from typing import NamedTuple


class Sample(NamedTuple):
    code: str
    title: str
    description: str
    command: str = "settle"  # or "watch_caps"

    @property
    def path(self) -> Path:
        return Path(__file__).parent / self.code


_ALL = (
    Sample(
        "ercot-example-1",
        "ERCOT's first example",
        "A peaker runs at full output on $387 gas, and short QSEs pay part of its loss under the 2021 rule.",
    ),
    Sample(
        "ercot-example-2",
        "ERCOT's second example",
        "The same peaker is held at its low limit, and short QSEs pay all of its loss.",
    ),
    Sample(
        "emergency-cap",
        "Operating losses under the emergency cap",
        "Two winter hours for a peaker, a combined-cycle train and a battery, under today's rule.",
    ),
    Sample(
        "exceptional-fuel",
        "Exceptional fuel cost (ended in 2019)",
        "A turbine buys gas at nearly five times the index, and is dispatched on its mitigated offer.",
    ),
    Sample(
        "replacement-reserve",
        "Replacement Reserve (never adopted)",
        "Three summer hours in the old zonal market: one with reserve to spare, one congested, one short.",
    ),
    Sample(
        "cap-watch",
        "The cap watch in a cold snap",
        "Twelve hours at the high cap start an emergency period, and an alert prolongs it.",
        command="watch_caps",
    ),
)
SAMPLES = {sample.code: sample for sample in _ALL}
