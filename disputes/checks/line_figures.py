"""Each line's payment, fuel price and heat rate, kept with the checks so that a page estimates nothing."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from disputes.claims.calculations import as_claimed
from disputes.claims.estimates import Estimate
from disputes.claims.line_inputs import Workpapers
from disputes.models import Revision
from settlement.rules.money import ZERO, Cents, Exact, fixed_text
from settlement.rules.payment_calculation import Payment

# What each input is weighted by, in its average over a day.
WEIGHTS = {"wafp": "amf", "ahr": "metered.rtmg", "afc": "metered.rtmg", "vom": "metered.rtmg"}
KEPT = ("wafp", "ahr", "afc")


class Figure(NamedTuple):
    value: Exact
    lowest: Exact | None = None  # both are None unless it varies through the day
    highest: Exact | None = None


class LineFigures(NamedTuple):
    """`Checked.lines` holds one for each Resource, as an object with these keys."""

    cents: Cents | None  # with ERCOT's values, as if it were granted
    claimed: dict[str, str]  # to two places, by the name of each input that the payment uses
    approved: dict[str, str]


def average(name: str, payments: Sequence[Payment]) -> Figure | None:
    pairs = [
        each for each in map(attrgetter(name, WEIGHTS[name]), payments) if each[0] is not None and each[1]
    ]
    if not pairs:
        return None
    values = [value for value, _ in pairs]
    if values.count(values[0]) == len(values):
        return Figure(values[0])
    mean = sum((value * size for value, size in pairs), ZERO) / sum(size for _, size in pairs)
    return Figure(mean, min(values), max(values))


def line_figures(revision: Revision, workpapers: Workpapers, approved: Sequence[Estimate]) -> dict[str, Any]:
    """By Resource. Only a line that has moved since it was filed is calculated a second time."""
    lines = list(zip(workpapers.lines, workpapers.claimed(), approved, strict=True))
    moved = [
        line
        for line, inputs, now in lines
        if now.cents != line.claimed_cents or now.inputs != inputs._replace(decisions=[])
    ]
    then = {each.resource: each.estimate for each in as_claimed(revision, workpapers, moved)} if moved else {}
    figures = {}
    for line, _, now in lines:
        code, averages = line.resource_id, _averages(now)
        claimed = _averages(then[code]) if code in then else averages
        figures[code] = LineFigures(now.cents, claimed, averages)._asdict()
    return figures


def _averages(estimate: Estimate) -> dict[str, str]:
    found = {name: average(name, estimate.payments) for name in KEPT}
    return {name: fixed_text(figure.value, 2) for name, figure in found.items() if figure}
