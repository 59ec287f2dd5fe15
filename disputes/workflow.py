"""The life of a dispute, as data: a row for each stage, and one for each move between stages.

The badges, advice, clocks, queue, to-dos, mail and API all follow from these rows.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from enum import Enum, auto
from typing import Any, NamedTuple, Self

from django.db import models

from accounts.roles import Role
from market.calendar import Calendar


class Status(models.TextChoices):
    """As the Protocols name them, but for the last two, which are a single-QSE site's."""

    DRAFT = "draft", "Draft"
    NOT_STARTED = "not_started", "Not Started"
    OPEN = "open", "Open"
    REJECTED = "rejected", "Rejected"
    WITHDRAWN = "withdrawn", "Withdrawn"
    ADR = "adr", "ADR"
    CLOSED = "closed", "Closed"
    SEALED = "sealed", "Sealed"
    ENTERED = "entered", "Entered"


class Resolution(models.TextChoices):
    GRANTED = "granted", "Granted"
    EXCEPTIONS = "granted_with_exceptions", "Granted with Exceptions"
    DENIED = "denied", "Denied"


class Phase(Enum):
    """What can be done with a dispute at a stage."""

    TO_BE_FILED = auto()  # it counts for nothing until an officer signs
    WAITING = auto()  # ERCOT has it, and cannot decide it yet
    DECIDABLE = auto()  # a reviewer can reach a decision
    DECIDED = auto()  # a decision stands, and nobody at ERCOT is looking at it
    SEALED = auto()  # on a single-QSE site, from which the QSE takes it to ERCOT itself


class Clock(NamedTuple):
    days: int
    counts_every_day: bool = False  # and not only Business Days

    def last_day(self, since: date) -> date:
        """It lasts until midnight Central time."""
        if self.counts_every_day:
            return since + timedelta(days=self.days)
        return Calendar().business_days_after(since, self.days)


TO_ASK = Clock(7)  # Protocols 9.14.4: a target, not a bar
TO_ANSWER = Clock(10)  # 6.8.1
TO_ANSWER_ON_AN_INVOICE = Clock(5)  # 9.14.4
TO_DISPUTE_AN_INVOICE = Clock(10)  # 9.14.2(2): from its posting
FOR_EXCEPTIONS = Clock(10)  # 9.14.4.2.3
TO_CLOSE = Clock(10)  # 9.14.4.1.3(1)(c): from the letter that grants with exceptions
FOR_ADR = Clock(45, counts_every_day=True)  # 20.2
TO_COMMENT = Clock(7, counts_every_day=True)  # 20.9: on the Market Notice of the outcome of ADR


class Need(NamedTuple):
    """What a dispute in the queue is waiting for. One with a `to_do` is ERCOT's, and comes first."""

    code: str
    label: str
    to_do: str = ""  # on a reviewer's home page; {} is "a dispute" or "3 disputes"
    detail: str = ""


class Response(NamedTuple):
    """What the QSE must do before the stage's clock runs out."""

    on_silence: str  # the move that is made if it does nothing
    to_do: str  # on its home page; {} is the dispute
    detail: str
    reminder: str  # begins "… in dispute D-000001 is due"
    warning: str


@dataclass(frozen=True, kw_only=True)
class StageRow:
    """In advice, {due} is the clock's last day and {left} the time until then. Pages take theirs as HTML."""

    phase: Phase
    status: Status = Status.OPEN
    tone: str = ""  # of its badge: info, good, warn or bad
    clock: Clock | None = None
    need: Need | None = None  # None: it waits for nothing, and comes last in the queue
    response: Response | None = None
    heading: str  # of the advice on ERCOT's page
    for_ercot: str
    for_qse: str = ""
    by_mail: str = ""  # to the QSE


_QSES_RESPONSE = Need("response", "The QSE's response")
_MAY_REQUEST_ADR = (
    "You may request Alternative Dispute Resolution (ADR) until the end of <strong>{due}</strong> ({left}). "
    "ERCOT's own form must reach its Legal Department by then, complete, or the claim is waived."
)


def _open_to_adr(*, tone: str, on_silence: str, for_qse: str) -> StageRow:
    return StageRow(
        phase=Phase.DECIDED,
        tone=tone,
        clock=FOR_ADR,
        need=_QSES_RESPONSE,
        response=Response(
            on_silence,
            to_do="Decide whether to take {} to ADR",
            detail="Unless ERCOT's Legal Department has its form in time, the decision stands.",
            reminder="Any request for ADR",
            warning="Unless ERCOT's own form reaches its Legal Department by then, the claim is waived.",
        ),
        heading="The QSE may request ADR",
        for_ercot="It has until the end of {due} ({left}). After that the decision is final.",
        for_qse=for_qse,
        by_mail="To take the decision to Alternative Dispute Resolution (ADR), get ERCOT's own form to its "
        "Legal Department by the end of {due}, Central time.",
    )


class Stage(models.TextChoices):
    """Where a dispute stands. Each is its stored value, its row and its label."""

    row: StageRow

    def __new__(cls, value: str, row: Any = None) -> Self:
        stage = str.__new__(cls, value)
        stage._value_, stage.row = value, row
        return stage

    # fmt: off
    DRAFT = "draft", StageRow(
        phase=Phase.TO_BE_FILED, status=Status.DRAFT,
        heading="", for_ercot="",  # ERCOT never sees one
    ), "Draft"

    NOT_STARTED = "not_started", StageRow(
        phase=Phase.WAITING, status=Status.NOT_STARTED, tone="info", clock=TO_ASK,
        need=Need("take_up", "A reviewer to start the review", "Start review of {}",
                  "Newly filed. Ask for anything that is missing within 7 Business Days."),
        heading="Waiting for a reviewer",
        for_ercot="Ask for anything that is missing by {due} ({left}). That is a target, not a cutoff.",
        for_qse="ERCOT has this dispute, and its review has not started yet.",
    ), "Not Started"

    IN_REVIEW = "in_review", StageRow(
        phase=Phase.DECIDABLE, tone="info", clock=TO_ASK,
        need=Need("decision", "A decision", "Decide {}", "Grant or deny each line, then resolve."),
        heading="In review",
        for_ercot="Resolve the dispute to give the QSE its decision.",
    ), "In review"

    EXCEPTIONS_OFFERED = "exceptions_offered", StageRow(
        phase=Phase.DECIDED, tone="warn", clock=FOR_EXCEPTIONS, need=_QSES_RESPONSE,
        response=Response("accept_by_silence",
                          to_do="Accept or reject the exceptions in {}",
                          detail="With no response, they are deemed accepted.",
                          reminder="Your response to the exceptions",
                          warning="With no response, they are deemed accepted."),
        heading="Waiting for the QSE",
        for_ercot="It has until the end of {due} ({left}) to accept or reject the exceptions. "
                  "With no response, they are deemed accepted.",
        for_qse="Accept or reject the exceptions by the end of <strong>{due}</strong> ({left}). "
                "With no response, they are deemed accepted.",
        by_mail="To accept or reject the exceptions, respond by the end of {due}, Central time. "
                "With no response, they are deemed accepted.",
    ), "Exceptions to accept or reject"

    CONTESTED = "contested", StageRow(
        phase=Phase.DECIDABLE, tone="warn", clock=TO_ASK,
        need=Need("contested", "A second look at the exceptions", "Look again at {}",
                  "The QSE has rejected the exceptions."),
        heading="The QSE has rejected the exceptions",
        for_ercot='Its reasons are in <a href="#timeline">the timeline</a>. Uphold the exceptions, or change '
                  "them and resolve the dispute again. The part granted still stands.",
        for_qse="You rejected the exceptions, and ERCOT is looking again. The part granted still stands.",
    ), "Exceptions rejected"

    UPHELD = "upheld", _open_to_adr(
        tone="warn", on_silence="settle_exceptions",
        for_qse=f"ERCOT has upheld the exceptions. {_MAY_REQUEST_ADR}",
    ), "Exceptions upheld"

    GRANTED = "granted", StageRow(
        phase=Phase.DECIDED, tone="good", need=Need("invoice", "An invoice"),
        heading="Waiting for an invoice",
        for_ercot="The next run of its day pays it, and the dispute then closes.",
        for_qse="No action is needed. The dispute closes when this has been invoiced.",
        by_mail="The decision needs no response.",
    ), "Granted, to be invoiced"

    INVOICED = "invoiced", StageRow(
        phase=Phase.DECIDED, tone="good", clock=TO_CLOSE,
        heading="Invoiced, and about to close",
        for_ercot="A grant with exceptions stays open for 10 Business Days. It closes after {due}.",
        for_qse="This has been invoiced, and no action is needed. The dispute closes after {due}.",
    ), "Invoiced, to be closed"

    DENIED = "denied", _open_to_adr(
        tone="bad", on_silence="close_as_denied", for_qse=_MAY_REQUEST_ADR
    ), "Denied"

    REJECTED = "rejected", StageRow(
        phase=Phase.TO_BE_FILED, status=Status.REJECTED, tone="bad",
        heading="Rejected",
        for_ercot="The QSE can complete it and file again while there is time. "
                  'The reason is in <a href="#timeline">the timeline</a>.',
        by_mail="It can be filed again while there is time, and a reviewer can give more.",
    ), "Rejected"

    WITHDRAWN = "withdrawn", StageRow(
        phase=Phase.TO_BE_FILED, status=Status.WITHDRAWN,
        heading="Withdrawn by the QSE",
        for_ercot="Nothing is paid on it.",
    ), "Withdrawn"

    ADR = "adr", StageRow(
        phase=Phase.DECIDABLE, status=Status.ADR, tone="warn",
        need=Need("adr", "The outcome of ADR", "Follow ADR on {}", "Record the outcome when there is one."),
        heading="In Alternative Dispute Resolution (ADR)",
        for_ercot="If it changes the decision, enter the changes and resolve the dispute. "
                  "Otherwise end it with no change.",
        for_qse="The dispute is in Alternative Dispute Resolution (ADR). This decision stands meanwhile.",
    ), "ADR"

    CLOSED = "closed", StageRow(
        phase=Phase.DECIDED, status=Status.CLOSED,
        heading="Closed",
        for_ercot="The QSE can no longer amend it.",
        for_qse="The dispute is closed.",
    ), "Closed"

    SEALED = "sealed", StageRow(
        phase=Phase.SEALED, status=Status.SEALED, tone="warn", heading="", for_ercot="",
    ), "Sealed, not sent"

    ENTERED = "entered", StageRow(
        phase=Phase.SEALED, status=Status.ENTERED, tone="good", heading="", for_ercot="",
    ), "ERCOT's number recorded"
    # fmt: on

    def due_from(self, since: date) -> date | None:
        return self.row.clock.last_day(since) if self.row.clock else None


def status_of(stage: str) -> Status:
    return Stage(stage).row.status


def stages_with(*wanted: Status | Phase | Clock | Need) -> frozenset[Stage]:
    """Those whose row has any of these."""
    rows = ((stage, stage.row) for stage in Stage)
    return frozenset(stage for stage, row in rows if {row.status, row.phase, row.clock, row.need} & {*wanted})


TO_BE_FILED = stages_with(Phase.TO_BE_FILED)
DECIDABLE = stages_with(Phase.DECIDABLE)
DECIDED = stages_with(Phase.DECIDED)
WITH_ERCOT = stages_with(Phase.WAITING, Phase.DECIDABLE)
SINGLE_QSE_STAGES = stages_with(Phase.SEALED)
AMENDABLE = stages_with(Status.NOT_STARTED, Status.OPEN, Phase.SEALED)
ADR_OPEN = stages_with(FOR_ADR)
RESPONSE_DUE: dict[str, Response] = {stage: stage.row.response for stage in Stage if stage.row.response}
# A dispute here has a due date only if its time for ADR ran out, and the date is the last day of that time.
SETTLED = frozenset(stage for stage in DECIDED if not stage.row.clock)


@dataclass(frozen=True)
class Move:
    name: str
    done: str  # how the timeline tells it
    start: frozenset[Stage] | set[Stage]
    end: Stage
    by: Role | None  # None: it follows from time, or from another operation
    news: str = ""  # finishes "Dispute D-000001 …" in the mail that it sends
    keeps_due: bool = False  # it starts no clock, and clears none
    outlasts_adr_time: bool = False  # post that came in time may be opened afterwards

    def starts_from(self, stage: str, due: date | None) -> bool:
        is_unrecorded = stage in {*SETTLED, Stage.ADR} and due is not None
        return stage in self.start or (self.outlasts_adr_time and is_unrecorded)

    def roles(self, *, of_invoice: bool) -> tuple[Role, ...]:
        """A dispute of an invoice has no attestation, so QSE finance can do what an officer can."""
        if of_invoice and self.by == Role.QSE_OFFICER:
            return (Role.QSE_OFFICER, Role.QSE_FINANCE)
        return (self.by,) if self.by else ()


S, OFFICER, REVIEWER, DECISION = Stage, Role.QSE_OFFICER, Role.REVIEWER, "has been decided"

# fmt: off
MOVES = {move.name: move for move in (
    Move("file", "Filed", TO_BE_FILED, S.NOT_STARTED, OFFICER),
    Move("reject_as_late", "Rejected as late", {S.NOT_STARTED}, S.REJECTED, None),
    Move("reject", "Rejected", {S.NOT_STARTED, S.IN_REVIEW}, S.REJECTED, REVIEWER, "was rejected"),
    # Its name is stored on timelines, so it stays as it was released.
    Move("take_up", "Review started", {S.NOT_STARTED}, S.IN_REVIEW, REVIEWER, "is being reviewed",
         keeps_due=True),
    Move("withdraw", "Withdrawn", AMENDABLE | {S.ADR, S.CLOSED}, S.WITHDRAWN, OFFICER),

    Move("grant", "Granted", {S.IN_REVIEW, S.CONTESTED}, S.GRANTED, REVIEWER, DECISION),
    Move("grant_in_part", "Granted with Exceptions", {S.IN_REVIEW, S.CONTESTED}, S.EXCEPTIONS_OFFERED,
         REVIEWER, DECISION),
    Move("cut_by_costs", "Granted with Exceptions: new costs cut the grant", DECIDED - {S.DENIED},
         S.EXCEPTIONS_OFFERED, None, "has had its grant cut by new costs"),
    Move("deny", "Denied", {S.IN_REVIEW}, S.DENIED, REVIEWER, DECISION),

    Move("accept_exceptions", "Exceptions accepted", {S.EXCEPTIONS_OFFERED, S.CONTESTED, S.UPHELD}, S.GRANTED,
         OFFICER, "has had its exceptions accepted"),
    Move("accept_by_silence", "Exceptions deemed accepted", {S.EXCEPTIONS_OFFERED}, S.GRANTED,
         None, "has had its exceptions accepted, since the time to reject them ran out"),
    Move("reject_exceptions", "Exceptions rejected", {S.EXCEPTIONS_OFFERED}, S.CONTESTED,
         OFFICER, "has had its exceptions rejected"),
    Move("uphold", "Exceptions upheld", {S.CONTESTED}, S.UPHELD, REVIEWER, "has had its exceptions upheld"),
    Move("settle_exceptions", "Exceptions settled: no request for ADR is recorded", {S.UPHELD}, S.GRANTED,
         None, "is settled, since the time to request ADR ran out", keeps_due=True),

    # The API's. ERCOT's form is still due, so the date stays until a reviewer records that it came.
    Move("start_adr", "Held open for ADR", ADR_OPEN, S.ADR, OFFICER, "is held open for ADR", keeps_due=True),
    Move("record_adr", "Written request for ADR received", ADR_OPEN, S.ADR, REVIEWER, "is in ADR",
         outlasts_adr_time=True),
    Move("end_adr", "ADR ended: the decision stands", {S.ADR}, S.CLOSED, REVIEWER, "is closed after ADR"),
    Move("award", "ADR ended with a new decision", {S.ADR}, S.CLOSED, REVIEWER, DECISION),

    Move("close_as_invoiced", "Invoiced and closed", {S.GRANTED}, S.CLOSED, None, keeps_due=True),
    Move("wait_to_close", "Invoiced, to close later", {S.GRANTED}, S.INVOICED, None, keeps_due=True),
    Move("close_after_wait", "Closed: 10 Business Days have passed", {S.INVOICED}, S.CLOSED, None),
    Move("close_as_denied", "Closed: no request for ADR is recorded", {S.DENIED}, S.CLOSED,
         None, "is closed, since the time to request ADR ran out", keeps_due=True),
    Move("reopen", "Reopened", DECIDED | {S.CONTESTED}, S.IN_REVIEW, REVIEWER, "was reopened"),
    Move("send_back", "Sent back for a new decision", DECIDED, S.IN_REVIEW, None, "will be decided again"),

    Move("seal", "Sealed", TO_BE_FILED | SINGLE_QSE_STAGES, S.SEALED, None),
    Move("record_number", "ERCOT's number recorded", SINGLE_QSE_STAGES, S.ENTERED, None),
    Move("remove_number", "ERCOT's number removed", {S.ENTERED}, S.SEALED, None),
)}
# fmt: on


def moves_into(*stages: Stage) -> list[str]:
    """Their names, as events store them."""
    return [move.name for move in MOVES.values() if move.end in stages]
