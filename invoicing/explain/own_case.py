"""A QSE's payments, recalculated from a run's frozen inputs. They need nobody else's data."""

from invoicing.models import RunDay
from market.models import Block
from market.series import blocks as series
from settlement.rules import engine
from settlement.rules.case import Case
from settlement.rules.payment_calculation import Payment
from settlement.rules.rows import ResourceRow


def claiming(run_day: RunDay, qse: str) -> list[ResourceRow]:
    """The QSE's Resources that had a granted claim."""
    claimed = {claim.resource for claim in run_day.rows("claims")}
    return [row for row in run_day.rows("resources") if row.qse == qse and row.resource in claimed]


def payments_of(run_day: RunDay, qse: str, only: str | None = None) -> list[Payment]:
    """By Resource and interval, for all its Resources or for the one named."""
    return engine.estimate(own_case(run_day, qse, only))


def own_case(run_day: RunDay, qse: str, only: str | None = None) -> Case:
    resources = [row for row in claiming(run_day, qse) if only in (None, row.resource)]
    if not resources:
        return Case()
    codes, points = {row.resource for row in resources}, {row.settlement_point for row in resources}
    own = {
        name: [row for row in run_day.rows(name) if getattr(row, "resource", None) in (None, *codes)]
        for name in run_day.small_tables
    }
    # Naming both tables and the days lets the database use its index.
    days = {run_day.day}.union(*(row.window.days for row in own["fuel"]))
    blocks = (
        Block.objects.filter(table="generation", day__in=days, entity__in=codes)
        .values_list("id")
        .union(Block.objects.filter(table="prices", day=run_day.day, entity__in=points).values_list("id"))
    )
    frozen = {block_id for (block_id,) in blocks}.intersection(run_day.block_ids)
    return Case(**own, **series.by_table(series.read_blocks(frozen)))
