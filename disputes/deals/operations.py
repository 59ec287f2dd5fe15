"""Enters, changes and cancels deals."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from operator import attrgetter
from typing import Generic, TypeVar

from django.db import transaction
from django.db.models import Max, OuterRef, Subquery
from django.dispatch import Signal

from accounts import audit, clock
from accounts.access import found, require
from accounts.bulk import insert_rows
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.deals import by_day
from disputes.deals.queries import SHARE_FIGURES, STORED_AS_IS, book_around, deal_book, deals, terms_of
from disputes.deals.terms import DealTerms, cancelled
from disputes.deals.validation import checked
from disputes.lifecycle.locks import lock_qse
from disputes.models import Deal, DealVersion, Share, SpreadChoice
from settlement.rules.faults import BadInput, Fault
from settlement.rules.rows import Spread

Terms = TypeVar("Terms")

# With `qse`, `by` and the `deals` that are new or have a new invoice number. Sent inside their transaction.
names_added = Signal()


@dataclass(frozen=True)
class Changes(Generic[Terms]):
    added: Sequence[Terms]
    changed: Sequence[tuple[Terms, Terms]]  # before and after
    same: Sequence[Terms]

    @property
    def to_save(self) -> list[Terms]:
        return [*self.added, *(new for _, new in self.changed)]


def changes_to(before_and_after: Iterable[tuple[Terms | None, Terms]]) -> Changes[Terms]:
    pairs = list(before_and_after)
    return Changes(
        added=[new for old, new in pairs if old is None],
        changed=[(old, new) for old, new in pairs if old is not None and old != new],
        same=[new for old, new in pairs if old == new],
    )


@dataclass(frozen=True)
class DealsPlan:
    stored: dict[str, DealTerms]  # as much of the book as bears on them
    changes: Changes[DealTerms]  # with the stored purchases that a sale among them lowers
    faults: Sequence[Fault]


def plan_deals(qse: Qse, given: Sequence[DealTerms]) -> DealsPlan:
    """What saving these deals would do. Give them priced and allocated: sales are netted here."""
    stored = book_around(qse, given) if given else {}
    after, faults = checked(qse, stored, given)
    return DealsPlan(stored, changes_to((stored.get(terms.reference), terms) for terms in after), faults)


def sales_that_need(qse: Qse, purchase: DealTerms) -> list[str]:
    """The references of the sales that would sell more than was bought, if this purchase were canceled."""
    plan = plan_deals(qse, [cancelled(purchase)])
    short = {fault.file for fault in plan.faults}
    return sorted(name for name, terms in plan.stored.items() if terms.is_sale and terms.place in short)


def lock_as_claimant(qse: Qse, by: User) -> None:
    """The first step of an operation on a QSE's own deals, files or drafts."""
    require(by, *CLAIMANTS, qse=qse)
    lock_qse(qse.pk)


@transaction.atomic
def save_deals(qse: Qse, given: Sequence[DealTerms], *, by: User) -> list[Deal]:
    """All or nothing. A known reference gets a new version, unless its terms are the same."""
    lock_as_claimant(qse, by)
    plan = plan_deals(qse, given)
    if plan.faults:
        raise BadInput(plan.faults)
    store_deals(qse, plan.changes, by=by)
    saved = {deal.reference: deal for deal in qse.deals.all()}
    return [saved[terms.reference] for terms in given]


@transaction.atomic
def save_deal(qse: Qse, terms: DealTerms, *, replacing: int | None, by: User) -> Deal:
    """`replacing` is the number of the version that the person saw, so nobody's change is lost unseen."""
    lock_as_claimant(qse, by)
    current = DealVersion.objects.filter(current_of__qse=qse, deal__reference=terms.reference).first()
    if current and current.number != replacing and replace(terms_of(current), sold=terms.sold) != terms:
        if replacing is None:
            raise Refused(
                "You have a deal with this reference. Change that one, or use another.", field="deal"
            )
        raise Refused("Someone has changed this deal since you opened it. Check it, and try again.")
    return save_deals(qse, [terms], by=by)[0]


@transaction.atomic
def cancel_deal(deal_id: int, *, replacing: int | None = None, by: User) -> Deal:
    """Its versions stay on the record, and saving it again brings it back."""
    deal = found(deals(by), pk=deal_id)
    lock_qse(deal.qse_id)
    current = deal.versions.latest("number")
    return save_deal(deal.qse, cancelled(terms_of(current)), replacing=replacing or current.number, by=by)


@transaction.atomic
def choose_spreads(qse: Qse, choices: Mapping[str, str], days: Collection[date], *, by: User) -> None:
    """For each unit's deals on these days, and for its later ones. A blank leaves each deal as it is."""
    lock_as_claimant(qse, by)
    own = set(qse.registrations.values_list("resource", flat=True))
    before, changed = deal_book(qse), dict[str, DealTerms]()
    for code, spread in choices.items():
        if code not in own or spread not in ("", *Spread):
            raise Refused(f"Choose {' or '.join(Spread)}, for one of your own Resources.", field=code)
        SpreadChoice.objects.update_or_create(qse=qse, resource_id=code, defaults={"spread": spread})
        for reference in _spread_together(before.values(), code, days) if spread else ():
            terms = changed.get(reference, before[reference])
            shares = (replace(s, spread=Spread(spread)) if s.resource == code else s for s in terms.shares)
            changed[reference] = replace(terms, shares=tuple(shares))
    save_deals(qse, list(changed.values()), by=by)
    said = ", ".join(f"{code}: {spread or 'not chosen'}" for code, spread in choices.items())
    audit.record(by, "chose how fuel is spread for", qse, qse=qse, private=True, choices=said)


def store_deals(qse: Qse, changes: Changes[DealTerms], *, by: User) -> None:
    """A step of an operation that has held the QSE's lock since it checked the book."""
    if not (saving := changes.to_save):
        return
    insert_rows(Deal, [{"qse_id": qse.pk, "reference": terms.reference} for terms in changes.added])
    stored = qse.deals.values_list("reference", "pk", "current__number")
    ids = {reference: pk for reference, pk, _ in stored}
    numbers, now = {reference: number for reference, _, number in stored}, clock.now()
    last_before = DealVersion.objects.aggregate(last=Max("pk", default=0))["last"]
    versions = [
        {
            "deal_id": ids[terms.reference],
            "number": (numbers[terms.reference] or 0) + 1,
            "by_id": by.pk,
            "at": now,
            "sells_back_id": ids.get(terms.sells_back),
            **terms.window._asdict(),
            **{name: getattr(terms, name) for name in STORED_AS_IS},
            **by_day.written(terms),
        }
        for terms in saving
    ]
    insert_rows(DealVersion, versions)
    new = DealVersion.objects.filter(deal__qse=qse, pk__gt=last_before)
    version_ids = dict(new.values_list("deal__reference", "pk"))
    shares = [
        {"version_id": version_ids[terms.reference], "resource_id": share.resource}
        | {name: getattr(share, name) for name in SHARE_FIGURES}
        for terms in saving
        for share in terms.shares
    ]
    insert_rows(Share, shares)
    latest = DealVersion.objects.filter(deal=OuterRef("pk")).order_by("-number").values("pk")[:1]
    Deal.objects.filter(pk__in=new.values("deal")).update(current=Subquery(latest))
    references = ", ".join(terms.reference for terms in saving)
    audit.record(by, "saved deals of", qse, qse=qse, private=True, deals=references)
    billed = [new for old, new in changes.changed if new.invoice_number != old.invoice_number]
    names_added.send(Deal, qse=qse, deals=[*changes.added, *billed], by=by)


def _spread_together(all_deals: Iterable[DealTerms], resource: str, days: Collection[date]) -> list[str]:
    """The unit's deals on these days, and any that a chain of overlaps ties to them."""
    own = (terms for terms in all_deals if any(share.resource == resource for share in terms.shares))
    chains: list[list[DealTerms]] = []
    chain_end = 0
    for terms in sorted(own, key=attrgetter("window")):
        if not chains or terms.window.start >= chain_end:
            chains.append([])
        chains[-1].append(terms)
        chain_end = max(chain_end, terms.window.end)
    wanted = (chain for chain in chains if any(terms.counts_on(day) for terms in chain for day in days))
    return [terms.reference for chain in wanted for terms in chain]
