"""A variable charge that has a row of its own is shared among the purchases that it is for."""

from collections.abc import Sequence

from disputes.deals.quantities import apportioned
from disputes.deals.terms import mmbtu_in
from disputes.uploads.books.entry import Entry
from disputes.uploads.books.figures.conventions import Conventions
from disputes.uploads.books.figures.windows import window_of
from disputes.uploads.books.layout.table import Column, Line, Row, Table
from disputes.uploads.books.words.facts import Fact
from disputes.uploads.books.words.names import Place
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import figure_in
from settlement.rules.money import ZERO, Exact
from settlement.tables.cells import CellError


def add_charge(
    table: Table, row: Row, place: Place, entries: Sequence[Entry], conventions: Conventions
) -> None:
    """They are those of its own deal, or else all that its plant bought within its days."""
    line = Line(table, row, table.slices[0])
    if not (amounts := line.filled(Role.AMOUNT)):
        raise line.needs(Role.AMOUNT, "a charge on a row of its own needs its amount in dollars")
    window, deal = window_of(line, conventions), line.text(Role.DEAL).upper()
    at_plant = (each for each in entries if each.place == place.name and not each.is_sale)
    within = [each for each in at_plant if each.window.overlap(window) == each.window]
    own = [each for each in within if deal and each.deal == deal]
    gone = (table.text(each, Role.DEAL).upper() for each in table.rows if Fact.DEAD in each.facts)
    if deal and not own and deal in table.once("canceled", lambda: {*gone}):
        row.left_out = "its deal is canceled"
        return
    bought = own or within
    weights = {each: (each.quantity or ZERO) * mmbtu_in(each.unit, each.heat_content) for each in bought}
    if not any(weights.values()):
        if any(each.is_held for each in table.rows):  # that may be its purchase
            row.is_held = True
            return
        raise CellError("no purchase for this plant lies within this charge's days", "")
    column = next((each for each in reversed(amounts) if line.figure(each).value), amounts[-1])
    amount = _as_a_cost(line.figure(column).value * column.wording.scale, column, table)
    for entry, dollars in apportioned(amount, weights).items():
        entry.variable_charges += dollars
    row.left_out = f"it is added to the variable charges of {len(bought):,} purchase{'s' * (len(bought) > 1)}"


def _as_a_cost(amount: Exact, column: Column, table: Table) -> Exact:
    """A book may show what is paid below zero, or as a credit. Its purchases tell which."""
    purchases = table.once("signs of costs", lambda: _signs_of_costs(table))
    if (signs := purchases.get(_is_credit(column))) is None:
        return -abs(amount) if purchases else amount
    return -amount if signs == {True} else amount


def _signs_of_costs(table: Table) -> dict[bool, set[bool]]:
    """Whether they are negative, by whether they are under a credit. An index may itself be below zero."""
    signs: dict[bool, set[bool]] = {}
    for row in (each for each in table.rows if each.entries and not each.entries[0].is_sale):
        for column in table.of(Role.AMOUNT):
            if (figure := figure_in(row.cells[column.at])) and figure.value:
                own = signs.setdefault(_is_credit(column), set())
                if row.entries[0].price > 0:
                    own.add(figure.value < 0)
    return signs


def _is_credit(column: Column) -> bool:
    return "credit" in column.words
