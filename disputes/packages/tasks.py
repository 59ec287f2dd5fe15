"""Builds a package in a worker."""

from django.db import transaction

from accounts import clock
from accounts.errors import Refused
from disputes.evidence.tasks import read_file
from disputes.models import Package
from disputes.packages.contents import package_name, package_zip
from disputes.packages.exhibits import Exhibits
from disputes.packages.queries import account_of
from documents.store import store
from jobs.models import Job
from jobs.queue import task
from settlement.rules.intervals import days_between


@task("disputes.build_package")
def fill_package(job: Job, package_id: int) -> None:
    """From how things stand now, which may be later than when it was asked for."""
    unfilled = Package.objects.filter(pk=package_id, document=None)
    if (package := unfilled.select_related("qse").first()) is None:
        return
    days = days_between(package.first_day, package.last_day)
    account = account_of(package.qse, days, is_sealed=package.is_sealed)
    if not account.days:
        raise Refused("Nothing is claimed for these days any longer.")
    for each in Exhibits(account).files:
        if each.progress.is_waiting:  # the index needs it, and a job may not wait for another
            read_file(job, each.file.pk)
    data = package_zip(account, clock.now(), job.report)
    with transaction.atomic():
        unfilled.update(document=store(f"{package_name(account)}.zip", data), digest=account.digest)
