"""A caller of the API. It holds every answer to the committed schema, so each test checks that too."""

import json
from functools import cache

import jsonschema_rs
import yaml
from django.test import Client

from api.operations.tokens import make_token
from api.scopes import scopes_open_to
from tests.support.shared import ROOT

SCHEMA_FILE = ROOT / "docs" / "openapi.yaml"


@cache
def schema():
    return yaml.load(SCHEMA_FILE.read_text(), yaml.CSafeLoader)


def operations():
    return {
        operation["operationId"]: (method.upper(), path, operation)
        for path, methods in schema()["paths"].items()
        for method, operation in methods.items()
    }


def _as_json_schema(part):
    """OpenAPI 3.0 has its own word for null. An answer may also hold nothing that is undocumented."""
    if isinstance(part, list):
        return [_as_json_schema(each) for each in part]
    if not isinstance(part, dict):
        return part
    plain = {name: _as_json_schema(value) for name, value in part.items()}
    if part.get("type") == "object":
        plain["additionalProperties"] = False
    return {"anyOf": [plain, {"type": "null"}]} if part.get("nullable") else plain


@cache
def _validator(reference):
    whole = {"$ref": reference, "components": _as_json_schema(schema()["components"])}
    return jsonschema_rs.Draft7Validator(whole, validate_formats=True)


def _check(response):
    view = getattr(response.resolver_match.func, "cls", None)
    handler = getattr(view, response.request["REQUEST_METHOD"].lower(), None)
    if not hasattr(handler, "route"):
        return
    documented = operations()[handler.route.name][2]["responses"][str(response.status_code)]
    if "$ref" in documented:
        documented = schema()["components"]["responses"][documented["$ref"].rpartition("/")[2]]
    if response.status_code != 204 and "*/*" not in documented["content"]:
        body = documented["content"][response["Content-Type"]]["schema"]
        if "$ref" in body:
            _validator(body["$ref"]).validate(response.json())


def content(response):
    return b"".join(response.streaming_content) if response.streaming else response.content


def places(errors):
    return [each.get("pointer", each.get("parameter")) for each in errors]


def open_batch(finance):
    """ERCOT finance records $100.00 on the first invoice that is owed, and puts it in a batch."""
    owed = next(each for each in finance.get("invoices")["results"] if each["amount"][0] != "-")
    finance.post("receipts", {"receipts": [receipt_on(owed)]})
    digest = finance.get(f"cash-positions/{owed['notice']}")["digest"]
    return finance.post("payout-batches", {"notice": owed["notice"], "digest": digest}, expect=201)


def receipt_on(invoice, /, **changes):
    day = invoice["issued_at"][:10]
    return {"invoice": invoice["id"], "amount": "100", "received_on": day, "reference": "W1", **changes}


class Api:
    def __init__(self, person, qse=None, scopes=None):
        qse = qse or next(iter(person.qses()), None)
        scopes = scopes or scopes_open_to(person, qse)
        self.token, self.secret = make_token(name="Test", qse=qse, scopes=scopes, days=30, by=person)

    def call(self, method, path, body=None, *, form=None, expect=None, **headers):
        """`body` is a value for JSON, or else the very bytes. A header is given as `if_match=`."""
        headers = {"authorization": f"Bearer {self.secret}", **headers}
        client = Client(
            enforce_csrf_checks=True, headers={k.replace("_", "-"): v for k, v in headers.items()}
        )
        if form is not None:
            response = client.post(f"/api/v1/{path}", form)
        else:
            data = b"" if body is None else body if isinstance(body, bytes) else json.dumps(body)
            response = client.generic(method, f"/api/v1/{path}", data, "application/json")
        if expect:
            assert response.status_code == expect, content(response)
        _check(response)
        return response

    def get(self, path, expect=200):
        return self.call("GET", path, expect=expect).json()

    def post(self, path, body=None, expect=200, **options):
        return self.call("POST", path, body, expect=expect, **options).json()

    def put(self, path, body, expect=200, if_match="*"):
        return self.call("PUT", path, body, expect=expect, if_match=if_match).json()

    def download(self, path):
        return content(self.call("GET", path, expect=200))

    def ids(self, path):
        return [each["id"] for each in self.get(path)["results"]]


# ERCOT's first worked example, as a trading system would send it.
DAY, DISPUTE, PAID = "2021-09-14", "disputes/QGEN:2021-09-14", "182215.00"
FINANCES = ("receipts", "cash-entries", "cash-positions", "payout-batches", "hold-backs", "journal")


def deal(reference="FUEL-1", quantity="1093.0375", price="400", resource="PEAKER_1", **more):
    window = {"start": f"{DAY}T16:00:00-05:00", "end": f"{DAY}T17:00:00-05:00"}
    shares = [{"resource": resource, "quantity": quantity}]
    return {"reference": reference, **window, "quantity": quantity, "price": price, "shares": shares, **more}


EVENT = {"deals": [deal(), deal("FUEL-2", "100", "250")]}

_CLAIM = {"resource": "PEAKER_1"}
SOUND_BODIES = {
    "submit": {"deals": [deal()], "claims": [_CLAIM | {"operating_day": DAY}]},
    "addDeal": deal(),
    "savePlants": {"units": [{"plant": "Mesa", "resource": "PEAKER_1", "share_pct": "100"}]},
    "saveGasPrices": {"prices": [{"index": "HSC", "gas_day": DAY, "price": "4.5"}]},
    "changeDeal": deal(price="401"),
    "linkEvidence": {"deals": ["FUEL-2"]},
    "draftDispute": {"operating_day": DAY, "claims": [_CLAIM]},
    "changeDraft": {"claims": [_CLAIM]},
    "answerRequest": {"request": 1, "answer": "A"},
    "sendMessage": {"text": "A"},
    "acceptExceptions": {"decision": 1},
    "rejectExceptions": {"decision": 1, "reason": "A"},
    "startAdr": {"decision": 1, "reason": "A"},
    "withdrawDispute": {"reason": "A"},
    "disputeInvoice": {
        "operating_days": [DAY],
        "charge_type": "OPLPAMT",
        "amount": "1",
        "reasons": "A",
        "contact_name": "A",
        "contact_email": "a@b.example",
        "contact_phone": "1",
    },
    "startRun": {"operating_days": [DAY]},
    "setRunAside": {"reason": "A"},
    "reverseCashEntry": {"reason": "A"},
    "cancelPayoutBatch": {"reason": "A"},
}
