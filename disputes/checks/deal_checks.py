"""Checks on one deal, as one line draws on it. `row` is the line's share, after any ruling."""

from collections.abc import Iterator, Sequence

from disputes.checks.line_under_check import LineUnderCheck
from disputes.checks.pool import MOST_ALIKE, OIL_UNITS, Pool
from disputes.checks.pooled_deal import PooledDeal
from disputes.models.checks import Check, Flag
from settlement.rules.intervals import operating_day
from settlement.rules.money import ZERO, Exact, round_cents
from settlement.rules.rows import FuelRow
from web import wording

FAR_ABOVE = Exact(3, 2)
HIGHEST_CHARGE = Exact(1)  # $/MMBtu
ROUND_SUM = 1000  # dollars
FINEST_RATE = 10_000  # a tariff is in hundredths of a cent
MOST_NAMED = 3


def against_the_market(line: LineUnderCheck, row: FuelRow, deal: PooledDeal, pool: Pool) -> Iterator[Flag]:
    """For ERCOT alone."""
    fuel = line.resource.fuel if line.resource else ""
    is_oil = row.unit in OIL_UNITS or fuel == "oil"
    today = row.window.overlap(operating_day(line.day))
    if today is None or (fuel not in ("", "gas") and not is_oil):
        return
    # A Gas Day runs into the next morning, so a deal is set against the higher index of its days.
    days = [each for each in line.index if each.operating_day in row.window.days]
    if index := max(filter(None, (each.fop if is_oil else each.fip for each in days)), default=None):
        name = "the fuel oil price (FOP)" if is_oil else "the fuel index price (FIP)"
        if not is_oil and all(each.stand_in for each in days if each.fip == index):
            name = "the market gas price that stands in for the fuel index price (FIP)"
        yield from _far_above(Check.PRICE_ABOVE_INDEX, line, row, deal, index, name)
    if peers := pool.peer_price(deal, today, is_oil=is_oil):
        name = f"the median of {peers[1]:,} deals of other QSEs for those hours"
        yield from _far_above(Check.PRICE_ABOVE_PEERS, line, row, deal, peers[0], name)


def used_twice(line: LineUnderCheck, row: FuelRow, deal: PooledDeal, pool: Pool) -> Iterator[Flag]:
    found = []
    if twins := pool.same_line(deal):
        found.append(
            (Check.DEAL_USED_TWICE, f"Its line on the invoice is also claimed by {_named(twins, deal)}.")
        )
    elif twins := pool.same_terms(deal):
        found.append((Check.DEAL_USED_TWICE, f"It looks like the same purchase as {_named(twins, deal)}."))
    if twins := pool.same_invoice(deal):
        text = f"Its invoice number, {deal.invoice_number}, is also on {_named(twins, deal)}."
        found.append((Check.INVOICE_USED_TWICE, text))
    for file, twins in pool.same_file(deal):
        found.append((Check.FILE_USED_TWICE, f"A copy of {file.name} also supports {_named(twins, deal)}."))
    cents = line.change_with_deal(row, None) if found else None
    return (line.flag(check, text, cents) for check, text in found)


def looks_fixed(line: LineUnderCheck, row: FuelRow, deal: PooledDeal, pool: Pool) -> Iterator[Flag]:
    if row.variable_charges <= 0:
        return
    rate, whole = row.variable_charges / (row.quantity * deal.mmbtu_per_unit), deal.variable_charges
    charges = f"Its variable charges of {wording.money(round_cents(whole))}"
    if rate > HIGHEST_CHARGE:
        why = (
            f"Its variable charges come to {per_mmbtu(rate)}, which is more than carrying fuel usually costs."
        )
    elif whole % ROUND_SUM == 0 and whole * FINEST_RATE % deal.quantity:
        why = f"{charges} are a round sum, which no rate on its quantity would give."
    elif twins := pool.same_charge(deal):
        why = f"{charges} are the same as on {_named(twins, deal)}, though the quantities differ."
    else:
        return
    cents = line.change_with_deal(row, lambda row: row._replace(variable_charges=ZERO))
    yield line.flag(Check.CHARGE_LOOKS_FIXED, f"{why} Fees and penalties are fixed, and do not count.", cents)


def without_evidence(line: LineUnderCheck, row: FuelRow) -> Flag:
    text = "No invoice, trade confirmation or other file is tied to it."
    return line.flag(Check.NO_EVIDENCE, text, line.change_with_deal(row, None))


def per_mmbtu(price: Exact) -> str:
    return f"${wording.number(price, 2)}/MMBtu"


def _far_above(
    check: Check, line: LineUnderCheck, row: FuelRow, deal: PooledDeal, benchmark: Exact, name: str
) -> Iterator[Flag]:
    price = row.price / deal.mmbtu_per_unit
    if ZERO < FAR_ABOVE * benchmark < price:
        when = "" if row.window == deal.window else f" for {wording.delivery(row.window)}"
        text = f"Its price of {per_mmbtu(price)}{when} is {wording.number(price / benchmark, 1)} times {name}"
        at_benchmark = row._replace(price=benchmark * deal.mmbtu_per_unit)
        cents = line.change_with_deal(row, lambda each: at_benchmark if each is row else each)
        yield line.flag(check, f"{text}, {per_mmbtu(benchmark)}.", cents)


def _named(others: Sequence[PooledDeal], deal: PooledDeal) -> str:
    names = dict.fromkeys(
        f"deal {each.reference}{'' if each.qse == deal.qse else f' of {each.qse}'}"
        for each in sorted(others, key=lambda each: each.qse == deal.qse)
    )
    more, at_least = len(names) - MOST_NAMED, "at least " * (len(others) >= MOST_ALIKE - 1)
    return ", ".join([*names][:MOST_NAMED]) + (f" and {at_least}{more:,} more" if more > 0 else "")
