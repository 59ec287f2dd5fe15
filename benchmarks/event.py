"""The full-size event on a real site, taken as far as each benchmark needs it."""

import gc
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import requests
from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.db import connection
from django.test import Client

from accounts import clock
from accounts.models import User
from accounts.roles import STAFF_ROLES, Role
from benchmarks import engine
from disputes.models import Dispute
from disputes.review.operations.extensions import extend_filing
from disputes.workflow import Stage
from invoicing.models import Issue, Run
from invoicing.runs.operations import issuing, runs
from jobs.models import Job
from makewhole.demo.invented.case import Size
from makewhole.demo.rehearsal.cast import Cast
from makewhole.demo.rehearsal.steps import Rehearsal
from market.series.blocks import SERIES
from market.uploads import operations as uploads
from settlement.tables import Source, read_case
from tests.support.services import Postgres, wait_for
from tests.support.site import Site

PASSWORD = "a long sample password"
WORKERS = 2
PATIENCE_SECONDS = 1800


class Event:
    def __init__(self, size: Size, scratch: Path, site: Site, postgres: Postgres) -> None:
        self.site, self._postgres = site, postgres
        self.settle_seconds = engine.cost_of_settle(size, scratch).seconds
        self._folder = engine.case_folder(size, scratch)
        self.cast = Cast(make_password(PASSWORD))
        case = replace(read_case(self._folder), **dict.fromkeys(SERIES, ()))
        self.rehearsal = Rehearsal(case, self.cast)
        self.rehearsal.load_market()
        self.rehearsal.add_bank_details()
        self.staff = [self.cast(role) for role in STAFF_ROLES]
        self._is_loaded = self._is_drafted = False
        site.start_all(workers=WORKERS)
        self.wait_for_jobs()
        gc.freeze()

    def load_market(self) -> None:
        """Each table's dry run, then its loading, as the upload page has them done."""
        if not self._is_loaded:
            staff = self.cast(Role.SETTLEMENTS)
            files = [path for name in SERIES if (path := self._folder / f"{name}.csv").exists()]
            started = [uploads.start_upload(each.stem, [Source.from_path(each)], by=staff) for each in files]
            self.wait_for_jobs()
            for upload in started:
                uploads.confirm_upload(upload.pk, by=staff)
            self.wait_for_jobs()
            self._is_loaded = True

    def draft(self) -> None:
        self.load_market()
        if not self._is_drafted:
            days, until = self.rehearsal.days, clock.today() + timedelta(days=2)
            for qse in self.rehearsal.claimants():
                extend_filing(qse, days, until=until, reason="A benchmark.", by=self.cast(Role.REVIEWER))
                self.rehearsal.enter_deals(qse)
                self.rehearsal.draft(qse)
                self.cast(Role.QSE_OFFICER, qse)  # now, or one made on a copy would be remembered and gone
            self.wait_for_jobs()
            self._is_drafted = True

    def grant(self, days: Collection[date]) -> None:
        self.draft()
        for qse in self.rehearsal.claimants():
            self.rehearsal.file(qse, list(qse.disputes.filter(operating_day__in=days, stage=Stage.DRAFT)))
        for dispute in Dispute.objects.filter(operating_day__in=days, stage=Stage.NOT_STARTED):
            self.rehearsal.grant(dispute)
        self.wait_for_jobs()

    def run_and_issue(self) -> Issue:
        """Until the invoices are out. The mail about them follows."""
        run = runs.start_run(self.rehearsal.days, by=self.cast(Role.SETTLEMENTS))
        computing = Run.objects.filter(pk=run.pk, state=Run.State.COMPUTING)
        wait_for(lambda: not computing.exists(), "the run", PATIENCE_SECONDS)
        runs.approve_run(run.pk, by=self.cast(Role.APPROVER))
        issuing.issue_run(run.pk, by=self.cast(Role.FINANCE))
        published = Issue.objects.filter(run=run, notice__publication__isnull=False)
        issue: Issue = wait_for(published.first, "the invoices", PATIENCE_SECONDS)
        return issue

    @contextmanager
    def on_a_copy(self, *, workers: int) -> Iterator[None]:
        """Whatever is done inside is undone after."""
        original = connection.settings_dict["NAME"]
        self.site.kill_all()
        connection.close()
        self._start(self._postgres.new_database(like=original), workers)
        yield
        self.site.kill_all()
        connection.close()
        self._start(original, WORKERS)

    def _start(self, database: str, workers: int) -> None:
        connection.settings_dict["NAME"] = database
        self.site.settings["DATABASE_URL"] = self._postgres.url(database)
        self.site.start_all(workers=workers)

    def wait_for_jobs(self) -> None:
        unfinished = Job.objects.filter(state__in=[Job.State.WAITING, Job.State.RUNNING])
        wait_for(lambda: not unfinished.exists(), "the workers", PATIENCE_SECONDS)
        if failed := Job.objects.filter(state=Job.State.FAILED).first():
            raise RuntimeError(f"{failed}: {failed.error}")

    def browser_of(self, person: User) -> requests.Session:
        client, name = Client(), settings.SESSION_COOKIE_NAME
        client.force_login(person)
        session: requests.Session = self.site.session()
        session.cookies.set(name, client.cookies[name].value)
        return session
