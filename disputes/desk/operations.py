"""Saves plants and index prices, with the deals that a change to them changes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from django.db import transaction

from accounts import audit
from accounts.errors import Refused
from accounts.models import Qse, User
from disputes.deals.by_day import days_read
from disputes.deals.indexes import GasPrices, priced
from disputes.deals.names import name_key
from disputes.deals.operations import DealsPlan, lock_as_claimant, plan_deals, store_deals
from disputes.deals.plants import PlantTerms, at_plant
from disputes.deals.queries import (
    current_versions,
    deal_book,
    gas_prices_of,
    plants_of,
    terms_of,
    usual_spreads,
)
from disputes.deals.stored_burn import StoredBurn
from disputes.deals.terms import DealTerms
from disputes.models import GasPrice, PlantUnit
from settlement.rules.faults import BadInput, Fault
from settlement.rules.money import Exact
from settlement.tables import from_cells, to_cells
from settlement.tables.catalog.desk import GAS_PRICES, PLANTS, GasPriceRow
from web import wording


@transaction.atomic
def save_plants(
    qse: Qse, plants: Sequence[PlantTerms], *, share_again: bool = False, by: User
) -> list[DealTerms]:
    """Each replaces the plant of its name. Saved deals keep their shares, unless `share_again`.

    Gives the deals that have a new version.
    """
    lock_as_claimant(qse, by)
    own, stored = set(qse.registrations.values_list("resource", flat=True)), plants_of(qse)
    for plant in plants:
        faults = [*plant.faults()]
        for code in sorted(plant.units.keys() - own):
            faults.append(Fault(f"{code} is not one of your Resources", plant.place, column="resource"))
        if not name_key(plant.name):
            faults.append(Fault("a name with a letter or a digit is expected", plant.place, column="plant"))
        if faults:
            raise BadInput(faults)
    for plant in {name_key(each.name): each for each in plants}.values():
        rows = [from_cells(PLANTS, to_cells(PLANTS, row)) for row in plant.rows]
        old = stored.get(plant.name)
        if old and old.units == plant.units:
            continue
        # It keeps its first spelling, which its deals have.
        name = old.name if old else rows[0].plant
        qse.plant_units.filter(plant=name).delete()
        PlantUnit.objects.bulk_create(
            PlantUnit(qse=qse, plant=name, resource_id=row.resource, share_pct=row.share_pct) for row in rows
        )
        audit.record(by, "described a plant of", qse, qse=qse, private=True, plant=name, units=plant.sharing)
    if not share_again:
        return []
    return _stored(qse, plan_sharing_again(qse, plants), by).changes.to_save


@transaction.atomic
def remove_plant(qse: Qse, name: str, *, by: User) -> None:
    """Saved deals keep their shares."""
    lock_as_claimant(qse, by)
    if plant := plants_of(qse).get(name):
        qse.plant_units.filter(plant=plant.name).delete()
        audit.record(by, "removed a plant of", qse, qse=qse, private=True, plant=plant.name)


def deals_at(qse: Qse, plant: str) -> list[DealTerms]:
    return _deals_with(qse, "plant", [plant])


def plan_sharing_again(qse: Qse, plants: Sequence[PlantTerms]) -> DealsPlan:
    """The saved deals of these plants, shared as they now say and by today's meter data."""
    by_key, burn = {name_key(plant.name): plant for plant in plants}, StoredBurn(qse)
    saved = _deals_with(qse, "plant", by_key)
    spreads, shared = usual_spreads(qse, deal_book(qse)), []
    for terms in saved:
        plant = replace(by_key[name_key(terms.plant)], name=terms.plant)
        shared.append(at_plant(terms, plant, burn, spread_of=spreads.for_deal(terms)))
    return plan_deals(qse, shared)


@dataclass(frozen=True)
class PricesPlan:
    added: Sequence[GasPriceRow]
    changed: Sequence[tuple[Exact, GasPriceRow]]  # with the price that each replaces
    deals: DealsPlan


def plan_gas_prices(qse: Qse, rows: Iterable[GasPriceRow]) -> PricesPlan:
    """What saving them would do. An index keeps the spelling that it was first loaded under."""
    stored, given = gas_prices_of(qse), GasPrices(rows)
    added, changed = [], []
    for name in given.names:
        if not name_key(name):
            raise BadInput([Fault("a name with a letter or a digit is expected", column="index", value=name)])
        known, spelling = stored.of(name), stored.spelling(name) or name
        for day, price in sorted(given.of(name).items()):
            if day not in known:
                added.append(GasPriceRow(spelling, day, price))
            elif known[day] != price:
                changed.append((known[day], GasPriceRow(spelling, day, price)))
    repriced = [_repriced(terms, given) for terms in _at_other_prices(qse, given)]
    return PricesPlan(added, changed, plan_deals(qse, repriced))


@transaction.atomic
def save_gas_prices(qse: Qse, rows: Iterable[GasPriceRow], *, by: User) -> PricesPlan:
    """Each deal that rests on a changed price gets a new version, which redrafts its disputes."""
    lock_as_claimant(qse, by)
    plan = plan_gas_prices(qse, [from_cells(GAS_PRICES, to_cells(GAS_PRICES, row)) for row in rows])
    _stored(qse, plan.deals, by)
    if new := [*plan.added, *(row for _, row in plan.changed)]:
        GasPrice.objects.bulk_create(
            [GasPrice(qse=qse, **row._asdict()) for row in new],
            update_conflicts=True,
            update_fields=["price"],
            unique_fields=["qse", "index", "gas_day"],
        )
        changes = (
            f"{r.index} {r.gas_day}: {wording.price(old)} to {wording.price(r.price)}"
            for old, r in plan.changed
        )
        details = {"indexes": wording.some_of(row.index for row in new), "changed": "; ".join(changes)}
        audit.record(
            by, "loaded index prices of", qse, qse=qse, private=True, added=len(plan.added), **details
        )
    return plan


@transaction.atomic
def remove_index(qse: Qse, name: str, *, by: User) -> None:
    """For one that was loaded by mistake."""
    lock_as_claimant(qse, by)
    if resting := _deals_with(qse, "index", [name]):
        deals = wording.some_of(terms.reference for terms in resting)
        raise Refused(f"These deals are priced at {name}: {deals}. Change or cancel them first.")
    if spelling := gas_prices_of(qse).spelling(name):
        qse.gas_prices.filter(index=spelling).delete()
        audit.record(by, "removed index prices of", qse, qse=qse, private=True, index=spelling)


def _deals_with(qse: Qse, field: str, names: Iterable[str]) -> list[DealTerms]:
    keys, current = set(map(name_key, names)), current_versions(qse)
    spellings = [
        each for each in current.values_list(field, flat=True).distinct() if each and name_key(each) in keys
    ]
    return list(map(terms_of, current.filter(**{f"{field}__in": spellings}).order_by("deal__reference")))


def _at_other_prices(qse: Qse, given: GasPrices) -> list[DealTerms]:
    """Found from their prices alone, since a large book takes long to load."""
    resting = current_versions(qse).exclude(index="")
    rows = resting.values_list("pk", "index", "index_prices") if given.names else ()
    moved = [
        pk
        for pk, index, own in rows
        if any(given.of(index).get(day, was) != was for day, was in days_read(own))
    ]
    return list(map(terms_of, resting.filter(pk__in=moved).order_by("deal__reference")))


def _repriced(terms: DealTerms, given: GasPrices) -> DealTerms:
    prices = {**dict(terms.index_prices), **given.of(terms.index)}
    return priced(terms, GasPrices(GasPriceRow(terms.index, day, prices[day]) for day in terms.flow))


def _stored(qse: Qse, plan: DealsPlan, by: User) -> DealsPlan:
    if plan.faults:
        raise BadInput(plan.faults)
    store_deals(qse, plan.changes, by=by)
    return plan
