from celery import shared_task

from disputes.checks import stored
from disputes.operations import passing_time, reminding, uploads


@shared_task(name="disputes.pass_time")
def pass_time() -> None:
    passing_time.pass_time()


@shared_task(name="disputes.refresh_checks")
def refresh_checks() -> None:
    stored.refresh()


@shared_task(name="disputes.send_reminders")
def send_reminders() -> None:
    reminding.send_reminders()


@shared_task(name="disputes.forget_abandoned_uploads")
def forget_abandoned_uploads() -> None:
    uploads.forget_abandoned()
