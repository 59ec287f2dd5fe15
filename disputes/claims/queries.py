"""Reads of a QSE's own lines."""

from collections.abc import Collection, Iterable
from datetime import date

from django.db.models import F, QuerySet

from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.claims.terms import ClaimTerms, claim_terms
from disputes.models import Claim
from market.models import Import


def claims_on(qse: Qse, days: Collection[date]) -> dict[tuple[str, date], ClaimTerms]:
    """The lines of the QSE's drafts, by Resource and day."""
    claims = Claim.objects.filter(dispute__qse=qse, dispute__operating_day__in=days)
    return _by_key(claim_terms(each, each.day) for each in claims.annotate(day=F("dispute__operating_day")))


def left_out_on(qse: Qse, days: Collection[date]) -> dict[tuple[str, date], ClaimTerms]:
    """The lines that were left out, with the figures that they had."""
    return _by_key(
        claim_terms(each, each.operating_day) for each in qse.omissions.filter(operating_day__in=days)
    )


def entered_on(qse: Qse, days: Collection[date]) -> dict[tuple[str, date], ClaimTerms]:
    """What a change to a line is laid over, whether it is drafted or was left out."""
    return left_out_on(qse, days) | claims_on(qse, days)


def own_imports(by: User, qse: Qse) -> QuerySet[Import]:
    """Of the prices and meter data that the QSE loaded for its own estimates."""
    return Import.objects.filter(private_to=qse, private_to__in=by.qses(*CLAIMANTS)).select_related("by")


def _by_key(claims: Iterable[ClaimTerms]) -> dict[tuple[str, date], ClaimTerms]:
    return {terms.key: terms for terms in claims}
