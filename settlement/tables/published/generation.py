"""Generation rows from the 60-day disclosure: SMNE's metered energy, joined to SCED's runs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial

from settlement.rules.faults import Fault, Findings
from settlement.rules.grouping import grouped
from settlement.rules.intervals import SECONDS_PER_INTERVAL, Interval, day_of, interval_text
from settlement.rules.money import ZERO, Exact
from settlement.rules.parameters import parameter
from settlement.rules.rows import GenerationRow
from settlement.tables.published.parts import Assembly, Place, Read
from settlement.tables.published.sced_files import SCED, SMNE, Dispatch
from settlement.tables.published.sced_runs import Shares, average, by_interval, seconds
from settlement.tables.published.wanted import Wanted

_SMNE_FILE = "the SMNE file (60d_SCED_SMNE_GEN_RES)"
_SCED_FILE = "the SCED file (60d_SCED_Gen_Resource_Data, or 60d_ESR_Data_in_SCED for storage)"
_NOT_METERED = (
    "is not in the SMNE file, which may omit an ESR, so it gets no rows; "
    "add a file of its metered energy in SMNE's columns"
)
_CANNOT_TELL = (
    "ERCOT's disclosures do not show Dispatch Instructions, RUC fuel disputes, mitigation or emergency "
    "Base Points, so none is recorded: a unit held at its LSL is eligible only if the price reached the cap"
)


def _rows(
    parts: Mapping[str, Read], wanted: Wanted, findings: Findings
) -> Iterator[tuple[GenerationRow, Place]]:
    smne, sced = parts.get(SMNE.table.name), parts.get(SCED.table.name)
    if not (smne and sced):
        has, other = ("metered energy alone", _SCED_FILE) if smne else ("no metered energy", _SMNE_FILE)
        message = f"this file has {has}; add {other} of the same day, or send ERCOT's whole zip"
        findings.fault(Fault(message, next(iter(parts.values())).file))
        return
    meters = grouped(range(len(smne.rows)), lambda at: wanted.resource(smne.rows[at].resource_code) or "")
    dispatches = grouped(sced.rows, lambda run: wanted.resource(run.resource_name) or "")
    cap_on = cache(partial(parameter, wanted.parameters, "LCAP"))
    lacking, is_empty = [], True
    for code in sorted(meters.keys() | dispatches.keys()):
        metered = _metered(code, smne, meters.get(code, ()))
        dispatched = by_interval(_runs(dispatches.get(code, ())), lone_run=SECONDS_PER_INTERVAL)
        # Naming a configuration would leave a train that has one set of costs with none.
        has_one_cost = wanted.costed(code) == {""}
        for interval in sorted(metered.keys() & dispatched.keys()):
            (rtmg, place), shares, is_empty = metered[interval], dispatched[interval], False
            lsl, hsl, base_point = (
                average([(getattr(run, name), length) for run, length in shares])
                for name in ("lsl", "hsl", "base_point")
            )
            at_cap = _is_at_cap(shares, cap_on(day_of(interval)))
            ran = "" if has_one_cost else wanted.configuration(_longest_on_line(shares))
            yield GenerationRow(code, interval, rtmg, lsl, hsl, base_point, at_cap, configuration=ran), place
        lacking += _lacking(code, metered.keys() - dispatched.keys(), "too few SCED runs", _SCED_FILE)
        if code in meters:
            lacking += _lacking(code, dispatched.keys() - metered.keys(), "no metered energy", _SMNE_FILE)
        else:
            lacking.append(Fault(f"{code} {_NOT_METERED}", smne.file, kind=_NOT_METERED))
    if absent := sorted((wanted.codes or set()) - meters.keys() - dispatches.keys()):
        message = (
            f"{absent[0]} is not in ERCOT's files; its code must be ERCOT's Resource name, or its train's"
        )
        lacking.append(Fault(message, smne.file, count=len(absent)))
    if is_empty and not lacking:
        why = "no Resource is registered yet" if wanted.codes == set() else "it has no rows"
        lacking.append(Fault(f"nothing is read from ERCOT's disclosure: {why}", smne.file))
    for fault in lacking:
        (findings.fault if is_empty else findings.warn)(fault, fault.kind or None)
    if not is_empty:
        findings.warn(Fault(_CANNOT_TELL, "generation"))


def _metered(code: str, smne: Read, indexes: Iterable[int]) -> dict[Interval, tuple[Exact, Place]]:
    """ERCOT meters a train whole. Where a file gives only its configurations, they add up."""
    found = {}
    for interval, some in grouped(indexes, lambda at: smne.rows[at].interval).items():
        some = [at for at in some if smne.rows[at].resource_code == code] or some
        energy = [smne.rows[at].interval_value for at in some]
        if None not in energy:
            found[interval] = sum(energy, ZERO), smne.place(some[0])
    return found


def _is_on_line(run: Dispatch) -> bool:
    return not run.status.startswith(("OFF", "OUT")) or bool(run.base_point)


def _runs(rows: Sequence[Dispatch]) -> dict[int, Dispatch | None]:
    """A train is in one configuration at a time, though a run may list others."""
    runs = {}
    for second, listed in grouped(rows, lambda run: run.second).items():
        run = max(
            listed, key=lambda run: (_is_on_line(run), run.base_point or 0, run.hsl or 0, run.resource_name)
        )
        runs[second] = None if None in (run.lsl, run.hsl, run.base_point) else run
    return runs


def _longest_on_line(shares: Shares[Dispatch]) -> str:
    """Of two that are level, the later."""
    lengths: Counter[tuple[bool, str]] = Counter()
    for run, length in reversed(shares):
        lengths[_is_on_line(run), run.resource_name] += length
    return max(lengths, key=lambda each: (each[0], lengths[each]))[1]


def _is_at_cap(shares: Shares[Dispatch], cap: Exact) -> bool | None:
    """For at least half of the interval. None if runs with no offer curve could decide it."""
    at_cap = seconds(each for each in shares if each[0].offer is not None and each[0].offer >= cap)
    unknown = seconds(each for each in shares if each[0].offer is None)
    if 2 * at_cap >= seconds(shares):
        return True
    return None if 2 * (at_cap + unknown) >= seconds(shares) else False


def _lacking(code: str, intervals: set[Interval], what: str, file: str) -> list[Fault]:
    if not intervals:
        return []
    when = interval_text(min(intervals))
    message = f"{code} has {what} in {when}, so it gets no row; that takes {file} of that day"
    return [Fault(message, "generation", count=len(intervals), kind=what)]


GENERATION = Assembly(
    (SMNE, SCED),
    _rows,
    f"generation takes {_SMNE_FILE} and {_SCED_FILE}, from the 60-day SCED disclosure",
    "rtmg",
    "smne|sced.gen|esr.data.in.sced|sced.esr",
)
