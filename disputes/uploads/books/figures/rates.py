"""Money for each unit of fuel: in what coin and for what unit a price, an adder or a charge is written."""

from typing import NamedTuple

from disputes.uploads.books.figures.conventions import Conventions, Point
from disputes.uploads.books.layout.rivals import CHEAPEST_FUEL, typical
from disputes.uploads.books.layout.table import Column, Line
from disputes.uploads.books.words.remarks import remarks_in
from disputes.uploads.books.words.spellings import SIZES, word_set
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import DAILY, Wording, wording_of
from settlement.rules.fuel import MMBTU_PER_UNIT
from settlement.rules.money import Exact
from settlement.rules.rows import Unit
from settlement.tables.cells import CellError

ROW, DAY = "row", "day"

_LUMPS = {f"$/{ROW}": "Dollars for the whole row", f"$/{DAY}": "Dollars for each day"}
_FOREIGN = word_set("cad cdn c mxn eur gbp pesos mills")
_OTHER_UNITS = {
    Unit.THERM: ("therm", "MMBtu"),
    Unit.MCF: ("Mcf", "MMBtu"),
    Unit.GAL: ("gal", "bbl", "MMBtu"),
    Unit.BBL: ("bbl", "gal", "MMBtu"),
}
# Sizes that tell one measure from another where a header does not.
_HIGHEST_GALLON, _HIGHEST_CHARGE, _LEAST_LUMP, _HIGHEST_FUEL = 20, 3, 50, 2_000


class Rate(NamedTuple):
    dollars: Exact
    per: Unit | None  # None: for the row, or for each of its days
    is_daily: bool = False


def rate_in(line: Line, column: Column, unit: Unit, conventions: Conventions) -> Rate:
    """`unit` is that of the row's volume."""
    value, beside = line.figure(column)
    if beside.is_percent:
        raise CellError("a plain number is expected here, not a percentage", column.header)
    if not value:
        return Rate(value, unit)
    if column.rest and not column.own_name and _FOREIGN.intersection(column.rest):
        raise CellError("US dollars or cents are expected", column.header)
    if "lotsize" in column.words and (
        column.role == Role.ADDER or line.columns(Role.LOTS) or "lot" in column.header.lower()
    ):
        raise CellError("a figure for each unit of fuel is expected, not for each lot", column.header)
    stated = _stated(line, column, beside)
    money, per = stated.money, stated.unit
    if not (money and per in SIZES):
        if per and per not in SIZES:
            raise CellError("a price for each MMBtu, Dth, therm, Mcf, gal or bbl is expected", column.header)
        name = f"measure of {column.header} on {unit} {money}{per}".strip()
        money, _, per = conventions.of(name, lambda: _measure(line, column, unit, stated)).partition("/")
    dollars = value / 100 if money == "¢" else value
    if per in (ROW, DAY):
        return Rate(dollars * stated.scale, None, per == DAY)
    return Rate(dollars / SIZES[per][1] / stated.scale, SIZES[per][0])


def _stated(line: Line, column: Column, beside: Wording) -> Wording:
    """A cell's own $ is often only its format, so it yields to a header's cents."""
    role = Role.PRICE_UNIT if column.role in (Role.PRICE, Role.ADDER) else Role.CHARGE_UNIT
    in_row = wording_of(written := line.text(role))
    if written and (not in_row.has_measure or set(in_row.words) - {"us"}):
        raise line.needs(role, "a unit such as $/MMBtu is expected")
    if column.role == Role.ADDER:
        in_row = Wording() if column.wording.has_measure else in_row
    stated = beside.or_else(in_row).or_else(column.wording)
    return stated._replace(money="¢" if beside.money == "$" and column.wording.money == "¢" else stated.money)


def _measure(line: Line, column: Column, unit: Unit, stated: Wording) -> Point:
    units = (stated.unit,) if stated.unit else _OTHER_UNITS.get(unit, ("MMBtu",))
    coins = (stated.money,) if stated.money else ("$", "¢")
    names = {"$": "Dollars", "¢": "Cents"}
    choices = {f"{coin}/{each}": f"{names[coin]} per {each}" for each in units for coin in coins}
    if column.role != Role.ADDER and not (stated.unit or stated.is_rate or stated.money == "¢"):
        choices |= _LUMPS
    presumed = _presumed(line, column, unit, stated)
    if presumed and presumed not in choices:
        presumed = presumed.replace("Dth", "MMBtu")
    return Point(
        choices,
        f"“{column.header}”, for fuel in {unit}",
        f"How is “{column.header}” written, for fuel that is measured in {unit}: per what unit, and in "
        "dollars or cents?",
        column.header,
        presumed if presumed in choices else None,
    )


def _presumed(line: Line, column: Column, unit: Unit, stated: Wording) -> str | None:
    table, words = line.table, column.words
    if column.own_name in ("variable_charges", "fixed_charges"):
        return f"$/{ROW}"
    if column.own_name:
        return f"{stated.money or '$'}/{stated.unit or ('MMBtu' if column.role == Role.ADDER else unit)}"
    size = typical(table, column)
    is_rate = stated.is_rate or stated.unit or stated.money == "¢" or words & {"rate", "price", "unit"}
    if not is_rate and column.role in (Role.VARIABLE, Role.FIXED):
        if size >= _LEAST_LUMP:
            return f"$/{DAY if stated.period == DAILY else ROW}"
        if size > _HIGHEST_CHARGE:
            return None
    elif not is_rate and (words & {"amount", "cost", "value"} or (not words and stated.money)):
        if size > _HIGHEST_FUEL:
            return f"$/{DAY if stated.period == DAILY else ROW}"
        if any(size > CHEAPEST_FUEL * typical(table, each) for each in line.columns(Role.VOLUME)):
            return None
    is_price = column.role in (Role.PRICE, Role.INDEX_PRICE)
    remarked = remarks_in(table.remarks).price if is_price else Wording()
    per = stated.unit or remarked.unit or _usual_per(line, column, unit, size)
    money = stated.money or remarked.money
    if not money and is_price:
        is_odd = size > (_HIGHEST_GALLON if per == Unit.GAL else _HIGHEST_FUEL)
        money = "" if is_odd else "$"
    elif not money:
        in_cents = any(each.wording.money == "¢" for each in table.of(Role.PRICE))
        is_large = size > _HIGHEST_CHARGE and column.role != Role.ADDER and per != Unit.BBL
        money = "" if in_cents or is_large else "$"
    return f"{money}/{per}" if money and per else None


def _usual_per(line: Line, column: Column, unit: Unit, size: float) -> str | None:
    if MMBTU_PER_UNIT.get(unit) == 1 or column.role == Role.INDEX_PRICE and unit == Unit.MCF:  # noqa: RUF021
        return Unit.MMBTU
    priced = {each.wording.unit for each in line.columns(Role.PRICE)} - {""}
    if column.role != Role.PRICE and priced - {unit}:
        return None
    if unit == Unit.BBL:
        return unit if size > _HIGHEST_GALLON or column.role != Role.PRICE else None
    has_mmbtu = any(each.wording.unit in ("MMBtu", "Dth") for each in line.columns(Role.VOLUME))
    is_per_unit = {"unit", "uom"} & column.words or column.wording.is_rate or line.text(Role.VOLUME_UNIT)
    return unit if not has_mmbtu and (unit == Unit.GAL or is_per_unit or priced) else None
