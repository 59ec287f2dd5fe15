"""The dry run and the loading of a table of interval data."""

import json
import zlib
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from django.db.models import Max

from accounts.models import User
from accounts.roles import KEEPS_MARKET_DATA, SEES_MARKET_DATA
from market import cases, change_scope
from market.models import Block, Upload
from market.series import blocks as series
from market.series import operations as imports
from market.uploads import checks
from market.uploads.report import Comparer, Plan, Report
from settlement.rules.faults import Findings
from settlement.tables import TABLES, Source, Table
from settlement.tables.catalog.market import STAND_IN
from settlement.tables.files.archive import Budget
from settlement.tables.layouts import Mapper
from settlement.tables.published.stand_in import standing_in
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

    @property
    def stored_as(self) -> str:
        return self.name

    def lock(self) -> None:
        imports.lock_table(self.stored_as)

    def basis(self, report: Report | None = None) -> str:
        """The newest block. Blocks for days that the report does not have make no difference to it."""
        blocks = Block.objects.filter(table=self.stored_as, private_to=None)
        if report:
            blocks = blocks.filter(day__range=(report.days[0], report.days[-1]))
        return str(blocks.aggregate(newest=Max("id"))["newest"] or 0)

    def still_holds(self, basis: str, report: Report) -> bool:
        return int(self.basis(report)) <= int(basis)

    def plan(
        self, sources: Sequence[Source], mapper: Mapper, whole_days: bool, was_read: Callable[[], None]
    ) -> Plan:
        findings = Findings()
        reading = read_sound_rows(
            self.table, sources, findings, Budget(), mapper, registers=cases.registers()
        )
        if coded := imports.CODE_COLUMNS.get(self.name):
            checks.check_codes(reading, coded, imports.known_codes(coded), findings)
        if self.name == "generation" and reading.rows:
            checks.check_generation(reading, findings)
        findings.raise_if_faulty()
        was_read()
        rows, stored = self._as_stored(reading.rows, findings), TABLES[self.stored_as]
        changes = series.changes(self.stored_as, rows, whole_days=whole_days)
        if self.name == "load":
            checks.check_new_meters(changes, findings)
        if self.name == "prices":
            checks.check_points(reading, changes, findings)
        report = Report(rows=len(rows), warnings=list(findings.warnings))
        report.days = sorted(self._days(rows))
        report.scope = change_scope.of_places(change.place for change in changes)
        comparer = Comparer(stored, stored.unique or POSITION_KEY, report)
        for change in changes:
            if change.before:
                comparer.compare(self._keyed(change.before), self._keyed(change.after))
            else:
                report.added += len(change.after)
        return Plan(report, zlib.compress(json.dumps([each.as_stored() for each in changes]).encode(), 1))

    def load(self, upload: Upload, staged: bytes, *, by: User) -> None:
        blocks = [series.NewBlock(*each) for each in json.loads(zlib.decompress(staged))]
        imports.store_blocks(self.stored_as, blocks, source=upload.source, by=by, upload=upload.pk)

    def _as_stored(self, rows: Sequence[Any], findings: Findings) -> Sequence[Any]:
        return rows

    def _days(self, rows: Sequence[Any]) -> set[Any]:
        cut = series.SERIES[self.stored_as]
        return set(map(cut.day, {getattr(row, cut.when) for row in rows}))

    def _keyed(self, rows: Sequence[Any]) -> dict[Hashable, Any]:
        if not (stored := TABLES[self.stored_as]).adds_up:
            return dict(zip(map(stored.key, rows), rows, strict=True))
        sums: dict[Hashable, Any] = {}
        for key, row in zip(map(attrgetter(*POSITION_KEY), rows), rows, strict=True):
            sums[key] = row._replace(mw=row.mw + sums[key].mw) if key in sums else row
        return sums


class StandInLoader(SeriesLoader):
    """A market gas price, for the days that have no Fuel Index Price."""

    table = STAND_IN
    stored_as = "fuel_index"

    def _as_stored(self, rows: Sequence[Any], findings: Findings) -> Sequence[Any]:
        days = [row.operating_day for row in standing_in(rows, (), Findings())]
        blocks = series.read_blocks(series.latest_blocks(self.stored_as, days).values())
        return standing_in(rows, series.by_table(blocks).get(self.stored_as, ()), findings)
