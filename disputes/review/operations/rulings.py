"""A reviewer rules on a deal once, and the days that draw on that version of it follow."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from django.db import transaction

from accounts import audit, clock
from accounts.access import found, require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.claims.line_inputs import Workpapers, workpapers_of
from disputes.deals.by_day import days_written
from disputes.deals.queries import terms_of, versions, with_terms
from disputes.deals.terms import DealTerms
from disputes.lifecycle.locks import Stale, lock_qse
from disputes.lifecycle.notifications import log
from disputes.models import DealVersion, Dispute, Ruling
from disputes.review.descriptions import describe_ruling
from disputes.review.effects import Effect, carry_out, effects
from disputes.review.queries.filed_deals import draws_on_other_versions
from disputes.workflow import TO_BE_FILED
from settlement.rules.money import ZERO, Cents, Exact, round_cents
from web import wording

NEW_RULING = "Someone has ruled on this deal since you opened it. Read their ruling, and then retry."


@dataclass(frozen=True)
class RulingTerms:
    """With none of them set, the deal is accepted as filed. A ruling replaces the one before it whole."""

    refused: bool = False
    quantity: Exact | None = None
    price: Exact | None = None
    struck_cents: Cents = 0
    adder: Exact | None = None
    index_prices: Mapping[date, Exact] = field(default_factory=dict)  # those that are corrected

    def as_ruling(self, version: DealVersion, **record: Any) -> Ruling:
        corrected = days_written(self.index_prices.items()) or None
        return Ruling(version=version, **vars(self) | {"index_prices": corrected}, **record)


def try_ruling(version_id: int, terms: RulingTerms, *, by: User) -> list[Effect]:
    require(by, Role.REVIEWER)
    version = found(with_terms(versions(by)), pk=version_id)
    _check(version, terms)
    return effects(_what_ifs(terms.as_ruling(version)))


@transaction.atomic
def rule_on_deal(
    version_id: int, terms: RulingTerms, *, reason: str, change_count: int | None = None, by: User
) -> Ruling:
    """`change_count` is how many rulings the version had when the reviewer looked at it."""
    require(by, Role.REVIEWER)
    version = found(with_terms(versions(by)), pk=version_id)
    lock_qse(version.deal.qse_id)
    if change_count is not None and change_count != version.rulings.count():
        raise Stale(NEW_RULING)
    _check(version, terms)
    ruling = terms.as_ruling(version, reason=require_reason(reason), by=by, at=clock.now())
    what_ifs = _what_ifs(ruling)
    tried = effects(what_ifs)
    ruling.save()
    reference, words = version.deal.reference, describe_ruling(version, ruling)
    audit.record(by, "ruled on", version, qse=version.deal.qse, ruling=words, reason=ruling.reason)
    for dispute, *_ in what_ifs:
        spared = (each for each in tried if each.dispute == dispute and each.spared)
        text = "\n".join([ruling.reason, *(f"{each.resource} {each.spared}." for each in spared)])
        log(dispute, f"Deal {reference}: {words}", by=by, text=text, internal=True)
    for draw in draws_on_other_versions(by, version):
        title = f"Deal {reference}, version {version.number}, on which this day does not draw: {words}"
        log(draw.revision.dispute, title, by=by, text=ruling.reason, internal=True)
    carry_out(tried, f"There is a new ruling on deal {reference}.", by=by)
    return ruling


def _what_ifs(ruling: Ruling) -> list[tuple[Dispute, Workpapers, Workpapers]]:
    """A withdrawn or rejected dispute is left alone: if it is filed again, it is decided again."""
    drawing = Dispute.objects.filter(filed__draws__version=ruling.version).exclude(stage__in=TO_BE_FILED)
    return [
        (dispute, workpapers := workpapers_of(dispute), _with_ruling(workpapers, ruling))
        for dispute in drawing.select_related("qse").order_by("operating_day")
    ]


def _with_ruling(workpapers: Workpapers, ruling: Ruling) -> Workpapers:
    return replace(workpapers, rulings={**workpapers.rulings, ruling.version_id: ruling})


def _check(version: DealVersion, terms: RulingTerms) -> None:
    filed = terms_of(version)
    shared = filed.counted
    charges = round_cents(sum((max(row.variable_charges, ZERO) for row in filed.fuel_rows()), ZERO))
    if not filed.shares and terms != RulingTerms():
        raise Refused("No Resource has a share of this deal, so it pays nothing. Rule on the purchase.")
    if terms.refused and terms != RulingTerms(refused=True):
        raise Refused("A refused deal counts for nothing, so leave the other values blank.", field="refused")
    if terms.quantity is not None and not 0 < terms.quantity < shared:
        what = "is left after sales" if filed.sold else "is allocated"
        message = f"A cut leaves more than zero and less than the {wording.number(shared)} that {what}."
        raise Refused(message, field="quantity")
    _check_formula(filed, terms)
    if terms.price == filed.price and not filed.index:
        raise Refused("That is the price as filed. Leave it blank to keep it.", field="price")
    if not 0 <= terms.struck_cents <= charges:
        message = f"Strike between nothing and the {wording.money(charges)} of variable charges claimed."
        raise Refused(message, field="struck")


def _check_formula(filed: DealTerms, terms: RulingTerms) -> None:
    if terms.adder is None and not terms.index_prices:
        return
    published = dict(filed.index_prices)
    if not (filed.index and terms.index_prices.keys() <= published.keys()):
        raise Refused("Only an index deal has an adder, and index prices for its own Gas Days.")
    if terms.price is not None:
        raise Refused(
            "A fixed price takes the formula's place, so leave the formula as it is.", field="price"
        )
    if terms.adder == filed.adder:
        raise Refused("That is the adder as filed. Leave it blank to keep it.", field="adder")
    for day, price in terms.index_prices.items():
        if price == published[day]:
            raise Refused("That is the price as filed. Leave it blank to keep it.", field=f"index_{day}")
