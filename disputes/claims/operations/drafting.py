"""The QSE's draft of its disputes."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction

from accounts import audit, clock
from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.queries import people_with
from accounts.roles import CLAIMANTS
from disputes.claims.charging import cells_of
from disputes.claims.drafts import drafts_of
from disputes.claims.queries import entered_on
from disputes.claims.terms import FIGURES, LARGEST_CENTS, ClaimTerms
from disputes.claims.worksheet import worksheet_of
from disputes.deals.cell_problems import LONGEST_NAME, number_problem, text_problem
from disputes.deals.operations import lock_as_claimant
from disputes.lifecycle.locks import Stale, locked_dispute
from disputes.models import Claim, Dispute, Omission
from disputes.workflow import AMENDABLE, TO_BE_FILED, Stage
from market import cases as market
from settlement.rules.faults import BadInput, Fault
from settlement.rules.money import dollars
from settlement.rules.periods import rule_set
from settlement.rules.rows import RuleSet
from web import wording
from web.forms import LONGEST_TEXT, sentence

USUAL_REASONS = (
    "The marginal cost of these Resources was above the offer cap and the real-time price during an "
    "effective period. We claim the operating loss under Protocols section 6.8."
)
SURELY_BTU_PER_KWH = 1000  # no unit burns this many MMBtu for a MWh


@transaction.atomic
def draft_claims(qse: Qse, claims: Sequence[ClaimTerms], *, by: User) -> list[Dispute]:
    """Adds or replaces these lines, and begins a dispute for each day that has none. All or nothing."""
    lock_as_claimant(qse, by)
    if faults := list(faults_in_claims(qse, claims)):
        raise BadInput(faults)
    begun = {
        "stage_since": clock.now(),
        "contact_name": by.name,
        "contact_email": by.email,
        "contact_phone": by.phone,
        "reasons": USUAL_REASONS,
    }
    disputes = {
        day: Dispute.objects.get_or_create(qse=qse, operating_day=day, defaults=begun)[0]
        for day in sorted({claim.operating_day for claim in claims})
    }
    Claim.objects.bulk_create(
        [
            Claim(
                dispute=disputes[claim.operating_day],
                resource_id=claim.resource,
                charging=cells_of(claim.charging),
                **{name: getattr(claim, name) for name in FIGURES},
            )
            for claim in claims
        ],
        update_conflicts=True,
        unique_fields=["dispute", "resource"],
        update_fields=[*FIGURES, "charging"],
    )
    back = {claim.key for claim in claims}
    left_out = qse.omissions.filter(operating_day__in=disputes).values_list("pk", "resource", "operating_day")
    qse.omissions.filter(pk__in=[pk for pk, code, day in left_out if (code, day) in back]).delete()
    for dispute in disputes.values():
        audit.record(by, "drafted", dispute, qse=qse, private=True)
    return list(disputes.values())


@transaction.atomic
def revise_lines(qse: Qse, revised: Sequence[tuple[ClaimTerms, ClaimTerms | None]], *, by: User) -> None:
    """Each line as the person saw it, and as it is to be. None takes away a line that has nothing left."""
    lock_as_claimant(qse, by)
    entered = entered_on(qse, {seen.operating_day for seen, _ in revised})
    if any(entered.get(seen.key, ClaimTerms(*seen.key)) != seen for seen, _ in revised):
        raise Stale("Someone has just changed these figures. Check them, and save again.")
    draft_claims(qse, [claim for _, claim in revised if claim], by=by)
    for resource, day in (seen.key for seen, claim in revised if claim is None):
        line = f"{resource} on {wording.day(day)}"
        audit.record(by, "cleared a line of", qse, qse=qse, private=True, line=line)
        _take_out(qse, resource, day, by)


@transaction.atomic
def draft_all(qse: Qse, days: Collection[date], *, by: User) -> list[Dispute]:
    """Each line that the worksheet suggests. Gives the days' live disputes."""
    lock_as_claimant(qse, by)
    sheet = worksheet_of(qse, days)
    suggested = [cell.claim for cell in sheet.lines if cell.claim and cell.is_suggested]
    draft_claims(qse, suggested, by=by)
    disputes = qse.disputes.filter(operating_day__in=days, stage__in=TO_BE_FILED | AMENDABLE)
    return list(disputes.exclude(stage=Stage.WITHDRAWN).exclude(claims=None).order_by("operating_day"))


@transaction.atomic
def remove_line(qse: Qse, resource: str, day: date, *, by: User) -> None:
    """Drafting will not bring it back. Its figures are kept, for when the QSE does."""
    lock_as_claimant(qse, by)
    faults = list(_faults_in_places(qse, [ClaimTerms(resource, day)]))
    # A line must still be removable once its Resource has passed to another QSE, or its period is gone.
    claim = Claim.objects.filter(dispute__qse=qse, dispute__operating_day=day, resource=resource).first()
    if faults and claim is None:
        raise BadInput(faults)
    kept = {name: getattr(claim, name) for name in (*FIGURES, "charging")} if claim else {}
    omission, _ = Omission.objects.update_or_create(
        qse=qse, resource_id=resource, operating_day=day, defaults=kept
    )
    line = f"{omission.resource_id} on {wording.day(day)}"
    audit.record(by, "left out a line of", qse, qse=qse, private=True, line=line)
    _take_out(qse, resource, day, by)


def _take_out(qse: Qse, resource: str, day: date, by: User) -> None:
    """A draft that loses its last line is discarded, unless something else was entered on it."""
    dispute = qse.disputes.filter(operating_day=day).first()
    if dispute is None:
        return
    _require_open_to_change(dispute, by)
    dispute.claims.filter(resource=resource).delete()
    if not dispute.claims.exists():
        if dispute.stage in AMENDABLE:
            raise Refused(f"That is the only line of {dispute}. An officer can withdraw the dispute instead.")
        if dispute.stage == Stage.DRAFT and _is_as_begun(dispute):
            discard_draft(dispute.pk, by=by)


def _is_as_begun(dispute: Dispute) -> bool:
    contact = {name: getattr(dispute, f"contact_{name}") for name in ("name", "email", "phone")}
    is_usual = (
        dispute.reasons == USUAL_REASONS
        and people_with(*CLAIMANTS, qse=dispute.qse).filter(**contact).exists()
    )
    return is_usual and not dispute.evidence_links.exists()


@transaction.atomic
def discard_draft(dispute_id: int, *, digest: str | None = None, by: User) -> None:
    """Its lines go. The deals and the files stay. `digest` is that of the draft that the person saw."""
    dispute = locked_dispute(dispute_id, by=by)
    _require_open_to_change(dispute, by)
    if dispute.stage != Stage.DRAFT:
        raise Refused(f"Only a draft can be discarded. An officer can withdraw {dispute}.")
    if digest and drafts_of(dispute.qse, [dispute])[0].digest != digest:
        raise Stale("Someone has just changed this draft. Look at it again.")
    audit.record(by, "discarded", dispute, qse=dispute.qse, private=True)
    dispute.claims.all().delete()
    dispute.evidence_links.all().delete()
    dispute.delete()


@transaction.atomic
def describe_dispute(
    dispute_id: int, *, contact_name: str, contact_email: str, contact_phone: str, reasons: str, by: User
) -> Dispute:
    """ERCOT sees the change once it is signed."""
    dispute = locked_dispute(dispute_id, by=by)
    _require_open_to_change(dispute, by)
    details = {"contact_name": contact_name, "contact_email": contact_email, "contact_phone": contact_phone}
    details["reasons"] = require_reason(reasons, "reasons")
    for name, text in details.items():
        if problem := text_problem(text, LONGEST_TEXT if name == "reasons" else LONGEST_NAME):
            raise Refused(sentence(problem), field=name)
        setattr(dispute, name, text.strip())
    if not dispute.contact_name:
        raise Refused("A dispute must name a contact.", field="contact_name")
    try:
        validate_email(dispute.contact_email)
    except ValidationError:
        raise Refused("Give the contact's e-mail address.", field="contact_email") from None
    dispute.save(update_fields=list(details))
    audit.record(by, "changed the contact or reasons of", dispute, qse=dispute.qse, private=True)
    return dispute


def faults_in_claims(qse: Qse, claims: Sequence[ClaimTerms]) -> Iterator[Fault]:
    """A fault's `file` is the `place` of its claim."""
    yield from _faults_in_places(qse, claims)
    seen = set()
    for claim in claims:
        if claim.key in seen:
            yield Fault("this Resource and day are given twice", claim.place, column="resource")
        seen.add(claim.key)
        yield from (replace(fault, file=claim.place) for fault in _faults_in_figures(claim))


def _faults_in_places(qse: Qse, claims: Sequence[ClaimTerms]) -> Iterator[Fault]:
    represented = market.represented(qse, {claim.operating_day for claim in claims})
    periods = market.periods()
    fixed = {each.operating_day: each for each in qse.disputes.exclude(stage__in=TO_BE_FILED | AMENDABLE)}
    for claim in claims:
        day, place = claim.operating_day, claim.place
        resource = next((row for row in represented[day] if row.resource == claim.resource), None)
        rules = rule_set(periods, day)
        if resource is None:
            yield Fault("this is not one of your Resources on that day", place, column="resource")
        elif rules is None:
            yield Fault("that day is in no effective period", place, column="operating_day")
        elif day in fixed:
            message = f"{fixed[day]} is {fixed[day].status.label}, and can no longer be amended"
            yield Fault(message, place, column="operating_day")
        elif not resource.is_storage and (claim.afc is not None or claim.charging):
            yield Fault("only a storage unit has a charging cost", place, column="afc")
        elif not resource.is_storage and claim.om_rate is not None and rules == RuleSet.NPRR1086:
            yield Fault("under nprr1086 a generator claims no O&M rate", place, column="om_rate")
        elif claim.heat_rate is not None and (resource.is_storage or rules == RuleSet.NPRR1086):
            yield Fault("only a generator under nprr1216 submits a heat rate", place, column="heat_rate")


def _faults_in_figures(claim: ClaimTerms) -> Iterator[Fault]:
    problems = {
        "afc": number_problem(claim.afc),
        "om_rate": number_problem(claim.om_rate),
        "heat_rate": number_problem(claim.heat_rate),
        "note": text_problem(claim.note, LONGEST_TEXT),
    }
    if claim.heat_rate is not None and claim.heat_rate <= 0:
        problems["heat_rate"] = "a heat rate is above zero"
    elif claim.heat_rate is not None and claim.heat_rate >= SURELY_BTU_PER_KWH:
        problems["heat_rate"] = "a heat rate is in MMBtu/MWh, such as 10.5; divide one in Btu/kWh by 1,000"
    if not 0 <= (claim.stated_cents or 0) <= LARGEST_CENTS:
        largest = wording.number(dollars(LARGEST_CENTS))
        problems["stated_amount"] = f"an amount claimed is from zero to ${largest}"
    yield from (Fault(problem, column=column) for column, problem in problems.items() if problem)


def _require_open_to_change(dispute: Dispute, by: User) -> None:
    require(by, *CLAIMANTS, qse=dispute.qse)
    if dispute.kind != Dispute.Kind.OPERATING_LOSS or dispute.stage not in TO_BE_FILED | AMENDABLE:
        raise Refused(f"{sentence(str(dispute))[:-1]} can no longer be amended.")
