"""Runs every check on a filed dispute, or those that use only a QSE's own data on its drafts."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from operator import attrgetter
from typing import Any

from accounts.models import Qse
from disputes.checks import deal_checks
from disputes.checks.invoice_checks import (
    Invoiced,
    against_its_invoice,
    invoiced_for,
    left_out,
    sales_from,
    sales_not_shown,
)
from disputes.checks.line_checks import LINE_CHECKS
from disputes.checks.line_figures import line_figures
from disputes.checks.line_under_check import LineUnderCheck, lines_under_check
from disputes.checks.pool import Pool, filed_pool, own_pool
from disputes.checks.pooled_deal import PooledDeal
from disputes.checks.price_rises import filed_before, price_rose
from disputes.checks.refusals import other_version_ruled, ruled_elsewhere
from disputes.checks.submitted_rates import heat_rate_without_evidence
from disputes.checks.traced_dollars import traced_cents
from disputes.claims.drafts import Draft
from disputes.claims.estimates import MOST_CENTS, Estimate, estimate_lines
from disputes.claims.line_inputs import Workpapers, escaped_rulings, workpapers_of
from disputes.models import DealVersion, Dispute, Exhibit
from disputes.models.checks import Check, Flag
from disputes.workflow import WITH_ERCOT
from settlement.rules.grouping import grouped
from settlement.rules.money import Cents
from settlement.rules.rows import FuelRow
from web.forms import sentence

# A verification answers these, as does a ruling that changes the deal. One that accepts it traces nothing.
OF_TRACING = {Check.DIFFERS_FROM_INVOICE, Check.NOT_ON_INVOICE, Check.CHARGE_NOT_ON_INVOICE}
NOT_FOUND = {Check.NOT_ON_INVOICE, Check.CHARGE_NOT_ON_INVOICE}


@dataclass(frozen=True)
class Report:
    """On a filed dispute, as the reviewers have it now."""

    flags: Sequence[Flag]  # ranked
    clean: dict[str, Cents]  # the undecided lines that could be granted in bulk, by Resource
    traced_cents: Cents  # of what it claims
    lines: dict[str, Any]  # as `Checked.lines` holds them


def check_dispute(dispute: Dispute, pool: Pool | None = None, *, must_be_traced: bool = True) -> Report:
    """For ERCOT alone: the words name other QSEs and their prices."""
    workpapers = workpapers_of(dispute)
    approved = estimate_lines(workpapers.approved())
    return check_estimated(dispute, workpapers, approved, pool, must_be_traced=must_be_traced)


def check_estimated(
    dispute: Dispute,
    workpapers: Workpapers,
    approved: Sequence[Estimate],
    pool: Pool | None = None,
    *,
    must_be_traced: bool = True,
) -> Report:
    """For a caller that has calculated each line with ERCOT's values already.

    Unless it `must_be_traced`, a line can be clean though its deals are not found on any document.
    """
    lines, invoiced = lines_under_check(approved, workpapers.lines), invoiced_for(dispute)
    undecided = {
        line.code for line in lines if dispute.stage in WITH_ERCOT and workpapers.granted(line.code) is None
    }
    flags = [
        replace(
            each,
            # A slip of the keys can put more at stake than a column holds.
            cents=each.cents if (each.cents or 0) < MOST_CENTS else None,
            is_waiting=each.resource in undecided and not _is_answered(each, workpapers, invoiced),
        )
        for each in _ercots_flags(dispute, workpapers, lines, pool or filed_pool(), invoiced)
    ]
    barring = (each for each in flags if each.is_waiting and (must_be_traced or each.code not in NOT_FOUND))
    open_to_grant = undecided - {each.resource for each in barring}
    if must_be_traced:
        settled = {each.deal.reference for each in workpapers.versions if invoiced.is_settled(each.pk)}
        open_to_grant -= {line.code for line in lines if not _rests_on(line, workpapers) <= settled}
    clean = {code: cents for code, cents in _as_filed(workpapers, lines) if code in open_to_grant}
    figures = line_figures(dispute.filed, workpapers, approved) if dispute.filed else {}
    return Report(_ranked(flags), clean, traced_cents(workpapers, invoiced.supports), figures)


def check_drafts(qse: Qse, drafts: Sequence[Draft]) -> list[list[Flag]]:
    """For each draft, ranked. It reads nothing of another QSE, and the caller has checked who is asking."""
    if not drafts:
        return []
    pool, claims = own_pool(qse), [claim for draft in drafts for claim in draft.claims]
    estimates = estimate_lines([inputs for draft in drafts for inputs in draft.inputs], qse)
    lines = iter(lines_under_check(estimates, claims))
    found = []
    for draft in drafts:
        supported = {link.deal_id for link in draft.links}
        flags = list[Flag]()
        for line in islice(lines, len(draft.inputs)):
            flags += _line_flags(line, supported)
            for deal, rows in _deals_of(line, draft.versions, pool):
                flags += _about(deal, _deal_flags(line, rows[0], deal, pool, deal.deal_id in supported))
        found.append(_ranked(flags))
    return found


def _rests_on(line: LineUnderCheck, workpapers: Workpapers) -> set[str]:
    """The references of its purchases, and of the sales of their fuel."""
    sales = sales_from(line, workpapers)
    return {row.deal for row in line.case.fuel} | {each.deal.reference for each in sales}


def _ercots_flags(
    dispute: Dispute, workpapers: Workpapers, lines: Sequence[LineUnderCheck], pool: Pool, invoiced: Invoiced
) -> Iterator[Flag]:
    exhibits = Exhibit.objects.filter(revision=dispute.filed_id).order_by("id")
    files = list(exhibits.values_list("deal", "evidence__document__sha256", "evidence__document__name"))
    supported, copied = {deal_id for deal_id, _, _ in files}, pool.also_sent_by(dispute.qse.code)
    earlier, elsewhere = filed_before(dispute, workpapers.versions), ruled_elsewhere(workpapers)
    yield from left_out(lines, invoiced)
    for line in lines:
        if line.estimate.faults:
            yield line.flag(Check.NO_FIGURE, sentence(line.estimate.faults[0].message), None)
        yield from _line_flags(line, supported)
        yield from sales_not_shown(line, workpapers, invoiced)
        for deal_id, sha256, name in files:
            if line.is_storage and deal_id is None and sha256 in copied:
                text = f"A copy of {name} was also filed by {', '.join(copied[sha256])}."
                yield line.flag(Check.FILE_USED_TWICE, text, line.estimate.cents)
        for deal, rows in _deals_of(line, workpapers.versions, pool):
            support = invoiced.supports.get(deal.version_id)
            # ERCOT may find a deal in a file that was filed and is not tied to it.
            has_file = deal.deal_id in supported or bool(support and support.trace.files)
            flags = [*price_rose(line, rows, earlier.get(deal.version_id, ()))]
            flags += other_version_ruled(line, rows[0], elsewhere.get(deal.version_id))
            if support and has_file:
                flags += against_its_invoice(
                    line, rows[0], support, pool, is_being_read=invoiced.is_being_read
                )
            flags += _deal_flags(line, rows[0], deal, pool, has_file)
            flags += (flag for row in rows for flag in deal_checks.against_the_market(line, row, deal, pool))
            yield from _about(deal, flags)


def _line_flags(line: LineUnderCheck, supported: Collection[int | None]) -> Iterator[Flag]:
    """`supported` has the ids of the deals with a file, and None if the dispute has one of its own."""
    for check in LINE_CHECKS:
        yield from check(line)
    if None not in supported:
        yield from heat_rate_without_evidence(line)
    if line.is_storage and None not in supported:
        yield line.flag(Check.NO_EVIDENCE, "No file supports its charging cost.", line.estimate.cents)


def _deals_of(
    line: LineUnderCheck, versions: Sequence[DealVersion], pool: Pool
) -> Iterator[tuple[PooledDeal, list[FuelRow]]]:
    deals = {each.deal.reference: pool.deals.get(each.pk) for each in versions}
    for reference, rows in grouped(() if line.is_storage else line.case.fuel, attrgetter("deal")).items():
        if deal := deals[reference]:
            yield deal, rows


def _deal_flags(
    line: LineUnderCheck, row: FuelRow, deal: PooledDeal, pool: Pool, has_file: bool
) -> Iterator[Flag]:
    """Those that a QSE may see too, if the pool is its own."""
    yield from deal_checks.used_twice(line, row, deal, pool)
    yield from deal_checks.looks_fixed(line, row, deal, pool)
    if not has_file:
        yield deal_checks.without_evidence(line, row)


def _about(deal: PooledDeal, flags: Iterable[Flag]) -> Iterator[Flag]:
    """One for each check: the first with the most dollars."""
    for some in grouped(flags, attrgetter("code")).values():
        yield replace(
            max(some, key=lambda flag: flag.cents or 0), deal=deal.reference, version_id=deal.version_id
        )


def _is_answered(flag: Flag, workpapers: Workpapers, invoiced: Invoiced) -> bool:
    ruling, support = (
        workpapers.rulings.get(flag.version_id or 0),
        invoiced.supports.get(flag.version_id or 0),
    )
    if flag.code in (*OF_TRACING, Check.NO_EVIDENCE) and support and support.verification:
        return True
    return ruling is not None and not (flag.code in OF_TRACING and ruling.accepts)


def _as_filed(workpapers: Workpapers, lines: Sequence[LineUnderCheck]) -> Iterator[tuple[str, Cents]]:
    """The lines that nobody has changed or contested, and that come to just what was claimed."""
    escaped = escaped_rulings(workpapers)
    for filed, claimed, line in zip(workpapers.lines, workpapers.claimed(), lines, strict=True):
        is_untouched = line.estimate.inputs == claimed._replace(decisions=[]) and not filed.note
        needs_ruling = any(version.pk in escaped for version in workpapers.feeding(line.code))
        if is_untouched and not needs_ruling and line.estimate.cents == filed.claimed_cents:
            yield line.code, filed.claimed_cents


def _ranked(flags: Sequence[Flag]) -> list[Flag]:
    return sorted(flags, key=attrgetter("rank", "resource", "code", "deal"))
