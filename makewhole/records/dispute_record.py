"""Everything about one dispute, as a zip that can be read without Makewhole."""

import hashlib
import tempfile
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.db.models import Q
from django.utils import timezone

from accounts import clock
from accounts.access import require
from accounts.models import User
from accounts.roles import SEES_FILED_WORK
from disputes.checks.reports import check_dispute
from disputes.claims.calculations import Calculation, as_claimed, as_granted
from disputes.claims.line_inputs import workpapers_of
from disputes.lifecycle.queries import letters, timeline
from disputes.models import Decision, Dispute, Evidence, Ruling, Verification
from disputes.packages.account import ClaimAccount
from disputes.packages.cases import case_of, gap_in
from disputes.packages.days import signed_day
from disputes.responses.adr import all_statements, statement_pdf
from disputes.responses.letters import decisions_of, letter_pdf
from disputes.review.descriptions import describe_ruling
from disputes.workflow import TO_BE_FILED
from documents.models import Document
from documents.pdf import render_pdf
from invoicing.explain.dispute_amounts import Amounts, as_paid, shown_to_its_qse
from invoicing.invoices.queries.invoices import invoices
from invoicing.payments.journal import payments_csv
from makewhole.records.traced_deals import deals_csv, verifications_csv
from market.cases import LineInputs
from settlement.rules.money import cents_text
from settlement.rules.operating_loss import OPLPAMT, PROGRAM
from settlement.rules.results import Result
from settlement.tables import TABLES, case_zip, csv_bytes, table_csv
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
        self.adr_statements = all_statements(by).filter(event__dispute=dispute)
        self._sees_private = not by.has_role(*SEES_FILED_WORK)
        self.amounts = None if dispute.is_of_invoice else Amounts(dispute, sees_private=self._sees_private)
        # A QSE learns of a verification from its letter.
        drawn = Verification.objects.filter(
            version__draws__revision__in=self.revisions if is_internal else ()
        )
        self.verifications = list(drawn.distinct().select_related("by", "version__deal").order_by("id"))
        self.left_out: list[tuple[str, str, str]] = []  # a case, a Resource that it lacks, and why

    @cached_property
    def account(self) -> ClaimAccount | None:
        """Of the revision that stands."""
        if self.dispute.is_of_invoice or self.dispute.filed is None:
            return None
        return ClaimAccount(
            self.dispute.qse, [signed_day(self.dispute.filed, sees_private=self._sees_private)]
        )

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
            add("record.pdf", render_pdf("makewhole/records/record_pdf.html", context, dated=clock.now()))
            add("SHA256SUMS", "".join(f"{digest}  {name}\n" for name, digest in digests.items()).encode())
        file.seek(0)
        return file

    def _members(self) -> Iterator[Member]:
        yield "timeline.csv", self._timeline()
        for revision in self.revisions:
            yield f"filed/revision-{revision.number}.json", revision.canonical.encode()
            if not self.dispute.is_of_invoice:
                workpapers = workpapers_of(self.dispute, revision)
                claimed = as_claimed(revision, workpapers, workpapers.lines, sees_private=self._sees_private)
                yield from self._case(f"revision-{revision.number}", claimed)
                if revision.pk == self.dispute.filed_id:
                    yield from _workings("as-claimed", claimed)
        filing_receipts = [each.signature.pdf_key for each in self.revisions if each.signature]
        for document in Document.objects.filter(key__in=filing_receipts):
            yield document.for_zip(f"filed/{document.name}")
        yield from self._evidence()
        for letter in self.letters:
            folder = f"decisions/{letter.number}"
            yield letter_pdf(letter).for_zip(f"{folder}/letter.pdf")
            if letter.deals:
                yield f"{folder}/deals.csv", deals_csv(letter.deals)
            worked = as_granted(letter.verdict, list(decisions_of(letter.verdict)))
            granted = [shown_to_its_qse(each, self.dispute) for each in worked]
            yield from _tables(folder, [each.estimate.inputs for each in granted])
            yield from self._case(f"decision-{letter.number}", granted)
            if letter.verdict_id == self.dispute.verdict_id:
                yield from _workings("as-granted", granted)
        for number, statement in enumerate(self.adr_statements, start=1):
            yield statement_pdf(statement).for_zip(f"adr/statement-{number}.pdf")
        if not self.dispute.is_of_invoice:
            yield "rulings.csv", self._rulings()
            if self.is_internal and self.dispute.stage not in TO_BE_FILED:
                yield "checks.csv", self._checks()
        if self.verifications:
            yield "verifications.csv", verifications_csv(self.verifications)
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
        """Numbered, since two files can have one name. A deal may be shown in another dispute's file."""
        places = [place for each in self.letters for deal in each.deals or () for place in deal["places"]]
        places += [place for each in self.verifications for place in each.places]
        filed = Q(exhibits__revision__in=self.revisions) | Q(attachments__event__in=self.events)
        cited = Q(pk__in={each["evidence"] for each in places})
        files = Evidence.objects.filter(filed | cited).distinct().select_related("document").order_by("id")
        for number, each in enumerate(files, start=1):
            yield each.document.for_zip(f"evidence/{number:02}-{each.document.name}")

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
                *(describe_ruling(each.version, each), each.reason),
            )
            for each in rulings.select_related("by", "version__deal").order_by("id")
        )
        return csv_bytes(("at", "by", "deal", "version", "ruling", "reason"), rows)

    def _checks(self) -> bytes:
        rows = (
            (
                each.code,
                each.resource,
                each.deal,
                None if each.cents is None else cents_text(each.cents),
                each.text,
            )
            for each in check_dispute(self.dispute).flags
        )
        return csv_bytes(("check", "resource", "deal", "at_stake", "found"), rows)

    def _case(self, name: str, calculations: Sequence[Calculation]) -> Iterator[Member]:
        path, qse, reproduced = f"cases/{name}.zip", self.dispute.qse, []
        for each in calculations:
            if gap := gap_in(each, qse):
                self.left_out.append((path, each.resource, gap))
            else:
                reproduced.append(each)
        if reproduced:
            yield path, case_zip(case_of(reproduced, qse))

    def _invoices(self) -> Iterator[Member]:
        """The one that is disputed, or those that paid the claim or took it back."""
        dispute = self.dispute
        own = invoices(self._by).filter(qse=dispute.qse).select_related("issue__run")
        if dispute.is_of_invoice:
            billed = own.filter(disputed__dispute=dispute)
        else:
            billed = own.filter(lines__day=dispute.day, lines__charge_type=OPLPAMT)
        for invoice in billed:
            yield Document.objects.get(key=invoice.pdf_key).for_zip(f"invoices/{invoice.reference}.pdf")
            if payments := payments_csv(self._by, invoice):
                yield f"invoices/{invoice.reference}-payments.csv", payments
            for run_day in () if dispute.is_of_invoice else invoice.issue.run.days.filter(day=dispute.day):
                paid = list(as_paid(run_day, dispute).values())
                yield from self._case(f"invoice-{invoice.reference}", paid)
                yield from _workings(f"as-invoiced-on-{invoice.reference}", paid)


def _tables(folder: str, lines: Sequence[LineInputs]) -> Iterator[Member]:
    tables: dict[str, Sequence[object]] = {
        "claims": [line.claim for line in lines],
        "fuel": [row for line in lines for row in line.fuel],
        "decisions": [row for line in lines for row in line.decisions],
    }
    return ((f"{folder}/{name}.csv", table_csv(TABLES[name], rows)) for name, rows in tables.items() if rows)


def _workings(name: str, calculations: Sequence[Calculation]) -> Iterator[Member]:
    if payments := [paid for each in calculations if not each.gap for paid in each.estimate.payments]:
        result = Result(amounts=[], workings={PROGRAM.code: payments}, warnings=[])
        yield f"workings/{name}.csv", workings_csv(result)
