"""Helpers for a market whose invoices are out."""

from accounts.models import Qse
from accounts.roles import Role
from invoicing.models import Invoice
from settlement.operations.imports import import_series
from settlement.rules.money import Exact
from tests.support.market import signed_in


def invoice_to(code):
    """The latest."""
    return Invoice.objects.filter(qse__code=code).first()


def controller(rehearsal, code):
    return signed_in(rehearsal.cast(Role.QSE_FINANCE, Qse.objects.get(code=code)))


def correct(rehearsal, table, wanted, **values):
    """Loads new values for the wanted rows, and invoices the difference."""
    exact = {name: Exact(value) for name, value in values.items()}
    rows = [row._replace(**exact) for row in getattr(rehearsal.case, table) if wanted(row)]
    import_series(table, rows, source="correction.csv", by=rehearsal.cast(Role.SETTLEMENTS))
    return rehearsal.issue(rehearsal.run())
