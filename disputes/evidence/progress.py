"""How far the reading of each file has come, as people and programs are told it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import QuerySet

from disputes.evidence.reading import Line, State, reading_from_json
from disputes.evidence.tasks import with_stops
from disputes.models import Evidence
from web.lists import Badge

WAITING, STOPPED = "waiting", "stopped"
BADGES = {
    WAITING: Badge("Being read", "info"),
    STOPPED: Badge("Not read", "bad"),
    State.READ: Badge("Read", "good"),
    State.NEEDS_OCR: Badge("Scan: check manually", "warn"),
    State.LOCKED: Badge("Locked", "bad"),
    State.DAMAGED: Badge("Damaged", "bad"),
    State.TOO_LARGE: Badge("Too large to read", "bad"),
    State.TOO_SLOW: Badge("Too slow to read", "bad"),
    State.UNSUPPORTED: Badge("Not a kind we read", "warn"),
}
READING_STOPPED = "Its reading stopped. Whoever runs this site can retry it from Background jobs."
NOT_ALL_READ = "The lines that were read do not add up to its total, so some may have been missed."


@dataclass(frozen=True)
class Progress:
    file: Evidence
    state: str  # a key of BADGES
    problem: str = ""
    page_count: int = 0
    line_count: int = 0
    is_complete: bool | None = None

    @property
    def is_waiting(self) -> bool:
        return self.state == WAITING

    @property
    def badge(self) -> Badge:
        is_partly_read = self.state == State.READ and self.is_complete is False
        return Badge("Partly read", "warn") if is_partly_read else BADGES[self.state]


def with_readings(files: QuerySet[Evidence]) -> QuerySet[Evidence]:
    return with_stops(files).select_related("document", "reading").defer("reading__content")


def progress_of(file: Evidence) -> Progress:
    """Fetch the file `with_readings`."""
    if not hasattr(file, "reading"):
        has_stopped = getattr(file, "has_stopped", False)
        return Progress(file, STOPPED, READING_STOPPED) if has_stopped else Progress(file, WAITING)
    read = file.reading
    problem = read.problem or (NOT_ALL_READ if read.is_complete is False else "")
    return Progress(file, read.state, problem, read.page_count, read.line_count, read.is_complete)


def lines_in(file: Evidence) -> Sequence[Line]:
    return reading_from_json(json.loads(file.reading.content)).lines if hasattr(file, "reading") else ()
