"""A run's case under both rule sets. It is only ever shown: nothing is billed from it."""

import hashlib
from dataclasses import replace

from django.db import transaction

from accounts import audit
from accounts.access import found
from accounts.models import User
from documents.store import stored
from invoicing.models import Run
from invoicing.runs import frozen
from invoicing.runs.queries.runs import runs
from jobs.models import Job
from jobs.queue import enqueue, task
from market import cases
from market.series import blocks as series
from market.studies.comparisons import keep_comparison
from settlement.rules.periods import rule_set
from settlement.rules.rows import RuleSet

BORROWED = (
    "A run under nprr1216 holds no operating plans or positions, so the 2021 rule is calculated on those "
    "that are loaded for its days."
)


def comparison_key(run: Run) -> str:
    """It changes when more is loaded, so a comparison that lacked data can be made again."""
    return f"run:{run.pk}:comparison:{hashlib.sha256(repr(_borrowed_blocks(run)).encode()).hexdigest()}"


@transaction.atomic
def compare_run(run_id: int, *, by: User) -> None:
    run = found(runs(by), pk=run_id)
    title = f"Compare the rule sets in {run}"
    enqueue(compare, title, by=by, key=comparison_key(run), run_id=run_id, block_ids=_borrowed_blocks(run))
    audit.record(by, "compared", run)


@task("invoicing.comparison.compare")
def compare(job: Job, run_id: int, block_ids: list[int]) -> None:
    if stored(job.key):
        return
    case = frozen.case_of(list(Run.objects.get(pk=run_id).days.all()))
    more = series.by_table(series.read_blocks(block_ids))
    # The run's own row wins wherever it has one for the same Resource and date.
    planned = cases.registers({row.resource for row in more.get("cop", ())}).resources
    resources = {(row.resource, row.effective_from): row for row in (*planned, *case.resources)}
    tables = {name: [*getattr(case, name), *rows] for name, rows in more.items()}
    case = replace(case, resources=list(resources.values()), **tables)
    keep_comparison(job.key, case, [BORROWED] if block_ids else [])


def _borrowed_blocks(run: Run) -> list[int]:
    days = [
        each.day for each in run.days.all() if rule_set(each.rows("periods"), each.day) == RuleSet.NPRR1216
    ]
    return sorted(
        each for table in ("cop", "positions") for each in series.latest_blocks(table, days).values()
    )
