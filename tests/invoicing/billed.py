"""Helpers for a market whose invoices are out."""

from accounts.models import Qse
from accounts.roles import Role
from invoicing.models import Invoice
from tests.invoicing.support import load_again
from tests.support.market import signed_in


def invoice_to(code):
    """The latest."""
    return Invoice.objects.filter(qse__code=code).first()


def controller(rehearsal, code):
    return signed_in(rehearsal.cast(Role.QSE_FINANCE, Qse.objects.get(code=code)))


def correct(rehearsal, table, wanted, **values):
    """Loads new values for the wanted rows, and invoices the difference."""
    load_again(rehearsal, table, wanted, **values)
    return rehearsal.issue(rehearsal.run())
