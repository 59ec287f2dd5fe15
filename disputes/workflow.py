"""The life of a dispute, as data. The buttons, the API's allowed actions and the tests all come from it."""

from dataclasses import dataclass

from django.db import models

from accounts.roles import Role


class Status(models.TextChoices):
    """As the Protocols name them."""

    DRAFT = "draft", "Draft"
    NOT_STARTED = "not_started", "Not Started"
    OPEN = "open", "Open"
    REJECTED = "rejected", "Rejected"
    WITHDRAWN = "withdrawn", "Withdrawn"
    ADR = "adr", "ADR"
    CLOSED = "closed", "Closed"


class Resolution(models.TextChoices):
    GRANTED = "granted", "Granted"
    EXCEPTIONS = "granted_with_exceptions", "Granted with Exceptions"
    DENIED = "denied", "Denied"


class Stage(models.TextChoices):
    """Where a dispute stands. Those that are not a `Status` as well are steps within Open."""

    DRAFT = "draft", "Draft"
    NOT_STARTED = "not_started", "Not Started"
    IN_REVIEW = "in_review", "In review"
    EXCEPTIONS_OFFERED = "exceptions_offered", "Exceptions to accept or reject"
    GRANTED = "granted", "Granted, to be invoiced"
    DENIED = "denied", "Denied"
    REJECTED = "rejected", "Rejected"
    WITHDRAWN = "withdrawn", "Withdrawn"
    ADR = "adr", "ADR"
    CLOSED = "closed", "Closed"


def status_of(stage: str) -> Status:
    return Status(stage) if stage in Status.values else Status.OPEN


OPEN = frozenset(stage for stage in Stage if status_of(stage) == Status.OPEN)
TO_BE_FILED = frozenset({Stage.DRAFT, Stage.REJECTED, Stage.WITHDRAWN})
AMENDABLE = OPEN | {Stage.NOT_STARTED}
DECIDED = frozenset({Stage.EXCEPTIONS_OFFERED, Stage.GRANTED, Stage.DENIED, Stage.CLOSED})


@dataclass(frozen=True)
class Move:
    name: str
    done: str  # how the timeline tells it
    start: frozenset[Stage] | set[Stage]
    end: Stage
    by: Role | None  # None: it follows from time, or from another operation


MOVES = {
    move.name: move
    for move in (
        Move("file", "Filed", TO_BE_FILED, Stage.NOT_STARTED, Role.QSE_OFFICER),
        Move("reject_as_late", "Rejected as late", {Stage.NOT_STARTED}, Stage.REJECTED, None),
        Move("take_up", "Taken up for review", {Stage.NOT_STARTED}, Stage.IN_REVIEW, Role.REVIEWER),
        Move("grant", "Granted", {Stage.IN_REVIEW}, Stage.GRANTED, Role.REVIEWER),
        Move(
            "grant_in_part",
            "Granted with Exceptions",
            {Stage.IN_REVIEW},
            Stage.EXCEPTIONS_OFFERED,
            Role.REVIEWER,
        ),
        Move("deny", "Denied", {Stage.IN_REVIEW}, Stage.DENIED, Role.REVIEWER),
        Move(
            "accept_exceptions",
            "Exceptions accepted",
            {Stage.EXCEPTIONS_OFFERED},
            Stage.GRANTED,
            Role.QSE_OFFICER,
        ),
        Move("send_back", "Sent back for a new decision", DECIDED, Stage.IN_REVIEW, None),
        Move("close_as_invoiced", "Invoiced and closed", {Stage.GRANTED}, Stage.CLOSED, None),
        Move(
            "withdraw", "Withdrawn", AMENDABLE | {Stage.ADR, Stage.CLOSED}, Stage.WITHDRAWN, Role.QSE_OFFICER
        ),
    )
}
