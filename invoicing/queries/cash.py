"""What has been paid. A QSE sees its own invoices' entries, and never who else has or has not paid."""

from django.db.models import BigIntegerField, F, OuterRef, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce

from accounts import clock
from accounts.models import User
from accounts.roles import SEES_RUNS, Role
from invoicing.models import BankAccount, CashEntry, Invoice, Issue
from invoicing.queries.invoices import invoices

SEES_OWN_BANK = (Role.QSE_FINANCE, Role.QSE_OFFICER)


def entries(by: User) -> QuerySet[CashEntry]:
    return CashEntry.objects.filter(invoice__in=invoices(by))


def balances(by: User) -> QuerySet[Invoice]:
    """Each invoice with what is `settled` and what is `outstanding`, both signed as the invoice is."""
    sums = CashEntry.objects.filter(invoice=OuterRef("pk")).order_by().values("invoice")
    settled = Subquery(sums.annotate(total=Sum("cents")).values("total"))
    return (
        invoices(by)
        .select_related("issue", "qse")
        .annotate(
            settled=Coalesce(settled, 0, output_field=BigIntegerField()),
            outstanding=F("cents") - F("settled"),
        )
    )


def unpaid(by: User) -> QuerySet[Invoice]:
    """Those on which a QSE still owes something."""
    return balances(by).filter(outstanding__gt=0)  # type: ignore[misc]


def overdue(by: User) -> QuerySet[Invoice]:
    return unpaid(by).filter(issue__due_at__lt=clock.now())


def issues(by: User) -> QuerySet[Issue]:
    published = Issue.objects.filter(notice__publication__isnull=False).select_related("notice")
    return published if by.has_role(*SEES_RUNS) else published.none()


def bank_accounts(by: User) -> QuerySet[BankAccount]:
    accounts = BankAccount.objects.select_related("qse", "proposed_by", "decided_by").order_by("-id")
    return accounts if by.has_role(*SEES_RUNS) else accounts.filter(qse__in=by.qses(*SEES_OWN_BANK))
