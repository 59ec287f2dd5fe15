"""Whom a visitor can be, and what the tour shows. The demo signs anyone in, so nobody is asked for."""

from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from accounts.models import Qse, User
from accounts.roles import Role
from disputes.models import Deal, DealVersion, Dispute
from invoicing.models import Invoice
from jobs.models import Mail
from makewhole.demo.sample_market.companies import CLAIMANT, RETAILER, REVIEWED
from makewhole.demo.sample_market.flaws import RAISED
from makewhole.demo.sample_market.visitor_files import FIRST_DEAL_ID
from market.models import Period
from settlement.rules.rows import PeriodKind


class Part(NamedTuple):
    person: User
    label: str
    does: str
    qse: Qse | None


def featured() -> dict[str, Part]:
    """In the order of the path from claim to cash."""
    claimant, payer = _claimant(), _payer()
    parts = (
        ("analyst", Role.QSE_ANALYST, claimant, "Enters fuel and charging costs, and sees the estimate"),
        ("officer", Role.QSE_OFFICER, claimant, "Signs the attestation and files"),
        ("reviewer", Role.REVIEWER, None, "Approves fuel prices and heat rates, and decides"),
        ("settlements", Role.SETTLEMENTS, None, "Loads market data, watches the cap and starts runs"),
        ("approver", Role.APPROVER, None, "Approves a run that someone else prepared"),
        ("finance", Role.FINANCE, None, "Issues invoices and records payments"),
        ("controller", Role.QSE_FINANCE, payer, "Gets a bill, and asks why"),
        ("auditor", Role.AUDITOR, None, "Reads everything that was filed, and the audit trail"),
        ("administrator", Role.ADMINISTRATOR, None, "Manages people, the calendar and parameters"),
    )
    return {
        name: Part(person, role.label, does, qse)
        for name, role, qse, does in parts
        if (person := everyone().filter(role_grants__role=role, role_grants__qse=qse).order_by("pk").first())
    }


def everyone() -> QuerySet[User]:
    return User.objects.filter(is_active=True).order_by("name")


def storm_days() -> list[date]:
    """Those of the sample market's main event. There are none in a visitor's own case."""
    storm = Period.objects.filter(kind=PeriodKind.LCAP).order_by("pk").first()
    return storm.window.days if storm and Qse.objects.filter(code=CLAIMANT).exists() else []


def has_visitors_deals() -> bool:
    return Deal.objects.filter(qse__code=CLAIMANT, reference=str(FIRST_DEAL_ID)).exists()


def raised_deal(day: date) -> DealVersion | None:
    """The version whose price is above its invoice."""
    versions = DealVersion.objects.filter(deal__qse__code=REVIEWED, deal__reference=f"{RAISED}-{day:%m%d}")
    return versions.filter(number=2).first()


def disputes_to_decide(days: list[date]) -> list[Dispute]:
    return list(Dispute.objects.filter(qse__code=REVIEWED, operating_day__in=days).order_by("number"))


def first_bill() -> Invoice:
    return Invoice.objects.filter(qse__code=RETAILER).earliest("pk")


def sent_mail(to: User | None) -> QuerySet[Mail]:
    return Mail.objects.filter(to=to.email) if to else Mail.objects.all()


def _claimant() -> Qse | None:
    staffed = Qse.objects.filter(role_grants__role=Role.QSE_ANALYST).order_by("code")
    return staffed.filter(code=CLAIMANT).first() or staffed.first()


def _payer() -> Qse | None:
    largest = Invoice.objects.order_by("-cents").select_related("qse").first()
    return Qse.objects.filter(code=RETAILER).first() or (largest.qse if largest else Qse.objects.last())
