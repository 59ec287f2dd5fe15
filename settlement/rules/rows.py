"""One row type for each table of a case. A blank text is "", and any other blank is None."""

from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from settlement.rules.intervals import Hour, Interval, Window
from settlement.rules.money import ZERO, Exact


class Category(StrEnum):
    SIMPLE_CYCLE = "simple_cycle"
    RECIPROCATING = "reciprocating"
    COMBINED_CYCLE = "combined_cycle"
    GAS_STEAM = "gas_steam"
    COAL = "coal"
    NUCLEAR = "nuclear"
    HYDRO = "hydro"
    WIND = "wind"
    SOLAR = "solar"
    OTHER_RENEWABLE = "other_renewable"
    STORAGE = "storage"
    DC_COUPLED = "dc_coupled"


_STORAGE = frozenset({Category.STORAGE, Category.DC_COUPLED})
_INTERMITTENT = frozenset({Category.WIND, Category.SOLAR})


class PeriodKind(StrEnum):
    LCAP = "LCAP"
    ECAP = "ECAP"


class RuleSet(StrEnum):
    NPRR1086 = "nprr1086"
    NPRR1216 = "nprr1216"


class Determinant(StrEnum):
    RUCCPADJ = "RUCCPADJ"
    RUCCSADJ = "RUCCSADJ"
    DAEP = "DAEP"
    DAES = "DAES"
    RTQQEPADJ = "RTQQEPADJ"
    RTQQESADJ = "RTQQESADJ"
    DCIMPADJ = "DCIMPADJ"


class ProgramCode(StrEnum):
    OPL = "OPL"
    EFC = "EFC"


class Unit(StrEnum):
    MMBTU = "MMBtu"
    DTH = "Dth"
    THERM = "therm"
    MCF = "Mcf"
    GAL = "gal"
    BBL = "bbl"


class Spread(StrEnum):
    EVEN = "even"
    OUTPUT = "output"


class Input(StrEnum):
    WAFP = "WAFP"
    AMF = "AMF"
    AHR = "AHR"
    AFC = "AFC"
    ADJOPL = "ADJOPL"
    EXCLUDE = "EXCLUDE"


class QseRow(NamedTuple):
    qse: str
    name: str = ""
    duns: str = ""


class ResourceRow(NamedTuple):
    resource: str
    qse: str
    settlement_point: str
    category: Category
    fuel: str = ""
    online_since: date | None = None
    effective_from: date | None = None

    @property
    def is_storage(self) -> bool:
        """An Energy Storage Resource (ESR)."""
        return self.category in _STORAGE

    @property
    def is_intermittent(self) -> bool:
        """An Intermittent Renewable Resource (IRR)."""
        return self.category in _INTERMITTENT


CURVE = ("io_a", "io_b", "io_c", "io_d")  # the fields of a `CostRow` that are its input-output curve


class CostRow(NamedTuple):
    resource: str
    configuration: str = ""
    rom: Exact | None = None
    io_a: Exact = ZERO
    io_b: Exact = ZERO
    io_c: Exact = ZERO
    io_d: Exact = ZERO
    pahr: Exact | None = None
    effective_from: date | None = None

    @property
    def has_curve(self) -> bool:
        return any((self.io_a, self.io_b, self.io_c, self.io_d))

    def hourly_fuel(self, mw: Exact) -> Exact:
        """The input-output curve: MMBtu an hour at this output."""
        return self.io_a + mw * (self.io_b + mw * (self.io_c + mw * self.io_d))


class PeriodRow(NamedTuple):
    kind: PeriodKind
    window: Window
    rules: RuleSet | None = None


class ParameterRow(NamedTuple):
    name: str
    value: Exact
    effective_from: date | None = None


class PriceRow(NamedTuple):
    interval: Interval
    settlement_point: str
    price: Exact


class GenerationRow(NamedTuple):
    resource: str
    interval: Interval
    rtmg: Exact
    lsl: Exact
    hsl: Exact
    base_point: Exact
    offer_at_cap: bool | None = False  # None if its file had no such column, which counts as N
    dispatch_instruction: bool = False
    ruc_fuel_granted: bool = False
    configuration: str = ""
    on_mitigated_cap: bool = False
    ebpwapr: Exact = ZERO


class LoadRow(NamedTuple):
    qse: str
    settlement_point: str
    interval: Interval
    rtaml: Exact


class CopRow(NamedTuple):
    resource: str
    configuration: str
    hour: Hour
    status: str
    hsl: Exact
    hasl: Exact
    counts: bool | None = None


class PositionRow(NamedTuple):
    qse: str
    determinant: Determinant
    settlement_point: str
    hour: Hour
    quarter: int | None  # 1 to 4; None is all four
    mw: Exact


class ClaimRow(NamedTuple):
    resource: str
    operating_day: date
    program: ProgramCode = ProgramCode.OPL
    afc: Exact | None = None
    om_rate: Exact | None = None
    heat_rate: Exact | None = None


class FuelRow(NamedTuple):
    deal: str
    resource: str
    window: Window
    quantity: Exact
    price: Exact
    unit: Unit = Unit.MMBTU
    heat_content: Exact | None = None
    variable_charges: Exact = ZERO
    fixed_charges: Exact = ZERO
    retention_pct: Exact = ZERO
    spread: Spread = Spread.EVEN
    only_on: date | None = None


class DecisionRow(NamedTuple):
    resource: str
    window: Window
    input: Input
    value: Exact | None = None
    reason: str = ""


class FuelIndexRow(NamedTuple):
    operating_day: date
    fip: Exact | None = None
    fop: Exact | None = None
    stand_in: bool | None = None  # its FIP is a market price that a person chose in place of ERCOT's


class OfferRow(NamedTuple):
    resource: str
    hour: Hour
    mw: Exact
    price: Exact


class AlertRow(NamedTuple):
    """Unlike a `Window`, an alert can begin and end on any minute. Both times are in UTC."""

    start: datetime
    end: datetime


class ReserveRow(NamedTuple):
    zone: str
    hour: Hour
    procured_mw: Exact
    mcpc: Exact
    cost: Exact
    local_cost: Exact = ZERO
    congested: bool = False


class ScheduleRow(NamedTuple):
    qse: str
    zone: str
    hour: Hour
    aml_mw: Exact
    scheduled_mw: Exact
    mismatch_mw: Exact = ZERO


class ConstraintRow(NamedTuple):
    csc: str
    hour: Hour
    tcr_mw: Exact
    shadow_price: Exact
    impact_charges: Exact = ZERO
