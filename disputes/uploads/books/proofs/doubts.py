"""Readings that are possible but unlikely, which a person is asked to confirm."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from disputes.deals.quantities import gas_days_in
from disputes.deals.terms import mmbtu_in
from disputes.uploads.books.entry import Entry, figure_text
from disputes.uploads.books.figures.indexes import Indexes
from disputes.uploads.books.layout.table import Table, rows_text
from disputes.uploads.books.questions import COUNT
from disputes.uploads.books.words.vocabulary import Role
from settlement.rules.money import Exact

_SLASHED = re.compile(r"(\d\d?)/(\d\d?/\d{2,4})")
_LIKE_AN_ADDER, _TIMES_HIGHER = 1, 3


def ask_about_day_first(table: Table) -> None:
    """10/2 and 11/2 are read as October and November, but are likelier to be two days of one February."""
    columns = table.of(Role.DAY, Role.FIRST_DAY, Role.LAST_DAY)
    found = {
        each.groups() for row in table.live for c in columns if (each := _SLASHED.match(row.cells[c.at]))
    }
    rests = {rest for _, rest in found}
    is_ambiguous = len(found) > 1 and len(rests) == 1 and int(rests.pop().partition("/")[0]) <= 12
    if is_ambiguous and not table.is_literal:
        question = (
            "Slashed dates are read month first, which puts these rows in different months. Is that right? "
            "If they have the day first, write them as 2021-02-13."
        )
        table.ask_about(
            table.live, "month first", question, {COUNT: "They have the month first"}, columns[0].header
        )


def ask_about_low_prices(tables: Sequence[Table], indexes: Indexes) -> None:
    """A fixed price of a few cents, on a day when fuel cost dollars, is more likely an adder."""
    highest: dict[date, Exact] = defaultdict(Exact)
    for entry in (each for table in tables for row in table.rows for each in row.entries if not each.index):
        highest[_day(entry)] = max(highest[_day(entry)], _per_mmbtu(entry))

    def is_low(entry: Entry) -> bool:
        if entry.index or entry.is_sale or entry.is_literal or (price := _per_mmbtu(entry)) >= _LIKE_AN_ADDER:
            return False
        day = _day(entry)
        published = [prices[day] for prices in map(indexes.prices_of, indexes.names) if day in prices]
        return not price or min(published, default=highest[day]) > _TIMES_HIGHER * _LIKE_AN_ADDER

    for table in tables:
        low = [row for row in table.rows if any(map(is_low, row.entries))]
        if rows := [row for row in low if not (row.entries[0].price and table.text(row, Role.AMOUNT))]:
            question = (
                f"{rows_text(rows)}: a price such as ${figure_text(_per_mmbtu(rows[0].entries[0]))} per "
                "MMBtu is far below that day's market. Is it the whole price? If it is an adder, name "
                "its index, as in GDD HSC + 0.15."
            )
            table.ask_about(rows, "low price", question, {COUNT: "It is the whole price"})


def _day(entry: Entry) -> date:
    return next(iter(gas_days_in(entry.window)))


def _per_mmbtu(entry: Entry) -> Exact:
    return entry.price / mmbtu_in(entry.unit, entry.heat_content)
