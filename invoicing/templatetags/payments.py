from typing import Any

from django import template

from accounts.models import User
from accounts.roles import SEES_RUNS, Role
from invoicing.cash.payouts import Balance
from invoicing.cash.status import status_of
from invoicing.models import Invoice
from invoicing.queries import cash

register = template.Library()


@register.filter
def records_payments(user: User) -> bool:
    return user.has_role(Role.FINANCE)


@register.inclusion_tag("payments/status.html")
def payment_status(invoice: Invoice, user: User) -> dict[str, Any]:
    balance = Balance.of(cash.balances(user).get(pk=invoice.pk))
    return {
        "invoice": balance.invoice,
        "balance": balance,
        "status": status_of(balance),
        "entries": cash.entries(user).filter(invoice=invoice).select_related("account"),
        "is_staff": user.has_role(*SEES_RUNS),
        "user": user,
    }
