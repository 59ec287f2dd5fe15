"""The whole path must give what `settle` gives, in the corners of the case format too."""

from dataclasses import replace

import pytest

from accounts.roles import Role
from disputes.models import Dispute
from invoicing.models import Invoice, Run
from invoicing.queries.runs import amounts
from invoicing.verification import Books
from makewhole.rehearsal.steps import Rehearsal
from settlement.models import MarketNotice
from settlement.rules.engine import settle
from settlement.tables import Source, case_zip, read_case
from tests.invoicing.awkward import Awkward
from tests.support.market import case_named

pytestmark = pytest.mark.usefixtures("db", "plain_pdfs")


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_a_rehearsal_stores_the_amounts_that_settle_gives(seed):
    case = read_case(Source("case.zip", case_zip(Awkward(seed).case())))
    rehearsal = Rehearsal(case)

    run = rehearsal.play()

    assert amounts(rehearsal.cast(Role.AUDITOR), run) == settle(case).amounts != []
    assert list(Books().faults()) == []


def test_claims_of_nothing_are_closed_with_no_invoice_and_no_notice():
    run = Rehearsal(replace(case_named("slides-1"), fuel=[])).play()

    assert run.state == Run.State.UNCHANGED
    assert Dispute.objects.get().stage == "closed"
    assert (Invoice.objects.count(), MarketNotice.objects.count()) == (0, 0)
