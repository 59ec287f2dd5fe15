"""What a QSE may enter of a deal, but probably did not mean. Forms, uploads and the API all warn of it."""

from collections.abc import Iterator, Mapping
from datetime import timedelta

from accounts.models import Qse
from disputes.deals.low_prices import low_prices
from disputes.deals.operations import Changes
from disputes.deals.queries import deals_on, gas_prices_of
from disputes.deals.terms import DealTerms
from settlement.rules.faults import Fault
from settlement.rules.intervals import day_of
from web import wording

# Gas that was not burned is sold within days. This allows for a long weekend, and a pipeline's make-up.
LONG_AFTER = timedelta(days=7)


def slips_in_deal(terms: DealTerms, book: Mapping[str, DealTerms]) -> Iterator[Fault]:
    purchase = book.get(terms.sells_back)
    if purchase is None or terms.cancelled:
        return
    last = purchase.window.days[-1]
    for column, day in (("gas_day", terms.window.days[0]), ("trade_date", terms.trade_date)):
        if day and day - last > LONG_AFTER:
            message = (
                f"this sale is dated {wording.day(day)}, {(day - last).days:,} days after the delivery of "
                f"its purchase {purchase.reference} ended; check the date, and which purchase it sells back"
            )
            yield Fault(message, terms.place, column=column)
            return


def price_slips(qse: Qse, changes: Changes[DealTerms]) -> Iterator[Fault]:
    """Of the deals that are new or have a new price. One that the QSE has already confirmed is skipped."""
    repriced = (
        new
        for old, new in changes.changed
        if old.price / old.mmbtu_per_unit != new.price / new.mmbtu_per_unit
    )
    if given := [*changes.added, *repriced]:
        days = {day_of(end) for terms in given for end in terms.window}
        book = {terms.reference: terms for terms in (*deals_on(qse, days), *changes.to_save)}
        yield from low_prices(given, book, gas_prices_of(qse))
