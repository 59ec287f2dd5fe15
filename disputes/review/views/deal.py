"""One version of a deal as it was filed, with its rulings and verifications."""

from operator import attrgetter
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from accounts import audit
from accounts.models import User
from accounts.roles import SEES_FILED_WORK, Role
from disputes.claims.line_inputs import ruled_rows
from disputes.deals.labels import details_shown
from disputes.deals.queries import sales_of, terms_of, versions
from disputes.models import DealVersion
from disputes.review.queries import filed_deals
from disputes.workflow import TO_BE_FILED
from settlement.rules.grouping import grouped
from web.pages import Request, page


@page(*SEES_FILED_WORK)
def deal(request: Request, version_id: int) -> HttpResponse:
    by = request.user
    version = filed_deals.filed_version(by, version_id)
    audit.opened(by, "deals", version, version.deal.qse)
    context = {
        **_as_filed(by, version),
        "evidence": filed_deals.evidence_for(by, version),
        "live": filed_deals.drawing_on(by, version).exclude(stage__in=TO_BE_FILED).first(),
        "is_reviewer": by.has_role(Role.REVIEWER),
    }
    return render(request, "disputes/review/deal.html", context)


def _as_filed(by: User, version: DealVersion) -> dict[str, Any]:
    rulings = list(version.rulings.select_related("by").order_by("-id"))
    rows = grouped(ruled_rows(version, rulings[0] if rulings else None), attrgetter("resource"))
    ruled = {
        code: {name: sum(getattr(row, name) for row in own) for name in ("quantity", "variable_charges")}
        for code, own in rows.items()
    }
    return {
        "version": version,
        "terms": terms_of(version),
        "details": details_shown(version, if_missing="Not given"),
        "rulings": rulings,
        "verifications": version.verifications.select_related("by").order_by("-id"),
        "shares": [(share, ruled.get(share.resource_id)) for share in version.share_list],
        "disputes": filed_deals.drawing_on(by, version),
        "other_versions": versions(by).filter(deal=version.deal_id).exclude(pk=version.pk).order_by("number"),
        "sell_backs": sales_of(version, filed_deals.deals_in_review(by).prefetch_related(None)),
    }
