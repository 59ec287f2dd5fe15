"""Many deals and claims at once: a dry run, and then all or nothing. Uploads and the API both come here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.db import transaction

from accounts.access import require
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.claims.operations.drafting import draft_claims, faults_in_claims
from disputes.claims.queries import claims_on
from disputes.claims.signed_format import sha256
from disputes.claims.slips import slips_in_claim
from disputes.claims.terms import ClaimTerms
from disputes.deals.names import whole_reference
from disputes.deals.operations import Changes, changes_to, lock_as_claimant, plan_deals, store_deals
from disputes.deals.plants import PlantTerms
from disputes.deals.queries import plants_of
from disputes.deals.slips import price_slips, slips_in_deal
from disputes.deals.terms import DealTerms
from disputes.desk.operations import PricesPlan, plan_gas_prices, save_gas_prices, save_plants
from disputes.uploads.batch import Batch
from settlement.rules.faults import BadInput, Fault
from web import wording


@dataclass(frozen=True)
class Plan:
    deals: Changes[DealTerms]
    claims: Changes[ClaimTerms]
    faults: Sequence[Fault]  # with any, nothing can be saved
    warnings: Sequence[Fault]
    live_deals: set[str]  # the references of all the batch's deals but those that it cancels
    sound_deals: Sequence[DealTerms]  # those of them that have no fault, with sales netted
    plants: Sequence[PlantTerms]  # those that are new or changed
    prices: PricesPlan

    @property
    def digest(self) -> str:
        prices = self.prices.added, self.prices.changed, self.prices.deals.changes
        return sha256(repr((self.deals, self.claims, self.plants, prices, self.warnings)))


def plan_batch(qse: Qse, batch: Batch, *, by: User) -> Plan:
    """The dry run. A fault has its file and row if the batch knows them, and else the `place` at fault."""
    require(by, *CLAIMANTS, qse=qse)
    planned = plan_deals(qse, batch.deals)
    stored, deals = planned.stored, planned.changes
    drafted = claims_on(qse, {claim.operating_day for claim in batch.claims})
    claims = changes_to((drafted.get(claim.key), claim) for claim in batch.claims)
    prices, known = plan_gas_prices(qse, batch.gas_prices), plants_of(qse)
    plants = [each for each in batch.plants if each != known.get(each.name)]
    # While purchases wait on a question, a sale could seem at fault for the lack of them.
    early = {terms.place for terms in batch.deals if terms.is_sale and batch.questions}
    found = [each for each in planned.faults if each.file not in early] + [
        *faults_in_claims(qse, claims.to_save)
    ]
    faults = [*batch.questions, *batch.faults, *map(batch.located, found)]
    faults.sort(key=lambda each: (each.file, each.row or 0))
    after = stored | {terms.reference: terms for terms in deals.to_save}
    doubts = [
        *_new_prices(prices),
        *_copies(stored, deals.added),
        *(slip for terms in deals.to_save for slip in slips_in_deal(terms, after)),
        *price_slips(qse, deals),
        *(slip for claim in claims.to_save for slip in slips_in_claim(claim)),
    ]
    live = {terms.reference for terms in batch.deals if not terms.cancelled}
    unsound = {each.file for each in planned.faults}
    sound = [
        each for each in (*deals.to_save, *deals.same) if each.reference in live and each.place not in unsound
    ]
    warnings = [*batch.warnings, *map(batch.located, doubts)]
    return Plan(deals, claims, faults, warnings, live, sound, plants, prices)


@transaction.atomic
def save_batch(qse: Qse, batch: Batch, *, by: User) -> Plan:
    """Gives what was done, or raises `BadInput` with every fault. Sending it again changes nothing.

    A generator that has fuel and no claim gets its line from `draft_all`.
    """
    lock_as_claimant(qse, by)
    return store_batch(qse, batch, plan_batch(qse, batch, by=by), by=by)


def store_batch(qse: Qse, batch: Batch, plan: Plan, *, by: User) -> Plan:
    """A step of an operation that holds the QSE's lock, with a plan that is still true."""
    if plan.faults:
        raise BadInput(plan.faults, plan.warnings)
    store_deals(qse, plan.deals, by=by)
    save_plants(qse, plan.plants, by=by)
    save_gas_prices(qse, batch.gas_prices, by=by)
    draft_claims(qse, plan.claims.to_save, by=by)
    return plan


def _new_prices(prices: PricesPlan) -> Iterator[Fault]:
    for old, row in prices.changed:
        change = f"from ${wording.price(old)} to ${wording.price(row.price)}"
        yield Fault(f"{row.index} on Gas Day {row.gas_day} changes {change}, in each deal that rests on it")


def _copies(stored: Mapping[str, DealTerms], added: Sequence[DealTerms]) -> Iterator[Fault]:
    """The same deal sent again under another reference."""
    first = {terms.essence: terms.reference for terms in stored.values() if not terms.cancelled}
    for terms in added:
        other = first.setdefault(terms.essence, terms.reference)
        if whole_reference(other) != whole_reference(terms.reference):
            yield Fault(f"it has the same terms as deal {other}, and both count", terms.place, column="deal")
