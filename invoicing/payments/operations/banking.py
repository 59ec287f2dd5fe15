"""A QSE's bank details. A change needs a second person, and the QSE's people hear of every step."""

import re

from django.db import transaction
from django.urls import reverse
from stdnum.us import rtn

from accounts import audit, clock, locks
from accounts.access import found, require, require_reason
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.queries import people_with
from accounts.roles import Role
from invoicing.models import BankAccount
from invoicing.payments.queries import bank_accounts
from jobs import mail

State = BankAccount.State

LONGEST_NAME = 64  # of a text in ERCOT's XML invoice


@transaction.atomic
def propose_account(
    qse: Qse, *, bank: str, account_name: str, routing_number: str, account_number: str, by: User
) -> BankAccount:
    require(by, Role.QSE_FINANCE, Role.FINANCE, qse=qse)
    details = {
        "bank": _name(bank, "bank"),
        "account_name": _name(account_name, "account_name"),
        "routing_number": _routing_number(routing_number),
        "account_number": _account_number(account_number),
    }
    lock_accounts()
    if qse.bank_accounts.filter(state=State.PROPOSED).exists():
        raise Refused("Other bank details are waiting for approval. Withdraw them first.")
    if qse.bank_accounts.filter(state=State.IN_USE, **details).exists():
        raise Refused("These are the bank details in use already.")
    account = BankAccount(qse=qse, **details, proposed_by=by, proposed_at=clock.now())
    return _save_and_announce(account, "proposed", by)


@transaction.atomic
def approve_account(account_id: int, *, by: User) -> BankAccount:
    account = _to_decide(account_id, by)
    account.qse.bank_accounts.filter(state=State.IN_USE).update(state=State.REPLACED)
    account.state = State.IN_USE
    return _save_and_announce(account, "approved", by)


@transaction.atomic
def refuse_account(account_id: int, *, reason: str, by: User) -> BankAccount:
    account = _to_decide(account_id, by)
    account.state, account.reason = State.REFUSED, require_reason(reason)
    return _save_and_announce(account, "refused", by)


@transaction.atomic
def withdraw_account(account_id: int, *, by: User) -> BankAccount:
    """An officer can too, so that a change which the QSE did not ask for can be stopped at once."""
    account = _waiting(account_id, by)
    require(by, Role.QSE_FINANCE, Role.QSE_OFFICER, Role.FINANCE, qse=account.qse)
    account.state, account.decided_at = State.WITHDRAWN, clock.now()
    return _save_and_announce(account, "withdrawn", by)


def routing_warnings(routing_number: str) -> list[str]:
    """All zeros passes the check digit, and sample data uses it, so it is not refused."""
    if _digits(routing_number) == "0" * 9:
        return ["No bank has a routing number of all zeros, so a payout to this account would fail."]
    return []


def approval_warnings(account: BankAccount) -> list[str]:
    warnings, proposer = routing_warnings(account.routing_number), account.proposed_by
    if not (proposer.is_active and proposer.has_role(Role.QSE_FINANCE, Role.FINANCE, qse=account.qse)):
        warnings.append(f"{proposer} proposed these, and no longer has that role. Ask the QSE about them.")
    return warnings


def lock_accounts() -> None:
    locks.hold("bank accounts")


def _waiting(account_id: int, by: User) -> BankAccount:
    lock_accounts()
    account = found(bank_accounts(by), pk=account_id)
    if account.state != State.PROPOSED:
        raise Refused("These bank details are no longer waiting for a decision.")
    return account


def _to_decide(account_id: int, by: User) -> BankAccount:
    require(by, Role.FINANCE)
    account = _waiting(account_id, by)
    if account.proposed_by == by:
        raise Refused("You proposed these bank details, so someone else must decide on them.")
    account.decided_by, account.decided_at = by, clock.now()
    return account


def _save_and_announce(account: BankAccount, done: str, by: User) -> BankAccount:
    account.save()
    qse = account.qse
    audit.record(by, "withdrew" if done == "withdrawn" else done, account, qse=qse, reason=account.reason)
    subject = f"New bank details for {qse} were {done}"
    mail.tell(
        people_with(Role.QSE_FINANCE, Role.QSE_OFFICER, qse=qse),
        subject,
        f"{subject} by {by}. If you did not expect this, tell ERCOT finance at once.",
        reverse("payments:bank", args=[qse.pk]),
    )
    return account


def _name(text: str, field: str) -> str:
    name = " ".join(text.split())
    if not (0 < len(name) <= LONGEST_NAME and name.isprintable()):
        raise Refused(f"Give a name of up to {LONGEST_NAME} printable characters.", field=field)
    return name


def _digits(text: str) -> str:
    return re.sub(r"[\s-]", "", text)


def _routing_number(text: str) -> str:
    digits = _digits(text)
    if not re.fullmatch("[0-9]{9}", digits):
        raise Refused("A routing number has nine digits.", field="routing_number")
    if not rtn.is_valid(digits):
        raise Refused(
            "This routing number fails its check digit, so one of its digits is mistyped.",
            field="routing_number",
        )
    return digits


def _account_number(text: str) -> str:
    if not re.fullmatch("[0-9]{4,17}", digits := _digits(text)):
        raise Refused("An account number has from 4 to 17 digits.", field="account_number")
    return digits
