"""Matches a file's transfers with the books as they stand. It changes nothing."""

import re
from collections.abc import Sequence
from dataclasses import replace

from django.conf import settings

from accounts.models import User
from invoicing.models import CashEntry
from invoicing.payments import queries
from invoicing.payments.receipts import Receipt, ReceiptRow, check_receipts
from invoicing.payments.statements.credits import Credits
from invoicing.payments.statements.debits import Debits
from invoicing.payments.statements.proposals import Match, Status
from invoicing.payments.statements.recorded import Recorded
from invoicing.payments.statements.transfers import Transfer
from invoicing.payments.statements.wire_text import Named, Parties, named_in
from settlement.rules.grouping import grouped
from web import wording


def matches(transfers: Sequence[Transfer], *, by: User) -> list[Match]:
    """One for each transfer. A file of receipts states its invoices, and a fault in it raises `BadInput`."""
    stated = [
        ReceiptRow(each.invoice, each.cents, each.day, each.reference)
        for each in transfers
        if each.invoice is not None and each.day
    ]
    if stated:
        return list(map(_as_stated, transfers, check_receipts(stated, by=by)))
    return _of_statement(transfers, by)


def account_warning(transfers: Sequence[Transfer]) -> str:
    accounts = {each.account for each in transfers if each.account}
    if not accounts or any(map(_is_ours, accounts)):
        return ""
    ending = settings.OPERATOR["account_number"][-4:]
    return f"its account is {wording.some_of(accounts)}, but invoices are paid to the one ending {ending}"


def _as_stated(transfer: Transfer, receipt: Receipt) -> Match:
    if not receipt.is_new:
        return Match(transfer, Status.RECORDED, f"On {receipt.invoice}.")
    why = f"{receipt.doubt} It leaves {wording.money(receipt.left)} to pay.".strip()
    status = Status.DOUBTFUL if receipt.doubt else Status.MATCHED
    return Match(transfer, status, why, ((receipt.invoice, transfer.cents),))


def _of_statement(transfers: Sequence[Transfer], by: User) -> list[Match]:
    invoices = list(queries.balances(by).defer("recipient", "issue__operator").order_by("number"))
    credits, debits = Credits(invoices), Debits(list(queries.batch_payments(by)))
    names = {each.qse_id: [each.qse.code, each.qse.name] for each in invoices}
    for account in queries.bank_accounts(by).filter(state="in_use", qse__in=names):
        names[account.qse_id].append(account.account_name)
    parties, named = Parties(names), [named_in(each.text) for each in transfers]
    recorded = Recorded(queries.entries(by).select_related("invoice", "reversal"), transfers)
    doubts = _doubts(transfers, named)
    found = {index: _as_recorded(transfers[index], own) for index, own in recorded.entries_of.items()}
    # Those that name their invoice go first, and the others are matched with what they leave.
    for index in sorted(range(len(transfers)), key=lambda index: not named[index].invoices):
        transfer = transfers[index]
        if transfer.left_out:
            found[index] = Match(transfer, Status.LEFT_OUT, transfer.left_out)
        elif index not in found:
            side = credits if transfer.cents > 0 else debits
            match = side.match(transfer, named[index], parties.named_in(transfer.text))
            is_identified = bool(match.payouts and named[index].payouts)
            doubt = doubts.get(index) or ("" if is_identified else recorded.doubt(transfer))
            found[index] = match = _doubting(match, doubt)
            if match.status == Status.MATCHED:
                side.count(match)
    return [found[index] for index in range(len(transfers))]


def _as_recorded(transfer: Transfer, entries: Sequence[CashEntry]) -> Match:
    numbers = wording.some_of(f"{each.number} on {each.invoice.reference}" for each in entries)
    rest = transfer.cents - sum(each.cents for each in entries)
    if rest:
        why = f"All but {wording.money(rest)} of it is recorded, as {numbers}."
        return Match(transfer, Status.UNMATCHED, why, rest=rest)
    return Match(transfer, Status.RECORDED, f"As {numbers}.")


def _doubts(transfers: Sequence[Transfer], named: Sequence[Named]) -> dict[int, str]:
    """What the file's other rows say against each, by its index."""
    real = [(index, each) for index, each in enumerate(transfers) if not each.left_out]
    has_our_account = any(_is_ours(each.account) for _, each in real)
    debits = grouped((pair for pair in real if pair[1].cents < 0), lambda pair: -pair[1].cents)
    doubts, seen = {}, set()
    for index, transfer in real:
        if transfer in seen:
            doubts[index] = "The file has this very row twice."
        elif has_our_account and transfer.account and not _is_ours(transfer.account):
            doubts[index] = f"It is on another account, ending {transfer.account[-4:]}."
        elif any(
            debit.reference == transfer.reference or {*named[at].invoices} & {*named[index].invoices}
            for at, debit in debits.get(transfer.cents, ())
        ):
            doubts[index] = "A debit in this file seems to take it back."
        seen.add(transfer)
    return doubts


def _doubting(match: Match, doubt: str) -> Match:
    if not doubt or match.status in (Status.RECORDED, Status.LEFT_OUT):
        return match
    return replace(match, status=Status.DOUBTFUL if match.parts else match.status, why=f"{doubt} {match.why}")


def _is_ours(account: str) -> bool:
    """A portal may show only its last digits, and a spreadsheet drops its leading zeros."""
    shown, ours = (re.sub(r"\D", "", each) for each in (account, settings.OPERATOR["account_number"]))
    return bool(shown) and (
        shown.lstrip("0") == ours.lstrip("0") or (len(shown) >= 4 and ours.endswith(shown))
    )
