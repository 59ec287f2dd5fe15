"""BAI2, the format in which US banks send their statements. Its counts and control totals are checked."""

import re
from collections.abc import Iterator
from typing import Any

from bai2 import bai2
from bai2.constants import GroupStatus, TypeCode, TypeCodes
from bai2.exceptions import IntegrityException, NotSupportedYetException, ParsingException

from invoicing.payments.statements.transfers import Transfer, direction_of, transfer_of
from settlement.tables import limits
from settlement.tables.files.sheet import refusal

# The format lets each bank have codes of its own, which the library would refuse.
TypeCodes.update(
    {code: TypeCode(code, None, None, "") for n in range(1000) if (code := f"{n:03}") not in TypeCodes}
)

_START = re.compile(r"\s*01,[^,\n]*,[^,\n]*,\d{6},")
_RECORD = r"(?:01|02|03|16|49|88|98|99),"
_NOT_REAL = {
    GroupStatus.deletion: "The bank has withdrawn this part of its report.",
    GroupStatus.test_only: "The bank marks it as a test.",
}
_AGAIN = "download it again, and do not open it in a spreadsheet"


def is_bai2(text: str) -> bool:
    return bool(_START.match(text))


def bai2_transfers(name: str, text: str) -> list[Transfer]:
    """Of every account in it. Several days' files may stand one after another. Raises `BadInput`."""
    files: list[list[str]] = []
    for number, line in enumerate(text.split("\n"), start=1):
        for record in filter(None, re.split(rf"(?<=/)\s+(?={_RECORD})", line.strip())):
            if not re.match(_RECORD, record):
                raise refusal(name, f"this line is no record of a BAI2 file; {_AGAIN}", number)
            if not files or files[-1][-1].startswith("99,"):
                files.append([])
            files[-1].append(record)
    # Without its last record, the library would read the one before it forever.
    if not files[-1][-1].startswith("99,"):
        raise refusal(name, f"this BAI2 file is cut short, since it has no closing 99 record; {_AGAIN}")
    try:
        parsed = [bai2.parse_from_lines(_spelled_out(records)) for records in files]
    except IntegrityException as error:
        raise refusal(name, f"this BAI2 file does not add up ({error}); {_AGAIN}") from None
    except (ParsingException, NotSupportedYetException, ValueError, IndexError) as error:
        raise refusal(name, f"this BAI2 file is damaged ({str(error)[:100]}); {_AGAIN}") from None
    return [each for file in parsed for group in file.children for each in _transfers(name, group)]


def _spelled_out(records: list[str]) -> Iterator[str]:
    """The format lets a bank leave out fields that the library needs to see."""
    kind = ""
    for record, following in zip(records, [*records[1:], ""], strict=True):
        kind, goes_on = kind if record.startswith("88,") else record[:2], following.startswith("88,")
        if kind == "03" and goes_on:
            record = re.sub(r"(?<!,)/$", ",", record)
        elif kind in ("02", "16") and not goes_on:
            record = f"{record.removesuffix('/')},,,,/"
        yield (
            re.sub(r",S,(\d*),(\d*),(\d*)(?=[,/])", _availability, record) if kind in ("03", "16") else record
        )


def _availability(found: re.Match[str]) -> str:
    return f",S,{','.join(amount or '0' for amount in found.groups())}"


def _transfers(name: str, group: Any) -> Iterator[Transfer]:
    day = group.header.as_of_date
    for account in group.children:
        for detail in account.children:
            direction = direction_of(int(detail.type_code.code)) if detail.type_code else None
            is_sound = detail.amount is not None and 0 <= detail.amount < 10**limits.DIGITS_BEFORE_POINT
            if day is None or direction is None or (direction and not is_sound):
                record = detail.as_string()[:60]
                raise refusal(
                    name, f"the transaction {record!r} lacks a valid date, type or amount; {_AGAIN}"
                )
            words = (
                detail.type_code.description,
                detail.customer_reference,
                (detail.text or "").rstrip(",/ "),
            )
            yield transfer_of(
                day,
                direction * (detail.amount or 0),
                detail.bank_reference or "",
                "; ".join(filter(None, words)),
                account=account.header.customer_account_number or "",
                currency=account.header.currency or group.header.currency,
                left_out=_NOT_REAL.get(group.header.group_status, ""),
            )
