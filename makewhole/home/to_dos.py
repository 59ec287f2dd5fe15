"""What a person must do next, gathered from every app."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple, replace
from datetime import date
from itertools import starmap
from typing import Any

from accounts.models import User
from accounts.roles import CLAIMANTS, Role
from disputes.bills.to_dos import short_bills
from disputes.filing import outstanding, to_enter
from disputes.review.queries import to_dos as review_to_dos
from invoicing.invoices import to_dos as invoice_to_dos
from invoicing.payments import to_dos as cash_to_dos
from invoicing.runs import to_dos as run_to_dos
from makewhole.home.kept import Kept
from makewhole.ops import to_dos as ops_to_dos
from makewhole.people import to_dos as people_to_dos
from makewhole.single_qse import queries as set_up
from market.caps import queries as caps
from market.costs import queries as costs
from market.uploads import queries as market_uploads
from web.pages import ToDo

SOURCES: list[Callable[[User], Iterable[ToDo]]] = [
    review_to_dos.for_reviewer,
    review_to_dos.for_qse,
    to_enter.to_dos,
    short_bills,
    set_up.to_dos,
    run_to_dos.to_dos,
    invoice_to_dos.new_invoices,
    caps.to_dos,
    costs.to_dos,
    market_uploads.to_dos,
    ops_to_dos.stopped_jobs,
    people_to_dos.for_people,
    cash_to_dos.to_dos,
    invoice_to_dos.corrections,
]


def to_dos_of(user: User, own: Sequence[Kept]) -> tuple[list[ToDo], bool]:
    """Soonest first, and whether some are still to be calculated. `own` has one for each of their QSEs."""
    claiming = [kept for kept in own if user.has_role(*CLAIMANTS, qse=kept.qse)]
    found, is_partial = [], False
    for kept in claiming:
        rows = _left_to_file(kept, is_officer=user.has_role(Role.QSE_OFFICER, qse=kept.qse))
        is_partial |= rows is None
        whose = f"{kept.qse}: " if len(claiming) > 1 else ""
        found += [replace(each, detail=whose + each.detail) for each in starmap(ToDo, rows or ())]
    found += [item for source in SOURCES for item in source(user)]
    return sorted(found, key=lambda item: item.due or date.max), is_partial


def _left_to_file(kept: Kept, *, is_officer: bool) -> list[tuple[Any, ...]] | None:
    """It redrafts every dispute from the deals, so it is kept."""
    return kept.get(
        "to-sign" if is_officer else "to-draft",
        lambda: list(map(astuple, outstanding.to_dos(kept.so_far, is_officer=is_officer))),
    )
