"""When a deal delivers: a run of Gas Days, or any other window."""

from datetime import date

from settlement.rules.intervals import Window, gas_day, start_of
from settlement.tables import limits
from settlement.tables.cells import CellError, parse_window


def whole_days(window: Window) -> int | None:
    """By the clock, so that a Gas Day of 23 or 25 hours is one. None if it is not a count of days."""
    start, end = map(start_of, window)
    return (end.date() - start.date()).days or None if start.time() == end.time() else None


def delivery_window(
    start: str | None, end: str | None, first: date | None, last: date | None
) -> Window | None:
    """A run of Gas Days, or any other window. The error's `column` is that of the table."""
    if first is None:
        if last:
            raise CellError("the first Gas Day is needed too", "gas_day")
        if bool(start) != bool(end):
            raise CellError("both a start and an end are needed", "end" if start else "start")
        return parse_window(start, end) if start and end else None
    if not 0 <= ((last or first) - first).days < limits.WINDOW_DAYS:
        raise CellError(f"a run of 1 to {limits.WINDOW_DAYS:,} Gas Days is expected", "last_gas_day")
    run = Window(gas_day(first).start, gas_day(last or first).end)
    if (start or end) and not (start and end and parse_window(start, end) == run):
        raise CellError("either Gas Days or a start and an end are expected, not both", "gas_day")
    return run
