"""Enters and changes deals. The ledger is checked as a whole, so a run never finds a fault in it first."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from django.db import transaction

from accounts import audit, clock
from accounts.access import require
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.deal_terms import STORED_AS_IS, DealTerms, Kind, faults_in, terms_of
from disputes.models import Deal, DealVersion, Share
from disputes.operations.steps import lock_papers
from disputes.queries.deals import with_terms
from settlement.rules.case import grouped
from settlement.rules.faults import BadInput, Fault
from settlement.rules.fuel import spread_conflicts
from settlement.rules.money import ZERO, decimal_text


@dataclass(frozen=True)
class LedgerPlan:
    """What saving some deals would do. A fault's `file` is "deal " and the reference."""

    added: Sequence[DealTerms]
    changed: Sequence[tuple[DealTerms, DealTerms]]  # before and after
    same: Sequence[DealTerms]
    faults: Sequence[Fault]


def plan_deals(qse: Qse, given: Sequence[DealTerms], *, by: User) -> LedgerPlan:
    """The dry run of `save_deals`."""
    require(by, *CLAIMANTS, qse=qse)
    stored = with_terms(DealVersion.objects.filter(current_of__qse=qse))
    before = {version.deal.reference: terms_of(version) for version in stored}
    after = before | {terms.reference: terms for terms in given}
    own = set(qse.registrations.values_list("resource", flat=True))
    return LedgerPlan(
        added=[terms for terms in given if terms.reference not in before],
        changed=[(old, new) for new in given if (old := before.get(new.reference, new)) != new],
        same=[terms for terms in given if before.get(terms.reference) == terms],
        faults=[*_faults_in_given(given, own), *_faults_in_ledger(after)],
    )


@transaction.atomic
def save_deals(qse: Qse, given: Sequence[DealTerms], *, by: User) -> list[Deal]:
    """All or nothing. A known reference gets a new version, unless its terms are the same."""
    require(by, *CLAIMANTS, qse=qse)
    lock_papers(qse.pk)
    plan = plan_deals(qse, given, by=by)
    if plan.faults:
        raise BadInput(plan.faults)
    Deal.objects.bulk_create(Deal(qse=qse, reference=terms.reference) for terms in plan.added)
    deals = {deal.reference: deal for deal in qse.deals.select_related("current")}
    for terms in [*plan.added, *(new for _, new in plan.changed)]:
        _add_version(deals[terms.reference], terms, deals.get(terms.sells_back), by)
        audit.record(by, "saved", deals[terms.reference], qse=qse, private=True)
    return [deals[terms.reference] for terms in given]


def _add_version(deal: Deal, terms: DealTerms, sells_back: Deal | None, by: User) -> None:
    deal.current = version = DealVersion.objects.create(
        deal=deal,
        number=deal.current.number + 1 if deal.current else 1,
        by=by,
        at=clock.now(),
        start=terms.window.start,
        end=terms.window.end,
        sells_back=sells_back,
        **{name: getattr(terms, name) for name in STORED_AS_IS},
    )
    deal.save(update_fields=["current"])
    Share.objects.bulk_create(
        Share(
            version=version,
            resource_id=share.resource,
            quantity=share.quantity,
            variable_charges=share.variable_charges,
            fixed_charges=share.fixed_charges,
            spread=share.spread,
        )
        for share in terms.shares
    )


def _about(terms: DealTerms, fault: Fault) -> Fault:
    return replace(fault, file=f"deal {terms.reference}")


def _faults_in_given(given: Sequence[DealTerms], own_resources: set[str]) -> Iterator[Fault]:
    times = Counter(terms.reference for terms in given)
    for terms in given:
        yield from (_about(terms, fault) for fault in faults_in(terms))
        if times.pop(terms.reference, 0) > 1:
            yield _about(terms, Fault("two deals have this reference", column="deal"))
        for code in sorted({share.resource for share in terms.shares} - own_resources):
            yield _about(terms, Fault(f"{code} is not one of your Resources", column="resource", value=code))


def _faults_in_ledger(ledger: Mapping[str, DealTerms]) -> Iterator[Fault]:
    standing = {reference: terms for reference, terms in ledger.items() if not terms.cancelled}
    sell_backs = grouped(
        (each for each in standing.values() if each.sells_back), lambda each: each.sells_back
    )
    for reference, sales in sell_backs.items():
        purchase = standing.get(reference)
        for sale in sales:
            if purchase is None or purchase.kind == Kind.SELL_BACK:
                yield _about(
                    sale, Fault(f"there is no purchase {reference} to sell back", column="sells_back")
                )
            elif sale.unit != purchase.unit:
                yield _about(sale, Fault(f"give it in {purchase.unit}, as its purchase is", column="unit"))
    for terms in standing.values():
        sold = sum((sale.quantity for sale in sell_backs.get(terms.reference, ())), ZERO)
        if terms.shared + sold > terms.quantity > 0:
            also = f", and {decimal_text(sold)} sold back," if sold else ""
            message = (
                f"shares of {decimal_text(terms.shared)}{also} are more than the "
                f"{decimal_text(terms.quantity)} {terms.unit} that was bought"
            )
            yield _about(terms, Fault(message, column="quantity"))
    yield from spread_conflicts(
        terms.fuel_row(share) for terms in standing.values() for share in terms.shares
    )
