"""A deal beside what its documents show, for templates/disputes/tracing/side_by_side.html."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import NamedTuple, TypeVar

from django.db.models import QuerySet

from disputes.deal_kinds import Kind
from disputes.evidence.matching import Cause, Citation, DayMatch, DealMatch
from disputes.evidence.reading import Line
from disputes.models import Evidence, Trace
from disputes.tracing.queries import match_of
from disputes.tracing.summary import CHARGES, VERDICTS
from settlement.rules.money import Cents, round_cents
from web import wording
from web.lists import Badge

Item = TypeVar("Item")


class Run(NamedTuple):
    """Gas Days that follow one another and have the same figures, which are those of each day."""

    days: list[date]
    figures: DayMatch

    @property
    def quantity_differs(self) -> bool:
        return self.figures.shown_quantity is None or self.figures.shown_quantity < self.figures.quantity

    @property
    def price_differs(self) -> bool:
        """To the places that a page shows."""
        return wording.price(self.figures.shown_price) != wording.price(self.figures.price)


class Place(NamedTuple):
    file: Evidence
    line: Line


@dataclass(frozen=True)
class Comparison:
    trace: Trace
    match: DealMatch
    places: Sequence[Place]  # of the lines that are cited, those of its charges last

    @property
    def citations(self) -> list[Citation]:
        return [Citation(place.file.pk, place.line) for place in self.places]

    @property
    def badge(self) -> Badge:
        return VERDICTS[self.match.verdict]

    @property
    def explanation(self) -> str:
        """Blank where the figures beside it, and the word on its charges, say it all."""
        is_plain = self.match.causes and set(self.match.causes) <= {
            Cause.PRICE,
            Cause.QUANTITY,
            Cause.CHARGES,
        }
        return "" if is_plain else finding_of(self.match)

    @property
    def is_sale(self) -> bool:
        return self.trace.version.kind == Kind.SELL_BACK

    @property
    def charges_badge(self) -> Badge | None:
        return CHARGES.get(self.trace.charges)

    @property
    def cents_at_stake(self) -> Cents:
        return round_cents(self.match.at_stake)

    @property
    def runs(self) -> list[Run]:
        def alike(numbered: tuple[int, DayMatch]) -> tuple[object, ...]:
            at, day = numbered
            return day.gas_day.toordinal() - at, day.quantity, day.price, day.shown_quantity, day.shown_price

        runs = ([day for _, day in run] for _, run in groupby(enumerate(self.match.days), alike))
        return [Run([day.gas_day for day in run], run[0]) for run in runs]


def finding_of(match: DealMatch) -> str:
    """Its detail for a page, without the dollars, which stand apart."""
    return match.detail.replace(f" {wording.size(round_cents(match.at_stake))} is at stake.", "")


def comparison_of(trace: Trace, files: QuerySet[Evidence]) -> Comparison:
    match = match_of(trace)
    cited = [*match.citations, *(match.charges.citations if match.charges else ())]
    return Comparison(trace, match, places_of(cited, files))


def places_of(citations: Sequence[Citation], files: QuerySet[Evidence]) -> list[Place]:
    by_id = files.in_bulk({each.document for each in citations})
    return [
        Place(by_id[each.document], each.line) for each in dict.fromkeys(citations) if each.document in by_id
    ]


class Steps(NamedTuple):
    """Where a person is among the things that they go through, and the addresses on either side."""

    number: int
    total: int
    previous: str
    next: str


def steps_among(every: Sequence[Item], here: Item, address: Callable[[Item], str]) -> Steps:
    at = every.index(here) if here in every else 0
    before, after = every[:at][-1:], every[at + 1 :][:1]
    return Steps(at + 1, len(every), "".join(map(address, before)), "".join(map(address, after)))
