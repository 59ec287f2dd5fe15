"""The table that a bank's portal exports, as CSV or a workbook."""

import re
from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple

from invoicing.payments.statements.transfers import Transfer, direction_of, transfer_of
from settlement.rules.money import Cents, cents_text, round_cents
from settlement.tables import Column, Field, Table, fields
from settlement.tables.cells import CellError, parse_text
from settlement.tables.cells.dates import parse_written
from settlement.tables.cells.words import tidied

_FRACTION_OR_ZONE = re.compile(r"(?<=:\d\d)\.\d+| [ECMP][SD]?T$")
_SIDE = re.compile(
    r"(?:(?P<before>CR|DR|DB)\.? ?)?(?:USD ?)?(?P<size>.*?)(?: ?USD)?(?: ?(?P<after>CR|DR|DB)\.?)?"
)
_CREDIT = re.compile(r"C|CR|CRDT|CREDITS?|IN|INCOMING|DEPOSIT")
_DEBIT = re.compile(r"D|DR|DB|DBIT|.*\b(?:DEBITS?|OUT|OUTGOING|OUTBOUND|WITHDRAWALS?|FEES?|CHARGES?)\b.*")
_NOT_POSTED = re.compile(
    r"\b(?:PENDING|PROCESSING|IN PROCESS|SCHEDULED|MEMO|HOLD|UNPOSTED|NOT POSTED|REJECTED|CANCELL?ED"
    r"|FAILED|DECLINED|RETURNED|REVERSED|VOID(?:ED)?)\b"
)
_PENDING = re.compile(r"\W*PENDING\b|.*[(\[]PENDING[)\]]")
_BALANCE = re.compile(
    r"\W*(?:(?:OPENING|CLOSING|BEGINNING|STARTING|ENDING|PREVIOUS|CURRENT|DAILY|LEDGER|AVAILABLE"
    r"|COLLECTED) )+(?:BALANCE|LEDGER|AVAILABLE)\b|BALANCE(?:$| (?:BROUGHT |CARRIED )?FORWARD| AS OF)"
    r"|TOTALS?(?:\W*$| (?:CREDITS|DEBITS|DEPOSITS|WITHDRAWALS)\b)"
)


class StatementRow(NamedTuple):
    day: date | str | None  # or the word that stands in its place, such as Pending
    cents: Cents | None
    reference: str
    description: str
    details: str
    memo: str
    payer: str
    customer_reference: str
    status: str
    account: str
    currency: str
    balance: str

    @property
    def words(self) -> list[str]:
        return [self.description, self.details, self.memo, self.payer, self.customer_reference]

    @property
    def left_out(self) -> str:
        labels = [tidied(each).upper() for each in (str(self.day), self.description, self.details)]
        if any(map(_BALANCE.match, labels)):
            return "It is a balance or a total."
        if found := _NOT_POSTED.search(self.status.upper()):
            return f"The bank has not posted it: its status is “{found[0].lower()}”."
        return "The bank has not posted it yet." if any(map(_PENDING.match, labels)) else ""

    def transfer(self) -> Transfer:
        return transfer_of(
            self.day if isinstance(self.day, date) else None,
            self.cents or 0,
            self.reference,
            "; ".join(filter(None, self.words)),
            account=self.account,
            currency=self.currency,
            left_out=self.left_out,
        )


def _day(cell: str) -> date | str:
    """The bank's own day, whatever time stands beside it."""
    text = tidied(cell).upper()
    if _PENDING.match(text) or _BALANCE.match(text):
        return text
    return parse_written(
        _FRACTION_OR_ZONE.sub("", text), "a date is expected, such as 2021-09-22 or 9/22/2021"
    ).day


def _money(cell: str) -> Cents | None:
    if not tidied(cell).strip("-\N{EN DASH}\N{EM DASH}"):
        return None
    parts = _SIDE.fullmatch(tidied(cell).upper())
    side = parts and (parts["before"] or parts["after"])
    cents = round_cents(fields.whole_cents(parts["size"] if parts else cell))
    if side == "CR" and cents < 0:
        raise CellError("it is marked as a credit, and is below zero; which is meant?")
    return -abs(cents) if side in ("DR", "DB") else cents


def _side(cell: str) -> str:
    side = tidied(cell).upper().rstrip(".")
    if not (_CREDIT.fullmatch(side) or _DEBIT.fullmatch(side)):
        raise CellError("CR or DR is expected")
    return side


def _net(amount: Cents | None, credit: Cents | None, debit: Cents | None, *kinds: str) -> Cents | None:
    """Money in is positive. Some banks write their debits with a minus, and some without."""
    if credit and debit:
        raise CellError("a row has either a credit or a debit, and this has both", "debit")
    if credit or debit:
        return credit or -abs(debit or 0)
    if amount is None:
        return debit if credit is None else credit
    for kind in (" ".join(re.findall("[A-Z0-9]+", each.upper())) for each in kinds):
        if re.fullmatch(r"\d{2,3}", kind):
            return direction_of(int(kind)) * abs(amount) if amount > 0 else amount
        if _CREDIT.fullmatch(kind) or _DEBIT.fullmatch(kind):
            return amount if _CREDIT.fullmatch(kind) else -abs(amount)
    return amount


def _check_whole(row: StatementRow) -> None:
    if row.left_out or (row.cents is None and row.balance and not any(row.words)):
        return
    if row.day is None:
        raise CellError("a date is needed", "posted_on")
    if row.cents is None:
        raise CellError("an amount is needed", "amount")


def _column(
    name: str, description: str, aliases: str, parse: Callable[[str], Any] = parse_text, **options: Any
) -> Column:
    return Column(name, description, parse, optional=True, aliases=tuple(aliases.split(", ")), **options)


def _text(name: str, description: str, aliases: str) -> Field:
    return Field(name, (_column(name, description, aliases, blank=""),), lambda value: (value,))


_DAYS = (
    _column(
        "posted_on",
        "The day that the bank posted it",
        "date, post date, posted date, posting date, date posted, as of date, booking date, date time, "
        "date and time",
        _day,
    ),
    _column("value_date", "Its value date, if it has no other", "effective date, transaction date", _day),
)
_AMOUNTS = (
    _column("amount", "Dollars, in or out", "transaction amount, amount usd, amt", _money, numeric=True),
    _column(
        "credit",
        "Dollars in",
        "credits, credit amount, credit amt, deposit, deposits, money in, amount credit",
        _money,
        numeric=True,
    ),
    _column(
        "debit",
        "Dollars out",
        "debits, debit amount, debit amt, withdrawal, withdrawals, money out, amount debit",
        _money,
        numeric=True,
    ),
    _column(
        "side",
        "CR or DR",
        "cr dr, dr cr, c d, d c, credit debit, debit credit, credit or debit, debit or credit, direction, "
        "credit debit indicator, debit credit indicator",
        _side,
        blank="",
    ),
    _column("bai_code", "BAI's type code, such as 195", "bai type code, type code", blank=""),
    _column("type", "The kind of transaction, such as Wire out", "transaction type, tran type", blank=""),
)

STATEMENT = Table(
    "statement",
    StatementRow,
    (
        Field(
            "day",
            _DAYS,
            lambda day: (str(day or ""), ""),
            lambda posted_on, value_date: posted_on or value_date,
            either=(("posted_on",), ("value_date",)),
        ),
        Field(
            "cents",
            _AMOUNTS,
            lambda cents: ("" if cents is None else cents_text(cents), *[""] * (len(_AMOUNTS) - 1)),
            _net,
            either=(("amount",), ("credit",), ("debit",)),
        ),
        _text(
            "reference",
            "The bank's reference",
            "bank reference, bank ref, reference number, ref, wire reference, transaction id",
        ),
        _text("description", "The bank's description", "transaction description, narrative"),
        _text("details", "More of the wire's text", "detail, transaction detail, transaction details, text"),
        _text("memo", "What the payer wrote", "remittance information, remittance info, addenda, obi"),
        _text("payer", "Who paid, or was paid", "name, payee, counterparty, originator, originator name"),
        _text(
            "customer_reference",
            "The customer's reference, or end-to-end ID",
            "customer ref, customer ref no, end to end id",
        ),
        _text("status", "Posted or pending", "transaction status, posting status"),
        _text("account", "The account's number", "account number, account no, acct no"),
        _text("currency", "Its currency, such as USD", "ccy, currency code"),
        _text("balance", "The running balance", "running balance, running bal, ledger balance"),
    ),
    checks=(_check_whole,),
    description="A bank's statement",
)
