"""ERCOT's 60-day snapshot of every Current Operating Plan, report NP1-301."""

from collections.abc import Iterator, Mapping

from settlement.rules.faults import Fault, Findings
from settlement.rules.rows import CopRow
from settlement.tables.catalog.market import COP
from settlement.tables.published.parts import Assembly, Part, Place, Read
from settlement.tables.published.wanted import Wanted


def _plans(parts: Mapping[str, Read], wanted: Wanted, findings: Findings) -> Iterator[tuple[CopRow, Place]]:
    file, plans, place = parts[COP.name]
    for at, plan in enumerate(plans):
        configuration = plan.configuration or wanted.configuration(plan.resource)
        yield plan._replace(resource=wanted.resource(plan.resource), configuration=configuration), place(at)
    if wanted.left_out:
        message = (
            f"{min(wanted.left_out)} is not a registered Resource, so it is left out, "
            "and its QSE is credited with no capacity for it"
        )
        (findings.warn if plans else findings.fault)(Fault(message, file, count=len(wanted.left_out)))


PLANS = Assembly(
    (Part(("qsename", "resourcename", "highsustainedlimit", "nspin"), COP),),
    _plans,
    "operating plans are in 60d_COP_Adjustment_Period_Snapshot",
    "hasl",
    "cop.adj",
)
