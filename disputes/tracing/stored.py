"""Matches a QSE's deals with its files when either has changed, and keeps the result."""

import json
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from operator import itemgetter

from django.db import transaction

from accounts import locks
from disputes.deals.queries import terms_of, with_terms
from disputes.deals.terms import DealTerms
from disputes.evidence.matching import ChargesVerdict, DealMatch, Matching, Unlisted, Verdict, match_deals
from disputes.evidence.reading import Reading, reading_from_json
from disputes.models import DealVersion, Draw, FileReading, Trace, Tracing
from disputes.tracing.inputs import Inputs, filed_inputs, gas_days_of, own_inputs
from disputes.tracing.line_keys import parts_taken
from disputes.tracing.stored_format import match_to_text, unlisted_to_text
from settlement.rules.grouping import grouped
from settlement.rules.money import ZERO, Exact, dollars, round_cents

Book = dict[int, int]  # the id of a version, by the id of its deal


def current(inputs: Inputs) -> Tracing | None:
    return Tracing.objects.filter(qse=inputs.qse_id, is_filed=inputs.is_filed, digest=inputs.digest).first()


def traced(inputs: Inputs) -> Tracing:
    """What is kept, or else it is calculated now, which for thousands of deals takes seconds."""
    return current(inputs) or _trace(inputs)


def filed_tracings(qse_ids: Collection[int]) -> dict[int, Tracing]:
    """ERCOT's, by QSE. Those that are current cost three queries in all."""
    kept = {each.digest: each for each in Tracing.objects.filter(qse__in=qse_ids, is_filed=True)}
    return {each.qse_id: kept.get(each.digest) or _trace(each) for each in filed_inputs(qse_ids)}


def _trace(inputs: Inputs) -> Tracing:
    latest, drawn = _filed_books(inputs.revisions) if inputs.is_filed else _own_book(inputs.qse_id)
    matches, unlisted = matched(latest, drawn, inputs.readings, inputs.operating_days)
    return _store(inputs, matches, unlisted_to_text(unlisted))


def matched(
    latest: Book, drawn: Sequence[Book], reading_ids: list[int], operating_days: Collection[date]
) -> tuple[dict[int, DealMatch], Sequence[Unlisted]]:
    """What these readings show of each drawn version, by its id, and the purchases that no deal lists."""
    readings = _readings(reading_ids)
    terms = _terms({version for book in drawn for version in book.values()})
    gas_days = _claimed_gas_days(operating_days, terms.values())
    matchings: dict[frozenset[int], Matching] = {}

    def matching_with(book: Book) -> Matching:
        versions = frozenset((latest | book).values())
        if versions not in matchings:
            deals = sorted((terms[each] for each in versions), key=lambda each: each.reference)
            matchings[versions] = match_deals(deals, readings, gas_days=gas_days)
        return matchings[versions]

    # Two days may rest on two versions of a deal, which must not compete for its line. So each revision's
    # deals are matched together, beside the latest of the others, and a version keeps its worst result.
    worst: dict[int, DealMatch] = {}
    for book in drawn:
        matches = matching_with(book).deals
        for version in book.values():
            if match := matches.get(terms[version].reference):
                worst[version] = min(worst.get(version, match), match, key=_rank)
    return worst, matching_with({}).unlisted


def _claimed_gas_days(operating_days: Collection[date], deals: Iterable[DealTerms]) -> set[date]:
    """The one before a first claimed day counts only if it has a deal, whose price other gas would lower."""
    delivered = {day for terms in deals for day in terms.flow}
    return {*operating_days, *(gas_days_of(operating_days) & delivered)}


def _own_book(qse_id: int) -> tuple[Book, list[Book]]:
    book = dict(DealVersion.objects.filter(current_of__qse=qse_id, cancelled=False).values_list("deal", "pk"))
    return book, [book]


def _filed_books(revisions: list[int]) -> tuple[Book, list[Book]]:
    """The latest filed version of each deal, and the versions of each revision."""
    draws = Draw.objects.filter(revision__in=revisions).order_by("version__number")
    rows = list(draws.values_list("revision", "version__deal", "version"))
    books = [{deal: pk for _, deal, pk in some} for some in grouped(rows, itemgetter(0)).values()]
    return {deal: pk for _, deal, pk in rows}, books


def _terms(version_ids: Collection[int]) -> dict[int, DealTerms]:
    return {
        pk: terms_of(each) for pk, each in with_terms(DealVersion.objects.all()).in_bulk(version_ids).items()
    }


def _readings(ids: list[int]) -> dict[int, Reading]:
    """By the id of the evidence, which is what a citation then names."""
    rows = FileReading.objects.filter(pk__in=ids).order_by("evidence").values_list("evidence", "content")
    return {evidence_id: reading_from_json(json.loads(content)) for evidence_id, content in rows}


def _rank(match: DealMatch) -> tuple[int, bool, Exact, str]:
    """The worst first: those that differ, those not found, and those with charges to look at."""
    order = [Verdict.DIFFERS, Verdict.NOT_FOUND, Verdict.MATCHES].index(match.verdict)
    charges_agree = match.charges is None or match.charges.verdict == ChargesVerdict.SHOWN
    is_sound = match.verdict == Verdict.MATCHES and charges_agree
    return order, is_sound, ZERO if is_sound else -abs(match.at_stake), match.reference


def _files(match: DealMatch) -> list[int]:
    """A deal that is not found may cite a line as a hint, which is no reason to tie that file to it."""
    cited = [*(() if match.verdict == Verdict.NOT_FOUND else match.citations)]
    cited += match.charges.citations if match.charges else ()
    return sorted({each.document for each in cited if isinstance(each.document, int)})


def _rows(matches: dict[int, DealMatch]) -> Iterable[Trace]:
    for rank, (version_id, match) in enumerate(sorted(matches.items(), key=lambda each: _rank(each[1])), 1):
        yield Trace(
            version_id=version_id,
            rank=rank,
            verdict=match.verdict,
            at_stake=dollars(round_cents(match.at_stake)),
            charges=match.charges.verdict if match.charges else "",
            files=_files(match),
            lines=parts_taken(match),
            content=match_to_text(match),
        )


def _store(inputs: Inputs, matches: dict[int, DealMatch], unlisted: str) -> Tracing:
    rows = list(_rows(matches))
    with transaction.atomic():
        locks.hold(f"tracing:{inputs.qse_id}:{inputs.is_filed}")
        # Another process may have finished first, and with later inputs.
        if newer := current(
            filed_inputs([inputs.qse_id])[0] if inputs.is_filed else own_inputs(inputs.qse_id)
        ):
            return newer
        tracing, _ = Tracing.objects.update_or_create(
            qse_id=inputs.qse_id,
            is_filed=inputs.is_filed,
            defaults={"digest": inputs.digest, "content": unlisted},
        )
        tracing.traces.all().delete()
        for row in rows:
            row.tracing = tracing
        Trace.objects.bulk_create(rows)
    return tracing
