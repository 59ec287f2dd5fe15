"""Values that ERCOT's Board sets. An old day keeps its old values."""

from collections.abc import Iterable
from datetime import date

from settlement.rules.case import in_force
from settlement.rules.money import Exact
from settlement.rules.rows import ParameterRow

BUILT_IN = (
    # Protocols 4.4.11. The ECAP has the LCAP's value.
    ParameterRow("LCAP", Exact(2000)),
    ParameterRow("HCAP", Exact(9000)),
    ParameterRow("HCAP", Exact(5000), date(2022, 1, 1)),
    ParameterRow("PNM_THRESHOLD", Exact(315_000)),
    # Protocols 5.6.1, and 6.8.2 for storage.
    ParameterRow("STOM.simple_cycle", Exact("3.15")),
    ParameterRow("STOM.reciprocating", Exact("4.07")),
    ParameterRow("STOM.combined_cycle", Exact("2.55")),
    ParameterRow("STOM.gas_steam", Exact("5.66")),
    ParameterRow("STOM.coal", Exact("4.02")),
    ParameterRow("STOM.nuclear", Exact("4.02")),
    ParameterRow("STOM.hydro", Exact("4.02")),
    ParameterRow("STOM.wind", Exact("4.40")),
    ParameterRow("STOM.solar", Exact("4.40")),
    ParameterRow("STOM.other_renewable", Exact("4.40")),
    ParameterRow("STOM.storage", Exact("0.30")),
    ParameterRow("STOM.dc_coupled", Exact("4.40")),
    # Verifiable Cost Manual.
    ParameterRow("FUEL_ADDER", Exact("0.50")),
    ParameterRow("FUEL_THRESHOLD", Exact("1.00")),
)

NAMES = tuple(dict.fromkeys(row.name for row in BUILT_IN))


def parameter(changes: Iterable[ParameterRow], name: str, day: date) -> Exact:
    """A change that has begun wins over every built-in value."""
    for rows in (changes, BUILT_IN):
        if found := in_force([row for row in rows if row.name == name], day):
            return found.value
    raise KeyError(name)
