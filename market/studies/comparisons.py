"""A comparison of the two rule sets, kept as a document so that it is calculated once."""

import json
from collections.abc import Sequence

from documents.store import store, stored
from settlement.rules.case import Case
from settlement.rules.comparison import Comparison, Line, compare
from settlement.rules.faults import BadInput


def keep_comparison(key: str, case: Case, notes: Sequence[str] = ()) -> None:
    """A case that cannot be compared has only notes, which say why."""
    try:
        found = compare(case)
    except BadInput as bad:
        found = Comparison((), (), [f"It cannot be compared: {fault}." for fault in bad.faults], ())
    content = {"lines": _stored(found.lines), "net": _stored(found.net), "notes": [*found.notes, *notes]}
    store("comparison.json", json.dumps(content).encode(), key=key)


def kept_comparison(key: str) -> Comparison | None:
    if not (document := stored(key)):
        return None
    content = json.loads(document.read())
    lines, net = ([Line(*each) for each in content[name]] for name in ("lines", "net"))
    return Comparison(lines, net, content["notes"], ())


def _stored(lines: Sequence[Line]) -> list[tuple[object, ...]]:
    return [(each.qse, each.charge_type, each.nprr1086, each.nprr1216) for each in lines]
