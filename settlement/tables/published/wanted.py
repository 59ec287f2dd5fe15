"""Which of the market's Resources a reading keeps, under the names that we give them."""

import re
from functools import lru_cache

from settlement.rules.case import Case
from settlement.rules.grouping import grouped
from settlement.rules.rows import Category
from settlement.tables.cells.words import tidied

_A_CONFIGURATION = re.compile(r"(.+_CC\d+)_\w+")
_NAMES_REMEMBERED = 10_000  # the market has about 3,000


class Wanted:
    """`registers` are a case's resources, costs and parameters. Without them, every Resource is wanted."""

    def __init__(self, registers: Case | None) -> None:
        self.codes = {row.resource for row in registers.resources} if registers else None
        self.left_out: set[str] = set()
        registers = registers or Case()
        self.parameters = registers.parameters
        self._trains = {
            row.resource for row in registers.resources if row.category == Category.COMBINED_CYCLE
        }
        self._costs = grouped(registers.costs, lambda row: row.resource)
        self.resource = lru_cache(_NAMES_REMEMBERED)(self._resource)

    def _resource(self, name: str) -> str | None:
        """ERCOT names a configuration for its train, as MESA_CC1_2 is of MESA_CC1. None is not wanted."""
        name = tidied(name).upper()
        if self.codes is None:
            return found[1] if (found := _A_CONFIGURATION.fullmatch(name)) else name
        if name in self.codes or not name:  # a blank is for the reader to refuse
            return name
        train = max((each for each in self._trains if name.startswith(f"{each}_")), key=len, default=None)
        if train is None and len(self.left_out) < _NAMES_REMEMBERED:
            self.left_out.add(name)
        return train

    def configuration(self, name: str) -> str:
        """Blank for a Resource's own name. It is ERCOT's whole name, unless the costs go by its ending."""
        name, train = tidied(name).upper(), self.resource(name)
        if train in (None, name):
            return ""
        ending, costed = name.removeprefix(f"{train}_"), self.costed(train or "")
        return ending if ending in costed and name not in costed else name

    def costed(self, resource: str) -> set[str]:
        """The configurations that have costs."""
        return {row.configuration for row in self._costs.get(resource, ())}
