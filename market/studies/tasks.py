"""Calculates a study, and compares its rule sets."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from django.db import transaction

from accounts import locks
from documents.store import store, stored
from jobs.models import Job
from jobs.queue import task
from market.caps.year_watch import watch_year
from market.models import Study, StudyLine
from market.studies.comparisons import keep_comparison
from market.studies.lines import lines_of
from settlement.rules import engine
from settlement.rules.cap_watch import watch_caps
from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Fault, folded
from settlement.rules.load import suggesting
from settlement.rules.results import Program, by_charge_type, totals
from settlement.tables import Source, load_case, read_case
from settlement.tables.results import amounts_csv, totals_csv, workings_csv
from settlement.tables.studies import cap_watch_files

State = Study.State
STEPS = 3  # read, calculate, keep


class _Outcome(NamedTuple):
    warnings: Sequence[Fault]
    files: dict[str, bytes]
    fields: dict[str, Any]
    lines: Sequence[StudyLine] = ()


@task("settlement.operations.studies.work_out")
def calculate(job: Job, study_id: int, payments_only: bool = False) -> None:
    working = Study.objects.filter(pk=study_id, state=State.WORKING)
    if not (study := working.first()):
        return
    job.report(0, STEPS)
    warnings: Sequence[Fault] = ()
    try:
        case, warnings = load_case(
            Source(study.case.name, study.case.read()), only=engine.PAYMENT_TABLES if payments_only else None
        )
        job.report(1, STEPS)
        outcome = _outcome(case, payments_only)
    except BadInput as bad:
        working.update(
            state=State.REFUSED, faults=_json(bad.faults), warnings=_json(folded([*warnings, *bad.warnings]))
        )
        return
    job.report(2, STEPS)
    files = [store(name, data) for name, data in outcome.files.items()]
    with transaction.atomic():
        locks.hold(f"study:{study_id}")
        if working.update(
            state=State.DONE, warnings=_json(folded([*warnings, *outcome.warnings])), **outcome.fields
        ):
            study.files.set(files)
            for line in outcome.lines:
                line.study = study
            StudyLine.objects.bulk_create(outcome.lines, batch_size=200)


@task("settlement.operations.studies.compare")
def compare(job: Job, study_id: int) -> None:
    study = Study.objects.filter(pk=study_id).first()
    if study and not stored(study.comparison_key):
        keep_comparison(study.comparison_key, read_case(Source(study.case.name, study.case.read())))


def _outcome(case: Case, payments_only: bool) -> _Outcome:
    if payments_only:
        if not case.claims:
            raise BadInput([Fault("the case has none, so it has no payments to calculate", file="claims")])
        return _settled(case, engine.PAYMENTS_ONLY)
    with suggesting("check “Payments only”", case):
        return _settled(case, engine.PROGRAMS.values()) if case.claims or case.reserve else _watched(case)


def _settled(case: Case, programs: Collection[Program]) -> _Outcome:
    result = engine.settle(case, programs)
    by_qse = totals(result.amounts)
    sums = by_charge_type(by_qse)
    lines = list(lines_of(result))
    by_program = {
        program.code: {each: sums[each] for each in program.charge_types}
        for program in programs
        if any(line.program == program.code for line in lines)
    }
    files = {
        "amounts.csv": amounts_csv(result.amounts),
        "totals.csv": totals_csv(by_qse),
        "workings.csv": workings_csv(result),
    }
    return _Outcome(result.warnings, files, {"totals": by_program}, lines)


def _watched(case: Case) -> _Outcome:
    try:
        watch = watch_caps(case)
    except BadInput as bad:
        why = Fault("it has no claims and no reserve to settle, so it is taken as a case for the cap watch")
        raise BadInput([why, *bad.faults], bad.warnings) from None
    years = sorted({margin.day.year for margin in watch.margins})
    fields = {"cap_watch": [watch_year(case, year).as_json() for year in years]}
    return _Outcome(watch.warnings, cap_watch_files(watch), fields)


def _json(faults: Sequence[Fault]) -> list[dict[str, Any]]:
    return [fault.as_json() for fault in faults]
