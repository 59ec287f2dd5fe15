"""The market's fixtures, for a file whose tests all begin with the invoices out. It is built once."""

from copy import deepcopy

import pytest

from disputes.models import Dispute
from invoicing.models import Issue
from tests.invoicing.support import pdfs_as_html
from tests.support.databases import kept_between_tests
from tests.support.market import case_named, file_all, in_time_for, loaded

__all__ = ["granted", "issued", "issued_market", "slides"]


def _issue():
    rehearsal = loaded(case_named("slides-1"))
    with in_time_for(rehearsal.days[-1]), pdfs_as_html():
        rehearsal.grant(*file_all(rehearsal))
        rehearsal.add_bank_details()
        rehearsal.issue(rehearsal.run())
    return rehearsal


@pytest.fixture(scope="module")
def issued_market(django_db_setup, django_db_blocker):
    with kept_between_tests(django_db_blocker, _issue) as rehearsal:
        yield rehearsal


@pytest.fixture
def slides(issued_market, db):
    with in_time_for(issued_market.days[-1]):
        yield deepcopy(issued_market)


@pytest.fixture
def granted(slides):
    return Dispute.objects.get()


@pytest.fixture
def issued(slides):
    return Issue.objects.get()
