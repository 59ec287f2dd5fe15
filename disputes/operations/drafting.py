"""The QSE's draft of its disputes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction

from accounts import audit, clock
from accounts.access import require
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.models import Claim, Dispute
from disputes.operations.steps import lock_papers
from disputes.workflow import AMENDABLE, TO_BE_FILED
from settlement import market
from settlement.rules.faults import BadInput, Fault
from settlement.rules.money import Cents, Exact
from settlement.rules.periods import rule_set
from settlement.rules.rows import RuleSet

USUAL_REASONS = (
    "The marginal cost of these Resources was above the offer cap and the real-time price during an "
    "effective period. We claim the operating loss under Protocols section 6.8."
)


@dataclass(frozen=True)
class ClaimTerms:
    resource: str
    operating_day: date
    afc: Exact | None = None
    om_rate: Exact | None = None
    stated_cents: Cents | None = None
    note: str = ""


@transaction.atomic
def draft_claims(qse: Qse, claims: Sequence[ClaimTerms], *, by: User) -> list[Dispute]:
    """Adds or replaces these lines, and begins a dispute for each day that has none. All or nothing."""
    require(by, *CLAIMANTS, qse=qse)
    lock_papers(qse.pk)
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
    figures = ["afc", "om_rate", "stated_cents", "note"]
    Claim.objects.bulk_create(
        [
            Claim(
                dispute=disputes[claim.operating_day],
                resource_id=claim.resource,
                **{name: getattr(claim, name) for name in figures},
            )
            for claim in claims
        ],
        update_conflicts=True,
        unique_fields=["dispute", "resource"],
        update_fields=figures,
    )
    for dispute in disputes.values():
        audit.record(by, "drafted", dispute, qse=qse, private=True)
    return list(disputes.values())


def faults_in_claims(qse: Qse, claims: Sequence[ClaimTerms]) -> Iterator[Fault]:
    """A fault's `file` is the Resource and the day."""
    represented = market.represented(qse, {claim.operating_day for claim in claims})
    periods = market.registers(()).periods
    fixed = {each.operating_day: each for each in qse.disputes.exclude(stage__in=TO_BE_FILED | AMENDABLE)}
    seen = set()
    for claim in claims:
        day, place = claim.operating_day, f"{claim.resource} on {claim.operating_day}"
        resource = next((row for row in represented[day] if row.resource == claim.resource), None)
        rules = rule_set(periods, day)
        if (claim.resource, day) in seen:
            yield Fault("this Resource and day are given twice", place, column="resource")
        seen.add((claim.resource, day))
        if resource is None:
            yield Fault("this is not one of your Resources on that day", place, column="resource")
        elif rules is None:
            yield Fault("that day is in no effective period", place, column="operating_day")
        elif day in fixed:
            message = f"{fixed[day]} is {fixed[day].status.label}, and can no longer be amended"
            yield Fault(message, place, column="operating_day")
        elif not resource.is_storage and claim.afc is not None:
            yield Fault("only a storage unit has a charging cost", place, column="afc")
        elif not resource.is_storage and claim.om_rate is not None and rules == RuleSet.NPRR1086:
            yield Fault("under nprr1086 a generator claims no O&M rate", place, column="om_rate")
        if claim.stated_cents is not None and claim.stated_cents < 0:
            yield Fault("an amount claimed is zero or more", place, column="stated_amount")
