"""The index prices that a book is read with: the QSE's own, and those that the book itself holds."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date
from functools import cache

from disputes.deals.indexes import MOST_DAYS_NAMED, GasPrices
from disputes.deals.names import name_key
from disputes.uploads.books.layout.table import Column, Row, Table
from disputes.uploads.books.questions import Asker, Question, Topic, digest
from disputes.uploads.books.words.days import parse_days
from disputes.uploads.books.words.formulas import names_no_index
from disputes.uploads.books.words.names import index_core, index_named
from disputes.uploads.books.words.vocabulary import Role, Shape
from disputes.uploads.books.words.wording import figure_in
from settlement.rules.intervals import days_between
from settlement.rules.money import Exact
from settlement.tables import limits
from settlement.tables.catalog.desk import GasPriceRow
from settlement.tables.cells import CellError

_SOURCES = {"loaded": "The prices that you loaded", "book": "The book's prices, which replace them"}
_ROUNDING = Exact(5, 1000)


class Indexes:
    def __init__(self, loaded: GasPrices, asker: Asker) -> None:
        self._loaded, self._asker = loaded, asker
        self._in_book: dict[str, dict[date, set[Exact]]] = defaultdict(lambda: defaultdict(set))
        self._prices = {name: dict(loaded.of(name)) for name in loaded.names}
        self._named = cache(self._name_for)
        self._wanted: dict[str, tuple[str, set[date], str, int]] = {}
        self.added: list[GasPriceRow] = []

    @property
    def names(self) -> list[str]:
        return sorted(self._prices)

    def is_exactly(self, name: str) -> bool:
        return name_key(self.named(name)) == name_key(name) and self.has(name)

    def has(self, name: str) -> bool:
        return self.named(name) in self._prices

    def named(self, written: str) -> str:
        """The name under which its prices are kept, or else as it is written."""
        return self._named(written) if written else ""

    def prices_of(self, name: str) -> Mapping[date, Exact]:
        return self._prices.get(name, {})

    def _name_for(self, written: str) -> str:
        answer = self._asker.answered(Topic.PRICES, name_key(written))
        name = answer if answer in self._prices else index_named(written, self._prices)
        if name and name_key(name) != name_key(written):
            self._asker.settle(
                Topic.PRICES,
                name_key(written),
                self._choices(),
                subject=f"The index “{written}”",
                taken=name,
                why="by its name",
            )
        return name or written

    def _choices(self) -> dict[str, str]:
        return {name: f"It is {name}" for name in self.names}

    def want(self, name: str, days: Iterable[date], file: str, row: int) -> None:
        """Notes the days on which a row needs a price that the index lacks."""
        if lacking := set(days) - self.prices_of(name).keys():
            self._wanted.setdefault(name_key(name), (name, set(), file, row))[1].update(lacking)

    def ask_for_wanted(self) -> None:
        for wanted in self._wanted.values():
            self._ask_for(*wanted)

    def _ask_for(self, name: str, days: set[date], file: str, row: int) -> None:
        listed = sorted(days)
        more = f" and {len(days) - MOST_DAYS_NAMED:,} more" if len(days) > MOST_DAYS_NAMED else ""
        text = (
            f"What was the index {name} on Gas Day{'s' * (len(days) > 1)} "
            f"{', '.join(map(str, listed[:MOST_DAYS_NAMED]))}{more}? Add what was published to your "
            "index prices."
        )
        key = self._asker.key(Topic.PRICES, name_key(name))
        choices = {} if name in self._prices else self._choices()
        self._asker.ask(
            Question(key, Topic.PRICES, text, choices, file, row, subject=name, days=tuple(listed))
        )

    def learn_from(self, table: Table, *, is_list: bool) -> None:
        """A list of prices, a column for each index, or an index's price beside each day's deal."""
        quotes = table.of(Role.INDEX_PRICE) or (table.of(Role.PRICE) if is_list else [])
        names = table.of(Role.INDEX, Role.HUB, *([Role.PLANT] if is_list else []))
        if is_list and not names:
            quotes = [each for each in table.columns if each.shape in (Shape.NUMBER, Shape.MEASURED)]
        for row in table.live if quotes else ():
            days = _days_of(table, row)
            for column in quotes[:1] if names else quotes:
                name = row.cells[names[0].at] if names else column.header.partition(" (")[0]
                if (is_list or (names and len(days) == 1)) and index_core(name) and not names_no_index(name):
                    self._note(name, days, column, row)

    def _note(self, name: str, days: list[date], column: Column, row: Row) -> None:
        figure = figure_in(row.cells[column.at])
        if figure and figure.value and column.wording.unit in ("", "MMBtu", "Dth"):
            price = (
                figure.value / 100 if "¢" in (column.wording.money, figure.wording.money) else figure.value
            )
            for day in days:
                self._in_book[index_named(name, self._prices) or name.upper()][day].add(price)

    def settle(self, file: str) -> None:
        """Adds the book's prices to the QSE's. Where the two differ, it asks."""
        for name, by_day in self._in_book.items():
            stated = {day: min(some) for day, some in by_day.items() if len(some) == 1}
            known = self._prices.setdefault(name, {})
            differing = sorted(
                day for day in stated if day in known and abs(known[day] - stated[day]) > _ROUNDING
            )
            source = differing and self._asker.settle(
                Topic.ROW,
                f"prices:{digest(name, *((day, stated[day]) for day in differing))}",
                _SOURCES,
                subject=f"The prices of {name}",
                question=(
                    f"{file} has other prices for {name} than you loaded, first on Gas Day {differing[0]}. "
                    "Which are right?"
                ),
            )
            for day, price in stated.items():
                if day not in known or (source == "book" and day in differing):
                    known[day] = price
                    self.added.append(GasPriceRow(name, day, price))
        self._named.cache_clear()

    def as_gas_prices(self) -> GasPrices:
        return GasPrices(
            GasPriceRow(name, *each) for name, prices in self._prices.items() for each in prices.items()
        )


def _days_of(table: Table, row: Row) -> list[date]:
    with suppress(CellError):
        first, last = parse_days(table.text(row, Role.DAY) or table.text(row, Role.FIRST_DAY), table.calendar)
        if text := table.text(row, Role.LAST_DAY):
            last = parse_days(text, table.calendar)[0]
        if ((last or first).day - first.day).days < limits.WINDOW_DAYS:
            return days_between(first.day, (last or first).day)
    return []
