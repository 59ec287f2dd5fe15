"""Deals and files as ERCOT sees them: only what was filed."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from django.db.models import Count, Exists, OuterRef, Prefetch, QuerySet, Subquery

from accounts.access import found
from accounts.models import User
from disputes.claims.line_inputs import Workpapers, escaped_rulings
from disputes.deal_kinds import Kind
from disputes.deals.netting import lowers
from disputes.deals.queries import terms_of, versions, with_terms
from disputes.evidence.queries import evidence
from disputes.lifecycle.queries import claimant_ids, disputes
from disputes.models import DealVersion, Dispute, Draw, Evidence, Exhibit, Ruling
from disputes.tracing.support import Support, supports_of, traces_with_states
from disputes.workflow import TO_BE_FILED
from settlement.rules.grouping import grouped


def deals_in_review(by: User) -> QuerySet[DealVersion]:
    """The versions that a live dispute draws on, each with its `ruling_id`, `days` and `has_evidence`."""
    live = disputes(by).exclude(stage__in=TO_BE_FILED).values("filed")
    draws = Draw.objects.filter(revision__in=live)
    days = draws.filter(version=OuterRef("pk")).values("version").annotate(count=Count("pk")).values("count")
    return (
        versions(by)
        .filter(pk__in=draws.values("version"))
        .annotate(
            ruling_id=Subquery(
                Ruling.objects.filter(version=OuterRef("pk")).order_by("-id").values("id")[:1]
            ),
            days=Subquery(days),
            has_evidence=Exists(Exhibit.objects.filter(deal=OuterRef("deal"))),
        )
        .select_related("deal__qse")
        .prefetch_related(Prefetch("rulings", Ruling.objects.order_by("id")))
        .order_by("deal__qse__code", "start", "deal__reference", "number")
    )


def with_states(some: QuerySet[DealVersion]) -> QuerySet[DealVersion]:
    """Each with the `state` of its support."""
    traces: Any = traces_with_states(claimant_ids()).filter(version=OuterRef("pk"))
    return some.annotate(state=Subquery(traces.order_by().values("state")))


def filed_version(by: User, version_id: int) -> DealVersion:
    return found(with_terms(versions(by)).select_related("deal__qse"), pk=version_id)


def rulings(by: User) -> QuerySet[Ruling]:
    return Ruling.objects.filter(version__in=versions(by))


def drawing_on(by: User, version: DealVersion) -> QuerySet[Dispute]:
    drawing = disputes(by).filter(filed__draws__version=version)
    return drawing.select_related("filed", "verdict").order_by("operating_day")


def draws_on_other_versions(by: User, version: DealVersion) -> QuerySet[Draw]:
    """Those of live disputes. A ruling on this version does not reach them."""
    live = disputes(by).exclude(stage__in=TO_BE_FILED).values("filed")
    others = Draw.objects.filter(revision__in=live, version__deal=version.deal_id).exclude(version=version)
    return others.select_related("version", "revision__dispute").order_by("revision__dispute__operating_day")


def pro_rata_sales_of(by: User, version: DealVersion) -> list[str]:
    """The references of the filed sales that name no purchase, and that lowered this one."""
    beside = versions(by).filter(draws__revision__in=drawing_on(by, version).values("filed"))
    sales = with_terms(beside.filter(kind=Kind.SELL_BACK).distinct())
    purchase = terms_of(version)
    return sorted({s.reference for s in map(terms_of, sales) if s.sold_from and lowers(s, purchase)})


def evidence_for(by: User, version: DealVersion) -> QuerySet[Evidence]:
    filed_with_it = Exhibit.objects.filter(deal=version.deal_id, revision__draws__version=version)
    return evidence(by).filter(pk__in=filed_with_it.values("evidence")).order_by("document__name")


@dataclass(frozen=True)
class FiledDeal:
    version: DealVersion
    ruling: Ruling | None
    escaped: Ruling | None  # one on an earlier version, which this version needs again
    evidence: Sequence[Evidence]
    support: Support | None  # None if the dispute is not live


def deals_and_other_files(dispute: Dispute, workpapers: Workpapers) -> tuple[list[FiledDeal], list[Evidence]]:
    """Each deal of the filed revision with its own files, and the files that support the whole."""
    exhibits = Exhibit.objects.filter(revision=dispute.filed_id).select_related("evidence__document")
    by_deal = grouped(exhibits.order_by("evidence__document__name"), attrgetter("deal_id"))
    files = {deal: [each.evidence for each in some] for deal, some in by_deal.items()}
    escaped = escaped_rulings(workpapers)
    supports = supports_of(dispute.qse_id, DealVersion.objects.filter(draws__revision=dispute.filed_id))
    deals = [
        FiledDeal(
            each,
            workpapers.rulings.get(each.pk),
            escaped.get(each.pk),
            files.get(each.deal_id, []),
            supports.get(each.pk),
        )
        for each in workpapers.versions
    ]
    return deals, files.get(None, [])


def files_of_other_revisions(by: User, dispute: Dispute) -> QuerySet[Evidence]:
    """Those that the revision under review lacks: dropped since, or sent with one that came late."""
    exhibits = Exhibit.objects.filter(revision__dispute=dispute).values("evidence")
    others = evidence(by).filter(pk__in=exhibits).exclude(pk__in=exhibits.filter(revision=dispute.filed_id))
    return others.order_by("document__name")
