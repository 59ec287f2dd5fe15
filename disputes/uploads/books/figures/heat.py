"""The heat content of fuel that is measured by volume."""

from disputes.deals.measures import GALLONS
from disputes.deals.quantities import rounded
from disputes.uploads.books.layout.table import Column, Line
from disputes.uploads.books.words.remarks import remarks_in
from disputes.uploads.books.words.spellings import SIZES
from disputes.uploads.books.words.vocabulary import Role
from settlement.rules.fuel import MMBTU_PER_UNIT
from settlement.rules.money import ONE, Exact
from settlement.rules.rows import Unit
from settlement.tables.cells import CellError

# The MMBtu that one unit of any real fuel holds. A figure in Btu, or for a barrel, is far outside.
HEAT_RANGES = {
    Unit.MCF: (Exact(4, 10), Exact(2)),
    Unit.GAL: (Exact(7, 100), Exact(17, 100)),
    Unit.BBL: (Exact(3), Exact(7)),
}
_HEAT_SCALES = [
    Exact(top, bottom * scale) for scale in (1, 1000, 10**6) for top, bottom in ((1, 1), (42, 1), (1, 42))
]
_SURELY_IN_BTU = 100


def heat_of(line: Line, unit: Unit, volume: Column | None) -> Exact | None:
    """The MMBtu in one unit, from its column, from a volume in MMBtu beside this one, or from a note."""
    if filled := line.filled(Role.HEAT):
        column, value = filled[0], line.figure(filled[0]).value
        if value <= 0:
            raise CellError("a number above zero is expected", column.header)
        heat = _in_range(value, unit)
        if column.own_name and (heat is None or value < _SURELY_IN_BTU):
            return value
        if heat:
            return heat
        raise CellError(f"this cannot be the MMBtu in one {unit}", column.header)
    if volume and (ratio := _ratio_beside(line, volume, unit)):
        return ratio
    remarked = remarks_in(line.table.remarks).heat_content
    return _in_range(remarked, unit) if remarked else None


def _in_range(value: Exact, unit: Unit) -> Exact | None:
    low, high = HEAT_RANGES[unit]
    scales = _HEAT_SCALES if unit in GALLONS else _HEAT_SCALES[::3]
    return next((rounded(value * scale) for scale in scales if low <= value * scale <= high), None)


def _ratio_beside(line: Line, own: Column, unit: Unit) -> Exact | None:
    for column in line.filled(Role.VOLUME):
        other, size = SIZES.get(column.wording.unit, (None, ONE))
        if other in MMBTU_PER_UNIT and column is not own and (physical := line.figure(own).value):
            mmbtu = line.figure(column).value * size * MMBTU_PER_UNIT[other]
            ratio = abs(mmbtu / physical / SIZES.get(own.wording.unit, (unit, ONE))[1])
            if HEAT_RANGES[unit][0] <= ratio <= HEAT_RANGES[unit][1]:
                return Exact(round(ratio * 10**14), 10**14)
    return None
