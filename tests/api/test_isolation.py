"""Every route, as another QSE. What is QGEN's must look exactly like what does not exist."""

import re
import uuid

import pytest

from accounts.models import AuditEntry, Qse
from accounts.roles import Role
from api.v1.urls import ROUTES
from tests.api.support import DAY, FINANCES, PAID, SOUND_BODIES, Api, content, deal, open_batch, operations
from tests.support.visitor import file

SECRETS = ("QGEN", "Sample Generation", "qgen.example", "PEAKER", "FUEL-", "1093.0375", PAID)


@pytest.fixture
def rival(slides):
    return Api(slides.cast(Role.QSE_OFFICER, Qse.objects.get(code="QLONG")))


def seen(response):
    return response.status_code, content(response), dict(response.headers, Expires="", **{"X-Request-ID": ""})


def test_the_schema_has_every_route():
    documented = {re.sub(r"\{\w+\}", "*", path) for _, path, _ in operations().values()}
    assert documented == {"/api/v1/" + re.sub(r"<.+?>", "*", route) for route, _, _ in ROUTES}


def test_another_qse_learns_nothing_from_any_route(officer, settlements, finance, issued, rival):
    upload = settlements.post(
        "market-uploads", form={"table": "prices", "files": [file("p", "x")]}, expect=202
    )
    real_and_not = {
        "submissions": (officer.post("submissions", {"dry_run": True})["id"], uuid.uuid4()),
        "deals": ("FUEL-1", "FUEL-9"),
        "evidence": (officer.ids("evidence")[0], "0" * 32),
        "disputes": (f"QGEN:{DAY}", f"NOBODY:{DAY}"),
        "invoices": (officer.ids("invoices")[0], "MW-999999"),
        "market-uploads": (upload["id"], 999),
        "runs": (issued.run_id, 999),
        "payout-batches": (open_batch(finance)["id"], "B-999999"),
        "cash-entries": (finance.ids("cash-entries")[0], "P-999999"),
        "cash-positions": (issued.notice.number, "M-A010121-99"),
        "hold-backs": (
            finance.post("hold-backs", {"invoice": officer.ids("invoices")[0]})["id"],
            "MW-999999",
        ),
    }
    ercots = {"market-uploads": settlements, "runs": settlements} | dict.fromkeys(FINANCES, finance)
    changes, own_reads = AuditEntry.objects.count(), []
    for name, (method, path, _) in operations().items():
        path = path.removeprefix("/api/v1/")
        kind = path.partition("/")[0]
        if "{" not in path or kind == "notices":
            told = content(rival.call(method, path.format(id=issued.notice.number)))
            assert not [secret for secret in SECRETS if secret.encode() in told], name
            continue
        real, unreal = (path.format(id=id) for id in real_and_not[kind])
        is_ercots = kind in ercots
        # A sound body, so that no route refuses the rival for some other reason first.
        refusal = {"body": SOUND_BODIES.get(name), "if_match": "*", "expect": 403 if is_ercots else 404}
        assert seen(rival.call(method, real, **refusal)) == seen(rival.call(method, unreal, **refusal)), name
        if method == "GET":
            own_reads.append((ercots.get(kind, officer), real))
    assert AuditEntry.objects.count() == changes
    finance.call("DELETE", f"hold-backs/{real_and_not['hold-backs'][0]}", expect=204)
    for api, path in own_reads:
        api.call("GET", path, expect=200)


def test_naming_another_qses_things_in_a_body_or_a_filter_is_like_naming_nothing(officer, issued, rival):
    def told(resource, purchase, qse):
        claims = [{"resource": resource, "operating_day": DAY}]
        deals = [deal("A", resource=resource), deal("B", kind="sell_back", sells_back=purchase, shares=[])]
        checked = rival.post("submissions", {"deals": deals, "claims": claims, "dry_run": True})
        links = {"files": [file("a", "x")], "deals": [purchase], "disputes": [f"{qse}:{DAY}"]}
        answers = [
            checked | {"id": ""},
            rival.post("disputes", {"operating_day": DAY, "claims": [{"resource": resource}]}, expect=422),
            rival.post("evidence", form=links, expect=422),
            *(
                rival.ids(path)
                for path in (f"invoices?qse={qse}", f"disputes?qse={qse}", f"deals?resource={resource}")
            ),
        ]
        assert len(checked["faults"]) == 3
        return str(answers).replace(resource, "R").replace(purchase, "P")

    assert told("PEAKER_1", "FUEL-1", "QGEN") == told("NOBODYS_1", "FUEL-9", "NOBODY")


def test_two_qses_can_use_the_same_reference_file_and_key(analyst, rival):
    for api in (analyst, rival):
        made = api.call("POST", "deals", deal(shares=[]), idempotency_key="k", expect=201)
        assert (made.json()["version"], "Idempotent-Replayed" in made) == (1, False)
    analyst.post("evidence", form={"files": [file("a", "x")], "deals": ["FUEL-1"]}, expect=201)
    assert rival.post("evidence", form={"files": [file("a", "x")]}, expect=201)["results"][0]["deals"] == []
