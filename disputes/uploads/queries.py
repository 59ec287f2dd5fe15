"""Reads of a QSE's own uploads, and of what its files are read against."""

from collections.abc import Iterable
from datetime import date, timedelta
from functools import cache

from django.db.models import QuerySet

from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.deals.names import name_key
from disputes.deals.plants import Plants, PlantTerms
from disputes.deals.queries import deal_book, gas_prices_of, plants_of
from disputes.deals.stored_burn import StoredBurn
from disputes.models import ColumnMapping, Upload
from disputes.uploads.books.desk import Desk, MappedColumns
from disputes.uploads.sheets import SHEETS, Known
from disputes.uploads.tables import FUEL
from documents.answers.columns import UNREAD, about
from documents.answers.queries import answers_about, mapper_for
from market.cases import represented
from settlement.rules.intervals import Window, days_between
from settlement.tables.layouts import ColumnAnswer, Mapper


def uploads(by: User) -> QuerySet[Upload]:
    return Upload.objects.filter(qse__in=by.qses(*CLAIMANTS)).select_related("qse")


def column_mappings(by: User) -> QuerySet[ColumnMapping]:
    return ColumnMapping.objects.filter(qse__in=by.qses(*CLAIMANTS)).order_by("id")


def known_sheets(qse: Qse) -> Known:
    mapped = [(list(each.columns), each.table or UNREAD) for each in qse.column_mappings.order_by("id")]
    return [*mapped, *((about(key).among, holds) for key, holds in answers_about(SHEETS, qse).items())]


def mapper_of(qse: Qse, table: str) -> Mapper:
    """Its whole mappings count as its earliest answers."""
    mapped = qse.column_mappings.filter(table=table).order_by("id").values_list("columns", flat=True)
    earliest = [ColumnAnswer(own, columns, ours) for columns in mapped for own, ours in columns.items()]
    return Mapper([*earliest, *mapper_for(table, qse).answers])


def desk_of(qse: Qse, new_plants: Iterable[PlantTerms] = ()) -> Desk:
    plants = {name_key(each.name): each for each in (*plants_of(qse), *new_plants)}
    mapped = qse.column_mappings.filter(table=FUEL).order_by("id")

    @cache
    def own_in_month(first: date) -> dict[date, set[str]]:
        month = represented(qse, days_between(first, first + timedelta(days=30)))
        return {day: {row.resource for row in rows} for day, rows in month.items()}

    @cache
    def represents(resource: str, window: Window) -> bool:
        return any(resource in own_in_month(day.replace(day=1))[day] for day in window.days)

    return Desk(
        resources=dict(qse.registrations.order_by("id").values_list("resource", "fuel")),
        plants=Plants(row for plant in plants.values() for row in plant.rows),
        gas_prices=gas_prices_of(qse),
        burn=StoredBurn(qse),
        deals=deal_book(qse),
        spreads=dict(qse.spread_choices.values_list("resource", "spread")),
        mapped={each.layout: MappedColumns(each.columns, each.unit) for each in mapped},
        represents=represents,
    )
