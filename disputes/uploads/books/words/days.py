"""Dates as a desk writes them: with no year, as a run in one cell, or as a day of the month."""

import calendar
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from settlement.tables.cells import CellError
from settlement.tables.cells.dates import MONTHS, Written, parse_written

_A_DATE = "a date is expected, such as 2021-02-13 or 2/13/2021"
_MONTH = f"(?P<month>{'|'.join(sorted(MONTHS, key=len, reverse=True))})"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_WEEKDAY = re.compile(r"\(?\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b[.,)]*")
_LEAD = re.compile(r"^(?:gas ?day|flow da(?:y|te)|gd|day|date)[ :]*")
_PARTIAL = [
    re.compile(form)
    for form in (
        rf"(?P<month>\d\d?)/{_DAY}",
        rf"{_MONTH}\.?[- ]?{_DAY}",
        rf"{_DAY}[- ]?{_MONTH}",
        rf"{_DAY}(?:(?:, ?|/)(?P<year>\d{{4}}))?",
    )
]
_WHOLE_MONTH = re.compile(rf"\b{_MONTH}\.?[-, _]*(?P<year>20\d\d)\b")
_MONTH_IN_FIGURES = re.compile(r"(?<![\d/-])(?:(\d\d?)/(20\d\d)|(20\d\d)-(\d\d))(?![\d/-])")
_YEAR = re.compile(r"(?<!\d)20[0-4]\d(?!\d)")
_BETWEEN = re.compile(r" ?(?:[-–—~]|\.\.|\b(?:to|thru|through)\b) ?")
_MAY_BE_A_DATE = re.compile(
    rf"^20\d{{6}}$|\d[-/]\d|\d\.\d+\.\d|(?:{_MONTH}|day|gd|sat|sun|mon|tue|wed|thu|fri).*\d|\d.?[a-z]{{2}}",
    re.IGNORECASE,
)
_DATE_LIKE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}\b.*")
TIME = re.compile(r"\d\d?(?::\d\d){1,2}(?: ?[ap]m)?(?: [a-z]{2,3})?|\d\d? ?[ap]m", re.IGNORECASE)
_LONGEST = 80


class _Partial(NamedTuple):
    year: int | None
    month: int | None
    day: int


class Calendar(NamedTuple):
    """What the rest of a book says of the time that it covers."""

    near: date | None = None
    is_month_known: bool = False

    @classmethod
    def from_titles(cls, titles: Iterable[str], dates: Iterable[date]) -> "Calendar":
        text = "\n".join(titles).lower().replace("_", " ")
        months = {(int(each["year"]), MONTHS[each["month"]]) for each in _WHOLE_MONTH.finditer(text)}
        for month, year, year_first, month_last in _MONTH_IN_FIGURES.findall(text):
            if 1 <= int(month or month_last) <= 12:
                months.add((int(year or year_first), int(month or month_last)))
        if months:
            return cls(date(*min(months), 15), is_month_known=len(months) == 1)
        if known := sorted(dates):
            return cls(known[len(known) // 2])
        years = set(_YEAR.findall(text))
        return cls(date(int(years.pop()), 7, 2) if len(years) == 1 else None)


def _bare(text: str) -> str:
    return _LEAD.sub("", _WEEKDAY.sub("", text.lower()).strip()).strip()


def _partial(text: str) -> _Partial | None:
    with suppress(CellError):
        day = parse_written(text, _A_DATE).day
        return _Partial(day.year, day.month, day.day)
    parts = next((found.groupdict() for form in _PARTIAL if (found := form.fullmatch(text))), None)
    if parts is None:
        return None
    month = parts.get("month")
    number = MONTHS.get(month) or int(month) if month else None
    return _Partial(int(parts["year"]) if parts.get("year") else None, number, int(parts["day"]))


def _run(text: str) -> tuple[_Partial, _Partial] | None:
    """An end that has no month takes the other's, as in `Feb 13-16, 2021`."""
    if one := _partial(text):
        return one, one
    if whole := _WHOLE_MONTH.fullmatch(text):
        year, month = int(whole["year"]), MONTHS[whole["month"]]
        return _Partial(year, month, 1), _Partial(year, month, calendar.monthrange(year, month)[1])
    for found in _BETWEEN.finditer(text):
        first, last = _partial(text[: found.start()]), _partial(text[found.end() :])
        if first and last and (first.month or last.month):
            return (
                first._replace(month=first.month or last.month),
                last._replace(month=last.month or first.month),
            )
    return None


def _completed(partial: _Partial, known: Calendar) -> date:
    year, month, day = partial
    if month is None and not known.is_month_known:
        raise CellError("nothing says which month this day is in; write it as 2/13/2021")
    if year is None and known.near is None:
        raise CellError("nothing says which year this day is in; write it as 2/13/2021")
    near, days = known.near or date.min, []
    for each in (year,) if year else (near.year, near.year - 1, near.year + 1):
        with suppress(ValueError):
            days.append(date(each, month or near.month, day))
    if not days:
        raise CellError("the calendar has no such date, with the month first")
    return min(days, key=lambda each: abs(each - near))


def _ends(start: _Partial, end: _Partial, known: Calendar) -> tuple[date, date]:
    """An end that has no year takes the other's, or the one beside it if the run is over New Year."""
    year = start.year or end.year
    first, last = (_completed(each._replace(year=each.year or year), known) for each in (start, end))
    if first - last > timedelta(days=300):
        if start.year is None:
            first = _completed(start._replace(year=first.year - 1), known)
        elif end.year is None:
            last = _completed(end._replace(year=last.year + 1), known)
    return first, last


@lru_cache(maxsize=8192)
def parse_days(text: str, known: Calendar) -> tuple[Written, Written | None]:
    """One day or moment, or the first and last days of a run."""
    try:
        return parse_written(text, _A_DATE), None
    except CellError:
        if len(text) > _LONGEST or not (run := _run(_bare(text))):
            raise
    first, last = _ends(*run, known)
    if known.near and run[0] == run[1] and re.fullmatch(rf"[a-z]+-?{known.near:%y}", text.lower()):
        raise CellError("this could be a day or a whole month; write it as 2/13/2021 or as Feb 2021")
    return Written(first, None, ""), Written(last, None, "") if last != first else None


@lru_cache(maxsize=65536)
def is_date(text: str) -> bool:
    """Whether it is meant as one, though it may not be readable. A bare number is not."""
    if len(text) > _LONGEST or not _MAY_BE_A_DATE.search(text):
        return False
    if text.isdigit():
        return len(text) == len("20210213") and text.startswith("20") and bool(_partial(text))
    if _DATE_LIKE.fullmatch(text):
        return True
    run = _run(bare := _bare(text))
    return bool(run and (run[0].month or not bare.isdigit() or bare != text.lower()))


def without_dates(text: str) -> str:
    return " ".join(re.sub(rf"\b{_MONTH}\b\.?|[\d/:,()-]+", " ", text, flags=re.IGNORECASE).split())


def is_day_numbers(cells: Sequence[str]) -> bool:
    """Days of a month, in their order."""
    if len(cells) < 3 or not all(len(cell) <= 2 and cell.isdecimal() for cell in cells):
        return False
    first = int(cells[0])
    return first > 0 and list(map(int, cells)) == list(range(first, min(32, first + len(cells))))


def is_month(text: str) -> bool:
    return bool(_WHOLE_MONTH.fullmatch(text.lower()))
