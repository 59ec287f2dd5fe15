"""What became of every row of a book, and what its fuel comes to. The page and the API both end with it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from disputes.uploads.books.results import BookReading, ReadRow, totals_of
from disputes.uploads.operations.batches import Plan
from settlement.rules.grouping import grouped
from settlement.rules.money import ZERO, Cents, Exact, dollars, fixed_text, round_cents

PLACES = 6


class Fuel(NamedTuple):
    """Net of sales and of what the pipeline retains, and with variable charges."""

    plant: str  # or the Resource, for fuel that was bought for one; blank for all of them
    gas_day: date | None  # None for all of them
    mmbtu: Exact
    cents: Cents
    price: Exact  # the average, $ per MMBtu


@dataclass(frozen=True)
class Reconciliation:
    rows: int
    rows_read: int
    left_out: Sequence[ReadRow]
    days: Sequence[Fuel]
    proofs: Sequence[str]

    @classmethod
    def of(cls, book: BookReading, plan: Plan) -> "Reconciliation":
        rows = sum(len(table.rows) for table in book.tables)
        days = [
            Fuel(each.plant, each.gas_day, _shown(each.mmbtu), round_cents(each.dollars), _shown(each.price))
            for each in totals_of(plan.sound_deals)
        ]
        return cls(rows, book.rows_read, book.left_out, days, book.proofs)

    @property
    def rows_waiting(self) -> int:
        """On an answer, or on the fix of a fault."""
        return self.rows - self.rows_read - len(self.left_out)

    @property
    def reasons(self) -> list[tuple[str, list[ReadRow]]]:
        return list(grouped(self.left_out, lambda row: row.left_out).items())

    @property
    def plants(self) -> list[tuple[Fuel, list[Fuel]]]:
        """Each one's total, and its days."""
        return [(_sum(name, own), own) for name, own in grouped(self.days, lambda day: day.plant).items()]

    @property
    def total(self) -> Fuel | None:
        return _sum("", self.days) if self.days else None


def _sum(plant: str, days: Iterable[Fuel]) -> Fuel:
    """Of the cents as they are shown, so that the table adds up."""
    _, _, quantities, cents, _ = zip(*days, strict=True)
    mmbtu = sum(quantities, ZERO)
    return Fuel(plant, None, mmbtu, sum(cents), dollars(sum(cents)) / (mmbtu or 1))


def _shown(number: Exact) -> Exact:
    return Exact(fixed_text(number, PLACES))
