"""Dates, and times of day as they are written. `clock` places them in time."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from settlement.tables import limits
from settlement.tables.cells.error import CellError
from settlement.tables.cells.words import tidied

_MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = {
    name[:length]: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for length in (3, 4, None)
}
_WEEKDAY = r"(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?,? )?"
_DAY, _YEAR = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?", r"(?P<year>\d{4}|\d\d)"
_DATE_FORMS = [
    re.compile(_WEEKDAY + form, re.ASCII)
    for form in (
        r"(?P<year>\d{4})([-/.])(?P<month>\d{1,2})\2(?P<day>\d{1,2})",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<month>\d{{1,2}})(?P<separator>[-/.]){_DAY}(?P=separator){_YEAR}",
        rf"{_DAY}[-/ ]?(?P<month>[a-z]{{3,9}})[.,]?[-/ ]?{_YEAR}",
        rf"(?P<month>[a-z]{{3,9}})\.?-{_DAY}-{_YEAR}",
        rf"(?P<month>[a-z]{{3,9}})\.?[- ]{_DAY}(?:, ?| |-(?=\d{{4}})){_YEAR}",  # "Feb 13-16" is a run of days
        rf"(?P<year>\d{{4}})-(?P<month>[a-z]{{3,9}})-{_DAY}",
    )
]
_TIME = re.compile(
    r"(?:,? |t)(?P<hour>\d{1,2})(?=:| ?[ap]m)(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.0+)?)?)?"
    r" ?(?P<half>[ap]m)? ?(?P<zone>z|utc|c[sdp]?t|[-+](?:0\d|1[0-4])(?::?[0-5]\d)?)?$",
    re.ASCII,
)
_WITHOUT_COLON = re.compile(r"(.+?)(,? |t)(\d?\d)(\d\d)(?: ?h(?:rs)?)?( ?[a-z]{0,3}|[-+][\d:]+)", re.ASCII)
_LAST_CENTURY_FROM = 50  # for a year in two digits
_NOT_YET_PAST = 2036
_SERIAL = re.compile(r"\d{5}(\.\d+)?")
_LONGEST = 100
_A_DATE = "a date is expected, such as 2021-02-13 or 2/13/2021"


class Written(NamedTuple):
    day: date
    time: timedelta | None  # on the clock's face; None for a bare date
    zone: str


@lru_cache(maxsize=4096)  # each is met again in every interval of its day
def parse_date(text: str) -> date:
    day, time, _ = parse_written(text, _A_DATE)
    if time:
        raise CellError("a date without a time of day is expected")
    return day


def parse_past_date(text: str) -> date:
    """For what has happened, such as a dam's first power in 1/1/38."""
    day = parse_date(text)
    is_last_century = day.year >= _NOT_YET_PAST and str(day.year) not in text
    return day.replace(year=day.year - 100) if is_last_century else day


def parse_written(text: str, wanted: str) -> Written:
    text = tidied(text).lower()
    if len(text) > _LONGEST:
        raise CellError(wanted)
    # Only after a whole date, or the year of "13 Feb 2021" would pass for 20:21.
    if (found := _WITHOUT_COLON.fullmatch(text)) and any(form.fullmatch(found[1]) for form in _DATE_FORMS):
        text = found.expand(r"\1\2\3:\4\5")
    if found := _TIME.search(text):
        return Written(_date(text[: found.start()], wanted), _time(found), found["zone"] or "")
    return Written(_date(text, wanted), None, "")


def _date(text: str, wanted: str) -> date:
    parts = next((found.groupdict() for form in _DATE_FORMS if (found := form.fullmatch(text))), None)
    if parts is None and _SERIAL.fullmatch(text):
        raise CellError("this looks like a spreadsheet's day number; format the cell as a date")
    if parts is None or not (parts["month"].isdigit() or parts["month"] in MONTHS):
        raise CellError(wanted)
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 1900 if year >= _LAST_CENTURY_FROM else 2000
    month, day = MONTHS.get(parts["month"]) or int(parts["month"]), int(parts["day"])
    if separator := parts.get("separator"):
        if month > 12 >= day:
            raise CellError("this has the day first; put the month first (2/13/2021), or write 2021-02-13")
        if separator != "/" and ((day <= 12 and day != month) or len(parts["year"]) == 2):
            raise CellError("the day and the month could be either way around; write it as 2021-02-13")
    if not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        raise CellError(f"a year from {limits.FIRST_YEAR} to {limits.LAST_YEAR} is expected")
    try:
        return date(year, month, day)
    except ValueError:
        raise CellError("the calendar has no such date") from None


def _time(found: re.Match[str]) -> timedelta:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    on_the_face = 1 <= hour <= 12 if found["half"] else (hour, minute, second) <= (24, 0, 0)
    if not on_the_face or minute > 59 or second > 59:
        raise CellError("the clock has no such time of day")
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] == "pm" else 0)
    return timedelta(hours=hour, minutes=minute, seconds=second)
