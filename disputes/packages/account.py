"""The units, deals and calculation of a claim, as a package and a dispute's record both print them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from accounts.models import Qse
from disputes.claims.estimates import total
from disputes.claims.signed_format import sha256
from disputes.models import DealVersion
from disputes.packages.days import ClaimedDay, ClaimedLine
from settlement.rules.claims import cost_row
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Window, day_of
from settlement.rules.money import ZERO, Cents, Exact, decimal_text
from settlement.rules.parameters import parameter
from settlement.rules.payment_calculation import Payment
from settlement.rules.periods import rule_set
from settlement.rules.rows import CostRow, ResourceRow, RuleSet
from web import wording


class UnitCosts(NamedTuple):
    """What the rules take of a Resource on a day, in one configuration."""

    resource: ResourceRow
    configuration: str
    rules: RuleSet
    cost: CostRow | None
    stom: Exact
    om_rate: Exact | None
    heat_rate: Exact | None

    @property
    def category(self) -> str:
        return self.resource.category.replace("_", " ").replace("dc ", "DC-")

    @property
    def curve(self) -> str:
        """The heat rate at x MW, as `(120 + 9.5x + 0.002x²) ÷ x`."""
        cost = self.cost or CostRow("")
        parts = zip((cost.io_a, cost.io_b, cost.io_c, cost.io_d), ("", "x", "x²", "x³"), strict=True)
        terms = " + ".join(f"{decimal_text(factor)}{power}" for factor, power in parts if factor)
        return f"({terms.replace('+ -', '− ')}) ÷ x"


@dataclass(frozen=True)
class Stretch:
    """Paid intervals at one fuel price. Its rates are weighted by energy, so the row multiplies out."""

    payments: Sequence[Payment]
    deals: Sequence[str]

    @property
    def time(self) -> str:
        return wording.interval(self.payments[0].interval, self.payments[-1].interval)

    @cached_property
    def energy(self) -> Exact:
        return sum((paid.energy or ZERO for paid in self.payments), ZERO)

    @property
    def rates(self) -> dict[str, Exact | None]:
        own = {name: self._average(attrgetter(name)) for name in ("wafp", "ahr", "afc", "vom", "amc")}
        return own | {"revenue": self._average(lambda paid: max(paid.lcap, paid.rtspp))}

    @property
    def cents(self) -> Cents:
        return -sum(paid.cents for paid in self.payments)

    def _average(self, rate: Callable[[Payment], Exact | None]) -> Exact | None:
        if rate(self.payments[0]) is None:
            return None
        return (
            sum(((rate(paid) or ZERO) * (paid.energy or ZERO) for paid in self.payments), ZERO) / self.energy
        )


class ShownLine(NamedTuple):
    line: ClaimedLine
    stretches: Sequence[Stretch]
    unpaid: Sequence[tuple[str, int]]  # each reason, with its count of intervals


@dataclass(frozen=True)
class ClaimAccount:
    qse: Qse
    days: Sequence[ClaimedDay]

    @property
    def is_signed(self) -> bool:
        return all(each.revision for each in self.days)

    @cached_property
    def digest(self) -> str:
        """Stands for its contents. Market data is not signed, but moves a draft's figures."""
        if self.is_signed:
            return sha256(repr([each.revision.pk for each in self.days if each.revision]))
        amounts = [(line.cents, list(line.estimate.block_ids)) for line in self.lines]
        return sha256(repr([[each.digest for each in self.days], amounts]))

    @property
    def dates(self) -> list[date]:
        return [each.day for each in self.days]

    @cached_property
    def lines(self) -> list[ClaimedLine]:
        return [line for each in self.days for line in each.lines]

    @property
    def cents(self) -> Cents | None:
        return total([each.cents for each in self.days])

    @property
    def uses_private_data(self) -> bool:
        return any(line.uses_private_data and not line.gap for line in self.lines)

    @property
    def units(self) -> list[tuple[UnitCosts, list[date]]]:
        """Each with the days on which it holds."""
        days: dict[UnitCosts, list[date]] = {}
        for line in (line for line in self.lines if line.estimate.is_of(self.qse)):
            for costs in unit_costs(line):
                days.setdefault(costs, []).append(line.terms.operating_day)
        return sorted(days.items(), key=lambda each: (each[0].resource.resource, each[0].configuration))

    @cached_property
    def deals(self) -> list[tuple[DealVersion, list[date]]]:
        """Each with the days that draw on it. Two days may rest on two versions of a deal."""
        days: dict[DealVersion, list[date]] = {}
        for each in self.days:
            for version in each.versions:
                days.setdefault(version, []).append(each.day)
        return sorted(days.items(), key=lambda each: (each[0].deal.reference, each[0].number))

    @property
    def revised(self) -> set[int]:
        """The ids of the deals that are here in more than one version."""
        return {pk for pk, some in grouped(self.deals, lambda each: each[0].deal_id).items() if len(some) > 1}

    @property
    def without_evidence(self) -> list[str]:
        """The references of the deals that have no file."""
        given = {link.deal_id for each in self.days for link in each.files}
        return [version.deal.reference for version, _ in self.deals if version.deal_id not in given]

    @property
    def calculation(self) -> list[tuple[ClaimedDay, list[ShownLine]]]:
        return [(each, [_shown(line) for line in each.lines]) for each in self.days]

    @property
    def example(self) -> tuple[date, Payment] | None:
        """The interval that is paid the most, and its day."""
        paid = (paid for each in self.days for line in each.calculated for paid in line.estimate.payments)
        most = min((each for each in paid if each.cents), key=attrgetter("cents"), default=None)
        return (day_of(most.interval), most) if most else None


def unit_costs(line: ClaimedLine) -> list[UnitCosts]:
    """One for each configuration that its meter data names."""
    case, claim = line.estimate.case, line.estimate.inputs.claim
    day = claim.operating_day
    resource, rules = case.resource(claim.resource, day), rule_set(case.periods, day)
    if resource is None or rules is None:
        return []
    ran = {paid.metered.configuration for paid in line.estimate.payments if not line.gap} or {""}
    stom = parameter(case.parameters, f"STOM.{resource.category}", day)
    return [
        UnitCosts(
            resource, name, rules, cost_row(case, resource, name, day), stom, claim.om_rate, claim.heat_rate
        )
        for name in sorted(ran)
    ]


def _shown(line: ClaimedLine) -> ShownLine:
    payments, stretches = () if line.gap else line.estimate.payments, []
    for _, run in groupby((paid for paid in payments if paid.cents), attrgetter("wafp")):
        paid = list(run)
        window = Window(paid[0].interval, paid[-1].interval + 1)
        fuel = () if paid[0].wafp is None else line.estimate.inputs.fuel
        stretches.append(Stretch(paid, sorted({row.deal for row in fuel if row.window.overlap(window)})))
    unpaid = Counter(paid.why_zero for paid in payments if not paid.cents)
    return ShownLine(line, stretches, unpaid.most_common())
