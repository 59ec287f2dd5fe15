"""What a sheet's titles and footnotes say of all its figures: "Volumes are in MDth per day"."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from disputes.uploads.books.words.spellings import POWER_UNIT
from disputes.uploads.books.words.wording import DAILY, TOTAL, Wording, figure_in, wording_of
from settlement.rules.money import Exact

_CLAUSE = re.compile(
    r"[;|()]|[.,](?: |$)| - |(?<!daily )\b(?=(?:and )?(?:prices?|rates?|amounts?|volumes?|transport)\b)", re.I
)
_OF_VOLUMES = re.compile(r"\b(?:vols?|volumes?|quantit(?:y|ies)|qty|figures|units?|uom|values)\b", re.I)
_OF_PRICES = re.compile(r"\b(?:prices?|pricing)\b", re.I)
_SAYS_DAILY = re.compile(
    r"^ ?daily (?:vol|quant|qty)\w* ?(?:in .*)?$"
    r"|(?:\b(?:are|is|in|shown|stated)\b|:).*\bdaily|(?:per|/|each) ?(?:gas )?d(?:ay)?\b",
    re.I,
)
_SAYS_TOTAL = re.compile(r"(?:\b(?:are|is|shown|stated)\b|:).*\b(?:totals?|whole|entire)\b", re.I)
_DENIAL = re.compile(r"\b(?:not|unless|except)\b", re.I)
_HEAT = re.compile(
    r"(?:heat(?:ing)? (?:content|value)|btu factor|hhv)[^\d]{0,30}(\d[\d,]*\.?\d*)"
    r"|(\d[\d,]*\.?\d*) ?(?:mm)?(?:btu|dth) ?(?:/|per) ?(?:gal|bbl|barrel|mcf|s?cf)",
    re.I,
)


class Remarks(NamedTuple):
    volume: Wording
    price: Wording
    heat_content: Exact | None


@lru_cache(maxsize=256)
def remarks_in(texts: Sequence[str]) -> Remarks:
    """Where two remarks differ, neither is taken."""
    volumes, prices, heats = [], [], set[Exact | None]()
    for text in texts:
        text = text[:500]
        written = (one or other for one, other in _HEAT.findall(text))
        figures = (figure_in(each.rstrip(".,")) for each in written if len(each) < 12)
        heats |= {figure.value if figure else None for figure in figures}
        for clause in filter(None, _CLAUSE.split(_HEAT.sub("", text))):
            said = wording_of(clause)
            if said.unit == POWER_UNIT or _DENIAL.search(clause):
                continue
            if _OF_PRICES.search(clause):
                prices.append(Wording(money=said.money, unit=said.unit))
            elif not said.money and (
                _OF_VOLUMES.search(clause)
                or ((said.unit or said.scale > 1) and {*said.words} <= {"in", "all"})
            ):
                period = DAILY if _SAYS_DAILY.search(clause) else TOTAL if _SAYS_TOTAL.search(clause) else ""
                volumes.append(Wording(unit=said.unit, period=period, scale=said.scale))
    return Remarks(_agreed(volumes), _agreed(prices), heats.pop() if len(heats) == 1 else None)


def _agreed(said: Sequence[Wording]) -> Wording:
    def one(values: set[str]) -> str:
        return (values - {""}).pop() if len(values - {""}) == 1 else ""

    return Wording(
        money=one({each.money for each in said}),
        unit=one({each.unit for each in said}),
        period=one({each.period for each in said}),
        scale=max((each.scale for each in said), default=1),
    )
