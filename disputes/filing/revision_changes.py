"""What changed from one revision to the next, read from the exact text that was signed."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from disputes.claims.drafts import Draft
from disputes.deals.descriptions import formula
from disputes.deals.differences import Difference, differences
from disputes.deals.labels import label
from disputes.models import Revision
from settlement.rules.money import Exact
from web import wording

ITEMS = {"lines": "Line", "deals": "Deal", "shares": "Share of", "evidence": "File"}


class Change(NamedTuple):
    what: str
    before: str
    after: str


class Revised(NamedTuple):
    revision: Revision
    previous: Revision | None
    changes: Sequence[Change]


def history(revisions: Sequence[Revision]) -> list[Revised]:
    """Latest first."""
    pairs = zip(revisions, [None, *revisions], strict=False)
    return [Revised(new, old, changes(old, new) if old else []) for new, old in pairs][::-1]


def changes(old: Revision, new: Revision | Draft) -> list[Change]:
    return [_in_words(each) for each in differences(old.content, new.content)]


def is_same_claim(old: Revision, new: Revision | Draft) -> bool:
    """They differ at most in whom to contact, on which no decision rests."""
    return old.content | {"contact": None} == new.content | {"contact": None}


def _in_words(difference: Difference) -> Change:
    place, name, before, after = difference
    where = [f"{ITEMS[part]} {key}" if part in ITEMS else _field(part) for part, key in place]
    if name:
        return Change(
            " · ".join([*where, name if "sold" in dict(place) else _field(name)]),
            _text(name, before),
            _text(name, after),
        )
    if after:
        return Change(" · ".join(where), "Not listed", _outline(after) or "Added")
    return Change(" · ".join(where), _outline(before) or "Listed", "Removed")


def _field(name: str) -> str:
    """A figure for one Gas Day is under its date."""
    return wording.day(date.fromisoformat(name)) if name[0].isdigit() else label(name)


def _outline(item: dict[str, Any]) -> str:
    if "index" in item:
        return f"{item['quantity']} {item['unit']} at {formula(item['index'], Exact(item.get('adder', 0)))}"
    if "price" in item:
        return f"{item['quantity']} {item['unit']} at ${item['price']}"
    figures = filter(item.get, ("afc", "om_rate", "heat_rate", "stated_amount", "charging", "note"))
    listed = "\n".join(f"{label(name)}: {_text(name, item[name])}" for name in figures)
    return listed or str(item.get("quantity", ""))


def _text(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if name == "charging":
        return "\n".join(map(_charging_record, value)) or "None"
    if name == "stated_amount" and value:
        return wording.price(Exact(value))
    if isinstance(value, list):
        return (" to " if name == "window" else ", ").join(value)
    return "Blank" if value in (None, "") else str(value)


def _charging_record(cells: dict[str, str]) -> str:
    when = f"{cells['charged_at']}: " if cells["charged_at"] else ""
    return f"{when}{cells['mwh']} MWh at ${cells['price']}, {cells['efficiency_pct']}% efficient"
