"""A small market with one of everything, a secret in each private place, and hostile text wherever it can go.

Its first day is invoiced, its second is in review, and its third is still a draft.
"""

from dataclasses import replace
from datetime import date

from django.core import signing

from accounts.models import Qse
from accounts.operations import add_person, grant_role, invitations
from accounts.operations.people import change_own_details
from accounts.operations.roles import set_roles
from accounts.roles import Role
from api.operations.tokens import make_token
from api.scopes import scopes_open_to
from disputes.bills.operations import record_bill
from disputes.bills.reading import BillTerms, line_of
from disputes.claims.operations import drafting
from disputes.claims.operations.owners import name_owners
from disputes.deals.operations import save_deals
from disputes.deals.plants import PlantTerms
from disputes.deals.terms import DealTerms, ShareTerms
from disputes.desk.operations import save_gas_prices, save_plants
from disputes.evidence.operations import add_evidence
from disputes.models import Dispute, Letter, Line
from disputes.packages.operations import build_package
from disputes.responses.operations import correspondence
from disputes.review.operations import assignment, overrides, resolution, rulings
from disputes.review.operations.bulk_grant import start_bulk_grant
from disputes.uploads.operations.uploads import begin_upload
from disputes.uploads.reading import BOOK
from documents.answers.columns import COLUMN, key_about
from documents.answers.operations import remember
from documents.answers.questions import Answered, Question
from invoicing.invoices.operations import Objection, dispute_invoice
from invoicing.models import CashEntry, Invoice
from invoicing.payments.operations import banking, cash
from invoicing.payments.operations.batches import make_batch
from invoicing.payments.payouts import cash_position
from invoicing.payments.receipts import ReceiptRow
from jobs import queue
from jobs.mail import deliver
from jobs.models import Job
from makewhole.demo.rehearsal.steps import finish_jobs, morning_of
from makewhole.ops import first_administrator
from market.costs import operations as costs
from market.models import CostRecord, Period, Registration
from market.notices import operations as notices
from market.series.operations import import_series
from market.studies import operations as studies
from market.uploads import operations as uploads
from settlement.rules.intervals import gas_day, operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import CostRow, DecisionRow, Input
from settlement.tables import Source, read_case
from settlement.tables.catalog.desk import GasPriceRow
from tests.disputes.tracing.invoices import csv_invoice, pdf_invoice
from tests.invoicing.billed import invoice_to
from tests.settlement.tables.files import zipped
from tests.support.market import loaded
from tests.support.shared import CASES

TAG = "xss"
HOSTILE = f"=1+1<{TAG} a='\">&{{{{7}}}}"
ABSENT = 987654
DAYS = INVOICED, IN_REVIEW, DRAFTED = [date(2021, 9, day) for day in (14, 15, 16)]
TODAY = date(2021, 9, 23)
MORE_ROWS = {
    "resources": ["HIDDEN_BATTERY,QHIDDEN,PEAKER_RN,storage,"],
    "prices": [f"{INVOICED},17,{n},N,HB_HUBAVG,2000" for n in (1, 2, 3, 4)],
    "generation": [f"HIDDEN_BATTERY,{INVOICED},17,{n},N,1,0,10,4,Y" for n in (1, 2, 3, 4)],
}

CLAIMANTS = {"analyst", "officer"}
OWN_QSE = CLAIMANTS | {"controller"}  # who holds the role QSE finance
SEE_FILED_WORK = {"reviewer", "settlements", "approver", "auditor"}
SEE_RUNS = SEE_FILED_WORK | {"finance"}
STAFF = SEE_RUNS | {"administrator"}

# Who may read each.
SECRETS = {
    "Hidden Generation": OWN_QSE | STAFF,
    "QHIDDEN": OWN_QSE | STAFF,
    "HIDDEN_": OWN_QSE | STAFF,
    "@qhidden.example": OWN_QSE | STAFF,
    "437.19": OWN_QSE | SEE_RUNS,  # the price of gas
    "7700123456": OWN_QSE | SEE_RUNS,  # a bank account
    "Filed Supplier": CLAIMANTS | SEE_FILED_WORK,
    "filed-paper": CLAIMANTS | SEE_FILED_WORK,
    "Asked of the QSE": CLAIMANTS | SEE_FILED_WORK,
    "Submitted costs": CLAIMANTS | SEE_FILED_WORK,
    "Unfiled Supplier": CLAIMANTS,
    "UNFILED-DEAL": CLAIMANTS,
    "LICENSED INDEX": CLAIMANTS,
    "draft-paper": CLAIMANTS,
    "Unfiled line": CLAIMANTS,
    "Loaded bill": CLAIMANTS,
    "Private study": {"analyst"},
    "Among reviewers": SEE_FILED_WORK,
    "Rival Supplier": {"rival"},
}


def typed(words):
    return f"{HOSTILE} {words}"


def upload(name, data=b"A statement"):
    return Source(f"{HOSTILE}\r\n../{name}", data)


def case_files():
    """ERCOT's first example, on three days, under other names."""
    names = {
        "QGEN": "QHIDDEN",
        "PEAKER_1": "HIDDEN_UNIT",
        "Sample Generation": '"{}"'.format(typed("Hidden Generation").replace('"', '""')),
    }
    for path in (CASES / "slides-1").glob("*.csv"):
        text = path.read_text()
        for old, new in names.items():
            text = text.replace(old, new)
        lines = [line.replace(str(INVOICED), str(day)) for line in text.splitlines() for day in DAYS]
        yield path.name, "\n".join([*dict.fromkeys(lines), *MORE_ROWS.get(path.stem, [])])


class World:
    """`objects` holds what goes into routes, by the name of the argument unless the route says otherwise."""

    def __init__(self):
        self.files = dict(case_files())
        with self.now():
            self.rehearsal = loaded(read_case(Source("case.zip", zipped(self.files))))
            self.qse, self._rival = (Qse.objects.get(code=code) for code in ("QHIDDEN", "QSHORT1"))
            self.people = self._people()
            own = {**self._claims(), **self._invoices(), **self._other_papers()}
            self.objects = {**own, **self._public_things()}
            finish_jobs()
            self.objects["job_id"] = self._failed_job().pk
        self.owned = set(own)  # what a rival must not be able to tell from nothing

    def now(self):
        return morning_of(TODAY)

    def _people(self):
        cast = self.rehearsal.cast
        own = {"analyst": Role.QSE_ANALYST, "officer": Role.QSE_OFFICER, "controller": Role.QSE_FINANCE}
        people = {who: cast(role, self.qse) for who, role in own.items()}
        people |= {who: cast(Role(who)) for who in sorted(STAFF)}
        administrator, people["rival"] = people["administrator"], cast(Role.QSE_OFFICER, self._rival)
        for role in own.values():
            grant_role(people["rival"], role, qse=self._rival, by=administrator)
        people["no_role"] = add_person(
            email="a@left.example", name="Left", role=Role.AUDITOR, by=administrator
        )
        set_roles(people["no_role"], [], by=administrator)
        for who, person in people.items():
            change_own_details(name=typed(who), title=typed("title"), phone=HOSTILE, by=person)
        return people

    def _deal(self, qse, day, reference, supplier, paper, by, content=b"A statement"):
        shares = (ShareTerms("HIDDEN_UNIT", Exact(30_000)),) if qse == self.qse else ()
        words = {"supplier": typed(supplier), "buyer": HOSTILE, "invoice_number": HOSTILE}
        terms = DealTerms(reference, operating_day(day), Exact(30_000), Exact("437.19"), shares, **words)
        if qse != self.qse:
            terms = replace(terms, price=Exact(5))
        (deal,) = save_deals(qse, [terms], by=by)
        return deal, add_evidence(qse, [upload(paper, content)], deals=[deal], by=by)[0]

    def _claims(self):
        qse, analyst, reviewer = self.qse, self.people["analyst"], self.people["reviewer"]
        self._deal(qse, INVOICED, typed("1"), "Filed Supplier", "filed-paper-1.txt", analyst)
        invoice = pdf_invoice(((HOSTILE, "09/15/2021", 777, "1.25"),))  # a purchase that is in no deal
        deal, paper = self._deal(
            qse, IN_REVIEW, typed("2"), "Filed Supplier", "filed-paper-2.pdf", analyst, invoice
        )
        (differing,) = save_deals(
            qse, [DealTerms("UNFILED-DEAL-2", gas_day(DRAFTED), Exact(500), Exact(410))], by=analyst
        )
        unfiled_lines = [
            ("UNFILED-DEAL-2", "09/16/2021", 500, "400"),
            (typed("Unfiled line"), "09/14/2021", 9, "2"),
        ]
        (untied,) = add_evidence(
            qse, [Source(f"draft-paper <{TAG}>.csv", csv_invoice(*unfiled_lines))], by=analyst
        )
        unfiled, draft_paper = self._deal(
            qse, DRAFTED, "UNFILED-DEAL", "Unfiled Supplier", "draft-paper.txt", analyst
        )
        self._deal(self._rival, INVOICED, "R", "Rival Supplier", "rival.txt", self.people["rival"])
        save_plants(qse, [PlantTerms(HOSTILE, {"HIDDEN_UNIT": None})], by=analyst)
        save_gas_prices(
            qse, [GasPriceRow(name, DRAFTED, Exact(5)) for name in ("LICENSED INDEX", HOSTILE)], by=analyst
        )
        name_owners(qse, {"HIDDEN_UNIT": HOSTILE}, by=analyst)
        closed, in_review, draft = self.rehearsal.draft(qse)
        for each in (closed, in_review, draft):
            contact = {"contact_name": HOSTILE, "contact_email": analyst.email, "contact_phone": HOSTILE}
            drafting.describe_dispute(each.pk, **contact, reasons=typed("reasons"), by=analyst)
        signature = self.rehearsal.file(qse, [closed, in_review])
        for each in (closed, in_review):
            assignment.start_review(each.pk, by=reviewer)
            correspondence.add_note(each.pk, text=typed("Among reviewers"), by=reviewer)
            correspondence.send_message(each.pk, text=HOSTILE, files=[upload("message.txt")], by=analyst)
        resolution.decide_lines(closed.pk, ["HIDDEN_UNIT"], granted=True, reason=HOSTILE, by=reviewer)
        resolution.resolve(closed.pk, reasons=typed("reasons"), by=reviewer)
        version = deal.versions.get()
        rulings.rule_on_deal(version.pk, rulings.RulingTerms(price=Exact(430)), reason=HOSTILE, by=reviewer)
        row = DecisionRow("HIDDEN_UNIT", operating_day(IN_REVIEW), Input.AHR, Exact(8), HOSTILE)
        override = overrides.override_input(in_review.pk, row, by=reviewer)
        asked = correspondence.request_information(
            in_review.pk, question=typed("Asked of the QSE"), by=reviewer
        )
        return {
            "qse": qse.pk,
            "qse_id": qse.pk,
            "code": "HIDDEN_UNIT",
            "battery": "HIDDEN_BATTERY",
            "dispute_id": in_review.pk,
            "closed": closed.pk,
            "draft": draft.pk,
            "deal_id": deal.pk,
            "unfiled_deal": unfiled.pk,
            "version_id": version.pk,
            "unfiled_version": unfiled.versions.get().pk,
            "evidence_id": paper.pk,
            "unfiled_evidence": draft_paper.pk,
            "differing_deal": differing.pk,
            "untied_evidence": untied.pk,
            "page_number": 1,
            "purchase": f"{paper.pk}-1-{IN_REVIEW:%Y%m%d}",
            "signature_id": signature.pk,
            "package_id": build_package(qse, DAYS, is_sealed=True, by=analyst).pk,
            "line_id": Line.objects.get(revision__dispute=in_review).pk,
            "override_id": override.pk,
            "request_id": asked.pk,
            "letter_id": Letter.objects.get().pk,
        }

    def _invoices(self):
        controller, finance = self.people["controller"], self.people["finance"]
        numbers = {"routing_number": "000000000", "account_number": "7700123456"}
        account = banking.propose_account(
            self.qse, bank=HOSTILE, account_name=HOSTILE, **numbers, by=controller
        )
        banking.approve_account(account.pk, by=finance)
        self.rehearsal.add_bank_details()
        self._run = self.rehearsal.run([INVOICED])
        self._issue = self.rehearsal.issue(self._run)
        invoice, charged = Invoice.objects.get(qse=self.qse), Invoice.objects.get(qse=self._rival)
        cash.record_receipts([ReceiptRow(charged.number, 100, TODAY, HOSTILE)], by=finance)
        self._batch = make_batch(
            self._issue.pk, digest=cash_position(finance, self._issue.pk).digest, by=finance
        )
        cash.record_receipts([ReceiptRow(charged.number, 200, TODAY, "Not yet in a batch")], by=finance)
        objection = Objection([INVOICED], "OPLPAMT", 100, HOSTILE, HOSTILE, controller.email, HOSTILE)
        disputed = dispute_invoice(invoice.pk, objection, files=[upload("sums.txt")], by=controller)
        meters = [row._replace(rtmg=row.rtmg - 1) for row in self.rehearsal.case.generation]
        import_series("generation", meters, source=HOSTILE, by=self.people["settlements"])
        self.rehearsal.issue(self.rehearsal.run([INVOICED]))
        self.rivals_own = {"qse": self._rival.pk, "invoice_id": charged.pk}
        return {
            "invoice_id": invoice.pk,
            "correction": invoice_to("QHIDDEN").pk,
            "invoice_dispute": disputed.pk,
        }

    def _other_papers(self):
        qse, analyst, officer = self.qse, self.people["analyst"], self.people["officer"]
        row = CostRow(
            "HIDDEN_UNIT", rom=Exact(3), io_a=Exact(500), io_b=Exact(5), effective_from=date(2021, 10, 1)
        )
        output = {"low_mw": Exact(50), "high_mw": Exact(140)}
        papers = {"note": typed("Submitted costs"), "files": [upload("test.txt")]}
        record = costs.submit_costs(qse, row, **output, **papers, by=analyst)
        study = studies.start_study(typed("Private study"), [Source("a.zip", zipped(self.files))], by=analyst)
        sheet = upload("fuel.csv", self.files["fuel.csv"].encode())
        status = Question(
            BOOK, "value:held", typed("Private question"), {"count": HOSTILE, "leave_out": "No"}
        )
        remember([Answered(status, "count")], qse=qse, by=analyst)
        paid = [line_of(typed("OPLPAMT Loaded bill"), -100)]
        bill, _ = record_bill(qse, BillTerms(HOSTILE, TODAY, paid), source=HOSTILE, by=analyst)
        offer = {"email": "new@qhidden.example", "name": HOSTILE, "roles": [Role.QSE_ANALYST]}
        self._invitation = invitations.invite(**offer, qse=qse, by=officer)
        token, _ = make_token(name=HOSTILE, qse=qse, scopes=scopes_open_to(analyst), days=7, by=analyst)
        finish_jobs()
        return {
            "bill_id": bill.pk,
            "record_id": record.pk,
            "cost_file": record.files.get().pk,
            "study_id": study.pk,
            "study_file": study.files.first().pk,
            "study_line": study.lines.first().pk,
            "upload_id": begin_upload(qse, [sheet], [upload("deal.txt")], by=analyst).pk,
            "person_id": analyst.pk,
            "invitation_id": self._invitation.pk,
            "token_id": token.pk,
        }

    def _public_things(self):
        """And ERCOT's own."""
        staff = self.people["settlements"]
        correction = upload("prices.csv", self.files["prices.csv"].replace("2000.00", "1999.00").encode())
        loading = uploads.start_upload("prices", [correction], by=staff)
        column = Question("prices", key_about(COLUMN, "LMP", ["LMP"]), HOSTILE, {"price": HOSTILE})
        remember([Answered(column, "price")], qse=None, by=staff)
        notice = notices.post_notice(notices.NoticeText(*[HOSTILE] * 4), by=staff)
        digests = {Dispute.objects.get(operating_day=IN_REVIEW).pk: "out of date"}
        return {
            "bulk_grant": start_bulk_grant(digests, reasons=HOSTILE, by=self.people["reviewer"]).pk,
            "day": INVOICED,
            "year": INVOICED.year,
            "number": 65,  # the interval from 16:00
            "run_id": self._run.pk,
            "new_run": self.rehearsal.run([INVOICED]).pk,
            "issue_id": self._issue.pk,
            "entry_id": CashEntry.objects.first().pk,
            "batch_id": self._batch.pk,
            "notice_id": notice.pk,
            "period_id": Period.objects.first().pk,
            "market_upload": loading.pk,
            "market_file": loading.files.get().pk,
            "registration": Registration.objects.get(resource="HIDDEN_UNIT").pk,
            "approved_costs": CostRecord.objects.get(state=CostRecord.State.APPROVED).pk,
            "key": self._invitation.key,
            "token": signing.dumps("", salt=first_administrator.SALT),
            "uidb36": "1",
        }

    def _failed_job(self):
        job = queue.enqueue(deliver, "Send an e-mail", mail_id=ABSENT)
        Job.objects.filter(pk=job.pk).update(state=Job.State.FAILED, error=HOSTILE)
        return job
