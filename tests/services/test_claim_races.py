from dataclasses import replace
from functools import partial

import pytest
from django.db import transaction

from accounts import audit, locks
from accounts.errors import Refused
from accounts.models import Counter
from accounts.roles import Role
from disputes.deal_kinds import Kind
from disputes.deals import operations as deals
from disputes.deals.queries import terms_of
from disputes.deals.terms import ShareTerms
from disputes.filing import signing
from disputes.filing.operations import filing
from disputes.models import Deal, Draw, Revision, Signature
from market.registers.operations.saving import save_resources
from settlement.rules.money import Exact
from tests.services.racing import race

pytestmark = pytest.mark.both_databases
control = pytest.mark.postgresql_only  # SQLite has no lock to take away: it has one writer at a time


class Desk:
    """A QSE with a drafted dispute. Its deal FUEL-2 is 100 MMBtu at $250."""

    def __init__(self, market):
        (self.qse,) = market.claimants()
        self.analyst, self.officer = (market.cast(r, self.qse) for r in (Role.QSE_ANALYST, Role.QSE_OFFICER))
        (unit,) = market.case.resources
        save_resources(
            [unit._replace(resource=code) for code in ("B", "C")], by=market.cast(Role.SETTLEMENTS)
        )
        market.enter_deals(self.qse)
        self.ids = [dispute.pk for dispute in market.draft(self.qse)]

    def deal(self, reference="FUEL-2"):
        return Deal.objects.get(reference=reference).current

    def signing(self):
        """Of what the officer sees now."""
        seen = filing.prepare_filing(self.qse, self.ids, by=self.officer).digest
        return partial(filing.sign_and_file, self.qse, self.ids, digest=seen, by=self.officer)

    def editing(self, **changes):
        """Of the deal as the analyst sees it now."""
        seen = self.deal()
        terms = replace(terms_of(seen), **changes)
        return partial(deals.save_deal, self.qse, terms, replacing=seen.number, by=self.analyst)

    def sharing(self, resource):
        return self.editing(shares=(*terms_of(self.deal()).shares, ShareTerms(resource, Exact(60))))

    def signed_prices(self):
        return [draw.version.price for draw in Draw.objects.filter(version__deal__reference="FUEL-2")]


@pytest.fixture
def desk(market):
    return Desk(market)


def two_filings(desk):
    return race(desk.signing(), desk.signing(), at=(locks, "next_number"))


def test_two_filings_of_one_dispute_file_it_once(desk):
    first, second = two_filings(desk)

    assert first == Signature.objects.get()
    assert isinstance(second, Refused)
    assert Revision.objects.get().dispute.number == 1


@control
def test_without_locks_two_filings_both_go_through(desk, no_locks):
    two_filings(desk)

    assert (Signature.objects.count(), Revision.objects.count()) == (2, 2)


def two_receipt_numbers():
    take = transaction.atomic(partial(locks.next_number, "signatures"))
    take()
    return race(take, take, at=(Counter, "save"))


def test_two_filings_never_share_a_number(transactional_db):
    assert two_receipt_numbers() == (2, 3)


@control
def test_without_locks_two_filings_share_a_number(transactional_db, no_locks):
    assert two_receipt_numbers() == (2, 2)


def two_shares(desk):
    """Of the last 60 MMBtu."""
    desk.editing(quantity=Exact(160))()
    return race(desk.sharing("B"), desk.sharing("C"), at=(deals, "store_deals"))


def test_of_two_shares_of_the_rest_of_a_deal_one_is_saved_and_the_other_refused(desk):
    first, second = two_shares(desk)

    assert isinstance(first, Deal)
    assert "Someone has changed this deal" in str(second)
    assert {share.resource for share in terms_of(desk.deal()).shares} == {"PEAKER_1", "B"}


@control
def test_without_locks_both_shares_are_acknowledged_and_one_is_lost(desk, no_locks):
    assert [type(each) for each in two_shares(desk)] == [Deal, Deal]
    assert {share.resource for share in terms_of(desk.deal()).shares} == {"PEAKER_1", "B"}


def a_share_and_a_sell_back(desk):
    """Both of the last 60 MMBtu. It gives what counts or was sold, of the 160, and the second outcome."""
    desk.editing(quantity=Exact(160))()
    sale = replace(
        terms_of(desk.deal()),
        reference="SALE",
        kind=Kind.SELL_BACK,
        sells_back="FUEL-2",
        quantity=Exact(60),
        shares=(),
    )
    selling = partial(deals.save_deals, desk.qse, [sale], by=desk.analyst)
    _, second = race(desk.sharing("B"), selling, at=(deals, "store_deals"))
    sold = sum(deal.current.quantity for deal in Deal.objects.filter(reference="SALE"))
    return terms_of(desk.deal()).counted + sold, second


def test_a_share_and_a_sell_back_cannot_take_the_same_gas(desk):
    taken, second = a_share_and_a_sell_back(desk)

    assert taken == 160
    assert not isinstance(second, Exception)


@control
def test_without_locks_more_is_taken_than_was_bought(desk, no_locks):
    assert a_share_and_a_sell_back(desk)[0] == 220


def signing_during_an_edit(desk):
    return race(desk.editing(price=Exact(900)), desk.signing(), at=(audit, "record"))


def test_an_officer_never_signs_an_edit_that_they_have_not_seen(desk):
    _, signed = signing_during_an_edit(desk)

    assert "changed since you opened this page" in str(signed)
    assert not Signature.objects.exists()


def test_without_the_digest_an_officer_signs_a_price_that_they_never_saw(desk, monkeypatch):
    monkeypatch.setattr(signing.Filing, "digest", "always the same")

    signing_during_an_edit(desk)

    assert desk.signed_prices() == [900]


def test_an_edit_during_signing_waits_and_then_needs_a_signature_of_its_own(desk):
    race(desk.signing(), desk.editing(price=Exact(900)), at=(locks, "next_number"))

    assert (desk.signed_prices(), desk.deal().price) == ([250], 900)
    assert len(filing.prepare_filing(desk.qse, desk.ids, by=desk.officer).entries) == 1
