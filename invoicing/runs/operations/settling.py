"""Settles one day of a run, and stores its amounts. The run is ready once it has every day and its case."""

from collections import Counter
from operator import attrgetter

from django.db import transaction

from accounts import audit, locks
from documents.store import stored
from invoicing.explain.stored_charges import packed_charges
from invoicing.models import ChargeWorkings, DayResult, Run, RunAmount, RunDay
from invoicing.runs import causes, frozen
from invoicing.runs.above_claim import paid_above_claim
from settlement.rules import engine
from settlement.rules.grouping import grouped


def settle(run_day: RunDay) -> None:
    case = frozen.case_of([run_day])
    result = engine.settle(case)
    net: Counter[int] = Counter()
    for amount in result.amounts:
        net[amount.interval] += amount.cents
    if any(net.values()):
        raise ArithmeticError(f"An interval of {run_day.day} does not add up to zero.")
    changes = causes.between(run_day.previous, run_day) if run_day.previous else []
    outcome = {
        "warnings": list(map(str, result.warnings)),
        "intervals": len(net),
        "stored_causes": [each.as_stored() for each in changes],
        "above_claim": paid_above_claim(run_day, case, result.amounts),
    }
    amounts = [
        RunAmount(
            run_day=run_day,
            qse_id=qse,
            charge_type=charge_type,
            cents=sum(each.cents for each in some),
            packed=RunAmount.pack(some),
        )
        for (qse, charge_type), some in grouped(result.amounts, attrgetter("qse", "charge_type")).items()
    ]
    workings = packed_charges(run_day, result.charges)
    with transaction.atomic():
        if DayResult.objects.get_or_create(run_day=run_day, defaults=outcome)[1]:
            RunAmount.objects.bulk_create(amounts, batch_size=200)
            ChargeWorkings.objects.bulk_create(workings, batch_size=200)


@transaction.atomic
def finish_if_complete(run_id: int) -> None:
    locks.hold(f"run:{run_id}")
    run = Run.objects.get(pk=run_id)
    if (
        run.state == Run.State.COMPUTING
        and stored(run.case_key)
        and not run.days.filter(result=None).exists()
    ):
        run.state = Run.State.READY
        run.save(update_fields=["state"])
        audit.record(None, "computed", run)
