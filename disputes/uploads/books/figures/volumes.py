"""How much fuel a row is for: its unit, its period and its plant's share."""

from typing import NamedTuple

from disputes.deals.delivery import whole_days
from disputes.uploads.books.figures.conventions import Conventions, Point, rivalry
from disputes.uploads.books.figures.shares import share_of
from disputes.uploads.books.layout.rivals import stage_of, typical, unknown_words
from disputes.uploads.books.layout.table import Column, Line
from disputes.uploads.books.words.facts import Fact, said_in
from disputes.uploads.books.words.remarks import remarks_in
from disputes.uploads.books.words.spellings import SIZES
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import DAILY, HOURLY, MONTHLY, TOTAL, Wording, period_in, wording_of
from settlement.rules.fuel import MMBTU_PER_UNIT
from settlement.rules.intervals import Window
from settlement.rules.money import ONE, Exact
from settlement.rules.rows import Unit
from settlement.tables.cells import CellError

_PERIODS = {DAILY: "For each day", TOTAL: "The total for all its days", HOURLY: "For each hour"}
_UNITS = {name: name for name in ("MMBtu", "MDth", "therm", "Mcf", "MMcf", "gal", "bbl")}
_OF_HOURS = frozenset(("hour", "hours", "hrs", "he"))
_SMALLEST_IN_MMBTU = 200  # a book whose usual volume is less may well be in thousands


class Volume(NamedTuple):
    column: Column
    quantity: Exact  # the plant's, over the whole window, and with its sign
    unit: Unit
    share: Exact = ONE  # the plant's part of the whole deal
    size: Exact = ONE  # of the book's unit, in `unit`


def volume_of(line: Line, window: Window, conventions: Conventions, is_oil: bool) -> Volume | None:
    if not (column := _chosen(line, conventions)):
        return None
    value, beside = line.figure(column)
    if beside.is_percent or beside.money:
        raise CellError("a quantity is expected here", column.header)
    for lots in line.columns(Role.LOTS)[:1]:
        value *= line.figure(lots).value
    if not value:
        return Volume(column, value, Unit.MMBTU)
    in_row = beside.or_else(wording_of(line.text(Role.VOLUME_UNIT)))
    in_row = in_row._replace(period=beside.period or period_in(line.text(Role.PERIOD)) or in_row.period)
    in_header = column.wording.or_else(Wording(period=DAILY if column.own_name == "daily_quantity" else ""))
    name = _stated(line, column, "unit", in_header.unit, in_row.unit, conventions)
    remarked = remarks_in(line.table.remarks).volume
    scale = max(
        in_header.scale, in_row.scale, remarked.scale if remarked.unit in ("", name) or not name else 1
    )
    unit, size = SIZES[_unit_name(line, column, name, remarked.unit, conventions, is_oil)]
    times = ONE
    if not line.slice.day:
        period = _stated(line, column, "period", in_header.period, in_row.period, conventions)
        times = _times(line, column, period, window, conventions)
    taken, share = share_of(line, column, conventions)
    return Volume(column, value * scale * size * times * taken, unit, share, scale * size)


def _chosen(line: Line, conventions: Conventions) -> Column | None:
    filled = line.filled(Role.VOLUME)
    if len(line.columns(Role.VOLUME)) < 2 or not filled:
        return filled[0] if filled else None
    ranked = line.table.once(line.slice, lambda: _ranked(line))
    header = conventions.of(volume_point(line), lambda: rivalry(ranked, "the volume that was bought"))
    chosen = next(each for each in ranked if each.header == header)
    if chosen in filled:
        return chosen
    # A nomination does not stand in for an allocation that is missing.
    return next(
        (each for each in ranked if each in filled and stage_of(each) <= max(1, stage_of(chosen))), None
    )


def volume_point(line: Line) -> str:
    return f"volume {line.slice.name}".strip()


def _ranked(line: Line) -> list[Column]:
    priced_in = {SIZES[unit][0] for each in line.columns(Role.PRICE) if (unit := each.wording.unit) in SIZES}

    def rank(column: Column) -> tuple[object, ...]:
        unit = SIZES.get(column.wording.unit, (Unit.MMBTU,))[0]
        is_priced = unit in priced_in if priced_in - MMBTU_PER_UNIT.keys() else unit in MMBTU_PER_UNIT
        period = (TOTAL, DAILY, column.wording.period).index(column.wording.period)
        is_unknown = bool(unknown_words(column))
        return column.shape is None, min(0, column.rank), is_unknown, stage_of(column), not is_priced, period

    return sorted(line.columns(Role.VOLUME), key=rank)


def _stated(
    line: Line, column: Column, what: str, in_header: str, in_row: str, conventions: Conventions
) -> str:
    """Beside a second volume, a row's word may be about that one."""
    is_own_unit = what == "unit" and any(each.own_name for each in line.columns(Role.VOLUME_UNIT))
    is_alike = SIZES.get(in_header, in_header) == SIZES.get(in_row, in_row)
    if is_own_unit or is_alike or not (in_header and in_row):
        return in_row or in_header
    if {in_header, in_row} == {"MMBtu", "Dth"} or len(line.columns(Role.VOLUME)) > 1:
        return in_header
    point = Point(
        {"row": f"Each row's own {what}", "header": f"The header's {what}, {in_header}"},
        f"The {what} of “{column.header}”",
        f"The header “{column.header}” says {in_header}, but a row says {in_row}. Which is right?",
        column.header,
    )
    return in_row if conventions.of(f"stated {what} {column.header}", lambda: point) == "row" else in_header


def _unit_name(
    line: Line, column: Column, stated: str, remarked: str, conventions: Conventions, is_oil: bool
) -> str:
    table, written = line.table, line.text(Role.VOLUME_UNIT)
    in_row = wording_of(written)
    if written and in_row.unit not in SIZES and not (stated in SIZES and in_row.is_only_measure):
        raise line.needs(Role.VOLUME_UNIT, f"one of {', '.join(Unit)} or MDth is expected")
    if column.own_name and not written and stated in ("", "MMBtu", "Dth"):
        return table.usual_unit or Unit.MMBTU
    if stated in SIZES:
        return stated
    if stated:
        raise CellError(
            "this unit is not known; give the fuel in MMBtu, Dth, therms, Mcf, gal or bbl", column.header
        )
    is_oil = is_oil or Fact.OIL in line.row.facts
    subject = "the columns for each day" if column.day else f"“{column.header}”"

    def point() -> Point:
        presumed = remarked if remarked in SIZES else _usual_unit(line, column, is_oil)
        why = "as a note says" if remarked in SIZES else "as is usual"
        choices = _UNITS | ({presumed: presumed} if presumed else {})
        if presumed == "Dth":
            del choices["MMBtu"]
        question = f"In what unit is the {'oil' if is_oil else 'fuel'} in {subject}?"
        return Point(choices, f"The unit of {subject}", question, column.header, presumed, why)

    return conventions.of(f"unit of {'oil in ' * is_oil}{subject}", point)


def _usual_unit(line: Line, column: Column, is_oil: bool) -> str | None:
    """That of the volumes beside it or of the price, unless something speaks against that."""
    table = line.table
    beside = {each.wording.unit for each in table.of(Role.VOLUME)} - {""}
    prices = {each.wording.unit for each in table.of(Role.PRICE, Role.ADDER)} | {
        remarks_in(table.remarks).price.unit
    }
    prices |= {wording_of(table.text(row, Role.PRICE_UNIT)).unit for row in table.kept}
    units = beside or prices - {""} or ({""} if is_oil else {"MMBtu"})
    may_name_a_unit = not all(said_in(word).is_whole for word in unknown_words(column))
    if len(units) > 1 or may_name_a_unit or (unit := units.pop()) not in SIZES:
        return None
    if beside:
        return unit
    size = max(typical(table, each) for each in table.of(Role.VOLUME))
    is_scaled = max(column.wording.scale, remarks_in(table.remarks).volume.scale) > 1
    if SIZES[unit][0] in MMBTU_PER_UNIT and (is_oil or any(each.shape for each in table.of(Role.HEAT))):
        return None
    return unit if size >= _SMALLEST_IN_MMBTU or is_scaled or unit == Unit.BBL else None


def _times(line: Line, column: Column, period: str, window: Window, conventions: Conventions) -> Exact:
    """How often the figure is delivered in the window."""
    days, said = whole_days(window), line.text(Role.PERIOD)
    is_short = days == 1 or (days is None and len(window.intervals) < 4 * 24)
    if period == MONTHLY and is_short:
        raise CellError("this is a month's volume, beside one day; give the row's own", column.header)
    if period == HOURLY and days and any(_OF_HOURS & each.words for each in line.columns(Role.UNREAD)):
        raise CellError(
            "this flows for only some hours; give its start and end times, or its total", column.header
        )
    if period not in _PERIODS and not (is_short and not said):
        subject = f"“{column.header}”" + (
            f" where {line.filled(Role.PERIOD)[0].header} is “{said}”" if said else ""
        )
        remarked = "" if said else remarks_in(line.table.remarks).volume.period
        point = Point(
            _PERIODS,
            f"The period of {subject}",
            f"Is {subject} the volume for each day, or the total for all of a deal's days?",
            column.header,
            TOTAL if is_short or (column.own_name and not said) else remarked or None,
            "as a note says" if remarked else "as is usual",
        )
        period = conventions.of(f"period of {subject}{' on one day' * is_short}", lambda: point)
    if period == HOURLY:
        return Exact(len(window.intervals), 4)
    if period != DAILY:
        return ONE
    if days is None and (column.own_name or not is_short):
        raise CellError("this window is not of whole days; give its quantity", column.header)
    return Exact(days or 1)
