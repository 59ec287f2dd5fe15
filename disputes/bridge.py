"""Accounts for each dollar between what a line claimed and what it is granted.

The reviewer's changes are applied one at a time, and each is worth the difference that it makes. Their sum is
exact, though what one of them is worth depends on the order: deals, then O&M, then the other inputs.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from disputes.estimates import Estimate, estimate_lines
from disputes.line_inputs import Papers, claimed_inputs
from disputes.models import Line, Ruling
from disputes.review_words import om_words, override_words, ruling_words
from settlement.market import LineInputs
from settlement.rules.money import Cents

WHY_FILED_FIGURE_DIFFERS: dict[str, str] = {
    Line.Basis.MARKET: "Prices, meters or approved costs have changed since the claim was filed.",
    Line.Basis.PRIVATE: "The claim was estimated from the QSE's own prices or meters.",
    Line.Basis.STATED: "The claim was the QSE's own figure.",
}


class Step(NamedTuple):
    what: str
    reason: str
    cents: Cents | None  # None: it is included in the next step that has a figure


@dataclass(frozen=True)
class Bridge:
    line: Line
    steps: Sequence[Step]
    claimed: Estimate  # as filed, on ERCOT's market data of today
    approved: Estimate


def bridges(papers: Papers, lines: Sequence[Line]) -> list[Bridge]:
    """As if each of these lines were granted."""
    chains = [list(_changes(papers, line)) for line in lines]
    estimates = iter(estimate_lines([inputs for chain in chains for _, _, inputs in chain]))
    found = []
    for line, chain in zip(lines, chains, strict=True):
        steps, so_far = [], line.claimed_cents
        own = [next(estimates) for _ in chain]
        for position, (what, reason, _) in enumerate(chain):
            cents = own[position].cents
            if position or cents != so_far:
                steps.append(Step(what, reason, None if cents is None else cents - so_far))
            so_far = so_far if cents is None else cents
        found.append(Bridge(line, steps, own[0], own[-1]))
    return found


def _changes(papers: Papers, line: Line) -> Iterator[tuple[str, str, LineInputs]]:
    code, versions = line.resource_id, papers.feeding(line.resource_id)
    (inputs,) = claimed_inputs(papers.day, [line], versions)
    yield "The claim as filed, on ERCOT's market data", WHY_FILED_FIGURE_DIFFERS[line.basis], inputs
    applied: dict[int, Ruling] = {}
    for version in versions:
        if (ruling := papers.rulings.get(version.pk)) and not ruling.accepts:
            applied[version.pk] = ruling
            (inputs,) = claimed_inputs(papers.day, [line], versions, applied)
            yield f"Deal {version.deal.reference}: {ruling_words(version, ruling)}", ruling.reason, inputs
    if (review := papers.reviews.get(code)) and review.om_rate is not None:
        inputs = inputs._replace(claim=inputs.claim._replace(om_rate=review.om_rate))
        yield om_words(review.om_rate), review.om_reason, inputs
    for row in (each.as_row() for each in papers.overrides if each.resource_id == code):
        inputs = inputs._replace(decisions=[*inputs.decisions, row])
        yield override_words(row), row.reason, inputs
