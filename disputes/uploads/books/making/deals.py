"""A book's deals beside the QSE's: priced, shared among units, and in place of stored ones."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from disputes.deals.indexes import MissingPrices, priced
from disputes.deals.names import whole_reference
from disputes.deals.plants import UnknownBurn, at_plant
from disputes.deals.spreads import UsualSpreads
from disputes.deals.terms import DealTerms, cancelled
from disputes.uploads.books.desk import Desk
from disputes.uploads.books.entry import Entry
from disputes.uploads.books.figures.indexes import Indexes
from disputes.uploads.books.making.parts import parts_of
from disputes.uploads.books.results import BookReading
from disputes.uploads.books.rows.placing import Strangers
from settlement.rules.faults import BadInput, Findings
from settlement.rules.grouping import grouped


class DealMaker:
    def __init__(self, desk: Desk, indexes: Indexes, strangers: Strangers, findings: Findings) -> None:
        self._desk, self._indexes, self._strangers, self._findings = desk, indexes, strangers, findings
        self._prices, self._spreads = indexes.as_gas_prices(), UsualSpreads(desk.spreads, desk.deals)

    def enter(self, reading: BookReading, entries: Sequence[Entry], ended: Iterable[str]) -> None:
        """`ended` are the references that the book cancels."""
        given = grouped(entries, lambda each: each.deal)
        stored = grouped((each for each in self._desk.deals.values() if not each.cancelled), _whole)
        for reference, own in given.items():
            if elsewhere := next(
                (each for each in own if each.file != own[0].file and each.is_literal), None
            ):
                message = (
                    f"deal {reference} is in {own[0].file} too, and the rows of both count; is one a copy?"
                )
                self._findings.warn(elsewhere.fault(message, "deal"))
            try:
                parts = parts_of(reference, own, self._spreads)
            except BadInput as bad:
                for fault in bad.faults:
                    self._findings.fault(fault)
                continue
            for terms, rows in parts:
                for entry in rows:
                    for key in ((terms.place, ""), (terms.place, entry.resource)):
                        reading.origins.setdefault(key, (entry.file, entry.number))
                reading.deals += self._completed(terms, rows[0])
            named = {terms.reference for terms, _ in parts}
            gone = (each for each in stored.get(reference, ()) if each.reference not in named)
            reading.deals += [cancelled(each) for each in gone if each.reference not in given]
        for reference in dict.fromkeys(ended):
            gone = (each for each in stored.get(reference, ()) if reference not in given)
            reading.deals += [cancelled(each) for each in gone if each.reference not in given]
        self._indexes.ask_for_wanted()
        after = {**self._desk.deals, **{terms.reference: terms for terms in reading.deals}}.values()
        purchases = grouped((each for each in after if not each.cancelled), _whole)
        reading.deals = [
            _against_its_part(each, purchases.get(each.sells_back, ())) for each in reading.deals
        ]

    def _completed(self, terms: DealTerms, first: Entry) -> list[DealTerms]:
        """Nothing, if a question stands in its way."""
        try:
            terms = priced(terms, self._prices)
            if first.plant:
                saved, usual = self._desk.deals.get(terms.reference), self._spreads.for_deal(terms)
                spread_of = (lambda _: spread) if (spread := first.spread) else usual
                terms = at_plant(terms, first.plant, self._desk.burn, saved, spread_of)
        except MissingPrices as missing:
            self._indexes.want(first.index, missing.days, first.file, first.number)
        except UnknownBurn as unknown:
            text = (
                f"How do the units of {unknown.plant.name} share its fuel? They share by metered burn, but "
                f"{unknown.why}. Load what is missing, or give them fixed percentages."
            )
            self._strangers.ask(unknown.plant.name, text, {}, first.file, first.number)
        else:
            return [terms]
        return []


def _whole(terms: DealTerms) -> str:
    return whole_reference(terms.reference)


def _against_its_part(sale: DealTerms, parts: Iterable[DealTerms]) -> DealTerms:
    meeting = (
        part for part in sorted(parts, key=lambda part: part.window) if part.window.overlap(sale.window)
    )
    return replace(sale, sells_back=part.reference) if (part := next(meeting, None)) else sale
