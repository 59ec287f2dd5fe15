"""What an upload's page shows of its rows, and of what saving it would do."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from disputes.claims.terms import claim_changes
from disputes.deals.differences import deal_changes
from disputes.deals.queries import deal_book, filed_on_any, plants_of
from disputes.evidence.operations import deals_named
from disputes.lifecycle.deadlines import period_days
from disputes.models import Upload
from disputes.uploads.books.results import UNDERSTOOD, ReadRow, ReadTable
from disputes.uploads.operations.batches import Plan
from disputes.uploads.operations.uploads import MOST_FILES_FOR_ALL_DEALS
from disputes.uploads.reading import Contents
from disputes.uploads.reconciliation import Reconciliation
from settlement.rules.faults import Fault
from settlement.rules.grouping import grouped
from settlement.tables.layouts import printable
from web import wording

FIRST_ROWS = 5
TABLES_SHOWN = 6
CELLS_SHOWN = 40
CHANGES_SHOWN = 100
DAYS_SHOWN = 400
DAYS_ON_A_SCREEN = 30
ROWS_NAMED = 12

_FIGURE = re.compile(r"\W*\d|\w{3}\W\d|\w$")


class FirstRows(NamedTuple):
    file: str
    row_count: int
    labels: Sequence[str]  # of what was understood, less those that are blank in every row
    rows: Sequence[tuple[ReadRow, Sequence[tuple[str, str]], Sequence[str]]]  # with its cells and meaning


class Folded(NamedTuple):
    """One problem, with all the rows that have it."""

    fault: Fault
    rows: Sequence[int]
    more: int


def preview(upload: Upload, contents: Contents, plan: Plan) -> dict[str, Any]:
    reconciliation, batch = Reconciliation.of(contents.book, plan), contents.batch
    questions, asked = set(batch.questions), {each.subject.upper() for each in contents.book.questions}
    faults = [each for each in plan.faults if each not in questions]
    others = {name: rows for name, rows in batch.other_resources.items() if name not in asked}
    shows_days = len(reconciliation.days) <= DAYS_SHOWN
    stored_plants = {terms.plant for terms in batch.deals} - {each.name for each in batch.plants}
    shown = {
        "plan": plan,
        "file_names": [each.name for each in upload.tables.order_by("id")],
        "unread": contents.unread,
        "questions": len(batch.questions),
        "faults": _folded(contents.in_own_words(faults)),
        "warnings": _folded(contents.in_own_words(plan.warnings)),
        "other_resources": sorted(others),
        "other_rows": sum(others.values()),
        "unknown_names": len(batch.other_resources) - len(others),
        "first_rows": [_first_rows(table) for table in contents.book.tables[:TABLES_SHOWN] if table.rows],
        "reconciliation": reconciliation,
        "fuel": [(total, days if shows_days else []) for total, days in reconciliation.plants],
        "plants": [each for each in plants_of(upload.qse) if each.name in stored_plants],
        "has_many_days": len(reconciliation.days) > DAYS_ON_A_SCREEN,
        "indexes": sorted({terms.index for terms in batch.deals if terms.index}),
        "file_count": upload.evidence.count(),
    }
    return shown if plan.faults else shown | _changes(upload, plan)


def _first_rows(table: ReadTable) -> FirstRows:
    rows = table.rows[:FIRST_ROWS]
    understood = [row.understood for row in rows]
    labels = [label for label in UNDERSTOOD if any(each.get(label) for each in understood)]
    shown = [
        (row, _original(table, row), [meant[label] for label in labels if meant])
        for row, meant in zip(rows, understood, strict=True)
    ]
    return FirstRows(table.file, len(table.rows), labels, shown)


def _original(table: ReadTable, row: ReadRow) -> list[tuple[str, str]]:
    """The cells that are filled. Words speak for themselves, but a figure or a date needs its header."""
    filled = [(header, cell) for header, cell in zip(table.headers, row.cells, strict=True) if cell]
    return [
        (printable(header) if _FIGURE.match(cell) else "", printable(cell))
        for header, cell in filled[:CELLS_SHOWN]
    ]


def _folded(faults: Sequence[Fault]) -> list[Folded]:
    folded = []
    for alike in grouped(faults, lambda each: (each.file, each.column, each.message)).values():
        rows = list(dict.fromkeys(each.row for each in alike if each.row))[:ROWS_NAMED]
        values = list(dict.fromkeys(each.value[:40] for each in alike if each.value))[:3]
        more = sum(each.count for each in alike) - max(len(rows), 1)
        folded.append(Folded(replace(alike[0], value="”, “".join(values)), rows, more))
    return folded


def _changes(upload: Upload, plan: Plan) -> dict[str, Any]:
    names = [each.name for each in upload.evidence.order_by("name")]
    after = (deal_book(upload.qse) if names else {}) | {
        terms.reference: terms for terms in plan.deals.to_save
    }
    named = deals_named(names, after.values()) if names else {}
    changed = [*plan.deals.changed, *plan.prices.deals.changes.changed]
    deals = [
        *((new, deal_changes(old, new)) for old, new in plan.deals.changed[:CHANGES_SHOWN]),
        *((terms, "") for terms in plan.deals.added[:CHANGES_SHOWN]),
    ]
    claims = [
        *((new, claim_changes(old, new)) for old, new in plan.claims.changed[:CHANGES_SHOWN]),
        *((each, "") for each in plan.claims.added[:CHANGES_SHOWN]),
    ]
    days, loose = period_days(), [name for name in names if name not in named]
    counts = {
        "new deal": len(plan.deals.added),
        "changed deal": len(plan.deals.changed),
        "new or changed line": len(plan.claims.to_save),
        "plant": len(plan.plants),
        "index price": len(plan.prices.added) + len(plan.prices.changed),
        "evidence file": len(names),
    }
    outcome = [wording.counted(count, noun) for noun, count in counts.items() if count]
    same = len(plan.deals.same) + len(plan.claims.same)
    return {
        "outcome": outcome + [f"{same:,} here already"] * bool(same),
        "deals": deals,
        "claims": claims,
        "is_cut": len(deals) + len(claims) < len(plan.deals.to_save) + len(plan.claims.to_save),
        "redrafted": filed_on_any(upload.qse, {new.reference for _, new in changed}) if changed else [],
        "outside": [
            terms.reference
            for terms in plan.deals.to_save
            if terms.shares and not any(map(terms.counts_on, days))
        ],
        "files": [(name, named.get(name, [])) for name in names],
        "loose_files": loose,
        "can_tie": plan.live_deals and 0 < len(loose) <= MOST_FILES_FOR_ALL_DEALS,
        "can_save": bool(outcome),
    }
