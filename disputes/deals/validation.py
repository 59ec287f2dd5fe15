"""Each deal alone, and the book as a whole, is checked on every save, so no run finds a fault first."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter

from accounts.models import Qse
from disputes.deal_kinds import Kind
from disputes.deals.cell_problems import LONGEST_NAME, cell_problem, number_problem, text_problem
from disputes.deals.details import DETAILS
from disputes.deals.indexes import average_price
from disputes.deals.netting import netted
from disputes.deals.overdraws import overdraws
from disputes.deals.quantities import gas_days_in
from disputes.deals.terms import DealTerms, ShareTerms
from market import cases as market
from settlement.rules.faults import BadInput, Fault
from settlement.rules.fuel import counted_window
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Window
from settlement.rules.money import ZERO, Exact, decimal_text
from settlement.rules.rows import Spread, Unit
from settlement.tables import TABLES, from_cells, to_cells
from settlement.tables.cells import parse_date, parse_label
from web import wording

NOT_YOURS = "this is not one of your Resources on any day of the deal"


def checked(
    qse: Qse, before: Mapping[str, DealTerms], given: Sequence[DealTerms]
) -> tuple[list[DealTerms], list[Fault]]:
    """The deals given, with sales netted, and then any others whose netting that changes; and the faults.

    A fault's `file` is the `place` of its deal.
    """
    faults, sound, unsound = [], {}, set()
    times = Counter(terms.reference for terms in given)
    for terms in given:
        if times.pop(terms.reference, 0) > 1:
            faults.append(Fault("two deals have this reference", terms.place, column="deal"))
        if (old := before.get(terms.reference)) and replace(terms, sold=old.sold) == old:
            continue
        if alone := [replace(fault, file=terms.place) for fault in faults_in(terms)]:
            faults += alone
            unsound.add(terms.reference)
        else:
            sound[terms.reference] = terms
    book, oversold = netted({**before, **sound}.values())
    after = {terms.reference: terms for terms in book}
    lowered = [name for name, old in before.items() if name not in sound and after[name].sold != old.sold]
    touched = {*sound, *lowered, *(terms.sells_back for terms in sound.values())} & before.keys()
    faults += [
        *_others_resources(qse, list(sound.values())),
        *_overshared(sound.values()),
        *(() if unsound else oversold),  # a sale may lack only the purchase that is at fault
        *_spread_conflicts(after, sound),
        *overdraws(qse, after, touched),
    ]
    named = {terms.reference for terms in given}
    netted_given = [terms if terms.reference in unsound else after[terms.reference] for terms in given]
    return [*netted_given, *(after[name] for name in lowered if name not in named)], faults


def own_resources(qse: Qse, windows: Collection[Window]) -> dict[Window, set[str]]:
    """Those that the QSE represents on any day of each window."""
    represented = market.represented(qse, {day for window in windows for day in window.days})
    return {each: {row.resource for day in each.days for row in represented[day]} for each in windows}


def _others_resources(qse: Qse, deals: Sequence[DealTerms]) -> Iterator[Fault]:
    own = own_resources(qse, {terms.window for terms in deals})
    for terms in deals:
        for code in sorted(
            {*terms.sold_from, *(share.resource for share in terms.shares)} - own[terms.window]
        ):
            yield Fault(NOT_YOURS, terms.place, column="resource", value=code)


def _overshared(deals: Iterable[DealTerms]) -> Iterator[Fault]:
    for terms in deals:
        if terms.shared > terms.quantity:
            message = (
                f"shares of {wording.number(terms.shared)} are more than the "
                f"{wording.number(terms.quantity)} {terms.unit} that was bought"
            )
            yield Fault(message, terms.place, column="quantity")


def _spread_conflicts(book: Mapping[str, DealTerms], new: Mapping[str, DealTerms]) -> Iterator[Fault]:
    """Each is laid at the door of a deal that is being saved."""
    if len({share.spread for terms in book.values() for share in terms.shares}) < 2:
        return
    rows = (terms.fuel_row(share) for terms in book.values() for share in terms.shares)
    distinct = grouped(rows, attrgetter("resource", "spread", "window", "only_on")).values()
    alike = grouped((some[0] for some in distinct), attrgetter("resource", "spread"))
    for terms in new.values():
        for share in terms.shares:
            window = counted_window(terms.fuel_row(share))
            opposite = Spread.OUTPUT if share.spread == Spread.EVEN else Spread.EVEN
            for other in alike.get((share.resource, opposite), ()):
                if window and (theirs := counted_window(other)) and (both := window.overlap(theirs)):
                    message = (
                        f"{share.resource} has this deal spread “{share.spread}” and deal {other.deal} "
                        f"spread “{opposite}” from {both}; spread them the same way"
                    )
                    yield Fault(message, terms.place, column="spread", value=share.resource)
                    break


def faults_in(terms: DealTerms) -> Iterator[Fault]:
    """What is wrong with one deal, taken alone. A fault in a share has its Resource as its `value`."""
    if unreadable := [*_unknown_choices(terms)] or [*_unwritable_numbers(terms)]:
        yield from unreadable
        return
    whole = ShareTerms("ANY", terms.quantity, terms.variable_charges, terms.fixed_charges)
    try:
        from_cells(TABLES["fuel"], to_cells(TABLES["fuel"], terms.fuel_row(whole)))
    except BadInput as bad:
        yield from (Fault(fault.message, column=fault.column) for fault in bad.faults)
    yield from _faults_in_details(terms)
    yield from _faults_in_days(terms)
    if terms.is_sale and not (terms.sells_back or terms.sold_from):
        message = "a sale needs the purchase that it sells back, or else the plant or units whose fuel it was"
        yield Fault(message, column="sells_back")
    elif terms.sold_from and (terms.sells_back or not terms.is_sale):
        yield Fault("only a sale that names no purchase is sold from Resources", column="sold_from")
    elif terms.sells_back and terms.kind != Kind.SELL_BACK:
        yield Fault("only a sell-back names a purchase", column="sells_back")
    if terms.shares and (terms.kind == Kind.SELL_BACK or terms.cancelled):
        yield Fault("a sell-back or a canceled deal is not allocated to Resources", column="resource")
    if len({share.resource for share in terms.shares}) < len(terms.shares):
        yield Fault("a Resource has one share of a deal; add its quantities together", column="resource")
    for share in terms.shares:
        if share.quantity <= 0:
            yield Fault("each share must be above zero", column="quantity", value=share.resource)
    shared_charges = sum((share.variable_charges for share in terms.shares), ZERO)
    if shared_charges > max(terms.variable_charges, ZERO):
        message = f"the shares' variable charges of {decimal_text(shared_charges)} are more than the deal's"
        yield Fault(message, column="variable_charges")


def _faults_in_days(terms: DealTerms) -> Iterator[Fault]:
    if daily := dict(terms.daily_quantities):
        if len(daily) < len(terms.daily_quantities) or not daily.keys() <= gas_days_in(terms.window).keys():
            yield Fault("each must be for a different Gas Day of the delivery", column="daily_quantities")
            return
        if min(daily.values()) <= 0 or sum(daily.values()) != terms.quantity:
            yield Fault(
                "each must be above zero, and they must add up to the quantity", column="daily_quantities"
            )
            return
    if not terms.index:
        if terms.adder or terms.index_prices:
            yield Fault("only an index deal has an adder; name its index", column="index")
    elif [day for day, _ in terms.index_prices] != list(terms.flow) or terms.price != average_price(terms):
        yield Fault("an index deal needs the index price of each of its Gas Days", column="index")
    elif problem := next(filter(None, map(number_problem, terms.price_by_day.values())), ""):
        yield Fault(problem, column="adder")


def _unknown_choices(terms: DealTerms) -> Iterator[Fault]:
    given = [("kind", terms.kind, Kind), ("unit", terms.unit, Unit)]
    for column, value, known in (*given, *(("spread", share.spread, Spread) for share in terms.shares)):
        if value not in list(known):
            yield Fault(f"one of {', '.join(known)} is expected", column=column, value=str(value))


def _unwritable_numbers(terms: DealTerms) -> Iterator[Fault]:
    for part in (terms, *terms.shares):
        for column, value in vars(part).items():
            if isinstance(value, Exact) and (problem := number_problem(value)):
                yield Fault(problem, column=column)


def _faults_in_details(terms: DealTerms) -> Iterator[Fault]:
    for name in ("plant", "index"):
        if problem := cell_problem(parse_label, getattr(terms, name) or None):
            yield Fault(problem, column=name)
    for name, detail in DETAILS.items():
        value = getattr(terms, name)
        if problem := cell_problem(parse_date, value) if detail.is_day else text_problem(value, LONGEST_NAME):
            yield Fault(problem, column=name)
