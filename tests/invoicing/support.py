import sys
from contextlib import contextmanager

import pytest
from django.template.loader import render_to_string

from accounts.roles import Role
from disputes.filing.operations import filing
from disputes.responses.operations import decisions
from disputes.review.operations import assignment, resolution
from documents import pdf
from market.series.operations import import_series
from settlement.rules.money import Exact


@contextmanager
def pdfs_as_html():
    """For tests of the books, in which WeasyPrint would take most of the time."""

    def as_html(template, context, *, dated, attach=None):
        return render_to_string(template, {**context, "dated": dated}).encode()

    with pytest.MonkeyPatch.context() as patch:
        for module in list(sys.modules.values()):
            if module is not pdf and getattr(module, "__dict__", {}).get("render_pdf") is pdf.render_pdf:
                patch.setattr(module, "render_pdf", as_html)
        yield


def as_shown(response, **changes):
    """What a browser would post from the page's form."""
    return {**response.context["form"].initial, **changes}


def load_again(rehearsal, table, wanted=lambda row: True, **values):
    """Loads new values for the wanted rows, and runs nothing."""
    exact = {name: Exact(value) for name, value in values.items()}
    rows = [row._replace(**exact) for row in getattr(rehearsal.case, table) if wanted(row)]
    import_series(table, rows, source="correction.csv", by=rehearsal.cast(Role.SETTLEMENTS))


def withdraw(rehearsal, dispute):
    filing.withdraw(dispute.pk, reason="Filed in error.", by=rehearsal.cast(Role.QSE_OFFICER, dispute.qse))


def deny(rehearsal, dispute):
    reviewer = rehearsal.cast(Role.REVIEWER)
    assignment.start_review(dispute.pk, by=reviewer)
    _decide(dispute, False, reviewer)


def award(rehearsal, dispute):
    """Takes a denied dispute through ADR, which grants it."""
    decisions.start_adr(dispute.pk, reason="We disagree.", by=rehearsal.cast(Role.QSE_OFFICER, dispute.qse))
    _decide(dispute, True, rehearsal.cast(Role.REVIEWER))


def _decide(dispute, granted, reviewer):
    resources = list(dispute.claims.values_list("resource", flat=True))
    resolution.decide_lines(dispute.pk, resources, granted=granted, reason="On the evidence.", by=reviewer)
    resolution.resolve(dispute.pk, reasons="On the evidence.", by=reviewer)
