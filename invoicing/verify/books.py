"""Checks the books against the stored cases, trusting none of the figures that it checks."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from operator import itemgetter

from django.conf import settings
from django.db import transaction

from accounts import locks
from accounts.models import Counter as NumberSeries
from disputes.filing.verification import signature_faults
from documents.missing import MissingFile
from documents.models import Document
from documents.store import stored
from invoicing.explain.stored_charges import packed_charges
from invoicing.models import ChargeWorkings, Invoice, Issue, Run, RunAmount
from invoicing.runs import frozen
from invoicing.verify.pdfs import faults_in_pdfs
from settlement.rules import engine
from settlement.rules.case import Case
from settlement.rules.charge_calculation import Charges
from settlement.rules.faults import BadInput
from settlement.rules.grouping import grouped
from settlement.rules.intervals import day_of, interval_text
from settlement.rules.money import Cents
from settlement.rules.results import Amount
from settlement.tables import TABLES, Source, read_case, table_csv
from web.wording import money, some_of

Key = tuple[str, date, str]  # QSE, Operating Day and charge type
# What stored text gives when it has been damaged.
UNREADABLE = (ValueError, LookupError, TypeError)


class Books:
    """What had been issued at one moment, so that a site can go on working while it is checked."""

    def __init__(self) -> None:
        with transaction.atomic():
            locks.freezing_inputs()
            issued = Run.objects.filter(issue__isnull=False).order_by("issue__id")
            self.runs = list(issued.select_related("issue__notice"))
            self._unbilled = list(Run.objects.filter(state=Run.State.ISSUED, issue=None))
            self.numbers = list(Invoice.objects.order_by("id").values_list("number", flat=True))
            counter = NumberSeries.objects.filter(series="invoices").first()
            self._last_number = counter.last if counter else 0
        self.documents = list(Document.objects.order_by("id"))
        self._billed: Counter[Key] = Counter()
        self._times_issued: Counter[date] = Counter()

    def faults(self) -> Iterator[str]:
        yield from filter(None, map(_file_fault, self.documents))
        yield from signature_faults()
        yield from self._numbering()
        for run in self._unbilled:
            yield f"Run {run.pk}: it is marked as issued, but has no invoices."
        for run in self.runs:
            yield from (f"Run {run.pk}: {fault}" for fault in self._run_faults(run))

    def pdf_faults(self) -> Iterator[str]:
        for run in self.runs:
            try:
                yield from (f"Run {run.pk}: {fault}" for fault in faults_in_pdfs(run.issue))
            except UNREADABLE as error:
                yield f"Run {run.pk}: its PDFs cannot be compared with its amounts: {error!r}"

    def _numbering(self) -> Iterator[str]:
        highest = max(self.numbers, default=0)
        expected = range(1, max(len(self.numbers), self._last_number) + 1)
        if missing := set(expected).difference(self.numbers):
            yield f"Numbering: there is no invoice {some_of(Invoice(number=n).reference for n in missing)}."
        elif self.numbers != sorted(self.numbers):
            yield "Numbering: the invoices are not numbered in the order in which they were issued."
        if highest != self._last_number:
            yield f"Numbering: the highest is {highest}, but the counter is at {self._last_number}."

    def _run_faults(self, run: Run) -> Iterator[str]:
        if run.state != Run.State.ISSUED or run.approved_by_id is None:
            yield "it has invoices, but is not marked as approved and issued."
        days = list(run.days.values_list("day", flat=True))
        self._times_issued.update(days)
        if dict(run.issue.days.values_list("day", "number")) != {
            day: self._times_issued[day] for day in days
        }:
            yield "its days are not the next issue of each."
        yield from _missing_documents(run.issue)
        totals: Counter[Key] | None = None
        try:
            case = _stored_case(run)
            result = engine.settle(case)
        except (BadInput, OSError) as error:
            yield f"its stored case cannot be settled: {error}"
        else:
            totals = Counter()
            for each in result.amounts:
                totals[each.qse, day_of(each.interval), each.charge_type] += each.cents
            try:
                yield from _input_faults(run, case)
                yield from _amount_faults(run, result.amounts)
                yield from _stored_charge_faults(run, result.charges)
            except UNREADABLE as error:
                yield f"its frozen inputs or its amounts cannot be read: {error!r}"
        yield from self._invoice_faults(run.issue, totals)
        if totals is not None:
            yield from self._ledger_faults(set(days), totals)

    def _invoice_faults(self, issue: Issue, totals: Counter[Key] | None) -> Iterator[str]:
        invoices = list(issue.invoices.select_related("qse").prefetch_related("lines").order_by("number"))
        if net := sum(invoice.cents for invoice in invoices):
            yield f"its invoices are out of balance by {money(net)}."
        for invoice in invoices:
            if not invoice.lines.all():
                yield f"{invoice} has no lines."
            if (added := sum(line.cents for line in invoice.lines.all())) != invoice.cents:
                yield f"{invoice} is for {money(invoice.cents)}, but its lines add up to {money(added)}."
            if invoice.recipient.get("code") != invoice.qse.code:
                yield f"{invoice} is booked to {invoice.qse.code}, but was made out to another QSE."
            for line in invoice.lines.all():
                key = (invoice.qse.code, line.day, line.charge_type)
                where = f"{invoice}, {line.day}, {line.charge_type}"
                if line.before_cents != self._billed[key]:
                    shown, billed = money(line.before_cents), money(self._billed[key])
                    yield f"{where} shows {shown} as billed before, but earlier invoices come to {billed}."
                if totals is not None and line.now_cents != totals[key]:
                    yield f"{where} shows {money(line.now_cents)}, but the case gives {money(totals[key])}."
                self._billed[key] += line.cents

    def _ledger_faults(self, days: set[date], totals: Counter[Key]) -> Iterator[str]:
        for key in sorted({*totals, *(key for key in self._billed if key[1] in days)}):
            if self._billed[key] != totals[key]:
                billed, due = money(self._billed[key]), money(totals[key])
                yield f"{_named(key)} has been billed {billed} in all, but the case gives {due}."


def _file_fault(document: Document) -> str | None:
    try:
        digest = hashlib.sha256(document.read()).hexdigest()
    except MissingFile:
        return f"File {document.name}: it cannot be read, since it is missing from {document.path}."
    except OSError as error:
        return f"File {document.name}: it cannot be read from {document.path}: {error.strerror or error}."
    if digest != document.sha256:
        return f"File {document.name}: its SHA-256 is {digest}, but it was stored as {document.sha256}."
    return None


def _missing_documents(issue: Issue) -> Iterator[str]:
    """An issue that is not yet published may still be rendering."""
    if issue.is_published:
        wanted = {each.pdf_key: f"{each.reference}.pdf" for each in issue.invoices.all()}
        wanted[issue.notice.pdf_key] = f"{issue.notice.number}.pdf"
        held = dict(Document.objects.filter(key__in=wanted).values_list("key", "name"))
        for key, name in wanted.items():
            if held.get(key) != name:
                yield f"{name} is missing{f', and {held[key]} stands in its place' if key in held else ''}."


def _stored_case(run: Run) -> Case:
    document = stored(run.case_key)
    if document is None:
        raise FileNotFoundError("there is none")
    return read_case(Source(document.name, document.read()))


def _input_faults(run: Run, case: Case) -> Iterator[str]:
    """The calculations on an invoice's pages come from the frozen inputs, so those must be the case."""
    run_days = list(run.days.all())
    for each in run_days:
        if frozen.fingerprint(each) != each.fingerprint:
            yield f"the frozen inputs of {each.day} do not match their fingerprint."
    inputs = frozen.case_of(run_days)
    for name, table in TABLES.items():
        ours, its = getattr(inputs, name), getattr(case, name)
        # Rows that differ may still be written alike: an offer that no file gave is written as N.
        if (
            name != "qses"
            and Counter(ours) != Counter(its)
            and table_csv(table, ours) != table_csv(table, its)
        ):
            yield f"the {name} table of its stored case differs from its frozen inputs."


def _amount_faults(run: Run, recomputed: Sequence[Amount]) -> Iterator[str]:
    kept: Counter[tuple[int, str, str, str]] = Counter()
    for each in (
        RunAmount.objects.filter(run_day__run=run)
        .select_related("run_day")
        .only("qse", "charge_type", "cents", "packed", "run_day__day")
    ):
        intervals = each.intervals()
        for amount in intervals:
            kept[amount[:4]] += amount.cents
        if (added := sum(amount.cents for amount in intervals)) != each.cents:
            name = _named((each.qse_id, each.run_day.day, each.charge_type))
            yield f"{name} is stored as {money(each.cents)}, but its intervals add up to {money(added)}."
    net: Counter[int] = Counter()
    for place, cents in kept.items():
        net[place[0]] += cents
    if unbalanced := sorted(interval for interval, cents in net.items() if cents):
        first = unbalanced[0]
        yield f"{interval_text(first)} is out of balance by {money(net[first])}{_others(len(unbalanced))}."
    right: dict[tuple[int, str, str, str], Cents] = {amount[:4]: amount.cents for amount in recomputed}
    wrong = sorted(place for place in {*kept, *right} if kept[place] != right.get(place, 0))
    version = "" if run.version == settings.VERSION else f" It was computed by version {run.version}."
    for (qse, charge_type), (first_place, *rest) in grouped(wrong, itemgetter(1, 3)).items():
        yield (
            f"{charge_type} of {qse} in {interval_text(first_place[0])} is stored as "
            f"{money(kept[first_place])}, but the case gives {money(right.get(first_place, 0))}"
            f"{_others(len(rest) + 1)}.{version}"
        )


def _stored_charge_faults(run: Run, charges: Sequence[Charges]) -> Iterator[str]:
    by_day = grouped(charges, lambda each: day_of(each.interval))
    for run_day in run.days.only("day", "run"):
        kept = dict(ChargeWorkings.objects.filter(run_day=run_day).values_list("qse", "packed"))
        right = {each.qse_id: each.packed for each in packed_charges(run_day, by_day.get(run_day.day, []))}
        if wrong := {str(qse or "the market") for qse, _ in kept.items() ^ right.items()}:
            yield f"the stored calculations of {some_of(wrong)} on {run_day.day} are not those of its case."


def _named(key: Key) -> str:
    qse, day, charge_type = key
    return f"{charge_type} of {qse} on {day}"


def _others(count: int) -> str:
    return f" (and {count - 1:,} more like it)" if count > 1 else ""
