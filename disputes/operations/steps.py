"""Steps that the operations share."""

from django.db.models import F

from accounts import audit, clock, locks
from accounts.access import found, require
from accounts.errors import Refused
from accounts.models import User
from accounts.queries import people_with
from accounts.roles import CLAIMANTS, Role
from disputes.models import Dispute, Event
from disputes.queries.disputes import disputes
from disputes.workflow import DECIDED, MOVES, Stage
from jobs import mail


def lock_papers(qse_id: int) -> None:
    """One lock covers a QSE's deals and disputes, so a deal cannot change under a signature or a ruling."""
    locks.changing_inputs()
    locks.hold(f"papers:{qse_id}")


def locked_dispute(dispute_id: int, *, by: User, edition: int | None = None) -> Dispute:
    """Read afresh under the lock. With the `edition` that the person saw, a change since then is refused."""
    lock_papers(found(disputes(by), pk=dispute_id).qse_id)
    dispute = Dispute.objects.select_related("qse").get(pk=dispute_id)
    if edition is not None and edition != dispute.edition:
        raise Refused(
            "Someone else has changed this dispute since you opened it. Look again, and then retry."
        )
    return dispute


def make_move(dispute: Dispute, name: str, *, by: User | None, text: str = "") -> None:
    """Takes a move of the workflow table, and saves the dispute."""
    move = MOVES[name]
    if move.by:
        if by is None:
            raise ValueError(f"The move {name} needs a person.")
        require(by, move.by, qse=dispute.qse)
    if dispute.stage not in move.start:
        raise Refused(f"That cannot be done to {dispute}, which stands at “{dispute.get_stage_display()}”.")
    dispute.stage, dispute.stage_since = move.end, clock.now()
    dispute.save()
    log(dispute, move.done, by=by, text=text)


def log(dispute: Dispute, title: str, *, by: User | None, text: str = "", internal: bool = False) -> None:
    """Adds to the timeline and the audit trail, and moves the edition on."""
    Event.objects.create(dispute=dispute, at=clock.now(), by=by, title=title, text=text, internal=internal)
    audit.record(by, title, dispute, qse=dispute.qse, text=text)
    Dispute.objects.filter(pk=dispute.pk).update(edition=F("edition") + 1)
    dispute.refresh_from_db(fields=["edition"])


def send_back(dispute: Dispute, resources: set[str], why: str, *, by: User) -> None:
    """What these lines rest on has changed, so they need deciding again. The old verdict stands till then."""
    dispute.line_reviews.filter(resource__in=resources).update(granted=None)
    if dispute.stage in DECIDED:
        make_move(dispute, "send_back", by=by, text=why)


def close_if_invoiced(dispute: Dispute) -> None:
    if dispute.stage == Stage.GRANTED and dispute.invoiced_id == dispute.verdict_id:
        make_move(dispute, "close_as_invoiced", by=None)


def tell_qse(dispute: Dispute, news: str) -> None:
    """`news` finishes the sentence "Dispute D-000001 …", and holds no figure."""
    roles = (*CLAIMANTS, Role.QSE_FINANCE) if dispute.kind == Dispute.Kind.INVOICE else CLAIMANTS
    subject = f"Dispute {dispute.reference} {news}"
    mail.tell(people_with(*roles, qse=dispute.qse), subject, f"{subject}.", dispute.get_absolute_url())
