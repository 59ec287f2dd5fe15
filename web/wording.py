"""How figures and dates are written for people. Most are also template filters."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime

from django import template
from django.utils import timezone

from accounts import clock
from settlement.rules import intervals
from settlement.rules.money import Cents, Exact, cents_text, decimal_text, fixed_text, round_cents

register = template.Library()

NOT_KNOWN = "—"
MOST_NAMED = 5


@register.filter
def money(cents: Cents | None) -> str:
    """`$1,234.50`. A negative amount is in parentheses, as an accountant writes it."""
    if not isinstance(cents, int):
        return NOT_KNOWN
    size = f"${_grouped(cents_text(abs(cents)))}"
    return f"({size})" if cents < 0 else size


@register.filter
def size(cents: Cents | None) -> str:
    """Money without its sign, where the words beside it say who pays."""
    return money(abs(cents)) if isinstance(cents, int) else NOT_KNOWN


@register.filter
def whole_dollars(cents: Cents) -> str:
    """For a crowded table that leads to the exact amount."""
    return money(round_cents(Exact(cents, 100 * 100)) * 100).replace(".00", "")


@register.filter
def percent_of(part: Cents | None, whole: Cents) -> str:
    """Rounded down, so that 100% is all of it."""
    return f"{100 * part // whole}%" if isinstance(part, int) and whole > 0 else NOT_KNOWN


@register.filter
def paid_out(cents: Cents) -> str:
    """A settlement amount, under a heading that says ERCOT pays it."""
    return money(-cents)


@register.filter
def who_pays(cents: Cents, party: str = "you") -> str:
    """A settlement amount, in which negative is paid by ERCOT."""
    if cents < 0:
        return f"ERCOT pays {party} {size(cents)}"
    if cents > 0:
        return f"{'You pay' if party == 'you' else f'{party} pays'} ERCOT {size(cents)}"
    return "Nothing due"


@register.filter
def number(value: Exact | int | None, places: int | None = None) -> str:
    """With separators. It has exactly `places` decimals, or else as many as it needs, up to six."""
    if value is None or isinstance(value, str):
        return NOT_KNOWN
    exact = Exact(value)
    return _grouped(decimal_text(exact, 6) if places is None else fixed_text(exact, places))


def counted(count: int, noun: str) -> str:
    """`1 deal`, or `1,200 deals`."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


@register.filter
def price(value: Exact | None) -> str:
    """A rate in dollars, with its cents and any further decimals."""
    return number(value, 2 if isinstance(value, Exact) and 100 % value.denominator == 0 else None)


@register.filter
def day(value: date | None) -> str:
    """`Feb 15, 2021`."""
    if isinstance(value, datetime):
        value = timezone.localdate(value)
    return f"{value:%b} {value.day}, {value.year}" if value else NOT_KNOWN


@register.filter
def moment(value: datetime | None) -> str:
    """`Feb 15, 2021 09:00 CST`."""
    return f"{day(value)} {timezone.localtime(value):%H:%M %Z}" if value else NOT_KNOWN


@register.filter
def days(values: Iterable[date]) -> str:
    """Runs of days, as `Feb 13, 2021 to Feb 15, 2021; Feb 19, 2021`."""
    runs: list[list[date]] = []
    for each in sorted(set(values)):
        if runs and (each - runs[-1][-1]).days == 1:
            runs[-1][1:] = [each]
        else:
            runs.append([each])
    return "; ".join(" to ".join(map(day, run)) for run in runs)


@register.filter
def time_left(due: date) -> str:
    left = (due - clock.today()).days
    if left < 0:
        return f"{-left:,} day{'s' * (left != -1)} late"
    return {0: "today", 1: "tomorrow"}.get(left, f"in {left:,} days")


@register.filter
def interval(value: intervals.Interval, through: intervals.Interval | None = None) -> str:
    """By hour ending, as ERCOT names it: `HE 10 Int 1`, `HE 10 Int 2–3`, or `HE 10–14` for whole hours."""
    last = through or value
    first_quarter, last_quarter = intervals.label(value).quarter, intervals.label(last).quarter
    first_hour, last_hour = hour_ending(value), hour_ending(last)
    if (first_quarter, last_quarter) == (1, 4):
        return f"HE {_span(first_hour, last_hour)}"
    if first_hour == last_hour:
        return f"HE {first_hour} Int {_span(first_quarter, last_quarter)}"
    return f"HE {first_hour} Int {first_quarter} to HE {last_hour} Int {last_quarter}"


def hour_ending(value: intervals.Interval) -> str:
    """`10`, or `2 (repeated)` in the hour that comes twice."""
    label = intervals.label(value)
    return f"{label.hour_ending}{' (repeated)' * label.repeated}"


@register.filter
def window(value: intervals.Window) -> str:
    return " to ".join(moment(intervals.start_of(end)) for end in value)


@register.filter
def delivery(value: intervals.Window) -> str:
    """A deal's window, as Gas Days where it is made of them."""
    start, end = map(intervals.start_of, value)
    if not start.time() == end.time() == intervals.GAS_DAY_BEGINS:
        is_one_day = (start.date(), start.tzname()) == (end.date(), end.tzname())
        return f"{day(start)} {start:%H:%M}–{end:%H:%M %Z}" if is_one_day else window(value)
    run = intervals.days_between(start.date(), end.date())[:-1]
    return f"Gas Day{'s' * (len(run) > 1)} {days(run)}"


@register.filter
def some_of(names: Iterable[str]) -> str:
    """`A, B and C`, or the first few and a count."""
    ordered = sorted(set(names))
    if len(ordered) > MOST_NAMED:
        ordered[MOST_NAMED - 1 :] = [f"{len(ordered) - MOST_NAMED + 1:,} more"]
    return listed(ordered)


def listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _span(first: object, last: object) -> str:
    return f"{first}" if first == last else f"{first}–{last}"


def _grouped(text: str) -> str:
    whole, point, decimals = text.lstrip("-").partition(".")
    return f"{'−' if text.startswith('-') else ''}{int(whole):,}{point}{decimals}"
