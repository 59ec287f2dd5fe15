"""A QSE's bank details. A change needs a second person."""

from django.db import transaction

from accounts import audit, locks
from accounts.access import found, require
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.roles import Role
from invoicing.models import BankAccount

State = BankAccount.State


@transaction.atomic
def propose_account(
    qse: Qse, *, bank: str, account_name: str, routing_number: str, account_number: str, by: User
) -> BankAccount:
    require(by, Role.QSE_FINANCE, Role.FINANCE, qse=qse)
    account = BankAccount.objects.create(
        qse=qse,
        bank=bank,
        account_name=account_name,
        routing_number=routing_number,
        account_number=account_number,
        proposed_by=by,
    )
    audit.record(by, "proposed", account, qse=qse)
    return account


@transaction.atomic
def approve_account(account_id: int, *, by: User) -> BankAccount:
    require(by, Role.FINANCE)
    locks.hold("bank accounts")
    account = found(BankAccount.objects.all(), pk=account_id)
    if account.state != State.PROPOSED:
        raise Refused("These bank details have been decided already.")
    if account.proposed_by == by:
        raise Refused("You proposed these bank details, so someone else must approve them.")
    account.qse.bank_accounts.filter(state=State.IN_USE).update(state=State.REPLACED)
    account.state, account.decided_by = State.IN_USE, by
    account.save()
    audit.record(by, "approved", account, qse=account.qse)
    return account
