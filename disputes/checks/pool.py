"""The deals that are compared with each other: all that are filed and not refused, or a QSE's own."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import QuerySet

from accounts.models import Qse
from disputes.checks.pooled_deal import KEYS, PooledDeal, charge_key, invoice_key, reference_key, terms_key
from disputes.checks.refusals import refused_and_unpaid
from disputes.deal_kinds import Kind
from disputes.deals.by_day import days_read
from disputes.evidence.matching import Verdict
from disputes.lifecycle.queries import claimant_ids, live_claims
from disputes.models import DealVersion, Draw, EvidenceLink, Exhibit, Trace
from disputes.tracing.inputs import own_inputs
from disputes.tracing.line_keys import WHOLE
from disputes.tracing.queries import filed_traces
from disputes.tracing.stored import traced
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Window
from settlement.rules.money import Exact
from settlement.rules.rows import Unit

FEWEST_PEERS = 3
MOST_ALIKE = 50  # of one QSE's deals, so that thousands of twins are not each set against all the rest
OIL_UNITS = (Unit.GAL, Unit.BBL)


class File(NamedTuple):
    evidence_id: int
    sha256: str
    name: str


_COLUMNS = ("id", "deal", "deal__qse__code", "deal__reference", *PooledDeal._fields[4:])
_FILE = ("deal", "evidence__qse__code", "evidence", "evidence__document__sha256", "evidence__document__name")


class Pool:
    def __init__(
        self,
        versions: QuerySet[DealVersion],
        files: Iterable[tuple[Any, ...]],
        traces: QuerySet[Trace],
        refused: Collection[int] = (),
    ) -> None:
        purchases = versions.exclude(kind=Kind.SELL_BACK).order_by("id")
        self.deals = {
            row[0]: PooledDeal._make([*row[:-1], days_read(row[-1])])
            for row in purchases.values_list(*_COLUMNS)
        }
        self._refused = [self.deals.pop(each) for each in sorted(self.deals.keys() & refused)]
        self.files: dict[int | None, set[File]] = defaultdict(set)  # by the id of the deal
        self._senders: dict[str, set[str]] = defaultdict(set)  # the QSEs, by a file's hash
        for deal_id, qse, evidence_id, sha256, name in files:
            self.files[deal_id].add(File(evidence_id, sha256, name))
            self._senders[sha256].add(qse)
        self._shared = sorted(each for each in self._senders.items() if len(each[1]) > 1)
        rows = list(traces.order_by().values_list("version", "verdict", "lines"))
        self._matching = {version for version, verdict, _ in rows if verdict == Verdict.MATCHES}
        self._lines: dict[int, dict[str, int]] = {version: lines for version, _, lines in rows}
        self._prices: dict[tuple[Window, bool], tuple[list[Exact], dict[str, list[int]]]] = {}

    def also_sent_by(self, qse: str) -> dict[str, list[str]]:
        """By hash, for those of a QSE's files that other QSEs have filed too."""
        return {sha256: sorted(senders - {qse}) for sha256, senders in self._shared if qse in senders}

    def same_line(self, deal: PooledDeal) -> list[PooledDeal]:
        """Other QSEs' deals on one of its lines, if they take more of it between them than it shows.

        Among one QSE's deals, the matcher gives a line to only one.
        """
        rivals = set()
        for key in self._lines.get(deal.version_id, ()):
            takers = self._takers[key]
            parts = {
                each.deal_id: self._lines[each.version_id][key] for each in takers
            }  # one version of each
            if sum(parts.values()) > WHOLE:
                rivals |= {each for each in takers if each.qse != deal.qse}
        return sorted(rivals)

    def given_way_to(self, version_id: int, keys: Collection[str]) -> list[str]:
        """The references of its QSE's refused deals on these lines, if no other of its deals is on them."""
        deal = self.deals[version_id]

        def is_rival(other: PooledDeal) -> bool:
            is_on_them = any(key in keys for key in self._lines.get(other.version_id, ()))
            return is_on_them and other.qse == deal.qse and other.deal_id != deal.deal_id

        if any(is_rival(each) for key in keys for each in self._takers.get(key, ())):
            return []
        return sorted({each.reference for each in self._refused if is_rival(each)})

    def refused_of(self, qse: str) -> list[int]:
        return [each.version_id for each in self._refused if each.qse == qse]

    def same_terms(self, deal: PooledDeal) -> list[PooledDeal]:
        """The same quantity, price and time, or another QSE's deal with its reference and supplier."""
        named = (each for each in self._others(deal, reference_key(deal)) if each.qse != deal.qse)
        alike = {*self._others(deal, terms_key(deal)), *named}
        return self._in_doubt(deal, filter(deal.may_share_supplier, alike))

    def same_invoice(self, deal: PooledDeal) -> list[PooledDeal]:
        """Of other QSEs. A QSE's own monthly invoice has one number for many deals."""
        others = (each for each in self._others(deal, invoice_key(deal)) if each.qse != deal.qse)
        return self._in_doubt(deal, filter(deal.may_share_supplier, others))

    def same_file(self, deal: PooledDeal) -> Iterator[tuple[File, list[PooledDeal]]]:
        """The deals of other QSEs that a copy of one of its files supports."""
        for file in sorted(self.files[deal.deal_id]):
            if self._senders[file.sha256] != {deal.qse}:
                others = (each for each in self._supported[file.sha256] if each.qse != deal.qse)
                if in_doubt := self._in_doubt(deal, others):
                    yield file, in_doubt

    def same_charge(self, deal: PooledDeal) -> list[PooledDeal]:
        """The QSE's deals of another size that bear just the same variable charges."""
        return [each for each in self._others(deal, charge_key(deal)) if each.quantity != deal.quantity]

    def peer_price(self, deal: PooledDeal, window: Window, *, is_oil: bool) -> tuple[Exact, int] | None:
        """The median $/MMBtu of other QSEs' deals that deliver in the window, and how many they are."""
        if (window, is_oil) not in self._prices:
            meeting = (some for hours, some in self._by_window.items() if hours.overlap(window))
            alike = (each for some in meeting for each in some if (each.unit in OIL_UNITS) == is_oil)
            priced = sorted((each.price_in(window), each.qse) for each in alike)
            places = grouped(range(len(priced)), lambda at: priced[at][1])
            self._prices[window, is_oil] = [price for price, _ in priced], places
        prices, places = self._prices[window, is_oil]
        own = places.get(deal.qse, [])
        if (count := len(prices) - len(own)) < FEWEST_PEERS:
            return None

        def nth_of_the_others(n: int) -> Exact:
            return prices[n + bisect_right(range(len(own)), n, key=lambda at: own[at] - at)]

        return (nth_of_the_others((count - 1) // 2) + nth_of_the_others(count // 2)) / 2, count

    def _in_doubt(self, deal: PooledDeal, alike: Iterable[PooledDeal]) -> list[PooledDeal]:
        """A likeness is only a guess. Where both deals match lines, those tell whether it is a repeat."""
        known = self._matching if deal.version_id in self._matching else ()
        return sorted(each for each in alike if each.version_id not in known)

    def _others(self, deal: PooledDeal, key: Hashable) -> list[PooledDeal]:
        return [each for each in self._keyed.get(key, ()) if not each.is_part_of(deal)]

    @cached_property
    def _keyed(self) -> Mapping[Hashable, list[PooledDeal]]:
        keyed, counts = defaultdict(list), Counter[Hashable]()
        for deal in self.deals.values():
            for key in filter(None, (make(deal) for make in KEYS)):
                counts[key, deal.qse] += 1
                if counts[key, deal.qse] <= MOST_ALIKE:
                    keyed[key].append(deal)
        return keyed

    @cached_property
    def _by_window(self) -> Mapping[Window, list[PooledDeal]]:
        return grouped(self.deals.values(), attrgetter("window"))

    @cached_property
    def _supported(self) -> Mapping[str, set[PooledDeal]]:
        """By a file's hash."""
        supported = defaultdict(set)
        for deal in self.deals.values():
            for file in self.files[deal.deal_id]:
                supported[file.sha256].add(deal)
        return supported

    @cached_property
    def _takers(self) -> Mapping[str, list[PooledDeal]]:
        """By a line's key."""
        takers = defaultdict(list)
        for version in sorted(self._lines.keys() & self.deals.keys()):
            for key in self._lines[version]:
                takers[key].append(self.deals[version])
        return takers


def filed_pool() -> Pool:
    """It holds every QSE's secrets, so nothing found with it may be shown to a QSE."""
    revisions = live_claims().values("filed")
    drawn = DealVersion.objects.filter(pk__in=Draw.objects.filter(revision__in=revisions).values("version"))
    files = Exhibit.objects.filter(revision__in=revisions).values_list(*_FILE).distinct()
    return Pool(drawn, files, filed_traces(claimant_ids()), refused_and_unpaid(drawn))


def own_pool(qse: Qse) -> Pool:
    book = DealVersion.objects.filter(current_of__qse=qse, cancelled=False)
    files = EvidenceLink.objects.filter(evidence__qse=qse).values_list(*_FILE)
    return Pool(book, files, traced(own_inputs(qse.pk)).traces.all())
