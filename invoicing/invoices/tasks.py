"""E-mail before the last day to dispute an invoice."""

from datetime import timedelta

from celery import shared_task
from django.db.models.functions import Coalesce

from accounts import clock
from accounts.roles import Role
from disputes.filing.operations.reminders import Due, remind
from invoicing.invoices.queries.invoices import published

DAYS_AHEAD = 3


@shared_task(name="invoicing.send_reminders")
def send_reminders() -> None:
    soon = clock.today(), clock.today() + timedelta(days=DAYS_AHEAD)
    last_day = Coalesce("issue__late_posting__dispute_by", "issue__dispute_by")
    undisputed = published().alias(last_day=last_day).filter(last_day__range=soon, disputed=None)
    for invoice in undisputed.select_related("issue__late_posting", "qse"):
        due = Due(
            about=f"invoice:{invoice.pk}",
            due=invoice.issue.last_day_to_dispute,
            subject=f"Any dispute of {invoice} is due",
            text="If you agree with the invoice, no action is needed.",
            path=invoice.get_absolute_url(),
            roles=(Role.QSE_FINANCE,),
        )
        remind(invoice.qse, due, (DAYS_AHEAD,))
