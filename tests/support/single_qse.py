"""A single-QSE site, with the claimant of ERCOT's first worked example."""

from dataclasses import dataclass, replace

import pytest

from accounts.models import Qse, User, site
from accounts.operations.single_qse import create_first_account, make_site_single_qse
from disputes.filing.operations.filing import prepare_filing, sign_and_file
from disputes.models import Dispute
from makewhole.demo.rehearsal.steps import Rehearsal
from tests.support.market import PASSWORD, case_named, in_time_for


@dataclass
class Company:
    qse: Qse
    person: User
    rehearsal: Rehearsal

    def sign(self):
        filing = prepare_filing(self.qse, by=self.person)
        ids = [entry.draft.dispute.pk for entry in filing.entries]
        sign_and_file(self.qse, ids, digest=filing.digest, by=self.person)
        return Dispute.objects.get()

    def draft(self):
        self.rehearsal.enter_deals(self.qse)
        self.rehearsal.draft(self.qse)

    def seal(self):
        self.draft()
        return self.sign()


@pytest.fixture
def unknown_site(db, monkeypatch):
    """The site learns its kind from the database, as a real one does."""
    monkeypatch.setattr(site, "remembered", None)


@pytest.fixture
def new_company(unknown_site):
    """It has its first account, and nothing else."""
    make_site_single_qse()
    qse = Qse(code="QGEN", name="Gen Power")
    person = create_first_account(qse, email="analyst@gen.example", password=PASSWORD, name="Analyst")
    case = case_named("slides-1")
    units = [row for row in case.resources if row.qse == qse.code]
    own = {row.resource for row in units}
    alone = replace(
        case,
        qses=[],
        resources=units,
        costs=[row for row in case.costs if row.resource in own],
        generation=[row for row in case.generation if row.resource in own],
        load=[],
        cop=[],
        positions=[],
    )
    return Company(qse, person, Rehearsal(alone, lambda role, qse=None: person))


@pytest.fixture
def single_qse(new_company):
    """The set-up is done, nothing is claimed yet, and the deadline is open."""
    new_company.rehearsal.load_market()
    with in_time_for(new_company.rehearsal.days[-1]):
        yield new_company
