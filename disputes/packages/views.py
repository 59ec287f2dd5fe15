"""The page of an event's package, and its downloads."""

from collections.abc import Sequence
from typing import NamedTuple

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts import clock
from accounts.access import found
from accounts.errors import Refused
from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.claims.spans import span_of
from disputes.models import Package
from disputes.packages.account import ClaimAccount
from disputes.packages.contents import package_name
from disputes.packages.days import unsigned_days
from disputes.packages.letter import dispute_forms
from disputes.packages.operations import build_package
from disputes.packages.queries import account_of, packages, packages_for
from disputes.packages.workbook import workbook_of
from documents import downloads
from web.pages import Request, qse_page

MOST_LINES_WHILE_WAITING = 150  # a workbook takes about a second for each 15


class Offer(NamedTuple):
    """A package that can be had, with the one of just those contents if it has been asked for."""

    account: ClaimAccount
    package: Package | None

    @property
    def kind(self) -> str:
        return "sealed" if self.account.is_signed else "draft"


@qse_page(*CLAIMANTS)
def package(request: Request, qse: Qse) -> HttpResponse:
    span = span_of(request, qse)
    if request.method == "POST" and (kind := request.POST.get("kind")) in ("sealed", "draft"):
        build_package(qse, span.days, is_sealed=kind == "sealed", by=request.user)
        return redirect(request.path + span.query)
    sealed = account_of(qse, span.days, is_sealed=True)
    unsigned = unsigned_days(qse, span.days, sealed.days)
    accounts = [sealed, account_of(qse, span.days, is_sealed=False)] if unsigned else [sealed]
    built = list(packages_for(request.user, qse, span.days)) if span.days else []
    offers = [_offer(each, built) for each in accounts if each.days]
    current = [each.package for each in offers]
    context = {
        "qse": qse,
        "span": span,
        "offers": offers,
        "unsigned": unsigned,
        "account": offers and offers[0].account,
        "forms": offers and dispute_forms(offers[0].account),
        "earlier": [each for each in built if each.is_sealed and each.document and each not in current],
    }
    return render(request, "disputes/packages/package.html", context)


@qse_page(*CLAIMANTS)
def download(request: Request, qse: Qse, package_id: int) -> FileResponse:
    document = found(packages(request.user), qse=qse, pk=package_id).document
    if document is None:
        raise Http404
    return downloads.download(document)


@qse_page(*CLAIMANTS)
def workbook(request: Request, qse: Qse) -> HttpResponseBase:
    """Of the estimate as it stands."""
    span = span_of(request, qse)
    account = account_of(qse, span.days, is_sealed=False)
    if not account.days:
        raise Refused("There is nothing to estimate for these days yet.")
    if len(account.lines) > MOST_LINES_WHILE_WAITING:
        messages.info(request, "This workbook is too large to make while you wait. The package holds it.")
        return redirect(reverse("packages:package", args=[qse.pk]) + span.query)
    return downloads.download_bytes(f"{package_name(account)}.xlsx", workbook_of(account, clock.now()))


def _offer(account: ClaimAccount, built: Sequence[Package]) -> Offer:
    return Offer(account, next((each for each in built if each.digest == account.digest), None))
