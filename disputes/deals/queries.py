from collections.abc import Collection, Iterable, Mapping
from dataclasses import fields
from datetime import date
from operator import attrgetter, itemgetter
from typing import Any, cast

from django.db.models import Count, OuterRef, Prefetch, QuerySet, Subquery
from django.db.models.functions import Coalesce

from accounts.models import Qse, User
from accounts.roles import CLAIMANTS, SEES_FILED_WORK
from disputes.deal_kinds import Kind
from disputes.deals import by_day
from disputes.deals.indexes import GasPrices
from disputes.deals.netting import lowers
from disputes.deals.plants import Plants
from disputes.deals.spreads import UsualSpreads
from disputes.deals.terms import DealTerms, ShareTerms
from disputes.lifecycle.queries import disputes
from disputes.models import (
    Deal,
    DealVersion,
    Dispute,
    Draw,
    EvidenceLink,
    GasPrice,
    PlantUnit,
    Revision,
    Ruling,
    Share,
)
from disputes.workflow import AMENDABLE
from market.models.fields import overlapping
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Window, operating_day
from settlement.rules.rows import Spread, Unit
from settlement.tables.catalog.desk import GasPriceRow, PlantRow

FEW_DEALS = 100

# The terms that a DealVersion holds under the same name.
STORED_AS_IS = [
    each.name
    for each in fields(DealTerms)
    if each.name not in ("reference", "window", "shares", "sells_back", *by_day.FIELDS)
]
SHARE_FIGURES = ("quantity", "variable_charges", "fixed_charges", "spread")


def deals(by: User) -> QuerySet[Deal]:
    """A QSE's own book. ERCOT never reads it, but only the versions that were filed."""
    return Deal.objects.filter(qse__in=by.qses(*CLAIMANTS))


def versions(by: User) -> QuerySet[DealVersion]:
    if by.has_role(*SEES_FILED_WORK):
        return DealVersion.objects.filter(pk__in=Draw.objects.values("version"))
    return DealVersion.objects.filter(deal__in=deals(by))


def with_terms(some: QuerySet[DealVersion]) -> QuerySet[DealVersion]:
    return some.select_related("deal", "sells_back").prefetch_related(shares_of())


def shares_of(path_to_version: str = "") -> Prefetch:
    return Prefetch(f"{path_to_version}__shares".removeprefix("__"), to_attr="share_list")


def with_file_counts(some: QuerySet[DealVersion]) -> QuerySet[DealVersion]:
    """By a subquery, since a join would group the whole book to show one page of it."""
    links = EvidenceLink.objects.filter(deal=OuterRef("deal")).values("deal").annotate(count=Count("pk"))
    return some.annotate(file_count=Coalesce(Subquery(links.values("count")), 0))


def terms_of(version: DealVersion) -> DealTerms:
    """Fetch the version `with_terms`, or this costs three queries. It never changes, so it keeps them."""
    stored = vars(version)
    if "_terms" not in stored:
        shares = [attrgetter("resource_id", *SHARE_FIGURES)(each) for each in version.share_list]
        sells_back = version.sells_back.reference if version.sells_back else ""
        stored["_terms"] = _terms(stored, version.deal.reference, sells_back, shares)
    return cast(DealTerms, stored["_terms"])


def terms_by_id(some: QuerySet[DealVersion]) -> dict[int, DealTerms]:
    """As `terms_of` for each, but several times as fast, since it makes no models."""
    columns = (
        "pk",
        "deal__reference",
        "sells_back__reference",
        "start",
        "end",
        *STORED_AS_IS,
        *by_day.FIELDS,
    )
    # In one statement, a version cannot come without its shares while someone is saving.
    rows = some.prefetch_related(None).values_list(
        *columns, *(f"shares__{name}" for name in ("resource", *SHARE_FIGURES))
    )
    found = {}
    for pk, own in grouped(rows, itemgetter(0)).items():
        shares = [share for row in own if (share := row[len(columns) :])[0]]
        found[pk] = _terms(dict(zip(columns, own[0], strict=False)), own[0][1], own[0][2] or "", shares)
    return found


def _terms(stored: Mapping[str, Any], reference: str, sells_back: str, shares: Iterable[Any]) -> DealTerms:
    same = {name: stored[name] for name in STORED_AS_IS}
    same["unit"] = Unit(stored["unit"])
    return DealTerms(
        reference=reference,
        window=Window(stored["start"], stored["end"]),
        shares=tuple(
            ShareTerms(code, quantity, variable, fixed, Spread(spread))
            for code, quantity, variable, fixed, spread in shares
        ),
        sells_back=sells_back,
        **same,
        **by_day.read(stored),
    )


def current_versions(qse: Qse) -> QuerySet[DealVersion]:
    """Of the deals that are not canceled."""
    return with_terms(DealVersion.objects.filter(current_of__qse=qse, cancelled=False))


def sales_of(purchase: DealVersion, among: QuerySet[DealVersion]) -> list[DealVersion]:
    terms = terms_of(purchase)
    sales = with_terms(among.filter(kind=Kind.SELL_BACK, deal__qse=purchase.deal.qse_id))
    return [sale for sale in sales.order_by("deal__reference") if lowers(terms_of(sale), terms)]


def latest_rulings(some: QuerySet[DealVersion]) -> dict[int, Ruling]:
    """By the id of the version."""
    return {each.version_id: each for each in Ruling.objects.filter(version__in=some).order_by("id")}


def deal_book(qse: Qse) -> dict[str, DealTerms]:
    """Every deal in its latest version, canceled ones too, by reference."""
    return _by_reference(DealVersion.objects.filter(current_of__qse=qse))


def book_around(qse: Qse, given: Collection[DealTerms]) -> dict[str, DealTerms]:
    """At least these deals and the other deals of their Resources. Netting any sale takes the whole book."""
    current = DealVersion.objects.filter(current_of__qse=qse)
    sales = current.filter(kind=Kind.SELL_BACK, cancelled=False)
    if len(given) > FEW_DEALS or any(terms.is_sale for terms in given) or sales.exists():
        return deal_book(qse)
    named = current.filter(deal__reference__in=[terms.reference for terms in given])
    codes = {share.resource for terms in given for share in terms.shares}
    return _by_reference(named) | deals_shared_to(qse, codes)


def deals_shared_to(qse: Qse, resources: Collection[str]) -> dict[str, DealTerms]:
    shared = Share.objects.filter(resource__in=resources).values("version")
    return _by_reference(DealVersion.objects.filter(current_of__qse=qse, pk__in=shared))


def _by_reference(some: QuerySet[DealVersion]) -> dict[str, DealTerms]:
    return {terms.reference: terms for terms in terms_by_id(some).values()}


def deals_on(qse: Qse, days: Collection[date]) -> list[DealTerms]:
    """Those that are not canceled, and meet the span of these days."""
    if not days:
        return []
    span = Window(operating_day(min(days)).start, operating_day(max(days)).end)
    return list(terms_by_id(current_versions(qse).filter(overlapping(span))).values())


def drawn_on(by: User, revision: Revision) -> QuerySet[DealVersion]:
    return with_terms(versions(by).filter(draws__revision=revision)).order_by("deal__reference")


def filed_on(by: User, deal: Deal) -> QuerySet[Dispute]:
    return disputes(by).filter(filed__draws__version__deal=deal).order_by("operating_day")


def filed_on_any(qse: Qse, references: Collection[str]) -> list[Dispute]:
    """The disputes that a change to these deals would redraft."""
    drawn = Draw.objects.filter(revision__in=qse.disputes.filter(stage__in=AMENDABLE).values("filed"))
    pairs = drawn.values_list("revision", "version__deal__reference")
    revisions = {revision for revision, reference in pairs if reference in references}
    return list(qse.disputes.filter(filed__in=revisions).order_by("operating_day"))


def plant_units(by: User) -> QuerySet[PlantUnit]:
    return PlantUnit.objects.filter(qse__in=by.qses(*CLAIMANTS))


def plants_of(qse: Qse) -> Plants:
    units = qse.plant_units.order_by("plant", "resource").values_list("plant", "resource", "share_pct")
    return Plants(map(PlantRow._make, units))


def gas_prices(by: User) -> QuerySet[GasPrice]:
    """ERCOT never reads these, but only the copies that were signed with a deal."""
    return GasPrice.objects.filter(qse__in=by.qses(*CLAIMANTS))


def gas_prices_of(qse: Qse) -> GasPrices:
    return GasPrices(map(GasPriceRow._make, qse.gas_prices.values_list("index", "gas_day", "price")))


def usual_spreads(qse: Qse, book: Mapping[str, DealTerms]) -> UsualSpreads:
    return UsualSpreads(dict(qse.spread_choices.values_list("resource", "spread")), book)


def generators_of(qse: Qse) -> set[str]:
    """The Resources that burn fuel, of those that it has ever represented."""
    registered = (each.as_row() for each in qse.registrations.select_related("qse"))
    return {row.resource for row in registered if not row.is_storage}
