"""From a dispute's lines to the rows that the rules take: as claimed, and as a reviewer has them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from operator import attrgetter

from disputes.claims.terms import claim_row
from disputes.deals.by_day import days_read
from disputes.deals.indexes import average_price
from disputes.deals.queries import latest_rulings, terms_of, with_terms
from disputes.deals.terms import DealTerms, OnDay, rows_on
from disputes.models import Claim, DealVersion, Dispute, Line, LineReview, Override, Revision, Ruling
from market.cases import LineInputs
from settlement.rules.case import Case
from settlement.rules.grouping import grouped
from settlement.rules.money import ZERO, Exact, dollars, round_cents, split
from settlement.rules.periods import rule_set
from settlement.rules.rows import FuelRow, RuleSet

QUANTITY_SCALE = 10**6


def claimed_inputs(
    day: date,
    lines: Iterable[Claim | Line],
    versions: Iterable[DealVersion],
    rulings: Mapping[int, Ruling] | None = None,
) -> list[LineInputs]:
    """`rulings` is by the id of the version."""
    rows = (row for version in versions for row in ruled_rows(version, (rulings or {}).get(version.pk)))
    fuel = grouped(rows_on(day, rows), attrgetter("resource"))
    return [
        LineInputs(claim_row(line, line.resource_id, day), fuel.get(line.resource_id, [])) for line in lines
    ]


def ruled_terms(version: DealVersion, ruling: Ruling | None) -> DealTerms:
    """With the adder and the index prices that a ruling corrects."""
    terms = terms_of(version)
    if ruling is None or not terms.index:
        return terms
    prices = dict([*terms.index_prices, *days_read(ruling.index_prices or {})])
    adder = terms.adder if ruling.adder is None else ruling.adder
    terms = replace(terms, adder=adder, index_prices=tuple(map(OnDay._make, prices.items())))
    return replace(terms, price=average_price(terms))


def ruled_rows(version: DealVersion, ruling: Ruling | None) -> list[FuelRow]:
    """What counts of a deal after a ruling. Struck charges and a cut fall on every row pro rata."""
    rows = ruled_terms(version, ruling).fuel_rows()
    if ruling is None or not rows:
        return rows
    if ruling.refused:
        return []
    charged = {_row_key(row): row.variable_charges for row in rows if row.variable_charges > 0}
    struck = split(ruling.struck_cents, charged)
    shared = sum((row.quantity for row in rows), ZERO)
    kept = None if ruling.quantity is None or ruling.quantity >= shared else ruling.quantity / shared
    ruled = []
    for row in rows:
        fixed = min(dollars(struck.get(_row_key(row), 0)), charged.get(_row_key(row), ZERO))
        row = row._replace(
            price=row.price if ruling.price is None else ruling.price,
            variable_charges=row.variable_charges - fixed,
            fixed_charges=row.fixed_charges + fixed,
        )
        ruled.append(row if kept is None else _cut(row, kept))
    return [row for row in ruled if row.quantity > 0]


def _row_key(row: FuelRow) -> str:
    return f"{row.resource} {row.window.start}"


def _cut(row: FuelRow, kept: Exact) -> FuelRow:
    # A case holds decimals, so the quantity is cut down to millionths and the charge rounded to a cent.
    quantity = Exact(int(row.quantity * kept * QUANTITY_SCALE), QUANTITY_SCALE)
    return row._replace(quantity=quantity, variable_charges=dollars(round_cents(row.variable_charges * kept)))


@dataclass(frozen=True)
class Workpapers:
    """A filed revision beside the reviewers' workpapers. Replace a part to try a what-if."""

    day: date
    lines: Sequence[Line]
    versions: Sequence[DealVersion]
    rulings: Mapping[int, Ruling]  # by the id of the version
    overrides: Sequence[Override]
    reviews: Mapping[str, LineReview]  # by Resource

    def claimed(self) -> list[LineInputs]:
        return claimed_inputs(self.day, self.lines, self.versions)

    def approved(self) -> list[LineInputs]:
        """What each line would be paid on, if it were granted."""
        overrides = grouped(self.overrides, attrgetter("resource_id"))
        approved = []
        for claim, fuel, _ in claimed_inputs(self.day, self.lines, self.versions, self.rulings):
            review = self.reviews.get(claim.resource)
            if review and review.om_rate is not None:
                claim = claim._replace(om_rate=review.om_rate)
            approved.append(
                LineInputs(claim, fuel, [each.as_row() for each in overrides.get(claim.resource, ())])
            )
        return approved

    def granted(self, resource: str) -> bool | None:
        """None while the line is undecided."""
        return self.reviews[resource].granted if resource in self.reviews else None

    def feeding(self, resource: str) -> list[DealVersion]:
        return self._by_resource.get(resource, [])

    @cached_property
    def _by_resource(self) -> Mapping[str, list[DealVersion]]:
        feeding: dict[str, list[DealVersion]] = {}
        for version in self.versions:
            for code in {share.resource_id for share in version.share_list}:
                feeding.setdefault(code, []).append(version)
        return feeding

    def rulings_on(self, resource: str) -> list[Ruling]:
        return [self.rulings[version.pk] for version in self.feeding(resource) if version.pk in self.rulings]


def workpapers_of(dispute: Dispute, revision: Revision | None = None) -> Workpapers:
    """Of the revision that is filed, unless another is given."""
    revision_id = revision.pk if revision else dispute.filed_id
    drawn = DealVersion.objects.filter(draws__revision=revision_id)
    return Workpapers(
        day=dispute.day,
        lines=list(Line.objects.filter(revision=revision_id)),
        versions=list(with_terms(drawn).order_by("deal__reference")),
        rulings=latest_rulings(drawn),
        overrides=list(dispute.overrides.all()),
        reviews={review.resource_id: review for review in dispute.line_reviews.all()},
    )


def escaped_rulings(workpapers: Workpapers) -> dict[int, Ruling]:
    """By the id of a version that has no ruling: the adverse one on an earlier version of its deal."""
    unruled = {
        each.deal_id: each
        for each in workpapers.versions
        if each.number > 1 and each.pk not in workpapers.rulings
    }
    if not unruled:
        return {}
    earlier = Ruling.objects.filter(version__deal__in=unruled).select_related("version")
    latest = {
        unruled[ruling.version.deal_id].pk: ruling
        for ruling in earlier.order_by("version__number", "id")
        if ruling.version.number < unruled[ruling.version.deal_id].number
    }
    return {version_id: ruling for version_id, ruling in latest.items() if not ruling.accepts}


def takes_om_rate(registers: Case, resource: str, day: date) -> bool:
    """Under nprr1086 a generator's O&M comes from its verifiable costs, and no rate can be claimed."""
    registered = registers.resource(resource, day)
    return bool(registered and registered.is_storage) or rule_set(registers.periods, day) != RuleSet.NPRR1086
