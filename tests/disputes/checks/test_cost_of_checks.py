"""How much work the checks do, by counts."""

from dataclasses import replace
from datetime import timedelta
from unittest.mock import patch

import pytest

from disputes.checks import stored
from disputes.checks.pool import MOST_ALIKE, filed_pool
from disputes.checks.staleness import out_of_date
from settlement.rules import fuel
from settlement.rules.intervals import Window, operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import Spread
from tests.disputes.checks.checking import DAY, HOUR, deal, found, text_of

LATER = operating_day(DAY + timedelta(days=1)).start


def test_data_for_another_day_leaves_a_dispute_checked(market):
    dispute, price = market.file(deal(), files={}), market.case.prices[0]
    stored.refresh()
    market.load("prices", [price._replace(interval=LATER)])
    assert not out_of_date().exists()
    market.load("prices", [price._replace(price=Exact(2001))])
    assert list(out_of_date()) == [dispute]


def test_a_later_days_meter_outdates_a_dispute_whose_fuel_follows_output_into_it(market):
    terms = deal(window=Window(HOUR.start, LATER + 1))
    terms = replace(terms, shares=(replace(terms.shares[0], spread=Spread.OUTPUT),))
    metered = next(row for row in market.case.generation if row.resource == "PEAKER_1")
    market.load("generation", [metered._replace(interval=each) for each in range(HOUR.end, LATER + 1)])
    dispute = market.file(terms, files={})
    stored.refresh()
    market.load("generation", [metered._replace(interval=LATER, rtmg=Exact(1))])
    assert list(out_of_date()) == [dispute]


def test_a_pass_does_nothing_while_another_is_under_way_and_a_failed_one_holds_nothing_up(market):
    market.file(deal(), files={})
    overlapping = []
    failing = patch.object(stored, "filed_pool", lambda: overlapping.append(stored.refresh()) or 1 / 0)
    with failing, pytest.raises(ZeroDivisionError):
        stored.refresh()
    assert (overlapping, stored.refresh()) == ([0], 1)


def test_each_flag_on_a_deal_spreads_only_that_deal(market, monkeypatch):
    # Each of 70 deals of 20 MMBtu at $400 covers 2 MWh, on which the loss is $2,000 a MWh.
    dispute = market.file(*(deal(f"G-{n}", 20) for n in range(70)), files={})
    spread, delivered = [], fuel.delivered
    monkeypatch.setattr(fuel, "delivered", lambda row: spread.append(row) or delivered(row))
    flags = found(dispute)
    assert sorted(flags) == [("deal_used_twice", 4000)] * 70 + [("no_evidence", 4000)] * 70
    assert len(spread) < 10 * 70
    assert f"and at least {MOST_ALIKE - 3} more" in text_of(dispute)


@pytest.mark.parametrize(("prices", "median"), [((100, 300, 700), 300), ((100, 300, 500, 700), 400)])
def test_the_median_of_peers_passes_over_the_qses_own_deals(market, prices, median):
    market.file(*(deal(f"OWN-{price}", 10, price) for price in (50, 200, 300, 350, 900)), files={})
    market.file(*(deal(f"X-{price}", 10, price, unit="TWIN") for price in prices), files={})
    pool = filed_pool()
    own = next(each for each in pool.deals.values() if each.qse == "QGEN")
    assert pool.peer_price(own, HOUR, is_oil=False) == (median, len(prices))
