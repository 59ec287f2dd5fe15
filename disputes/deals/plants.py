"""Gas is bought for a plant, whose units share it by fixed percentages or by metered burn."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from disputes.deals.names import name_key
from disputes.deals.quantities import apportioned, gas_days_in
from disputes.deals.terms import DealTerms, ShareTerms
from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Fault, Missing
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Window, day_of, interval_text
from settlement.rules.money import ONE, ZERO, Exact, decimal_text
from settlement.rules.rows import GenerationRow, Spread
from settlement.tables.catalog.desk import PlantRow

ROUNDING_PCT = Exact(1, 10)  # three units at 33.3% share in thirds


@dataclass(frozen=True)
class PlantTerms:
    name: str
    units: Mapping[str, Exact | None]  # each Resource's percent; all None if they share by metered burn

    @property
    def percentages(self) -> dict[str, Exact]:
        """Empty if the units share by metered burn."""
        return {code: percent for code, percent in sorted(self.units.items()) if percent is not None}

    @property
    def place(self) -> str:
        """The `file` of a fault in it."""
        return f"plant {self.name}"

    @property
    def sharing(self) -> str:
        """Such as `CT1 60%, CT2 40%`."""
        fixed = ", ".join(f"{code} {decimal_text(percent)}%" for code, percent in self.percentages.items())
        return fixed or f"{', '.join(sorted(self.units))}, by metered burn"

    @property
    def rows(self) -> list[PlantRow]:
        return [PlantRow(self.name, code, percent) for code, percent in sorted(self.units.items())]

    def faults(self) -> Iterator[Fault]:
        place, total = self.place, sum(self.percentages.values(), ZERO)
        if not self.units:
            yield Fault("a plant feeds at least one Resource", place, column="resource")
        elif self.percentages and len(self.percentages) < len(self.units):
            message = "give a percent for every Resource, or for none to share by metered burn"
            yield Fault(message, place, column="share_pct")
        elif self.percentages and (abs(total - 100) > ROUNDING_PCT or min(self.percentages.values()) <= 0):
            message = f"the percents must be above zero and add up to 100, not {decimal_text(total, 6)}"
            yield Fault(message, place, column="share_pct")


class Plants:
    """A QSE's plants, from the rows of a `plants` table. Raises `BadInput` if one of them is unsound."""

    def __init__(self, rows: Iterable[PlantRow] = ()) -> None:
        self._plants, faults = {}, []
        for key, own in grouped(rows, lambda row: name_key(row.plant)).items():
            plant = self._plants[key] = PlantTerms(own[0].plant, {row.resource: row.share_pct for row in own})
            if any(plant.units[row.resource] != row.share_pct for row in own):
                faults.append(Fault("a Resource has two percents", plant.place, column="share_pct"))
            faults += plant.faults()
        if faults:
            raise BadInput(faults)

    def __iter__(self) -> Iterator[PlantTerms]:
        return iter(self._plants.values())

    def get(self, name: str) -> PlantTerms | None:
        return self._plants.get(name_key(name))


class Burn:
    """The MMBtu that units burned, from a case's `generation` and `costs`. Each stretch is summed once."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._known: dict[tuple[str, Window], Exact] = {}

    def of(self, resource: str, window: Window) -> Exact:
        """Raises `Missing` for a gap in its meter data, or if it ran and has no heat rate."""
        return sum((self._within_day(resource, part) for part in gas_days_in(window).values()), ZERO)

    def _within_day(self, resource: str, window: Window) -> Exact:
        if (resource, window) not in self._known:
            case = self._case_for(resource, window)
            rows = (case.metered(resource, interval) for interval in window.intervals)
            burned = (row.rtmg * _heat_rate(case, row) for row in rows if row.rtmg > 0)
            self._known[resource, window] = sum(burned, ZERO)
        return self._known[resource, window]

    def _case_for(self, resource: str, window: Window) -> Case:
        return self._case


def _heat_rate(case: Case, row: GenerationRow) -> Exact:
    day = day_of(row.interval)
    cost = case.cost(row.resource, row.configuration, day) or case.cost(row.resource, "", day)
    if cost and cost.has_curve and row.hsl > 0 and cost.hourly_fuel(row.hsl) > 0:
        return cost.hourly_fuel(row.hsl) / row.hsl
    if cost and cost.pahr and cost.pahr > 0:
        return cost.pahr
    what = f"no heat rate (a cost curve or a PAHR) for {row.resource}"
    raise Missing("costs", what, interval_text(row.interval))


class UnknownBurn(BadInput):
    def __init__(self, terms: DealTerms, plant: PlantTerms, why: str) -> None:
        self.plant, self.why = plant, why
        message = (
            f"the units of {plant.name} share by metered burn, but {why}; "
            "load what is missing, or give the plant fixed percentages"
        )
        super().__init__([Fault(message, terms.place, column="plant")])


def at_plant(
    terms: DealTerms,
    plant: PlantTerms,
    burn: Burn,
    saved: DealTerms | None = None,
    spread_of: Callable[[str], Spread] = lambda resource: Spread.EVEN,
) -> DealTerms:
    """The deal shared among the plant's units. A sale is not shared: it is sold from them.

    `saved` is the deal as it is stored. While its plant and window are the same, its units keep their
    proportions, whatever has since become of the meters or the plant.
    """
    terms = replace(terms, plant=plant.name, shares=(), sold_from=())
    if saved and (
        saved.cancelled or (name_key(saved.plant), saved.window) != (name_key(plant.name), terms.window)
    ):
        saved = None
    if terms.is_sale:
        units = (saved and saved.sold_from) or tuple(plant.units)
        return terms if terms.sells_back else replace(terms, sold_from=units)
    if saved and saved.shares and saved.divided == terms.divided:
        return replace(terms, shares=tuple(replace(s, spread=spread_of(s.resource)) for s in saved.shares))
    weights = (saved and _proportions(saved)) or plant.percentages or _burned(terms, plant, burn)
    quantity, variable, fixed = (apportioned(figure, weights) for figure in terms.divided)
    codes = (code for code in weights if code and quantity[code])
    shares = (
        ShareTerms(code, quantity[code], variable[code], fixed[code], spread_of(code)) for code in codes
    )
    return replace(terms, shares=tuple(shares))


def _proportions(saved: DealTerms) -> dict[str, Exact]:
    """What no Resource took is under a blank."""
    shares = {share.resource: share.quantity for share in saved.shares}
    return {**shares, "": saved.quantity - saved.shared} if shares else {}


def _burned(terms: DealTerms, plant: PlantTerms, burn: Burn) -> dict[str, Exact]:
    if len(plant.units) == 1:
        return dict.fromkeys(plant.units, ONE)
    try:
        burned = {code: burn.of(code, terms.window) for code in sorted(plant.units)}
    except Missing as missing:
        fault = missing.fault
        why = (
            f"the meter data has {fault.message}"
            if fault.file == "generation"
            else f"there is {fault.message}"
        )
        raise UnknownBurn(terms, plant, why) from None
    if not any(burned.values()):
        raise UnknownBurn(terms, plant, f"none of them generated from {terms.window}")
    return burned
