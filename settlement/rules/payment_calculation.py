"""The calculation of one interval's operating-loss payment, and the words that explain them."""

from dataclasses import dataclass
from enum import StrEnum

from settlement.rules.decisions import Decided
from settlement.rules.intervals import Interval
from settlement.rules.money import ZERO, Cents, Exact
from settlement.rules.results import Step
from settlement.rules.rows import GenerationRow, RuleSet


class Zero(StrEnum):
    NOT_ELIGIBLE = (
        "Not eligible: the price was below the cap, and the Resource was not both offered at the cap "
        "and dispatched"
    )
    OFFER_UNKNOWN = (
        "Not eligible: the price was below the cap, and the meter data has no offer_at_cap column "
        "to say whether the Resource was offered at the cap"
    )
    EXCLUDED = "A reviewer excluded this interval"
    PAID_UNDER_RUC = "Already paid under a RUC fuel dispute"
    NO_OUTPUT = "The Resource generated nothing"
    NO_FUEL = "No fuel counts in this interval"
    NOTHING_ABOVE_LSL = "A RUC interval with no output or no fuel above LSL"
    COST_COVERED = "The marginal cost was no higher than the cap or the price"
    CANCELED = "The reviewer's adjustment cancels the loss"
    UNDER_HALF_A_CENT = "The loss is less than half a cent"


# Where not even an adjustment is paid.
BARRED = frozenset({Zero.NOT_ELIGIBLE, Zero.OFFER_UNKNOWN, Zero.EXCLUDED, Zero.PAID_UNDER_RUC})


class HeatRateSource(StrEnum):
    DECISION = "a reviewer's decision"
    CLAIM = "the heat rate submitted with the claim"
    CURVE = "the approved heat-rate curve"
    PAHR = "the proxy heat rate (PAHR)"


@dataclass(slots=True)
class Payment:
    """Filled in as the formula goes. A step that was not reached stays None."""

    interval: Interval
    qse: str
    resource: str
    rules: RuleSet
    metered: GenerationRow
    rtspp: Exact
    lcap: Exact
    decided: Decided
    eligible: bool = False
    counted_rtmg: Exact = ZERO
    amf: Exact | None = None
    wafp: Exact | None = None
    afc: Exact | None = None
    x: Exact | None = None
    ahr: Exact | None = None
    ahr_source: HeatRateSource | None = None
    fuel_at_lsl: Exact | None = None
    counted_amf: Exact | None = None
    vom: Exact | None = None
    amc: Exact | None = None
    mep: Exact | None = None
    energy: Exact | None = None
    opl: Exact = ZERO
    adjopl: Exact = ZERO
    cents: Cents = 0
    zero: Zero | None = None  # why OPL is zero; an adjustment may still be paid

    def unpaid(self, why: Zero) -> "Payment":
        self.zero = why
        return self

    @property
    def why_zero(self) -> str:
        if self.cents:
            return ""
        return self.zero or (Zero.CANCELED if self.adjopl else Zero.UNDER_HALF_A_CENT)

    @property
    def offered_at_cap(self) -> bool:
        return bool(self.metered.offer_at_cap)

    @property
    def decided_inputs(self) -> str:
        return " ".join(sorted(self.decided)) if self.decided else ""


# A field is a path, as `operator.attrgetter` takes it.
STEPS = (
    Step("rules", "rules", "Rule set"),
    Step("rtspp", "RTSPP", "Real-time price", "$/MWh"),
    Step("lcap", "LCAP", "Offer cap", "$/MWh"),
    Step("metered.rtmg", "RTMG", "Metered generation", "MWh"),
    Step("metered.lsl", "LSL", "Low Sustained Limit", "MW"),
    Step("metered.hsl", "HSL", "High Sustained Limit", "MW"),
    Step("metered.base_point", "base_point", "Average Base Point", "MW"),
    Step("offered_at_cap", "offer_at_cap", "Offered at the cap"),
    Step("metered.dispatch_instruction", "dispatch_instruction", "Had a Dispatch Instruction"),
    Step("metered.ruc_fuel_granted", "ruc_fuel_granted", "Paid under a RUC fuel dispute"),
    Step("metered.configuration", "configuration", "Configuration that ran"),
    Step("eligible", "eligible", "Eligible"),
    Step("decided_inputs", "decisions", "Inputs that a reviewer decided"),
    Step("amf", "AMF", "Fuel in this interval", "MMBtu"),
    Step("wafp", "WAFP", "Average fuel price", "$/MMBtu"),
    Step("afc", "AFC", "Charging cost", "$/MWh"),
    Step("x", "x", "Output level", "MW"),
    Step("ahr", "AHR", "Heat rate", "MMBtu/MWh"),
    Step("ahr_source", "AHR_source", "Heat rate taken from"),
    Step("fuel_at_lsl", "F", "Hourly fuel at LSL, in a RUC interval", "MMBtu/h"),
    Step("counted_rtmg", "RTMG_counted", "Generation that counts", "MWh"),
    Step("counted_amf", "AMF_counted", "Fuel that counts", "MMBtu"),
    Step("vom", "VOM", "Variable O&M", "$/MWh"),
    Step("amc", "AMC", "Marginal cost", "$/MWh"),
    Step("mep", "MEP", "Energy that the fuel covers", "MWh"),
    Step("energy", "energy_paid", "Energy paid for", "MWh"),
    Step("opl", "OPL", "Operating loss", "$"),
    Step("adjopl", "ADJOPL", "Reviewer's adjustment", "$"),
)


def shared_steps(*names: str) -> list[Step]:
    """For another program whose calculations hold these under the same fields."""
    by_name = {step.name: step for step in STEPS}
    return [by_name[name] for name in names]
