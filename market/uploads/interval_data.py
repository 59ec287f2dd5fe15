"""The dry run and the loading of a table of interval data."""

import json
import zlib
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from django.db.models import Max

from accounts.models import User
from accounts.roles import (
    KEEPS_MARKET_DATA,
    SEES_MARKET_DATA,
)
from market import change_scope
from market.models import Block, Upload
from market.series import blocks as series
from market.series import operations as imports
from market.uploads import checks
from market.uploads.report import Comparer, Plan, Report
from settlement.rules.faults import Findings
from settlement.tables import TABLES, Source, Table
from settlement.tables.files.archive import Budget
from settlement.tables.layouts import Mapper
from settlement.tables.reading import read_sound_rows

POSITION_KEY = ("qse", "determinant", "settlement_point", "hour", "quarter")


@dataclass(frozen=True)
class SeriesLoader:
    name: str
    title: str
    entity: str  # what each of its blocks is for
    editors = KEEPS_MARKET_DATA
    viewers = SEES_MARKET_DATA
    is_series = True

    @property
    def table(self) -> Table[Any]:
        return TABLES[self.name]

    def lock(self) -> None:
        imports.lock_table(self.name)

    def basis(self, report: Report | None = None) -> str:
        """The newest block. Blocks for days that the report does not have make no difference to it."""
        blocks = Block.objects.filter(table=self.name, private_to=None)
        if report:
            blocks = blocks.filter(day__range=(report.days[0], report.days[-1]))
        return str(blocks.aggregate(newest=Max("id"))["newest"] or 0)

    def still_holds(self, basis: str, report: Report) -> bool:
        return int(self.basis(report)) <= int(basis)

    def plan(
        self, sources: Sequence[Source], mapper: Mapper, whole_days: bool, was_read: Callable[[], None]
    ) -> Plan:
        findings = Findings()
        reading = read_sound_rows(self.table, sources, findings, Budget(), mapper)
        if coded := imports.CODE_COLUMNS.get(self.name):
            checks.check_codes(reading, coded, imports.known_codes(coded), findings)
        if self.name == "generation" and reading.rows:
            checks.check_generation(reading, findings)
        findings.raise_if_faulty()
        was_read()
        changes = series.changes(self.name, reading.rows, whole_days=whole_days)
        if self.name == "load":
            checks.check_new_meters(changes, findings)
        if self.name == "prices":
            checks.check_points(reading, changes, findings)
        report = Report(rows=len(reading.rows), warnings=list(findings.warnings))
        report.days = sorted(self._days(reading.rows))
        report.scope = change_scope.of_places(change.place for change in changes)
        comparer = Comparer(self.table, self.table.unique or POSITION_KEY, report)
        for change in changes:
            if change.before:
                comparer.compare(self._keyed(change.before), self._keyed(change.after))
            else:
                report.added += len(change.after)
        return Plan(report, zlib.compress(json.dumps([each.as_stored() for each in changes]).encode(), 1))

    def load(self, upload: Upload, staged: bytes, *, by: User) -> None:
        blocks = [series.NewBlock(*each) for each in json.loads(zlib.decompress(staged))]
        imports.store_blocks(self.name, blocks, source=upload.source, by=by, upload=upload.pk)

    def _days(self, rows: Sequence[Any]) -> set[Any]:
        cut = series.SERIES[self.name]
        return set(map(cut.day, {getattr(row, cut.when) for row in rows}))

    def _keyed(self, rows: Sequence[Any]) -> dict[Hashable, Any]:
        if not self.table.adds_up:
            return dict(zip(map(self.table.key, rows), rows, strict=True))
        sums: dict[Hashable, Any] = {}
        for key, row in zip(map(attrgetter(*POSITION_KEY), rows), rows, strict=True):
            sums[key] = row._replace(mw=row.mw + sums[key].mw) if key in sums else row
        return sums
