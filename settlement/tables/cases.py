"""A case as a folder of tables, or a zip of that folder."""

import io
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Fault, Findings
from settlement.tables import limits
from settlement.tables.catalog import TABLES
from settlement.tables.catalog.market import STAND_IN
from settlement.tables.cells.words import nearest, squeezed
from settlement.tables.columns import column as values_of
from settlement.tables.columns import distinct
from settlement.tables.files.archive import Archive, Budget, is_clutter, is_zip
from settlement.tables.files.opening import NOT_READ, has_table_suffix
from settlement.tables.files.sheet import Source, Stream, refusal
from settlement.tables.published.stand_in import standing_in
from settlement.tables.reading import Reading, read_sound_rows
from settlement.tables.schema import Table
from settlement.tables.writing import table_csv

_READ = TABLES | {STAND_IN.name: STAND_IN}
_TABLE_NAMES = {squeezed(name): name for name in _READ}
_REGISTERS = ("resources", "costs", "parameters")  # they come first, and say what to keep of ERCOT's files
_COMPANIONS = ("expected", "readme")  # these may lie in a case without a warning
_DEFINED_IN = {"qse": "qses", "resource": "resources"}
_UNDEFINED_CODES_NAMED = 10
_OUR_PERMISSIONS = 0o644 << 16


class _Folder(NamedTuple):
    name: str
    paths: list[str]
    source: Callable[[str], Stream]


def read_case(where: str | Path | Source, *, only: Collection[str] | None = None) -> Case:
    return load_case(where, only=only)[0]


def load_case(
    where: str | Path | Source, *, only: Collection[str] | None = None
) -> tuple[Case, tuple[Fault, ...]]:
    """The case and its warnings. Raises `BadInput` with the faults of all the tables that it reads."""
    findings, budget = Findings(), Budget()
    if isinstance(where, str):
        where = Path(where).expanduser()
    folder = _on_disk(where) if isinstance(where, Path) and where.is_dir() else _zipped(where, budget)
    readings: dict[str, Reading[Any]] = {}
    faulty = set()
    if only is not None and "fuel_index" in only:
        only = {*only, STAND_IN.name}
    for name, paths in _paths_by_table(folder, only, findings).items():
        before = findings.faults
        sources = _sources(folder, paths, findings)
        registers = Case(**{each: _rows(each, readings[each]) for each in _REGISTERS if each in readings})
        readings[name] = read_sound_rows(
            _READ[name],
            sources,
            findings,
            budget,
            registers=registers if only is None or "resources" in only else None,
        )
        if findings.faults != before:
            faulty.add(name)
    for column, defining in _DEFINED_IN.items():
        if defining not in faulty and (only is None or defining in only):
            _check_codes(readings, column, defining, findings)
    findings.raise_if_faulty()
    tables = {name: _rows(name, reading) for name, reading in readings.items()}
    if prices := tables.pop(STAND_IN.name, None):
        tables["fuel_index"] = standing_in(prices, tables.get("fuel_index", ()), findings)
    return Case(**tables), findings.warnings


def _rows(name: str, reading: Reading[Any]) -> Sequence[Any]:
    """Interval data stays in columns, to be cut by day and summed. Small tables are read often, by row."""
    return reading.columns if any(field.is_interval for field in _READ[name].fields) else tuple(reading.rows)


def case_files(case: Case) -> Iterator[tuple[str, bytes]]:
    """A clean CSV for each table with rows. `qses` is always there, so that an empty case is still a case."""
    for name, table in TABLES.items():
        if (rows := getattr(case, name)) or name == "qses":
            yield f"{name}.csv", table_csv(table, rows, without=_never_given(table, rows))


def _never_given(table: Table[Any], rows: Sequence[Any]) -> list[str]:
    """Those of the blank columns that are later ones, or whose absence is worth a warning to a reader."""
    names = [each.name for each in table.columns if each.if_absent or each.is_later]
    return [name for name in names if distinct(values_of(rows, name)) == {None}]


def case_zip(case: Case) -> bytes:
    """The same bytes for the same case: its members carry no date of their own."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in case_files(case):
            info = zipfile.ZipInfo(name)
            info.create_system, info.external_attr = 3, _OUR_PERMISSIONS
            archive.writestr(info, data, zipfile.ZIP_DEFLATED, compresslevel=3)
    return buffer.getvalue()


def _on_disk(root: Path) -> _Folder:
    def walk(folder: Path, depth: int) -> Iterator[str]:
        for entry in sorted(folder.iterdir()):
            if is_clutter(entry.name):
                continue
            if entry.is_dir() and depth < limits.FOLDER_DEPTH:
                yield from walk(entry, depth + 1)
            else:
                yield entry.relative_to(root).as_posix()

    try:
        paths = list(walk(root, 0))
    except OSError as error:
        raise refusal(str(error.filename), f"it cannot be read: {error.strerror}") from None
    return _Folder(str(root), paths, lambda path: Stream.from_path(root / path, path))


def _zipped(where: Path | Source, budget: Budget) -> _Folder:
    source = Source.from_path(where) if isinstance(where, Path) else where
    if not is_zip(source):
        raise refusal(source.name, "a case is expected: a folder of tables, or a zip of that folder")
    archive = Archive(source, budget)
    paths, prefix = [path for path in archive.paths if not is_clutter(path)], ""
    # Zipping a folder puts that folder inside the zip.
    while len(tops := {path.partition("/")[0] for path in paths}) == 1 and all("/" in each for each in paths):
        top = tops.pop()
        inner = [path.partition("/")[2] for path in paths]
        if _table_named(top) and not any(
            _table_named(path) not in (None, _table_named(top)) for path in inner
        ):
            break
        paths, prefix = inner, f"{prefix}{top}/"
    if all(map(_is_ours, archive.members)):
        return _Folder(
            source.name,
            paths,
            lambda path: Stream.of(replace(archive.source(prefix + path), is_literal=True)),
        )
    return _Folder(source.name, paths, lambda path: archive.stream(prefix + path))


def _is_ours(member: zipfile.ZipInfo) -> bool:
    """Whether `case_zip` wrote it. Other zips have dates, and a mode that tells files from folders."""
    is_bare = (member.date_time, member.external_attr) == (zipfile.ZipInfo().date_time, _OUR_PERMISSIONS)
    return is_bare and member.filename.removesuffix(".csv") in TABLES


def _stem(path: str) -> str:
    top, in_folder, _ = path.partition("/")
    return top if in_folder else PurePosixPath(top).stem


def _table_named(path: str) -> str | None:
    return _TABLE_NAMES.get(squeezed(_stem(path)))


def _paths_by_table(
    folder: _Folder, only: Collection[str] | None, findings: Findings
) -> dict[str, list[str]]:
    readable: dict[str, list[str]] = defaultdict(list)
    unreadable: dict[str, list[str]] = defaultdict(list)
    for path in folder.paths:
        if name := _table_named(path):
            (readable if has_table_suffix(path) else unreadable)[name].append(path)
        elif squeezed(_stem(path)) not in _COMPANIONS:
            message = (
                f"no table has this name, so it is not read; the nearest is {nearest(_stem(path), TABLES)}"
            )
            findings.warn(Fault(message, path.partition("/")[0]))
    if not readable and not unreadable:
        message = "it holds no table; files such as resources.csv and prices.csv are expected"
        raise BadInput([Fault(message, folder.name)], findings.warnings)
    wanted = [name for name in _READ if only is None or name in only]
    for name in wanted:
        report = findings.warn if name in readable else findings.fault
        for path in unreadable.get(name, ()):
            report(Fault(NOT_READ, path), (name, NOT_READ))
        tops = sorted({path.partition("/")[0] for path in readable.get(name, ())})
        if len(tops) > 1:
            message = f"{' and '.join(tops)} are both this table; keep one, or put them in a folder {name}/"
            findings.fault(Fault(message, name))
    return {name: readable[name] for name in wanted if name in readable}


def _sources(folder: _Folder, paths: Iterable[str], findings: Findings) -> Iterator[Stream]:
    for path in paths:
        try:
            yield folder.source(path)
        except BadInput as refused:
            findings.fault(refused.faults[0])


def _check_codes(
    readings: Mapping[str, Reading[Any]], column: str, defining: str, findings: Findings
) -> None:
    defined = set(readings[defining].columns.by_name[column] if defining in readings else ())
    for name, reading in readings.items():
        codes = reading.columns.by_name.get(column, ())
        if defined >= distinct(codes):
            continue
        codes = list(codes)
        first = dict(zip(reversed(codes), reversed(range(len(codes))), strict=True))
        undefined = [(code, count) for code, count in Counter(codes).items() if code not in defined]
        for rank, (code, count) in enumerate(undefined):
            message = f"no row of {defining} defines this code"
            if defined and rank < _UNDEFINED_CODES_NAMED:
                message += f"; the nearest is {nearest(code, sorted(defined))}"
            fault = Fault(message, *reading.place(first[code]), column, code, count)
            findings.fault(fault, kind=(name, column, min(rank, _UNDEFINED_CODES_NAMED) if defined else None))
