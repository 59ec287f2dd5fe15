"""References: a row that is there twice, a book that has none, and a sale under its purchase's."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from disputes.deals.names import name_key, whole_reference
from disputes.deals.quantities import gas_days_in
from disputes.deals.terms import DealTerms
from disputes.uploads.books.entry import Entry
from disputes.uploads.books.layout.table import Row, Table, rows_text
from disputes.uploads.books.questions import COUNT, Asker, Topic, digest
from disputes.uploads.books.words.vocabulary import UMBRELLAS, Role
from settlement.rules.faults import Fault, Findings
from settlement.rules.grouping import grouped
from settlement.tables import limits

LAST, CANCEL = "last", "cancel"
# A later nomination, or figure "as of", replaces the earlier.
_REVISING = frozenset(("cycle", "version", "as"))
_SALE = " SALE"


class Taken(NamedTuple):
    table: Table
    row: Row
    entry: Entry


def _figures(entry: Entry) -> tuple[object, ...]:
    return entry.window, entry.quantity, entry.share_pct, entry.unit, entry.price, entry.index, entry.adder


def _repeats_in(table: Table) -> tuple[bool, bool]:
    """Whether one reference may cover several purchases, and whether a row may be a revision of another."""
    is_umbrella = any(UMBRELLAS & each.words for each in table.of(Role.DEAL)[:1])
    return is_umbrella, any(_REVISING & each.words for each in table.columns)


def _neighbors(taken: Sequence[Taken]) -> Iterator[tuple[Taken, Taken]]:
    """Each with the one that starts before it, and with any longer one that runs on past that."""
    in_order = sorted(taken, key=lambda each: each.entry.window)
    longest = in_order[0]
    for one, other in pairwise(in_order):
        if one.entry.window.end >= longest.entry.window.end:
            longest = one
        else:
            yield longest, other
        yield one, other


def ask_about_repeats(taken: Sequence[Taken], findings: Findings) -> None:
    """Two rows of one deal for one plant and day may be two deliveries, or a copy, or an amendment."""

    def identity(each: Taken) -> tuple[object, ...]:
        table, row, entry = each
        is_umbrella, is_revised = table.once("repeats", lambda: _repeats_in(table))
        may_differ = entry.is_literal or ((is_umbrella or not entry.deal) and not is_revised)
        figures = _figures(entry) if may_differ else ()
        apart = entry.details.get("supplier"), table.text(row, Role.LEG), entry.only_on
        return entry.deal, entry.place, entry.is_sale, *apart, *figures

    repeated: list[tuple[Taken, Taken]] = []
    for own in grouped(taken, identity).values():
        for one, other in _neighbors(own):
            if one.row is not other.row and one.entry.window.overlap(other.entry.window):
                is_in_order = one.table is not other.table or one.row.number < other.row.number
                repeated.append((one, other) if is_in_order else (other, one))
    for table, pairs in grouped(repeated, lambda pair: pair[1].table).items():
        first, again = pairs[0]
        earlier = f"row {first.row.number}" + (
            f" of {first.table.file}" if first.table.sheet is not table.sheet else ""
        )
        if again.entry.is_literal:
            message = f"this row is the same as {earlier}, and both count; remove one if it is a copy"
            findings.warn(Fault(message, table.file, again.row.number, count=len(pairs)))
            continue
        rows = list(dict.fromkeys(each.row for _, each in pairs))
        question = (
            f"{rows_text(rows)}: the same deal is on an earlier row for the same plant and day, such as "
            f"{earlier}. Which count?"
        )
        choices = {COUNT: "All of them, added together", LAST: "Only the last of each"}
        if table.ask_about(rows, "repeated", question, choices) == LAST:
            for one, other in pairs:
                one.row.left_out, one.row.entries = f"row {other.row.number} repeats or amends it", []


def part_sales_from_purchases(entries: Sequence[Entry]) -> None:
    """What is sold under a purchase's own reference is sold back from it."""
    for deal, own in grouped(entries, lambda each: each.deal).items():
        bought = [each for each in own if deal and each.kind and not each.is_sale]
        days = {day for each in bought for day in gas_days_in(each.window)}
        for sale in (each for each in own if bought and each.is_sale):
            sale.deal = deal[: limits.CODE_CHARACTERS - len(_SALE)] + _SALE
            if not sale.sells_back and days.issuperset(gas_days_in(sale.window)):
                sale.sells_back = deal


def give_references(entries: Sequence[Entry], stored: Mapping[str, DealTerms], asker: Asker) -> list[str]:
    """To those that have none: from what the row says, so that sorting or adding rows changes no reference.

    Gives the stored deals to cancel, which are those that a person says the book's rows replace.
    """
    times: Counter[str] = Counter()
    made = {}
    for entry in (each for each in entries if not each.deal):
        who = digest(
            name_key(entry.place), name_key(entry.details.get("supplier", "")), entry.is_sale, length=6
        )
        stem = f"{min(gas_days_in(entry.window)):%Y%m%d}-{who}".upper()
        figures = entry.quantity, entry.unit.value, entry.price, name_key(entry.index), entry.adder
        what = digest(*entry.window, *figures, length=6)
        times[reference := f"{stem}-{what.upper()}"] += 1
        entry.deal = reference + (f"-{times[reference]}" if times[reference] > 1 else "")
        made[entry.deal] = stem
    stems = set(made.values())
    live = (reference for reference, terms in stored.items() if not terms.cancelled)
    absent = sorted(
        each for each in live if "-".join(each.split("-")[:2]) in stems and whole_reference(each) not in made
    )
    if not absent:
        return []
    answer = asker.settle(
        Topic.ROW,
        f"absent:{digest(*absent, *sorted(made.keys() - stored.keys()))}",
        {CANCEL: "This book corrects them; cancel them", COUNT: "They are other deals; keep them"},
        subject=f"Saved deals that this book lacks, such as {absent[0]}",
        question=(
            f"You have saved {len(absent):,} deal{'s' * (len(absent) > 1)} for the same plant, day and "
            f"supplier as rows of this book, with other figures, such as {absent[0]}. The rows have no "
            "reference to tell them by. Which are they?"
        ),
    )
    return absent if answer == CANCEL else []
