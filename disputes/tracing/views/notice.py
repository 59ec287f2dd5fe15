"""The parts of the invoice check that other pages include: its notice in brief, and the offer to tie."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.http import urlencode

from accounts.models import Qse, User
from disputes.claims.drafts import Draft, drafts_of
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute, Tracing
from disputes.tracing.queries import own_tracing_if_quick
from disputes.tracing.summary import Summary, summary_of
from disputes.tracing.ties import Tie, facts_of_ties, ties_to_offer
from web.forms import ids_among
from web.pages import Request
from web.shown import confirming

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Notice:
    qse: Qse
    query: str  # names its disputes, for the addresses that it leads to
    summary: Summary | None = None  # None until it is fetched
    untied: int = 0  # deals that were found in a file which is not tied to them
    tracing: Tracing | None = None


def notice_of(by: User, qse: Qse, drafts: Sequence[Draft] = ()) -> Notice:
    """Of these drafts, or of the whole book. It does not wait for a large book to be matched."""
    try:
        tracing = own_tracing_if_quick(by, qse)
    except Exception:  # nothing in a supplier's document may keep an officer from the signing page
        logger.exception("The deals could not be matched")
        tracing = None
    return notice_from(by, qse, drafts, tracing)


def notice_from(by: User, qse: Qse, drafts: Sequence[Draft], tracing: Tracing | None) -> Notice:
    if tracing is None:
        return Notice(qse, _query(drafts))
    # A draft may draw on an earlier version that has the terms of the current one.
    current = {version.deal.current_id or 0 for draft in drafts for version in draft.versions}
    days = [draft.dispute.day for draft in drafts]
    summary = summary_of(by, tracing, versions=current, days=days) if drafts else summary_of(by, tracing)
    untied = {deal_id for tie in _ties(tracing, drafts) for deal_id in tie.references}
    return Notice(qse, _query(drafts), summary, len(untied), tracing)


def asked_drafts(request: Request, qse: Qse) -> list[Draft]:
    """Those of the `?dispute=`s."""
    claims = disputes(request.user).filter(qse=qse, kind=Dispute.Kind.OPERATING_LOSS)
    return drafts_of(qse, list(claims.filter(pk__in=ids_among(request.GET.getlist("dispute")))))


def offer_of_ties(
    tracing: Tracing, file_id: int | None = None, drafts: Sequence[Draft] = (), sent: QueryDict | None = None
) -> dict[str, Any]:
    """What tracing/ties.html takes. It may be narrowed to one file, or to the deals of some drafts."""
    ties, form = (
        [each for each in _ties(tracing, drafts) if file_id in (None, each.file.pk)],
        forms.Form(sent),
    )
    confirming(form, facts_of_ties(ties))
    return {"ties": ties, "tie_form": form, "tie_query": _query(drafts, file_id)}


def _ties(tracing: Tracing, drafts: Sequence[Draft]) -> list[Tie]:
    deals = {version.deal_id for draft in drafts for version in draft.versions}
    return ties_to_offer(tracing, deals if drafts else None)


def _query(drafts: Sequence[Draft], file_id: int | None = None) -> str:
    named = {"dispute": [draft.dispute.pk for draft in drafts], "file": [file_id] if file_id else []}
    return f"?{urlencode(named, doseq=True)}".removesuffix("?")
