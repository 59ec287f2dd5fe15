"""A generated body is nearly always refused at the door. Here one generated value goes into a sound body.

Each request meets a site on which the sound body succeeds, and is rolled back.
"""

from contextlib import contextmanager
from copy import deepcopy
from random import Random

import schemathesis
from django.db import transaction
from hypothesis import given, seed

from accounts.roles import Role
from disputes.responses.operations import correspondence
from disputes.review.operations import assignment, overrides, resolution
from settlement.rules.intervals import Window
from settlement.rules.rows import DecisionRow, Input
from tests.api.support import DAY, DISPUTE, SOUND_BODIES, open_batch, operations, receipt_on, schema
from tests.api.test_fuzzing import SEARCH
from tests.support.market import file_all


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def leaves(value, path=()):
    if value and isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, (*path, 0 if isinstance(key, int) else key))
    elif path:
        yield path, value


def with_leaf(body, path, value):
    """As deep as the body goes."""
    inner = body = deepcopy(body)
    for step in path[:-1]:
        if isinstance(step, str) and not inner.get(step):
            return body
        inner = inner[step]
    inner[path[-1]] = value
    return body


def test_every_json_write_succeeds_and_survives_a_generated_value(
    slides, officer, settlements, finance, settings
):
    settings.API_REQUESTS_PER_MINUTE = 10**6
    generator, tried, dice = schemathesis.openapi.from_dict(deepcopy(schema())), set(), Random(6)

    def fuzz(name, id="", api=officer, sound=None):
        method, route, _ = operations()[name]
        path, sound = route.removeprefix("/api/v1/").format(id=id), sound or SOUND_BODIES[name]

        def send(body):
            with undone():
                return api.call(method, path, body, if_match="*")  # it holds the answer to the schema

        @seed(6)
        @SEARCH
        @given(generator.find_operation_by_id(name).as_strategy())
        def vary(case):
            values = list(leaves(case.body)) if case.media_type == "application/json" else []
            for leaf in dice.sample(values, min(len(values), 2)):
                assert send(with_leaf(sound, *leaf)).status_code < 500

        assert (answer := send(sound)).status_code < 300, answer.json()
        vary()
        tried.add(name)

    dispute_id = DISPUTE.partition("/")[2]
    for name in ("submit", "addDeal", "savePlants", "saveGasPrices", "draftDispute"):
        fuzz(name)
    (filed,), reviewer = file_all(slides), slides.cast(Role.REVIEWER)
    fuzz("changeDeal", "FUEL-1")
    fuzz("linkEvidence", officer.ids("evidence")[0])
    for name in ("changeDraft", "sendMessage", "withdrawDispute"):
        fuzz(name, dispute_id)

    with undone():
        assignment.start_review(filed.pk, by=reviewer)
        with undone():
            correspondence.request_information(filed.pk, question="Which pipeline?", by=reviewer)
            fuzz("answerRequest", dispute_id)
        with undone():
            resolution.decide_lines(filed.pk, ["PEAKER_1"], granted=False, reason="No proof.", by=reviewer)
            resolution.resolve(filed.pk, reasons="No proof.", by=reviewer)
            fuzz("startAdr", dispute_id)
        start = slides.case.periods[0].window.start
        idle = DecisionRow("PEAKER_1", Window(start, start + 1), Input.EXCLUDE, reason="Not dispatched.")
        overrides.override_input(filed.pk, idle, by=reviewer)
        resolution.decide_lines(filed.pk, ["PEAKER_1"], granted=True, by=reviewer)
        resolution.resolve(filed.pk, reasons="All but one interval.", by=reviewer)
        for name in ("acceptExceptions", "rejectExceptions"):
            fuzz(name, dispute_id)

    slides.grant(filed)
    slides.add_bank_details()
    fuzz("startRun", api=settlements)
    with undone():
        run = settlements.post("runs", {"operating_days": [DAY]}, expect=202)
        fuzz("setRunAside", run["id"], settlements)
    slides.issue(slides.run())
    fuzz("disputeInvoice", officer.ids("invoices")[0])

    owed = finance.get("invoices?qse=QLONG")["results"][0]
    fuzz("recordReceipts", api=finance, sound={"receipts": [receipt_on(owed)]})
    fuzz("holdBack", api=finance, sound={"invoice": officer.ids("invoices")[0]})
    batch = open_batch(finance)
    fuzz("reverseCashEntry", finance.ids("cash-entries")[0], finance)
    sent = {"end_to_end_id": batch["payments"][0]["end_to_end_id"], "day": batch["made_at"][:10]}
    fuzz("confirmPayoutBatch", batch["id"], finance, {"payments": [sent | {"reference": "A"}]})
    fuzz("cancelPayoutBatch", batch["id"], finance)
    finance.post(f"payout-batches/{batch['id']}/cancel", {"reason": "A"})
    digest = finance.get(f"cash-positions/{batch['notice']}")["digest"]
    fuzz("makePayoutBatch", api=finance, sound={"notice": batch["notice"], "digest": digest})

    bodies = {name: each.get("requestBody", {}) for name, (_, _, each) in operations().items()}
    assert tried == {name for name, body in bodies.items() if "application/json" in body.get("content", ())}
