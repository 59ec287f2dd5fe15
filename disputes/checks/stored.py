"""Keeps what the checks found on every dispute, so that the event's page recomputes nothing."""

import hashlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import fields

from django.apps import apps
from django.db import transaction
from django.db.models import F, QuerySet

from accounts import locks
from accounts.models import AuditEntry
from disputes.checks.deal_checks import FAR_ABOVE
from disputes.checks.pool import Pool, filed_pool
from disputes.checks.pooled_deal import PooledDeal
from disputes.checks.reports import Report, check_dispute, check_estimated
from disputes.claims.estimates import Estimate
from disputes.claims.line_inputs import Workpapers
from disputes.deals.quantities import gas_days_in
from disputes.evidence.queries import not_yet_read
from disputes.lifecycle.queries import claimant_ids, live_claims
from disputes.models import Checked, Dispute, Draw, StoredFlag
from disputes.models.checks import Check, Flag
from disputes.tracing.inputs import filed_inputs
from settlement.rules.grouping import grouped
from settlement.rules.intervals import operating_day

# A page checked it. The next pass must still see whether its change bears on other QSEs' disputes.
UNCOMPARED = ""


def market_change_count() -> int:
    """Every change to ERCOT's data and registers is audited, so the count of those entries moves with it."""
    kinds = [model._meta.label_lower for model in apps.get_app_config("settlement").get_models()]
    return AuditEntry.objects.filter(subject_type__in=kinds, private=False).count()


def evidence_stamps(qse_ids: Collection[int] | None = None) -> dict[int, str]:
    """By QSE. A file that is read, or another day's filing, can change a dispute that nobody touched."""
    unread = set(not_yet_read().values_list("qse", flat=True))
    inputs = filed_inputs(claimant_ids() if qse_ids is None else qse_ids)
    return {each.qse_id: each.digest + "?" * (each.qse_id in unread) for each in inputs}


def out_of_date(market: int) -> QuerySet[Dispute]:
    """The disputes that have changed, or whose evidence or market data may have, since they were checked."""
    return _not_current(live_claims(), market, evidence_stamps())


def _not_current(disputes: QuerySet[Dispute], market: int, stamps: Mapping[int, str]) -> QuerySet[Dispute]:
    current = Checked.objects.filter(
        change_count=F("dispute__change_count"), market=market, evidence__in=stamps.values()
    )
    return disputes.exclude(pk__in=current.values("dispute"))


def report_on(dispute: Dispute, workpapers: Workpapers, approved: Sequence[Estimate]) -> Report:
    """What is stored, if nothing in the event has changed since. Otherwise it is worked out now."""
    checked = Checked.objects.filter(dispute=dispute, change_count=dispute.change_count).first()
    if checked is None or out_of_date(market_change_count()).exists() or _no_longer_live().exists():
        return check_estimated(dispute, workpapers, approved)
    rows = checked.flags.order_by("id").values_list(*(each.name for each in fields(Flag)))
    flags = [Flag(Check(code), *rest) for code, *rest in rows]
    return Report(flags, checked.clean, checked.traced_cents, checked.lines)


def check_now(disputes: QuerySet[Dispute]) -> None:
    """Those of them that are out of date, for a page that cannot wait for the next pass."""
    market, stamps = market_change_count(), evidence_stamps(set(disputes.values_list("qse", flat=True)))
    if stale := list(_not_current(disputes, market, stamps).select_related("qse", "filed__signature")):
        pool = filed_pool()
        for dispute in stale:
            _store(dispute, pool, market=market, compared=UNCOMPARED, evidence=stamps[dispute.qse_id])


def refresh() -> int:
    """Checks again those that are out of date, and those whose deals now compare differently. Counts them."""
    market, gone = market_change_count(), _no_longer_live()
    stale = set(out_of_date(market).values_list("id", flat=True))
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
        _store(dispute, pool, market=market, compared=digest, evidence=stamps.get(dispute.qse_id, ""))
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
    report = check_dispute(dispute, pool)
    with transaction.atomic():
        locks.hold(f"checks:{dispute.pk}")
        Checked.objects.filter(dispute=dispute).delete()
        checked = Checked.objects.create(
            dispute=dispute,
            change_count=dispute.change_count,
            clean=report.clean,
            lines=report.lines,
            traced_cents=report.traced_cents,
            **as_of,
        )
        StoredFlag.objects.bulk_create(StoredFlag(checked=checked, **vars(flag)) for flag in report.flags)
