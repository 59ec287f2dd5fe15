"""A QSE loads or enters an invoice from ERCOT, or takes it back."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date

from django.db import transaction

from accounts import audit, clock, locks
from accounts.access import found, require
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.bills.queries import bills
from disputes.bills.reading import ENTER_IT, BillTerms, LineTerms, Recipient, read_invoice
from disputes.deals.names import name_key
from disputes.lifecycle.deadlines import period_days
from disputes.models import Bill, BillLine
from documents.store import safe_name
from settlement.tables import Source
from web import wording

DUNS = re.compile(r"\d{9}(\d{4})?")  # the last four tell one company's QSEs apart
NOT_PART_OF_A_NAME = {"LLC", "LP", "INC", "CO", "CORP", "QSE"}


def load_bill(qse: Qse, file: Source, *, by: User) -> tuple[Bill, bool]:
    require(by, *CLAIMANTS, qse=qse)
    recipient, terms = read_invoice(file)
    if not _is_to(qse, recipient):
        to = f"{recipient.name[:64] or 'no name'} (account {recipient.account[:64] or 'not given'})"
        ours = f"{qse} (DUNS {qse.duns or 'not on record'})"
        raise Refused(f"This invoice is made out to {to}, and not to {ours}. {ENTER_IT}.", field="file")
    return record_bill(qse, terms, source=safe_name(file.name), by=by)


@transaction.atomic
def record_bill(qse: Qse, terms: BillTerms, *, source: str = "", by: User) -> tuple[Bill, bool]:
    """The bill, and whether it is new. One that is here already counts once."""
    require(by, *CLAIMANTS, qse=qse)
    locks.hold(f"bills:{qse.pk}")
    if not min(period_days(), default=date.max) <= terms.dated <= clock.today():
        problem = "has not come yet" if terms.dated > clock.today() else "is before every effective period"
        raise Refused(f"The invoice's date, {wording.day(terms.dated)}, {problem}.", field="dated")
    bill, is_new = qse.bills.get_or_create(
        number=terms.number.upper(),
        defaults={"dated": terms.dated, "source": source, "by": by, "at": clock.now()},
    )
    if is_new:
        BillLine.objects.bulk_create(BillLine(bill=bill, **line._asdict()) for line in terms.lines)
        audit.record(by, "loaded" if source else "entered", bill, qse=qse, private=True)
    elif (bill.dated, _paid(bill.lines.all())) != (terms.dated, _paid(terms.lines)):
        message = (
            f"Invoice {bill.number} is here already, with other figures. To replace it, remove it first."
        )
        raise Refused(message, field="number")
    return bill, is_new


@transaction.atomic
def take_back(qse: Qse, bill_id: int, *, by: User) -> Bill:
    locks.hold(f"bills:{qse.pk}")
    bill = found(bills(by), qse=qse, pk=bill_id)
    paid = wording.money(-_paid(bill.lines.all()).total())
    audit.record(by, "took back", bill, qse=qse, private=True, dated=bill.dated, paid=paid)
    bill.delete()
    return bill


def _paid(lines: Iterable[BillLine | LineTerms]) -> Counter[date | None]:
    paid = Counter[date | None]()
    for line in lines:
        paid[line.day if line.is_of_one_day else None] += line.cents * line.is_payment
    return paid


def _is_to(qse: Qse, recipient: Recipient) -> bool:
    """By the DUNS number where both have one, and else by the name."""
    theirs, ours = (re.sub(r"[- ]", "", each) for each in (recipient.account, qse.duns))
    if DUNS.fullmatch(theirs) and DUNS.fullmatch(ours):
        return theirs.startswith(ours) or ours.startswith(theirs)
    return _words(recipient.name) in (_words(qse.name or qse.code), _words(qse.code))


def _words(name: str) -> list[str]:
    return [word for word in name_key(name.replace(".", "")).split() if word not in NOT_PART_OF_A_NAME]
