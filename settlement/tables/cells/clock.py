"""Moments and windows in Central Prevailing Time, where one hour a year is missing and one comes twice."""

from datetime import UTC, date, datetime, time, timedelta, timezone

from settlement.rules.intervals import (
    CENTRAL,
    SECONDS_PER_INTERVAL,
    Interval,
    Label,
    Window,
    find_interval,
    interval_at,
)
from settlement.tables import limits
from settlement.tables.cells.dates import parse_written
from settlement.tables.cells.error import CellError

_NO_HOUR_3 = (
    "this hour does not exist: the clocks go from 02:00 to 03:00 that day. "
    "If the day is numbered 1 to 23, do not delete this row: number hours 3 to 23 as 4 to 24"
)
_A_TIME = "a date and time is expected, such as 2021-02-13 09:00"


def parse_moment(text: str, *, is_end: bool = False) -> datetime:
    """In UTC. A bare date is the start of that day or, as an end, the end of it."""
    day, on_face, zone = parse_written(text, _A_TIME)
    if on_face is None:
        on_face = timedelta(days=is_end)
    if on_face.seconds % 60:
        raise CellError("a time in whole minutes is expected")
    return _placed(datetime.combine(day, time(0)) + on_face, zone)


def parse_second(text: str, repeated: bool | None, *, column: str, earlier_by: int = 0) -> int:
    """Seconds since 1970. `repeated` says which is meant of a time that comes twice."""
    try:
        day, on_face, zone = parse_written(text, _A_TIME)
        face = datetime.combine(day, time(0)) + (on_face or timedelta()) - timedelta(seconds=earlier_by)
        return int(_placed(face, zone, repeated).timestamp())
    except CellError as error:
        raise CellError(str(error), column) from None


def _placed(face: datetime, zone: str, repeated: bool | None = None) -> datetime:
    if zone in ("z", "utc"):
        return face.replace(tzinfo=UTC)
    if zone.startswith(("+", "-")):
        offset = timedelta(hours=int(zone[1:3]), minutes=int(zone[3:].lstrip(":") or 0))
        return face.replace(tzinfo=timezone(-offset if zone[0] == "-" else offset)).astimezone(UTC)
    return _in_central(face, zone.upper(), repeated)


def _in_central(face: datetime, zone: str, repeated: bool | None) -> datetime:
    either = {face.replace(tzinfo=CENTRAL, fold=fold).astimezone(UTC) for fold in (0, 1)}
    moments = [each for each in either if each.astimezone(CENTRAL).replace(tzinfo=None) == face]
    if not moments:
        raise CellError("this time does not exist: the clocks go from 02:00 to 03:00 that day")
    if zone in ("CST", "CDT"):
        moments = [each for each in moments if each.astimezone(CENTRAL).tzname() == zone]
        if not moments:
            raise CellError(f"{zone} was not in force then; leave it out to mean the time on the clock")
    if len(moments) > 1 and repeated is None:
        raise CellError("this time comes twice that day; add -05:00 for the first or -06:00 for the second")
    return max(moments) if repeated else min(moments)


def check_span(start: datetime, end: datetime) -> None:
    if end <= start:
        raise CellError("the end must come after the start", "end")
    if end - start > timedelta(days=limits.WINDOW_DAYS):
        raise CellError(f"the end may be at most {limits.WINDOW_DAYS:,} days after the start", "end")


def parse_window(start: str, end: str) -> Window:
    """From a quarter hour to a later one. The error's `column` is `start` or `end`."""
    begins, ends = _edge(start, "start"), _edge(end, "end")
    check_span(begins, ends)
    for column, moment in (("start", begins), ("end", ends)):
        if moment.timestamp() % SECONDS_PER_INTERVAL:
            raise CellError("a time on a quarter hour is expected (:00, :15, :30 or :45)", column)
    return Window(interval_at(begins), interval_at(ends))


def _edge(text: str, column: str) -> datetime:
    try:
        return parse_moment(text, is_end=column == "end")
    except CellError as error:
        raise CellError(str(error), column) from None


def moment_text(moment: datetime) -> str:
    """`2021-02-13 09:07`, with the offset if the time comes twice."""
    local = moment.astimezone(CENTRAL)
    comes_twice = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return (local if comes_twice else local.replace(tzinfo=None)).isoformat(" ", "minutes")


def labeled_interval(day: date, hour_ending: int, quarter: int, repeated: bool) -> Interval:
    interval = find_interval(Label(day, hour_ending, quarter, repeated))
    if interval is not None:
        return interval
    if repeated:
        raise CellError("only hour ending 2 of the day the clocks go back is repeated", "repeated_hour")
    raise CellError(_NO_HOUR_3, "hour_ending")
