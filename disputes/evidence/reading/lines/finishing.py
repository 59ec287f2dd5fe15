"""Makes each item a line, with what the whole document says of it."""

from dataclasses import replace

from disputes.evidence.reading.lines import vocabulary
from disputes.evidence.reading.lines.columns import Columns, roles_of
from disputes.evidence.reading.lines.cover import Cover
from disputes.evidence.reading.lines.headings import references_in
from disputes.evidence.reading.lines.items import Item
from disputes.evidence.reading.lines.kinds import kinds_of, side_of
from disputes.evidence.reading.lines.parties import Parties, parties_in
from disputes.evidence.reading.lines.roles import Role
from disputes.evidence.reading.lines.rows import Row, box_around
from disputes.evidence.reading.lines.signs import is_rebill, signed
from disputes.evidence.reading.model import Line, LineKind, Medium
from settlement.rules.money import ZERO, Exact

_MMBTU_IN = {"therm": Exact(1, 10), "GJ": Exact(947_817, 1_000_000)}
_LONGEST_TEXT = 300


def lines_of(
    items: list[Item], covers: dict[int, Cover], tables: dict[int, Columns], unit: str, others: list[Row]
) -> list[Line]:
    has_signs = any(each.quantity and min(each.quantity, each.amount or 0) < 0 for each in items)
    corrected = {item.rows[0] for item in items if item.is_former}
    parties = _customer_and_issuer(covers, others)
    alike: dict[frozenset[Role], int] = {}
    lines: list[Line] = []
    for item, kind in zip(items, kinds_of(items, parties), strict=True):
        row, cover = item.rows[0], covers[item.rows[0].page]
        quantity, amount = signed(item, kind, has_signs=has_signs, is_credit_note=cover.is_credit_note)
        line = replace(
            _line(item, kind, cover),
            quantity=quantity,
            amount=amount,
            unit=item.unit or unit,
            table=alike.setdefault(roles_of(tables.get(row.table, [])), len(alike)),
            is_rebill=row in corrected or is_rebill(item, cover),
        )
        line = _in_mmbtu(line)
        if lines and _is_adder_to(lines[-1], line, item):
            lines[-1] = _with_adder(lines[-1], line)
        else:
            lines.append(line)
    return lines + _cancellations(covers, others, lines)


def _customer_and_issuer(covers: dict[int, Cover], rows: list[Row]) -> Parties:
    """The issuer's name begins the page. A confirmation's buyer may be either party."""
    cover = next(iter(covers.values()), Cover())
    first = rows[0].cells[0].text if rows else ""
    is_name = vocabulary.COMPANY.search(vocabulary.plain(first)) and ":" not in first
    is_buyer = first.lower().split()[:1] == cover.parties.buyer.lower().split()[:1]
    return Parties(cover.parties.buyer, first if is_name and not is_buyer else "")


def _line(item: Item, kind: LineKind, cover: Cover) -> Line:
    row = item.rows[0]
    numbers = [each.text.upper() for each in row.tokens if each.role is Role.INVOICE_NUMBER]
    parties = item.parties.over(parties_in([row])).over(cover.parties)
    return Line(
        number=0,
        kind=kind,
        page=row.page,
        text="  ".join(each.text for each in item.rows)[:_LONGEST_TEXT],
        box=box_around(item.rows),
        row=int(row.top) if row.medium is Medium.SHEET else None,
        first_day=item.days.first if item.days else None,
        last_day=item.days.last if item.days else None,
        heat_content=item.heat_content,
        price=item.price,
        included_rate=item.included_rate,
        references=item.references,
        invoice_number=cover.invoice_number or next(iter(numbers), ""),
        buyer=parties.buyer,
        seller=parties.seller,
        side=side_of(item),
        is_confirmation=cover.is_confirmation,
        doubt=item.doubt or (cover.not_binding and f'it is marked "{cover.not_binding}"'),
    )


def _cancellations(covers: dict[int, Cover], rows: list[Row], found: list[Line]) -> list[Line]:
    """A page marked void or canceled bears on any other copy of its invoice, or confirmation of its deal.

    A credit note with no line that can be read bears on whatever it names.
    """
    lines = []
    for page, cover in covers.items():
        if vocabulary.UNDOING.search(cover.not_binding):
            named = [
                each for row in rows if row.page == page for each in row.tokens if each.role is Role.REFERENCE
            ]
            references = (cover.invoice_number,) if cover.invoice_number else references_in(named)
            if not references:
                references = tuple(each for line in found if line.page == page for each in line.references)
            lines.append(Line(0, LineKind.ADJUSTMENT, page, cover.not_binding, references=references))
        elif cover.is_credit_note and not found:
            references = references_in([each for row in rows if row.page == page for each in row.tokens])
            lines.append(Line(0, LineKind.ADJUSTMENT, page, "credit", references=references))
    return lines


def _is_adder_to(gas: Line, line: Line, item: Item) -> bool:
    """An index deal's premium may be billed on a line of its own, under the gas."""
    if gas.kind is not LineKind.PURCHASE or not (gas.price and line.price and line.quantity):
        return False
    is_same_gas = abs(line.quantity) == gas.quantity and line.first_day in (None, gas.first_day)
    is_small = abs(line.price) < gas.price / 4
    return is_same_gas and is_small and bool(vocabulary.ADDER.search(item.description))


def _with_adder(gas: Line, adder: Line) -> Line:
    change = adder.price or ZERO
    price = (gas.price or ZERO) + (change if (adder.quantity or 0) > 0 else -abs(change))
    amount = gas.amount and gas.amount + (adder.amount or 0)
    return replace(gas, price=price, amount=amount, text=f"{gas.text}  {adder.text}")


def _in_mmbtu(line: Line) -> Line:
    if not (factor := _MMBTU_IN.get(line.unit)):
        return line
    quantity, price = line.quantity and line.quantity * factor, line.price and line.price / factor
    rate = line.included_rate and line.included_rate / factor
    return replace(line, unit="MMBtu", quantity=quantity, price=price, included_rate=rate)
