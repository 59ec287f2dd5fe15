"""A QSE's private copy of prices and meters, for an estimate before ERCOT's data is in."""

from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from django.db import transaction

from accounts.access import require
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.lifecycle.deadlines import period_days
from documents.answers.queries import mapper_for
from market.cases import registers
from market.series.blocks import SERIES
from market.series.operations import import_series
from settlement.rules.faults import Fault
from settlement.tables import TABLES, Reading, Source, read_table
from settlement.tables.files.archive import Budget

DAYS_AROUND = 31  # fuel that follows output needs the meters of its whole window

Reader = Callable[..., Reading[Any]]  # takes a table, its files and `registers`


class Loaded(NamedTuple):
    rows: dict[str, int]  # how many were kept, by table
    warnings: list[Fault]


def load_own_data(
    qse: Qse, sources: Mapping[str, Sequence[Source]], read: Reader | None = None, *, by: User
) -> Loaded:
    """`sources` is by table, `prices` or `generation`. All or nothing.

    A page gives a `read` that can ask about headers. Without one, they mean what the QSE has said before.
    """
    require(by, *CLAIMANTS, qse=qse)
    points, days = set(qse.registrations.values_list("settlement_point", flat=True)), set(period_days())
    near = {day + timedelta(days=offset) for day in days for offset in range(-DAYS_AROUND, DAYS_AROUND + 1)}
    own, kept = registers(set(qse.registrations.values_list("resource", flat=True))), {}
    warnings: list[Fault] = []
    for table, files in sources.items():
        schema, budget = TABLES[table], Budget.of_a_request(table)
        reading = (
            read(schema, files, registers=own)
            if read
            else read_table(schema, files, mapper=mapper_for(table, qse), budget=budget, registers=own)
        )
        warnings += reading.warnings
        blocks = SERIES[table].blocks(reading.rows)
        if table == "prices":  # ERCOT's files have every point, and often a whole year
            wanted = [(point, day) for point, day in blocks if point in points and day in days]
        else:
            wanted = [(resource, day) for resource, day in blocks if day in near]
        kept[table] = [row for place in wanted for row in blocks[place]]
        if not kept[table]:
            raise Refused("No row is for your units on a day that can be claimed.", field=table)
    with transaction.atomic():
        for table, rows in kept.items():
            import_series(
                table, rows, source=", ".join(file.name for file in sources[table]), private_to=qse, by=by
            )
    return Loaded({table: len(rows) for table, rows in kept.items()}, warnings)
