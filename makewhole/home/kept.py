"""Keeps what takes long to calculate for a QSE, until anything that it could rest on changes."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar, cast

from django.conf import settings
from django.core.cache import cache
from django.db.models import Max, Q

from accounts import clock
from accounts.audit import READS
from accounts.models import AuditEntry, Qse
from disputes.checks.staleness import REGISTERS
from disputes.claims.signed_format import sha256
from disputes.filing.outstanding import WorkSoFar
from market.models import Block

FORMAT = 1  # goes up whenever what is kept changes its shape
SECONDS_KEPT = 24 * 3600
# With more than these, a page comes without what is not kept, and then asks for it.
FEW_DEALS, FEW_UNIT_DAYS = 100, 40

Plain = TypeVar("Plain")  # of built-in types only, since it is stored


class Kept:
    def __init__(self, qse: Qse, *, can_wait: bool) -> None:
        self.qse, self._can_wait = qse, can_wait
        self.so_far = WorkSoFar(qse)  # ask it nothing before `get`, or it would be older than the stamp

    def get(self, name: str, work: Callable[[], Plain], *, days_estimated: int = 0) -> Plain | None:
        """None if it is out of date, and the page cannot wait for it."""
        key, stamp = f"home:{self.qse.pk}:{name}", self._stamp  # before the work, so no change is missed
        then, value = cache.get(key, ("", None))
        if then == stamp:
            return cast(Plain, value)
        if not (self._can_wait or self._is_quick(days_estimated)):
            return None
        cache.set(key, (stamp, fresh := work()), SECONDS_KEPT)
        return fresh

    def _is_quick(self, days: int) -> bool:
        is_few = not days or days * self.qse.registrations.count() <= FEW_UNIT_DAYS
        return is_few and self.qse.deals.count() <= FEW_DEALS

    @cached_property
    def _stamp(self) -> str:
        """Every change is audited. Entries are counted, since a late commit can have an early id."""
        entries = AuditEntry.objects.filter(Q(qse=self.qse) | Q(qse=None) | Q(subject_type__in=REGISTERS))
        changes = entries.exclude(action__in=READS).exclude(subject_type="accounts.user").count()
        disputes = list(self.qse.disputes.order_by("pk").values_list("pk", "stage", "change_count"))
        last_block = Block.objects.aggregate(Max("pk"))
        return sha256(repr([FORMAT, settings.VERSION, clock.today(), changes, disputes, last_block]))
