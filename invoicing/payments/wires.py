"""A payout batch as wires for the bank: ISO 20022's customer credit transfer initiation, pain.001."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from stdnum.us import rtn

from accounts.errors import Refused
from invoicing.models import BatchPayment
from invoicing.payments.statements.wire_text import unaccented
from settlement.rules.money import cents_text

VERSIONS = ("pain.001.001.09", "pain.001.001.03")
LONGEST_NAME, LONGEST_LINE, LONGEST_TOWN = 140, 70, 35
_NOT_FOR_WIRES = re.compile(r"[^A-Za-z0-9/?:().,'+&-]+")
_TOWN = re.compile(
    r"(?P<street>.*)[\n,]\s*(?P<town>[^\n,]+?),? +(?P<state>[A-Z]{2}),? +(?P<zip>\d{5}(?:-\d{4})?)"
    r"(?:[\s,]+(?:USA?|United States))?",
    re.DOTALL,
)


def pain_001(
    payments: Sequence[BatchPayment], operator: Mapping[str, str], *, version: str, day: date, now: datetime
) -> bytes:
    """`payments` are of one batch. `day` is when the bank is to send them."""
    if not (rtn.is_valid(operator["routing_number"]) and operator["account_number"]):
        raise Refused(
            "Wires need the account that they are paid from. Ask whoever runs this site to check "
            "MAKEWHOLE_OPERATOR_ROUTING_NUMBER and MAKEWHOLE_OPERATOR_ACCOUNT_NUMBER."
        )
    # The same payments always get the same id, so that a bank can refuse a file that is sent twice.
    digest = hashlib.sha256(" ".join(each.end_to_end_id for each in payments).encode()).hexdigest()
    message_id = f"{payments[0].batch.number}-{digest[:8].upper()}"
    totals = {"NbOfTxs": str(len(payments)), "CtrlSum": cents_text(sum(each.cents for each in payments))}
    document = Element("Document", xmlns=f"urn:iso:std:iso:20022:tech:xsd:{version}")
    message = _add(document, "CstmrCdtTrfInitn")
    header = {"MsgId": message_id, "CreDtTm": now.isoformat(timespec="seconds"), **totals}
    _fill(_add(message, "GrpHdr"), header | {"InitgPty/Nm": _plain(operator["name"], LONGEST_NAME)})

    order = _add(message, "PmtInf")
    when = "ReqdExctnDt" if version.endswith(".03") else "ReqdExctnDt/Dt"
    # Booked one by one, each wire shows its own id on the statement. URGP asks for a wire, and not ACH.
    _fill(order, {"PmtInfId": message_id, "PmtMtd": "TRF", "BtchBookg": "false", **totals})
    _fill(order, {"PmtTpInf/SvcLvl/Cd": "URGP", when: day.isoformat()})
    _party(_add(order, "Dbtr"), operator["account_name"] or operator["name"], operator["address"])
    _fill(order, {"DbtrAcct/Id/Othr/Id": re.sub(r"[\s-]", "", operator["account_number"])})
    _bank(_add(order, "DbtrAgt"), rtn.compact(operator["routing_number"]), operator["bank"])
    _fill(order, {"ChrgBr": "DEBT"})  # the QSE gets the whole amount
    for payment in payments:
        _wire(_add(order, "CdtTrfTxInf"), payment)
    ElementTree.indent(document)
    return ElementTree.tostring(document, "UTF-8", xml_declaration=True)


def _wire(wire: Element, payment: BatchPayment) -> None:
    account, invoice = payment.account, payment.invoice
    if not _plain(account.account_name, LONGEST_NAME):
        raise Refused(
            f"A wire cannot carry the name on the account of {invoice.qse}: it needs Latin letters."
        )
    _fill(_add(wire, "PmtId"), dict.fromkeys(("InstrId", "EndToEndId"), payment.end_to_end_id))
    amount = _add(wire, "Amt/InstdAmt")
    amount.text, amount.attrib["Ccy"] = cents_text(payment.cents), "USD"
    _bank(_add(wire, "CdtrAgt"), account.routing_number, account.bank)
    _party(_add(wire, "Cdtr"), account.account_name, invoice.qse.address)
    remittance = f"Invoice {invoice.reference}, payout {payment.end_to_end_id}"
    _fill(wire, {"CdtrAcct/Id/Othr/Id": account.account_number, "RmtInf/Ustrd": remittance})


def _bank(agent: Element, routing_number: str, name: str) -> None:
    bank = _add(agent, "FinInstnId")
    _fill(_add(bank, "ClrSysMmbId"), {"ClrSysId/Cd": "USABA", "MmbId": routing_number})
    _fill(bank, {"Nm": _plain(name, LONGEST_NAME)})


def _party(party: Element, name: str, address: str) -> None:
    """Banks want the town and country in fields of their own. Any other form of address goes as lines."""
    _fill(party, {"Nm": _plain(name, LONGEST_NAME)})
    parts = _TOWN.fullmatch(f"\n{address.strip()}")
    street = parts["street"] if parts else address
    lines = [line for each in street.splitlines() if (line := _plain(each, LONGEST_LINE))]
    if not (parts or lines):
        return
    postal = _add(party, "PstlAdr")
    if parts:
        town = _plain(parts["town"], LONGEST_TOWN)
        _fill(postal, {"PstCd": parts["zip"], "TwnNm": town, "CtrySubDvsn": parts["state"], "Ctry": "US"})
    for line in lines[: 2 if parts else 3]:
        _fill(postal, {"AdrLine": line})


def _plain(text: str, longest: int) -> str:
    """In the characters that every bank's wire room takes."""
    letters = unaccented(text).replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
    return _NOT_FOR_WIRES.sub(" ", letters)[:longest].strip()


def _add(parent: Element, path: str) -> Element:
    for tag in path.split("/"):
        parent = ElementTree.SubElement(parent, tag)
    return parent


def _fill(parent: Element, texts: Mapping[str, str]) -> None:
    """The schema allows no empty element, so a blank is left out."""
    for path, text in texts.items():
        if text:
            _add(parent, path).text = text
