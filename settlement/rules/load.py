"""Each QSE's Adjusted Metered Load, and its weight in the Load Ratio Share. Protocols 6.6.2."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Fault, Findings
from settlement.rules.intervals import Interval, interval_text
from settlement.rules.money import ZERO, Exact


def load_weights(aml: Mapping[str, Exact]) -> dict[str, Exact]:
    return {qse: max(ZERO, mwh) for qse, mwh in aml.items()}


def chargeable_load(case: Case, interval: Interval, findings: Findings) -> Mapping[str, Exact] | None:
    """AML by QSE. None, with a fault, where the load cannot carry this interval's charges."""
    if unread := case.load_meters_missing(interval):
        for qse, point in sorted(unread):
            message = f"no row for {qse} at {point} in {interval_text(interval)}, which has charges"
            findings.fault(Fault(message, file="load"), kind=("load", qse, point))
        return None
    aml = case.aml(interval)
    if not any(mwh > 0 for mwh in aml.values()):
        message = f"no QSE has load above zero in {interval_text(interval)}, so nobody can be charged"
        findings.fault(Fault(message, file="load"), kind="no load")
        return None
    return aml


@contextmanager
def suggesting(payments_only: str, case: Case) -> Iterator[None]:
    """Tells whoever is refused for lack of the market's load how to ask for the payments alone."""
    try:
        yield
    except BadInput as bad:
        if case.load or not any(fault.file == "load" for fault in bad.faults):
            raise
        message = f"the case has none; to calculate the payments and charge nobody, {payments_only}"
        raise BadInput([*bad.faults, Fault(message, file="load")], bad.warnings) from None
