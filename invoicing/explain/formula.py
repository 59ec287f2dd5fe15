"""An interval's charges as rows for a reader: each figure, how it is found, and its value before and now."""

from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from settlement.rules.money import Exact
from settlement.rules.own_charges import OwnCharge
from web import wording


class Figure(NamedTuple):
    meaning: str
    name: str
    field: str  # a path in an OwnCharge
    show: Callable[[Any], str]
    how: str = ""
    cause: str = ""  # for an input: what to call it when it has changed

    def value(self, charge: OwnCharge | None) -> Any:
        return attrgetter(self.field)(charge) if charge else None

    def text(self, charge: OwnCharge | None) -> str:
        value = self.value(charge)
        return wording.NOT_KNOWN if value is None else self.show(value)


class Row(NamedTuple):
    figure: Figure
    before: str
    now: str
    changed: bool


def _mw(value: Exact) -> str:
    return f"{wording.number(value)} MW"


def _mwh(value: Exact) -> str:
    return f"{wording.number(value)} MWh"


def _percent(share: Exact) -> str:
    return f"{wording.number(100 * share)}%"


def _unrounded(dollars: Exact) -> str:
    size = f"${wording.number(abs(dollars), 6)}"
    return f"({size})" if dollars < 0 else size


def _share(field: str, how: str, meaning: str, name: str) -> list[Figure]:
    return [
        Figure("Your exact share", "", f"{field}.exact", _unrounded, how),
        Figure("Rounded down to whole cents", "", f"{field}.cut_down", wording.money),
        Figure(
            "Left-over cent",
            "",
            f"{field}.moved",
            wording.money,
            "The cents left over from rounding down go one each to the QSEs that lost the most by it",
        ),
        Figure(meaning, name, f"{field}.cents", wording.money),
    ]


PAID = Figure("Paid for operating losses, in all", "P", "market.paid", wording.money, cause="the losses paid")
LOAD = Figure("Your metered load", "AML", "own.aml", _mwh, cause="your load")
POOL = Figure("Charged to all short QSEs", "pool", "market.pool", wording.money, cause="the short QSEs' pool")

SHORTFALL = (
    LOAD,
    Figure("Your load as demand", "", "demand", _mw, "4 × AML, since an interval is a quarter of an hour"),
    Figure(
        "Capacity that you committed",
        "HASL",
        "own.hasl",
        _mw,
        "From your Current Operating Plan. Wind, solar and units committed by RUC do not count",
        "your committed capacity",
    ),
    Figure(
        "Bought, less sold",
        "",
        "own.net_purchases",
        _mw,
        "Capacity trades, Day-Ahead energy, energy trades and DC tie imports",
        "your trades",
    ),
    Figure("Your capacity", "LCAPCAP", "lcapcap", _mw, "Committed + bought, less sold"),
    Figure("Your shortfall", "LCAPSF", "own.lcapsf", _mw, "Max(0, 4 × AML − LCAPCAP)"),
)
CAPACITY_SHORT = (
    PAID,
    Figure("The market's shortfall", "Σ LCAPSF", "market.shortfall", _mw, cause="the market's shortfall"),
    Figure("Generation that was paid", "OPLCAPTOT", "market.oplcaptot", _mwh, cause="the generation paid"),
    POOL._replace(
        how="P × Σ LCAPSF ÷ Max(Σ LCAPSF, 4 × OPLCAPTOT), to the nearest cent; 0 if OPLCAPTOT is 0"
    ),
    *_share("capacity_short", "pool × LCAPSF ÷ Σ LCAPSF", "Your capacity-short charge", "LCAPCSAMT"),
)
UPLIFT = (
    PAID,
    POOL,
    Figure("Left for all load to pay", "", "left_for_load", wording.money, "P − pool"),
    LOAD,
    Figure(
        "The market's load",
        "Σ AML",
        "market.load",
        _mwh,
        "Load below zero counts as zero",
        "the market's load",
    ),
    Figure("Your Load Ratio Share", "LRS", "load_ratio_share", _percent, "Max(0, AML) ÷ Σ AML"),
    *_share("uplift", "(P − pool) × LRS", "Your uplift", "LALCAPAMT"),
)
_INPUTS = {each.field: each for each in (*SHORTFALL, *CAPACITY_SHORT, *UPLIFT) if each.cause}


def rows(figures: Sequence[Figure], before: OwnCharge | None, now: OwnCharge | None) -> list[Row]:
    return [
        Row(each, each.text(before), each.text(now), each.value(before) != each.value(now))
        for each in figures
    ]


def causes(pairs: Iterable[tuple[OwnCharge | None, OwnCharge | None]]) -> list[str]:
    """The inputs that differ in any of these intervals, each before and now."""
    found = set()
    for before, now in pairs:
        if before and now:
            values = ((each.cause, each.value(before), each.value(now)) for each in _INPUTS.values())
            found |= {cause for cause, *both in values if None not in both and both[0] != both[1]}
        elif before or now:
            found.add("")
    named = [each.cause for each in _INPUTS.values() if each.cause in found]
    return [*named, "the intervals in which you bear a share"] if "" in found else named
