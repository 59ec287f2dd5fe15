"""What to correct before a run. Little of it bars one: staff may have good reason to go ahead."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Q, QuerySet

from accounts.access import require
from accounts.models import Qse, RoleGrant, User
from accounts.roles import SEES_FILED_WORK, Role
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute
from disputes.workflow import WITH_ERCOT
from invoicing.models import BankAccount, InvoiceLine, Run
from invoicing.runs import billing
from invoicing.runs.queries.days import ClaimDay
from invoicing.runs.queries.gaps import Gap, gaps, wrongly_represented
from market.models import Block
from settlement.rules.money import Cents

LARGEST = 10


class QseDetails(NamedTuple):
    """What is on record for invoicing a QSE."""

    qse: Qse
    has_contact: bool
    has_bank: bool

    @property
    def is_complete(self) -> bool:
        return self.has_contact and self.has_bank and bool(self.qse.duns)


@dataclass(frozen=True)
class Readiness:
    days: list[date]
    gaps: list[Gap]
    undecided: int
    undecided_cents: Cents
    largest_undecided: list[Dispute]
    corrected: list[ClaimDay]
    left_out: list[date]  # days that want a run, and are not in this one
    rivals: list[Run]  # open runs that share a day
    incomplete: list[QseDetails]
    unset_settings: list[str]


def readiness(
    by: User, wanting: Sequence[ClaimDay], chosen: Sequence[ClaimDay], under_way: Mapping[date, Run]
) -> Readiness:
    require(by, *SEES_FILED_WORK)
    days = [each.day for each in chosen]
    undecided = undecided_on(by, days).select_related("qse", "filed")
    largest = undecided.defer("filed__canonical").order_by("-filed__claimed_cents", "number")[:LARGEST]
    return Readiness(
        days=days,
        gaps=[*wrongly_represented(days), *gaps(by, days)],
        undecided=sum(each.undecided for each in chosen),
        undecided_cents=sum(each.undecided_cents for each in chosen),
        largest_undecided=list(largest),
        corrected=[each for each in chosen if each.changes],
        left_out=[each.day for each in wanting if each not in chosen],
        rivals=list(dict.fromkeys(under_way[day] for day in days if day in under_way)),
        incomplete=[each for each in qse_details(_may_be_invoiced(days)) if not each.is_complete],
        unset_settings=billing.unset_remittance_details(),
    )


def undecided_on(by: User, days: Collection[date]) -> QuerySet[Dispute]:
    return disputes(by).filter(operating_day__in=days, stage__in=WITH_ERCOT)


def qse_details(qses: Collection[Qse]) -> list[QseDetails]:
    contacts = RoleGrant.objects.filter(role=Role.QSE_FINANCE, user__is_active=True)
    accounts = BankAccount.objects.filter(state=BankAccount.State.IN_USE)
    with_contact, with_bank = (set(each.values_list("qse", flat=True)) for each in (contacts, accounts))
    return [QseDetails(qse, qse.pk in with_contact, qse.pk in with_bank) for qse in qses]


def _may_be_invoiced(days: Collection[date]) -> list[Qse]:
    """Those with a decision, load or trades on these days, and those that have been billed for them."""
    trading = Block.objects.filter(table__in=["load", "positions"], day__in=days, private_to=None)
    claiming = Dispute.objects.filter(operating_day__in=days, verdict__isnull=False)
    billed = InvoiceLine.objects.filter(day__in=days)
    return list(
        Qse.objects.filter(
            Q(code__in=trading.values("entity"))
            | Q(pk__in=claiming.values("qse"))
            | Q(pk__in=billed.values("invoice__qse"))
        )
    )
