"""Why a day comes to something else than it did: two sets of frozen inputs, compared in words.

ERCOT's finance staff read these, so they name what changed and never give a price or a cost.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from operator import attrgetter, itemgetter

from django.core.cache import cache

from disputes.models import Verdict
from disputes.workflow import Stage
from invoicing import frozen
from invoicing.models import RunDay
from settlement.models import Block
from settlement.rules.case import grouped
from settlement.tables import TABLES, unpack
from web import wording
from web.wording import listed, some_of

REMEMBERED_SECONDS = 24 * 60 * 60
SERIES_NAMES = {
    "prices": "Prices",
    "generation": "Meter readings",
    "load": "Load readings",
    "cop": "Operating plans",
    "positions": "Trades and awards",
}
# What to call a change to each register, and the field that names its rows.
REGISTERS = {
    "resources": ("The registration", "resource"),
    "costs": ("The verifiable costs", "resource"),
    "parameters": ("The value", "name"),
}
GRANTED, DECIDED_AGAIN, AWARDED = "Newly granted", "Decided again", "Awarded in ADR"
DENIED, WITHDRAWN, PERIOD = "No longer granted", "Withdrawn", "The effective period"
# By the words that a cause opens with.
IN_PUBLIC = {
    **{name: f"corrected {name.lower()}" for name in SERIES_NAMES.values()},
    GRANTED: "newly granted claims",
    **dict.fromkeys((DECIDED_AGAIN, DENIED), "new decisions on claims"),
    AWARDED: "Alternative Dispute Resolution",
    WITHDRAWN: "withdrawn claims",
    **{opening: f"a change to the register of {table}" for table, (opening, _) in REGISTERS.items()},
    PERIOD: "a corrected effective period",
}


def between(then: RunDay, now: RunDay) -> list[str]:
    """Empty only if their inputs are the same."""
    found = [*_decisions(then, now), *_series(then, now), *_registers(then, now)]
    if not found and (then.block_ids, then.small_tables) != (now.block_ids, now.small_tables):
        return ["Its market data changed."]
    return found


def in_public(causes: Iterable[str]) -> str:
    """Their kinds, for a Market Notice, which may say nothing of any one QSE."""
    openings = {opening for cause in causes for opening in IN_PUBLIC if cause.startswith(opening)}
    return listed(list(dict.fromkeys(words for opening, words in IN_PUBLIC.items() if opening in openings)))


def since(run_days: Collection[RunDay]) -> dict[int, list[str]]:
    """What has changed since each was frozen, by id. For pages: an operation asks `frozen.stale_days`."""
    marks = frozen.marks({each.day for each in run_days}) if run_days else {}
    keys = {
        each.pk: f"causes:{each.fingerprint}:{each.day}:{marks[each.day]}"
        for each in run_days
        if each.mark != marks[each.day]
    }
    known = cache.get_many(keys.values())
    if unknown := [each for each in run_days if each.pk in keys and keys[each.pk] not in known]:
        now = {each.day: each for each in frozen.freeze({each.day for each in unknown}, marks)}
        whole = RunDay.objects.filter(pk__in=[each.pk for each in unknown])
        found = {keys[then.pk]: between(then, now[then.day]) for then in whole}
        cache.set_many(found, REMEMBERED_SECONDS)
        known |= found
    return {each.pk: known[keys[each.pk]] if each.pk in keys else [] for each in run_days}


def _decisions(then: RunDay, now: RunDay) -> Iterator[str]:
    old, new = set(then.verdict_ids), set(now.verdict_ids)
    if old == new:
        return
    verdicts = Verdict.objects.filter(pk__in=old ^ new).select_related("dispute__qse")
    # Only an award closes a dispute on the spot.
    awards = set(verdicts.filter(letter__stage=Stage.CLOSED).values_list("id", flat=True)) & new
    news = []
    for dispute, own in grouped(verdicts, attrgetter("dispute")).items():
        if any(each.pk in awards for each in own):
            what = AWARDED
        elif len(own) > 1:
            what = DECIDED_AGAIN
        elif own[0].pk in new:
            what = GRANTED
        else:
            what = DENIED if dispute.verdict_id else WITHDRAWN
        news.append((what, f"{dispute.reference} ({dispute.qse.code})"))
    for what, named in sorted(grouped(news, itemgetter(0)).items()):
        yield f"{what}: {some_of(name for _, name in named)}."


def _series(then: RunDay, now: RunDay) -> Iterator[str]:
    old, new = set(then.block_ids), set(now.block_ids)
    if old == new or not old or not new:
        return
    blocks = Block.objects.filter(pk__in=old ^ new).order_by("id")
    rows = list(blocks.values_list("id", "table", "entity", "day", "imported__source", "imported__at"))
    replaced, latest = {row[1:4] for row in rows if row[0] in old}, max(old)
    # A grant brings its Resource's prices and meters with it, and those are no correction.
    is_explained = then.verdict_ids != now.verdict_ids
    corrections = [
        (table, source, wording.day(at), entity)
        for block_id, table, entity, day, source, at in rows
        if block_id in new
        and (
            (table, entity, day) in replaced
            or (block_id > latest and not (is_explained and table in ("prices", "generation")))
        )
    ]
    for (table, source, day), named in grouped(corrections, itemgetter(0, 1, 2)).items():
        whose = some_of(each[-1] for each in named)
        yield f"{SERIES_NAMES[table]} of {whose} were corrected on {day}, from {source}."
    kept = {row[1:4] for row in rows if row[0] in new}
    for table, gone in grouped(sorted(replaced - kept), itemgetter(0)).items():
        if not (is_explained and table in ("prices", "generation")):
            yield f"{SERIES_NAMES[table]} of {some_of(entity for _, entity, _ in gone)} were removed."


def _registers(then: RunDay, now: RunDay) -> Iterator[str]:
    is_explained = then.verdict_ids != now.verdict_ids
    for table, (what, key) in REGISTERS.items():
        if then.small_tables[table] == now.small_tables[table]:
            continue
        old, new = (set(unpack(TABLES[table], each.small_tables[table])) for each in (then, now))
        sides = Counter(name for side in (old - new, new - old) for name in set(map(attrgetter(key), side)))
        # Likewise a Resource's rows come and go with its claim.
        changed = [name for name, count in sides.items() if count > 1 or key == "name" or not is_explained]
        if changed:
            yield f"{what} of {some_of(changed)} changed."
    if then.small_tables["periods"] != now.small_tables["periods"]:
        yield f"{PERIOD} changed."
