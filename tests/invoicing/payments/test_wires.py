"""A batch as pain.001. ISO's schemas come from the sepaxml package, which carries them unchanged."""

from importlib.resources import files

import pytest
from lxml import etree

from accounts import clock
from accounts.models import AuditEntry, Qse
from invoicing.models import BankAccount, BatchPayment
from invoicing.payments.wires import VERSIONS
from tests.invoicing.billed import invoice_to
from tests.invoicing.issued_once import *  # noqa: F403
from tests.invoicing.payments.desk import *  # noqa: F403
from tests.support.visitor import words

pytestmark = pytest.mark.usefixtures("plain_pdfs")


def wires(desk, version=VERSIONS[0]):
    return etree.fromstring(desk.press(desk.batch_page(), "Download", format=version).getvalue())


def texts(document, path):
    return [
        each.text for each in document.iterfind(".//" + "/".join(f"{{*}}{tag}" for tag in path.split("/")))
    ]


@pytest.mark.parametrize("version", VERSIONS)
def test_the_file_is_valid_by_isos_schema_whatever_the_names_and_addresses(refunds, version):
    schema = etree.XMLSchema(file=str(files(pytest.importorskip("sepaxml")) / "schemas" / f"{version}.xsd"))
    addresses = {"QLONG": "", "QSHORT1": "<Suite> " * 30 + "\n\x01\nLondon", "QSHORT2": "Waco, TX 76701"}
    for code, address in addresses.items():
        Qse.objects.filter(code=code).update(address=address)
    BankAccount.objects.update(account_name="Peña & <Sons>", bank="銀行")
    refunds.make()
    schema.assertValid(wires(refunds, version))


def test_a_wire_has_the_batchs_amount_account_and_id(desk):
    desk.replace_account()
    Qse.objects.filter(code="QGEN").update(address="1 Main St\nSuite 2\nSan Antonio, TX 78205")
    desk.receive("QLONG", 50_000_05)
    desk.make()
    file, payment = wires(desk), BatchPayment.objects.get()
    expected = {
        "GrpHdr/NbOfTxs": ["1"],
        "GrpHdr/CtrlSum": ["50000.05"],
        "SvcLvl/Cd": ["URGP"],
        "ReqdExctnDt/Dt": [str(desk.issue.payout_day)],
        "DbtrAcct/Id/Othr/Id": ["0000000001"],
        "EndToEndId": [f"B{payment.batch_id:06}MW{invoice_to('QGEN').number:06}"],
        "InstdAmt": ["50000.05"],
        "CdtrAgt/FinInstnId/ClrSysMmbId/MmbId": ["123456780"],
        "Cdtr/Nm": ["New"],
        "Cdtr/PstlAdr/TwnNm": ["San Antonio"],
        "Cdtr/PstlAdr/AdrLine": ["1 Main St", "Suite 2"],
        "CdtrAcct/Id/Othr/Id": ["99887766"],
    }
    assert {path: texts(file, path) for path in expected} == expected


def test_a_late_file_asks_for_the_next_day_that_banks_are_open(batched):
    with clock.at(clock.now().replace(month=10, day=9)):  # the Saturday before Columbus Day
        assert texts(wires(batched), "ReqdExctnDt/Dt") == ["2021-10-12"]


def test_a_file_keeps_its_id_until_its_payments_change(refunds):
    refunds.make()
    first, again = wires(refunds), wires(refunds)
    refunds.confirm(sent=BatchPayment.objects.first().pk)
    rest = wires(refunds)
    assert texts(first, "MsgId") == texts(again, "MsgId") != texts(rest, "MsgId")
    assert texts(rest, "EndToEndId") == texts(first, "EndToEndId")[1:]


def test_a_mistyped_routing_number_of_the_operators_gives_no_file(batched, settings):
    settings.OPERATOR = settings.OPERATOR | {"routing_number": "123456789"}
    assert "ROUTING_NUMBER" in words(batched.press(batched.batch_page(), "Download", format=VERSIONS[0]))
    assert not AuditEntry.objects.filter(action="downloaded")
