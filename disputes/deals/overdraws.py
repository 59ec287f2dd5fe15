"""No more of a deal is claimed than was bought, though its disputes may rest on different versions of it.

The days of one version add up to its shares, which the book checks. So only a deal that has changed, or has
been sold back, can be overdrawn.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date
from operator import attrgetter

from django.db.models import Q

from accounts.errors import Refused
from accounts.models import Qse
from disputes.deals.netting import unshared
from disputes.deals.quantities import ROUNDING
from disputes.deals.queries import terms_of, with_terms
from disputes.deals.terms import DealTerms, mmbtu_in, rows_on
from disputes.models import DealVersion, Decision, Dispute, Line
from disputes.workflow import AMENDABLE, TO_BE_FILED, Stage
from market import cases as market
from market.cases import LineInputs
from settlement.rules.faults import Fault
from settlement.rules.fuel import portion
from settlement.rules.grouping import grouped
from settlement.rules.money import ZERO, Exact
from settlement.rules.periods import rule_set
from settlement.rules.rows import ClaimRow, FuelRow, Spread
from web import wording


def overdraws(qse: Qse, book: Mapping[str, DealTerms], references: Collection[str]) -> Iterator[Fault]:
    """Of these deals: what disputes that can no longer be amended have taken, plus every other day."""
    if not references:
        return
    fixed = list(qse.disputes.exclude(stage__in=TO_BE_FILED | AMENDABLE).exclude(operating_day=None))
    taken = grouped((row for row in _fixed_rows(fixed) if row.deal in references), attrgetter("deal"))
    names, periods = {dispute.day: dispute.reference for dispute in fixed}, market.periods()
    rows = [row for some in taken.values() for row in some]
    for terms in (book[reference] for reference in taken):
        days = [day for day in terms.window.days if day not in names and rule_set(periods, day)]
        shares = terms.fuel_rows()
        rows += [row for day in days for row in rows_on(day, shares)]
    sales = grouped((each for each in book.values() if not each.cancelled), attrgetter("sells_back"))
    for reference, parts in sorted(_parts_used(rows).items()):
        terms = book[reference]
        kept = ZERO if terms.cancelled else terms.counted + unshared(terms, sales.get(reference, ()))
        if (used := _in_units_of(terms, parts)) > kept + ROUNDING:
            disputes = ", ".join(sorted({names[row.only_on] for row in taken[reference] if row.only_on}))
            message = (
                f"with what is claimed in {disputes}, which can no longer be amended, this would claim "
                f"{wording.number(used, 2)} {terms.unit} of the {wording.number(kept)} bought and kept; "
                "lower the shares, withdraw that dispute, or ask a reviewer to reopen it"
            )
            yield Fault(message, terms.place, column="quantity")


def refuse_double_grant(deciding: Mapping[Dispute, Iterable[Decision]]) -> None:
    """An old decision stands until it is replaced, so a deal that has moved could be paid on both days.

    `deciding` are the days of one QSE that take effect together.
    """
    qse = next(iter(deciding)).qse
    filed = DealVersion.objects.filter(deal__qse=qse, draws__isnull=False)
    if not filed.filter(number__gt=1).exists():
        return
    own = [row for some in deciding.values() for each in some if each.granted for row in each.inputs().fuel]
    changed = filed.filter(number__gt=1, deal__reference__in={row.deal for row in own}).values("deal")
    revisions = [dispute.filed_id for dispute in deciding]
    in_play = Q(draws__revision__in=revisions) | Q(draws__revision__dispute__verdict__isnull=False)
    versions = with_terms(filed.filter(in_play, deal__in=changed).distinct())
    bought = grouped(map(terms_of, versions), attrgetter("reference"))
    if not bought:
        return
    others = list(qse.disputes.exclude(pk__in=[each.pk for each in deciding]).exclude(operating_day=None))
    theirs = [row for row in _granted_rows(others) if row.deal in bought]
    for reference, parts in _parts_used([*theirs, *(row for row in own if row.deal in bought)]).items():
        if all(_in_units_of(terms, parts) > terms.quantity + ROUNDING for terms in bought[reference]):
            named = [*others, *deciding] if len(deciding) > 1 else others
            days = {row.only_on for row, _ in parts}
            names = ", ".join(sorted(each.reference for each in named if each.day in days))
            raise Refused(
                f"With what is granted in {names} on another version of deal {reference}, this would pay for "
                "more fuel than was bought. Decide that dispute again first, or cut the deal's quantity."
            )


def _fixed_rows(fixed: Sequence[Dispute]) -> Iterator[FuelRow]:
    yield from _granted_rows([dispute for dispute in fixed if dispute.stage == Stage.CLOSED])
    for dispute in fixed:
        if dispute.stage != Stage.CLOSED:
            claimed = set(Line.objects.filter(revision=dispute.filed_id).values_list("resource", flat=True))
            for version in with_terms(DealVersion.objects.filter(draws__revision=dispute.filed_id)):
                rows = rows_on(dispute.day, terms_of(version).fuel_rows())
                yield from (row for row in rows if row.resource in claimed)


def _granted_rows(disputes: Sequence[Dispute]) -> list[FuelRow]:
    in_force = Decision.objects.filter(granted=True, verdict__in_force_on__in=disputes)
    return [row for decision in in_force for row in decision.inputs().fuel]


def _parts_used(rows: Iterable[FuelRow]) -> dict[str, list[tuple[FuelRow, Exact]]]:
    """By deal: each row, with the part of it that falls on its `only_on`."""
    by_line: dict[tuple[str, date], list[FuelRow]] = defaultdict(list)
    for row in rows:
        if row.only_on:
            by_line[row.resource, row.only_on].append(row)
    lines = [LineInputs(ClaimRow(*key), fuel) for key, fuel in by_line.items()]
    used = defaultdict(list)
    for (claim, fuel, _), (case, *_) in zip(lines, market.line_cases(lines) if lines else (), strict=True):
        for row in fuel:
            part = portion(case, row, claim.operating_day)
            if part is None:  # nothing is granted until the meters are in, and that checks again
                part = portion(case, row._replace(spread=Spread.EVEN), claim.operating_day)
            used[row.deal].append((row, part or ZERO))
    return used


def _in_units_of(terms: DealTerms, parts: Iterable[tuple[FuelRow, Exact]]) -> Exact:
    total = ZERO
    for row, part in parts:
        mmbtu = mmbtu_in(row.unit, row.heat_content)
        total += part * row.quantity * (1 if row.unit == terms.unit else mmbtu / terms.mmbtu_per_unit)
    return total
