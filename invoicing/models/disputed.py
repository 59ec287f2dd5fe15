from django.db import models

from accounts.models import AppendOnly
from disputes.models import Dispute
from invoicing.models.invoices import Invoice


class InvoiceDispute(AppendOnly):
    """An invoice has one dispute at most, which is amended or filed again."""

    invoice = models.OneToOneField(Invoice, models.PROTECT, related_name="disputed")
    dispute = models.OneToOneField(Dispute, models.PROTECT, related_name="of_invoice")
