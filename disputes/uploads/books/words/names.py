"""Finds the QSE's plants, Resources and indexes by the names that a book gives them."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from disputes.deals.names import name_key
from disputes.deals.plants import PlantTerms
from disputes.uploads.books.desk import Desk
from disputes.uploads.books.words.spellings import word_set
from settlement.rules.grouping import grouped
from settlement.tables.cells import CellError, parse_code, squeezed

_GENERIC = word_set(
    "PLANT STATION GENERATING GENERATION GEN POWER PWR ENERGY CENTER FACILITY SITE METER MTR NO DEL "
    "DELIVERY THE LLC LP PEAKERS PEAKER PEAKING PLT STA TAP INLET INTERCONNECT GATE"
)
# After a plant's name, one of these makes it the name of another plant.
_ANOTHER = re.compile(r"[1-9]|I{1,3}|IV|NORTH|SOUTH|EAST|WEST|UNIT|(?:CT|CC|ST|GT|U)\d?")
_PUBLISHERS = word_set("GD GDD GDA GAS DAILY PLATTS INDEX IDX MIDPOINT MID PRICE FLAT AVERAGE AVG")
_SHORT_FOR = {"HOUSTON SHIP CHANNEL|SHIP CHANNEL": "HSC", "HENRY HUB": "HH", "INSIDE FERC|IFERC|FOM": "IF"}


class Place(NamedTuple):
    """Where fuel goes: to one Resource, or to a plant."""

    resource: str = ""
    plant: PlantTerms | None = None

    @property
    def name(self) -> str:
        return self.plant.name if self.plant else self.resource

    @property
    def units(self) -> frozenset[str]:
        return frozenset(self.plant.units if self.plant else (self.resource,))


class Places:
    """The QSE's plants and Resources, and the names of its `indexes`."""

    def __init__(self, desk: Desk) -> None:
        self._fuels, self.indexes = desk.resources, desk.gas_prices.names
        self.all = [*(Place(plant=each) for each in desk.plants), *map(Place, sorted(desk.resources or ()))]
        self._exact = {_closed_up(place.name): place for place in self.all}
        by_core = grouped(self.all, lambda place: _core(place.name))
        self._by_core = {core: some[0] for core, some in by_core.items() if core and _are_one(some)}
        self.named = cache(self._named)

    def _named(self, cell: str) -> Place | None:
        """The whole cell must be its name, or its name and its meter's."""
        if place := self._exact.get(_closed_up(cell)) or self._by_core.get(_core(cell)):
            return place
        found, rest = self._within(cell)
        has_meter = any(place.name.isdigit() for place in found)
        is_all = has_meter or all(len(word) > 3 and word.isdigit() for word in rest)
        return found[0] if found and is_all and _are_one(found) else None

    def named_or_any(self, cell: str) -> Place | None:
        if self._fuels is not None:
            return self.named(cell)
        try:
            return Place(parse_code(cell))
        except CellError:
            return Place(name_key(cell).replace(" ", "_"))

    def in_title(self, title: str) -> Place | None:
        """The one place that a title or a header speaks of."""
        found = [place for place in self._within(title)[0] if not place.name.isdigit() or len(place.name) > 2]
        return self.named(title) or (found[0] if found and _are_one(found) else None)

    def without_names(self, title: str) -> str:
        return " ".join(self._within(title)[1]).lower() if self._within(title)[0] else title

    def unit_of(self, cell: str, among: Iterable[str] | None = None) -> Place | None:
        """The one Resource whose code ends as the cell does, such as CT1."""
        ending = squeezed(cell).upper().removeprefix("UNIT")
        codes = [code for code in among or self._fuels or () if squeezed(code).upper().endswith(ending)]
        return Place(codes[0]) if ending and len(codes) == 1 else None

    def burns_oil(self, place: Place) -> bool:
        return all((self._fuels or {}).get(code, "").lower() == "oil" for code in place.units)

    @property
    def only(self) -> Place | None:
        """Where all the fuel must go, if the QSE has nowhere else."""
        plants = [place for place in self.all if place.plant] or self.all
        is_all = plants and _are_one(plants) and plants[0].units >= set(self._fuels or ())
        return plants[0] if is_all else None

    def _within(self, text: str) -> tuple[list[Place], list[str]]:
        """The places that the text names, and its other words."""
        return next((each for each in map(self._search, (_core(text), _words(text))) if each[0]), ([], []))

    def _search(self, words: tuple[str, ...]) -> tuple[list[Place], list[str]]:
        found, rest, at = [], [], 0
        while at < len(words):
            end = next((end for end in range(len(words), at, -1) if words[at:end] in self._by_core), 0)
            if end and not (end < len(words) and _ANOTHER.fullmatch(words[end])):
                found.append(self._by_core[words[at:end]])
                at = end
            else:
                rest.append(words[at])
                at += 1
        return found, rest


def _closed_up(name: str) -> str:
    return name_key(name).replace(" ", "")


def _words(name: str) -> tuple[str, ...]:
    return tuple(name_key(name[:200]).split())


def _core(name: str) -> tuple[str, ...]:
    """Without the words that any plant may have, unless that leaves only a short number, as of PEAKER_1."""
    words = _words(name)
    kept = [word for word in words if word not in _GENERIC]
    return tuple(kept if any(len(word) > 2 or not word.isdigit() for word in kept) else words)


def _are_one(places: list[Place]) -> bool:
    """A plant's name and its meter's number are one place if they feed the same units alike."""
    return all(_sharing(place) == _sharing(places[0]) for place in places)


def _sharing(place: Place) -> object:
    return place.plant.units if place.plant and len(place.units) > 1 else place.units


def index_core(name: str) -> str:
    """What `GD_HSC` and `Gas Daily Houston Ship Channel` have in common. A monthly index keeps its mark."""
    key = name_key(name)
    for long, short in _SHORT_FOR.items():
        key = re.sub(long, short, key)
    return " ".join(word for word in key.split() if word not in _PUBLISHERS)


def index_named(name: str, known: Iterable[str]) -> str | None:
    for key in (name_key, index_core):
        if key(name) and len(alike := [each for each in known if key(each) == key(name)]) == 1:
            return alike[0]
    return None


def indexes_in(text: str, known: Iterable[str]) -> set[str]:
    """Those that a title or a header speaks of. A hub's monthly index is not its daily one."""
    words = {*index_core(text).split()}
    cores = {name: {*index_core(name).split()} for name in known}
    return {name for name, core in cores.items() if core and words >= core and "IF" not in words - core}
