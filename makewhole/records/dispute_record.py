"""Everything about one dispute, as a zip that can be read without Makewhole."""

import hashlib
import tempfile
from collections.abc import Iterator, Sequence
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.db.models import Q
from django.utils import timezone

from accounts import clock
from accounts.access import require
from accounts.models import User
from accounts.roles import SEES_FILED_WORK
from disputes.checks.running import check_dispute
from disputes.estimates import estimate_lines
from disputes.letters import decisions_of, letter_pdf
from disputes.line_inputs import papers_of
from disputes.models import Decision, Dispute, Evidence, Ruling
from disputes.queries.disputes import letters, timeline
from disputes.review_words import ruling_words
from disputes.workflow import TO_BE_FILED
from documents.models import Document
from documents.pdf import render_pdf
from invoicing.explain.payments import payments_of
from invoicing.queries.invoices import invoices
from settlement.market import LineInputs
from settlement.rules.money import cents_text
from settlement.rules.operating_loss import OPLPAMT, PROGRAMME
from settlement.rules.payment_workings import Payment
from settlement.rules.results import Result
from settlement.tables import TABLES, csv_bytes, table_csv
from settlement.tables.results import workings_csv

Member = tuple[str, bytes]


class Record:
    """The QSE's copy has nothing that the QSE could not see on the site. The caller has found the dispute."""

    def __init__(self, dispute: Dispute, *, by: User, is_internal: bool) -> None:
        if is_internal:
            require(by, *SEES_FILED_WORK)
        self.dispute, self.is_internal, self._by = dispute, is_internal, by
        self.name = f"{dispute.reference}-record{'-internal' * is_internal}"
        self.events = [each for each in timeline(by, dispute) if is_internal or not each.internal]
        self.revisions = list(dispute.revisions.select_related("signature"))
        self.letters = list(letters(by).filter(verdict__dispute=dispute).reverse())

    def as_zip(self) -> IO[bytes]:
        """On disk, since evidence can be large."""
        file, digests = tempfile.TemporaryFile(), {}  # noqa: SIM115 (the response closes it)
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:

            def add(name: str, data: bytes) -> None:
                archive.writestr(f"{self.name}/{name}", data)
                digests[name] = hashlib.sha256(data).hexdigest()

            for member in self._members():
                add(*member)
            context = {"record": self, "dispute": self.dispute, "files": sorted(digests.items())}
            add("record.pdf", render_pdf("records/record_pdf.html", context, dated=clock.now()))
            add("SHA256SUMS", "".join(f"{digest}  {name}\n" for name, digest in digests.items()).encode())
        file.seek(0)
        return file

    def _members(self) -> Iterator[Member]:
        yield "timeline.csv", self._timeline()
        for revision in self.revisions:
            yield f"filed/revision-{revision.number}.json", revision.canonical.encode()
        receipts = [each.signature.pdf_key for each in self.revisions if each.signature]
        for document in Document.objects.filter(key__in=receipts):
            yield f"filed/{document.name}", document.read()
        yield from self._evidence()
        for letter in self.letters:
            folder = f"decisions/{letter.number}"
            yield f"{folder}/letter.pdf", letter_pdf(letter).read()
            granted = [each.inputs() for each in decisions_of(letter.verdict) if each.granted]
            yield from _tables(folder, granted)
            if letter.verdict_id == self.dispute.verdict_id:
                yield from self._workings("as-granted", granted)
        if not self.dispute.is_of_invoice:
            yield "rulings.csv", self._rulings()
            yield from self._workings("as-claimed", papers_of(self.dispute).claimed())
            if self.is_internal and self.dispute.stage not in TO_BE_FILED:
                yield "checks.csv", self._checks()
        yield from self._invoices()

    def _timeline(self) -> bytes:
        rows = (
            (
                timezone.localtime(each.at).isoformat(timespec="seconds"),
                *(each.by or "Automatic", each.title, each.text),
                "; ".join(sent.evidence.document.name for sent in each.attachments.all()),
                "ERCOT only" if each.internal else "Both sides",
            )
            for each in self.events
        )
        return csv_bytes(("at", "by", "what", "text", "files", "seen_by"), rows)

    def _evidence(self) -> Iterator[Member]:
        """Numbered, since two files can have one name."""
        filed = Q(exhibits__revision__in=self.revisions) | Q(attachments__event__in=self.events)
        files = Evidence.objects.filter(filed).distinct().select_related("document").order_by("id")
        for number, each in enumerate(files, start=1):
            yield f"evidence/{number:02}-{each.document.name}", each.document.read()

    def _rulings(self) -> bytes:
        """A QSE learns of a ruling only when a decision rests on it."""
        rulings = Ruling.objects.filter(version__draws__revision__in=self.revisions).distinct()
        if not self.is_internal:
            told = Decision.objects.filter(verdict__letter__in=self.letters, granted=True)
            rulings = rulings.filter(pk__in=[pk for each in told for pk in each.ruling_ids])
        rows = (
            (
                timezone.localtime(each.at).isoformat(timespec="seconds"),
                *(each.by, each.version.deal.reference, each.version.number),
                *(ruling_words(each.version, each), each.reason),
            )
            for each in rulings.select_related("by", "version__deal").order_by("id")
        )
        return csv_bytes(("at", "by", "deal", "version", "ruling", "reason"), rows)

    def _checks(self) -> bytes:
        rows = (
            (
                each.check,
                each.resource,
                each.deal,
                None if each.cents is None else cents_text(each.cents),
                each.text,
            )
            for each in check_dispute(self.dispute).flags
        )
        return csv_bytes(("check", "resource", "deal", "at_stake", "found"), rows)

    def _workings(self, name: str, lines: Sequence[LineInputs]) -> Iterator[Member]:
        """On ERCOT's data of today. A unit that has since been registered to another QSE is left out."""
        payments = [paid for estimate in estimate_lines(lines) for paid in estimate.payments]
        return _as_csv(
            f"workings/{name}.csv", [each for each in payments if each.qse == self.dispute.qse.code]
        )

    def _invoices(self) -> Iterator[Member]:
        """The one that is disputed, or those that paid the claim or took it back."""
        dispute, own = (
            self.dispute,
            invoices(self._by).filter(qse=self.dispute.qse).select_related("issue__run"),
        )
        if dispute.is_of_invoice:
            billed = own.filter(disputed__dispute=dispute)
        else:
            billed = own.filter(lines__day=dispute.day, lines__charge_type=OPLPAMT)
        for invoice in billed:
            yield f"invoices/{invoice.reference}.pdf", Document.objects.get(key=invoice.pdf_key).read()
            for run_day in () if dispute.is_of_invoice else invoice.issue.run.days.filter(day=dispute.day):
                payments = payments_of(run_day, dispute.qse.code)
                yield from _as_csv(f"workings/as-invoiced-on-{invoice.reference}.csv", payments)


def _tables(folder: str, lines: Sequence[LineInputs]) -> Iterator[Member]:
    tables: dict[str, Sequence[object]] = {
        "claims": [line.claim for line in lines],
        "fuel": [row for line in lines for row in line.fuel],
        "decisions": [row for line in lines for row in line.decisions],
    }
    return ((f"{folder}/{name}.csv", table_csv(TABLES[name], rows)) for name, rows in tables.items() if rows)


def _as_csv(name: str, payments: Sequence[Payment]) -> Iterator[Member]:
    if payments:
        yield name, workings_csv(Result(amounts=[], workings={PROGRAMME.code: payments}, warnings=[]))
