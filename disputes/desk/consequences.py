"""What saving would change, in sentences that a person reads before going ahead."""

from collections.abc import Iterable, Iterator

from accounts.models import Qse
from disputes.deals.differences import deal_changes
from disputes.deals.operations import DealsPlan
from disputes.deals.plants import PlantTerms
from disputes.deals.queries import filed_on_any, plants_of
from disputes.desk.operations import PricesPlan
from web import wording
from web.phrases import phrase


def of_prices(qse: Qse, plan: PricesPlan) -> Iterator[str]:
    for old, row in plan.changed:
        change = f"from ${wording.price(old)} to ${wording.price(row.price)}"
        yield f"{row.index} on Gas Day {wording.day(row.gas_day)} changes {change}."
    yield from of_deals(qse, plan.deals)


def of_plants(qse: Qse, plants: Iterable[PlantTerms]) -> Iterator[str]:
    stored = plants_of(qse)
    for plant in plants:
        if (old := stored.get(plant.name)) and old.units != plant.units:
            yield f"{old.name} changes from {old.sharing} to {plant.sharing}. Saved deals keep their shares."


def of_deals(qse: Qse, plan: DealsPlan) -> Iterator[str]:
    for old, new in plan.changes.changed:
        yield f"Deal {new.reference} gets a new version: {deal_changes(old, new)}."
    if filed := filed_on_any(qse, {terms.reference for terms in plan.changes.to_save}):
        names = wording.listed([each.reference for each in filed])
        yield f"That redrafts {names}. {phrase('once_signed')}"
