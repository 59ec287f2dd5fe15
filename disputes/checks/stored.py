"""Keeps what the checks found on every dispute, so that the event's page recomputes nothing."""

import hashlib
from collections.abc import Sequence
from dataclasses import fields
from datetime import timedelta

from django.core.cache import cache
from django.db import transaction
from django.db.models import QuerySet

from accounts import locks
from disputes.checks.deal_checks import FAR_ABOVE
from disputes.checks.pool import Pool, filed_pool
from disputes.checks.pooled_deal import PooledDeal
from disputes.checks.reports import Report, check_estimated
from disputes.checks.staleness import evidence_stamps, market_counts, not_current, out_of_date
from disputes.claims.estimates import Estimate, estimate_lines
from disputes.claims.line_inputs import Workpapers, workpapers_of
from disputes.deals.quantities import gas_days_in
from disputes.lifecycle.queries import live_claims
from disputes.models import Checked, Dispute, Draw, StoredFlag
from disputes.models.checks import Check, Flag
from settlement.rules.fuel import metered_span
from settlement.rules.grouping import grouped
from settlement.rules.intervals import operating_day

# A page checked it. The next pass must still see whether its change bears on other QSEs' disputes.
UNCOMPARED = ""
PASS = "refreshing-checks"
PASS_LEASE_SECONDS = 120  # renewed as it goes, so this is how long a killed pass holds up the next


def report_on(dispute: Dispute, workpapers: Workpapers, approved: Sequence[Estimate]) -> Report:
    """What is stored, if nothing in the event has changed since. Otherwise it is calculated now."""
    checked = Checked.objects.filter(dispute=dispute, change_count=dispute.change_count).first()
    if checked is None or out_of_date().exists() or _no_longer_live().exists():
        return check_estimated(dispute, workpapers, approved)
    rows = checked.flags.order_by("id").values_list(*(each.name for each in fields(Flag)))
    flags = [Flag(Check(code), *rest) for code, *rest in rows]
    return Report(flags, checked.clean, checked.traced_cents, checked.lines)


def check_now(disputes: QuerySet[Dispute]) -> None:
    """Those of them that are out of date, for a page that cannot wait for the next pass."""
    stamps = evidence_stamps(set(disputes.values_list("qse", flat=True)))
    if stale := list(not_current(disputes, stamps).select_related("qse", "filed__signature")):
        pool = filed_pool()
        for dispute in stale:
            _store(dispute, pool, compared=UNCOMPARED, evidence=stamps[dispute.qse_id])


def refresh() -> int:
    """Checks again those that are out of date, and those whose deals now compare differently. Counts them."""
    if not cache.add(PASS, True, PASS_LEASE_SECONDS):
        return 0
    try:
        return _refresh()
    finally:
        cache.delete(PASS)


def _refresh() -> int:
    gone = _no_longer_live()
    stale = set(out_of_date().values_list("id", flat=True))
    if not (stale or gone.exists() or Checked.objects.filter(compared=UNCOMPARED).exists()):
        return 0
    # Read before the pool, so that whatever is filed meanwhile is still out of date next time.
    disputes = list(live_claims().select_related("qse").order_by("id"))
    gone_ids, stamps = list(gone.values_list("id", flat=True)), evidence_stamps()
    pool, compared = filed_pool(), dict(Checked.objects.values_list("dispute", "compared"))
    draws = Draw.objects.filter(revision__in=live_claims().values("filed")).order_by("version")
    drawn = grouped(draws.values_list("revision", "version"), lambda draw: draw[0])
    due = []
    for dispute in disputes:
        deals = [pool.deals[each] for _, each in drawn.get(dispute.filed_id or 0, ()) if each in pool.deals]
        digest = _comparison(dispute, deals, pool)
        if dispute.pk in stale or compared.get(dispute.pk) != digest:
            due.append((dispute, digest))
    # What set this off goes last, so that a pass which is cut short is taken up again.
    for dispute, digest in sorted(due, key=lambda pair: pair[0].pk in stale or not compared.get(pair[0].pk)):
        _store(dispute, pool, compared=digest, evidence=stamps.get(dispute.qse_id, ""))
        cache.touch(PASS, PASS_LEASE_SECONDS)
    Checked.objects.filter(pk__in=gone_ids).delete()
    return len(due)


def _no_longer_live() -> QuerySet[Checked]:
    return Checked.objects.exclude(dispute__in=live_claims())


def _comparison(dispute: Dispute, deals: list[PooledDeal], pool: Pool) -> str:
    """A digest of all that the checks on these deals take from other deals."""
    facts: list[object] = [pool.also_sent_by(dispute.qse.code), *pool.refused_of(dispute.qse.code)]
    for deal in deals:
        facts += [
            pool.same_line(deal),
            pool.same_terms(deal),
            pool.same_invoice(deal),
            [*pool.same_file(deal)],
            pool.same_charge(deal),
        ]
        if today := deal.window.overlap(operating_day(dispute.day)):
            for hours in sorted({today, *gas_days_in(today).values()}):  # it may count by Gas Day
                medians = (pool.peer_price(deal, hours, is_oil=is_oil) for is_oil in (False, True))
                facts.append(
                    [each for each in medians if each and deal.price_in(hours) > FAR_ABOVE * each[0]]
                )
    return hashlib.sha256(repr(facts).encode()).hexdigest()


def _store(dispute: Dispute, pool: Pool, **as_of: object) -> None:
    workpapers = workpapers_of(dispute)
    lines = workpapers.approved()
    metered = metered_span((row for line in lines for row in line.fuel), dispute.day).days
    days = metered[0] - timedelta(days=1), metered[-1]  # the fuel index of the day before counts too
    market = market_counts([days])[days]  # before the data is read, so that a later change is not missed
    report = check_estimated(dispute, workpapers, estimate_lines(lines), pool)
    with transaction.atomic():
        locks.hold(f"checks:{dispute.pk}")
        Checked.objects.filter(dispute=dispute).delete()
        checked = Checked.objects.create(
            dispute=dispute,
            change_count=dispute.change_count,
            market=market,
            first_day=days[0],
            last_day=days[1],
            clean=report.clean,
            lines=report.lines,
            traced_cents=report.traced_cents,
            **as_of,
        )
        StoredFlag.objects.bulk_create(StoredFlag(checked=checked, **vars(flag)) for flag in report.flags)
