"""A tracing in a sentence: "41 of 44 deals match your invoices; 2 differ; 1 purchase is on an invoice…"."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate

from django.db.models import Q

from accounts.models import User
from disputes.evidence.matching import ChargesVerdict, Unlisted, Verdict
from disputes.evidence.progress import Progress, progress_of
from disputes.models import Trace, Tracing
from disputes.tracing.inputs import gas_days_of
from disputes.tracing.queries import dismissals_of, files_of, unlisted_of
from web import wording
from web.lists import Badge

VERDICTS: dict[str, Badge] = {
    Verdict.DIFFERS: Badge("Differs", "bad"),
    Verdict.NOT_FOUND: Badge("Not found", "warn"),
    Verdict.MATCHES: Badge("Matches", "good"),
}
CHARGES: dict[str, Badge] = {
    ChargesVerdict.NOT_VARIABLE: Badge("Billed as fixed", "bad"),
    ChargesVerdict.NOT_SHOWN: Badge("Charges not found", "warn"),
    ChargesVerdict.SHOWN: Badge("Charges match", "good"),
}
CHARGES_IN_QUESTION = (ChargesVerdict.NOT_VARIABLE, ChargesVerdict.NOT_SHOWN)
IN_QUESTION = ~Q(verdict=Verdict.MATCHES) | Q(charges__in=CHARGES_IN_QUESTION)


@dataclass(frozen=True)
class Summary:
    is_filed: bool
    verdicts: Counter[str]
    charges: Counter[str]
    unlisted: Sequence[Unlisted]
    files: Sequence[Progress]

    @property
    def deal_count(self) -> int:
        return self.verdicts.total()

    @property
    def tally(self) -> list[tuple[str, int, int]]:
        """The stretches of a bar, the best first: the tone of each, where it starts, and its length."""
        counts = [self.verdicts[each] for each in reversed(VERDICTS)]
        tones = [each.tone for each in reversed(VERDICTS.values())]
        return list(zip(tones, accumulate(counts, initial=0), counts, strict=False))

    @property
    def waiting(self) -> list[Progress]:
        return [each for each in self.files if each.is_waiting]

    @property
    def with_problems(self) -> list[Progress]:
        return [each for each in self.files if each.problem]

    @property
    def is_all_well(self) -> bool:
        return not (self._questions() or self.waiting)

    @property
    def sentence(self) -> str:
        total, matching = self.deal_count, self.verdicts[Verdict.MATCHES]
        verb = "matches" if total == 1 else "match"
        invoices = "the filed invoices" if self.is_filed else "your invoices"
        first = f"{matching:,} of {wording.counted(total, 'deal')} {verb} {invoices}"
        return "; ".join([first, *self._questions()])

    def _questions(self) -> list[str]:
        claim = "the claim" if self.is_filed else "your claim"
        counted = [
            (self.verdicts[Verdict.DIFFERS], "differs", "differ", ""),
            (self.verdicts[Verdict.NOT_FOUND], "is", "are", " not found"),
            (self.charges[ChargesVerdict.NOT_VARIABLE], "has", "have", " variable charges billed as fixed"),
            (self.charges[ChargesVerdict.NOT_SHOWN], "has", "have", " variable charges that are not found"),
            (len(self.unlisted), "purchase is", "purchases are", f" on an invoice and not in {claim}"),
        ]
        return [
            f"{count:,} {one if count == 1 else many}{rest}" for count, one, many, rest in counted if count
        ]


def summary_of(
    by: User,
    tracing: Tracing,
    *,
    versions: Collection[int] | None = None,
    days: Collection[date] | None = None,
) -> Summary:
    """Of the whole tracing, or of the versions with these ids and the purchases of these Operating Days."""
    rows = tracing.traces.values_list("version", "verdict", "charges")
    counted = [row for row in rows if versions is None or row[0] in versions]
    return Summary(
        tracing.is_filed,
        verdicts=Counter(verdict for _, verdict, _ in counted),
        charges=Counter(charges for _, _, charges in counted),
        unlisted=unlisted_on(tracing, days),
        files=list(map(progress_of, files_of(by, tracing))),
    )


def unlisted_on(tracing: Tracing, days: Collection[date] | None) -> list[Unlisted]:
    """A dismissal takes a purchase out of the QSE's own count. ERCOT judges the reason for itself."""
    gas_days, purchases = gas_days_of(days or ()), unlisted_of(tracing)
    if purchases and not tracing.is_filed:
        purchases = [each for each, why in zip(purchases, dismissals_of(purchases), strict=True) if not why]
    return [
        each
        for each in purchases
        if days is None or any(each.first_day <= day <= each.last_day for day in gas_days)
    ]


def badges_of(trace: Trace) -> list[Badge]:
    return [
        VERDICTS[trace.verdict],
        *([CHARGES[trace.charges]] if trace.charges in CHARGES_IN_QUESTION else []),
    ]
