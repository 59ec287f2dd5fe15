"""What a row's fuel costs: a fixed price, or an index and an adder."""

from dataclasses import dataclass

from disputes.deals.quantities import even_flow
from disputes.uploads.books.figures.conventions import Conventions, Point, about, rivalry
from disputes.uploads.books.figures.index_rows import A_LITTLE, ADDER, WHOLE, price_meant
from disputes.uploads.books.figures.indexes import Indexes
from disputes.uploads.books.figures.rates import Rate, rate_in
from disputes.uploads.books.layout.rivals import unknown_words
from disputes.uploads.books.layout.table import Column, Line
from disputes.uploads.books.words.facts import Fact, said_in
from disputes.uploads.books.words.formulas import Formula, formula_in, names_no_index
from disputes.uploads.books.words.names import index_core
from disputes.uploads.books.words.spellings import word_set
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import TOTAL, figure_in
from settlement.rules.fuel import MMBTU_PER_UNIT
from settlement.rules.intervals import Window
from settlement.rules.money import Exact
from settlement.rules.rows import Unit
from settlement.tables.cells import CellError

ADDED, INCLUDED = "added", "included"

_NO_ADDER = "the adder is needed; write 0 if there is none"
_ALL_IN = word_set("allin incl including inclusive landed loaded")


@dataclass(slots=True)
class Price:
    rates: tuple[Rate, ...]  # they add up to the price or, of an index deal, to its adder
    index: str = ""
    column: Column | None = None  # the one that gave a whole price


def price_of(line: Line, window: Window, unit: Unit, conventions: Conventions, indexes: Indexes) -> Price:
    column = _chosen(line, conventions)
    adders = _adders(line, unit, conventions)
    index, written = _formula(line, column, indexes)
    if written is not None:
        if any(each.dollars and each.dollars != written for each in adders):
            raise line.needs(Role.ADDER, "the price's formula has another adder; keep one of the two")
        adders = [Rate(written, Unit.MMBTU)]
    rate = rate_in(line, column, unit, conventions) if column and _is_figure(line, column) else None
    quoted = [rate_in(line, each, unit, conventions) for each in line.filled(Role.INDEX_PRICE)[:1]]
    quoted = [each for each in quoted if each.dollars]
    is_quoted = quoted and len(even_flow(window)) == 1 and (not index or quoted[0].per not in MMBTU_PER_UNIT)
    if index is None or is_quoted:
        return _fixed(line, column, rate, adders, quoted, conventions)
    if column is None and not (adders or quoted):
        _check_is_flat(line)
    if column is None or rate is None or not rate.dollars:
        return Price(tuple(adders), index) if index else _unnamed(line, adders, quoted, conventions, indexes)
    meant = price_meant(line, column, rate, adders, indexes.prices_of(index), window, conventions)
    if meant == WHOLE:
        return Price((rate,), column=column)
    rates = [rate] if meant == ADDER else adders
    return Price(tuple(rates), index) if index else _unnamed(line, rates, quoted, conventions, indexes)


def _adders(line: Line, unit: Unit, conventions: Conventions) -> list[Rate]:
    """One, or none. A premium and a discount may each have a column."""
    rates = []
    for column in (each for each in line.filled(Role.ADDER) if _is_figure(line, each)):
        rate, words = rate_in(line, column, unit, conventions), column.wording.words
        is_discount = "discount" in words and "adder" not in words
        rates.append(rate._replace(dollars=-abs(rate.dollars)) if is_discount else rate)
    given = [each for each in rates if each.dollars]
    if len(given) > 1:
        raise line.needs(Role.ADDER, "this row has two adders; keep one")
    return given or rates[:1]


def _check_is_flat(line: Line) -> None:
    """A blank adder is none, except in a column that has a figure for every kind of deal."""
    if line.columns(Role.ADDER):
        if not line.columns(Role.PRICE) and line.table.once("both", lambda: _has_fixed_rows(line)):
            raise line.needs(Role.ADDER, _NO_ADDER)
    elif Fact.PRICE_IS_ADDER in line.row.facts:
        raise line.needs(Role.PRICE, _NO_ADDER)


def _has_fixed_rows(line: Line) -> bool:
    return any(names_no_index(line.table.text(row, Role.INDEX)) for row in line.table.kept)


def _is_figure(line: Line, column: Column) -> bool:
    return figure_in(line.row.cells[column.at]) is not None


def _chosen(line: Line, conventions: Conventions) -> Column | None:
    filled = line.filled(Role.PRICE)
    if len(filled) < 2:
        return filled[0] if filled else None
    ranked = sorted(
        line.columns(Role.PRICE),
        key=lambda each: (each.rank >= 0, is_all_in(each), bool(unknown_words(each)), each.rank),
    )
    header = conventions.of(price_point(line), lambda: rivalry(ranked, "the price that was paid"))
    given = [each for each in ranked if _is_figure(line, each) and line.figure(each).value]
    return min(given or filled, key=lambda each: each.header != header)


def price_point(line: Line) -> str:
    return f"price {line.slice.name}".strip()


def is_all_in(column: Column) -> bool:
    return bool(_ALL_IN & column.words) or column.wording.period == TOTAL


def _formula(line: Line, chosen: Column | None, indexes: Indexes) -> tuple[str | None, Exact | None]:
    """The index and any adder that is written with it. None is a fixed price, and blank an unnamed index."""
    facts, hub = line.row.facts, line.text(Role.HUB) or line.table.usual_index
    if hub and Fact.MONTHLY_INDEX in facts:
        hub = f"IF {hub}"  # not the hub's daily index
    is_fixed = Fact.FIXED_PRICE in facts and Fact.INDEXED not in facts
    if is_fixed and (chosen is None or _is_figure(line, chosen)):
        return None, None
    index: str | None = "" if Fact.INDEXED in facts else None
    adder = None
    for column in (*line.filled(Role.INDEX), *line.filled(Role.PRICE), *line.filled(Role.ADDER)):
        text = line.row.cells[column.at]
        if _is_figure(line, column) or names_no_index(text):
            continue
        formula = Formula(text, None) if indexes.is_exactly(text) else formula_in(text)
        name, written = formula.index, formula.adder
        is_index = written is not None or indexes.has(name) or Fact.INDEXED in said_in(name).facts
        if column.role != Role.INDEX and not is_index:
            if column is chosen or column.role == Role.ADDER:
                line.figure(column)
            continue
        if index_core(name) == "IF" and line.text(Role.HUB):
            name = f"IF {line.text(Role.HUB)}"
        index = name if index_core(name) and not index else index or ""
        adder = written if written is not None else adder
        if not index_core(name) and not hub and indexes.is_exactly(name):
            index = name
    is_named_elsewhere = line.text(Role.HUB) or not line.columns(Role.INDEX)
    if index is None and chosen is None and is_named_elsewhere and line.filled(Role.ADDER):
        index = ""
    return (None if index is None else indexes.named(index or hub)), adder


def _fixed(
    line: Line,
    column: Column | None,
    rate: Rate | None,
    adders: list[Rate],
    quoted: list[Rate],
    conventions: Conventions,
) -> Price:
    if quoted and not (rate and rate.dollars):
        return Price((*quoted, *adders))
    if adders and not line.columns(Role.PRICE) and line.columns(Role.INDEX):
        return Price(tuple(adders))  # with no index, what is added to it is the whole price
    if column is None or rate is None:
        if column:
            line.figure(column)
        raise line.needs(Role.PRICE)
    if not (adders and adders[0].dollars and line.filled(Role.ADDER)):
        return Price((rate,), column=column)
    if quoted and abs(quoted[0].dollars + adders[0].dollars - rate.dollars) < A_LITTLE:
        return Price((rate,), column=column)
    is_base = not quoted and {"base", "rack", "posted", "commodity"} & column.words
    presumed = INCLUDED if column.own_name or is_all_in(column) else ADDED if is_base else None
    is_added = inclusion(column, line.filled(Role.ADDER)[0], presumed, conventions) == ADDED
    return Price((rate, *adders) if is_added else (rate,), column=column)


def inclusion(price: Column, extra: Column, presumed: str | None, conventions: Conventions) -> str:
    choices = {ADDED: f"It is on top of “{price.header}”", INCLUDED: f"“{price.header}” includes it"}
    question = f"Is “{extra.header}” on top of “{price.header}”, or included in it?"
    return conventions.of(
        f"{extra.header} on {price.header}", lambda: about(extra, question, choices, presumed)
    )


def _unnamed(
    line: Line, adders: list[Rate], quoted: list[Rate], conventions: Conventions, indexes: Indexes
) -> Price:
    if quoted:
        return Price((*quoted, *adders))
    if not indexes.names:
        raise CellError(
            "this is priced at an index, but names none; write its name, as in GDD HSC + 0.15", ""
        )
    is_said = Fact.INDEXED in line.row.facts or line.filled(Role.INDEX) or line.filled(Role.PRICE)
    point = Point(
        {name: name for name in indexes.names},
        "The index of rows that name none",
        "Some rows are priced at an index, but do not name it. Which is it?",
        presumed=indexes.names[0] if len(indexes.names) == 1 and is_said else None,
        why="it is your only index",
    )
    return Price(tuple(adders), conventions.of("unnamed index", lambda: point))
