"""Schemathesis finds no server error, and no answer outside the schema. API_FUZZ_EXAMPLES makes it longer."""

import os

import schemathesis
from django.core.wsgi import get_wsgi_application
from hypothesis import HealthCheck, Phase, given, seed
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.api.support import DAY, EVENT, FINANCES, deal, open_batch, operations
from tests.support.visitor import file

SEARCH = hypothesis_settings(
    max_examples=int(os.environ.get("API_FUZZ_EXAMPLES", "3")),
    deadline=None,
    database=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


def test_every_operation(transactional_db, officer, settlements, finance, issued, settings):
    settings.API_REQUESTS_PER_MINUTE = 10**6
    upload = settlements.post(
        "market-uploads", form={"table": "prices", "files": [file("p", "x")]}, expect=202
    )
    # An id that is made up finds nothing, and would leave most of each route untried.
    real_ids = {
        "submissions": officer.post("submissions", EVENT | {"dry_run": True})["id"],
        "disputes": f"QGEN:{DAY}",
        "market-uploads": upload["id"],
        "runs": issued.run_id,
        "payout-batches": open_batch(finance)["id"],
        "cash-entries": finance.ids("cash-entries")[0],
        "cash-positions": issued.notice.number,
        "hold-backs": officer.ids("invoices")[0],
        **{kind: officer.ids(kind)[0] for kind in ("deals", "evidence", "invoices", "notices")},
    }
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", get_wsgi_application())
    statuses = set()

    for name in operations():
        operation = schema.find_operation_by_id(name)
        kind = operation.path.split("/")[3]
        caller = settlements if kind in ("market-uploads", "runs") else officer
        secret = (finance if kind in FINANCES else caller).secret

        @seed(6)
        @SEARCH
        @given(
            case=st.one_of([operation.as_strategy(mode) for mode in GenerationMode]), made_up=st.booleans()
        )
        def fuzz(kind, secret, case, made_up):
            headers = {"Authorization": f"Bearer {secret}"}
            if case.path_parameters and not made_up:
                case.path_parameters["id"], headers["If-Match"] = real_ids[kind], "*"
            response = case.call(headers=headers)
            case.validate_response(response, checks=CHECKS)
            statuses.add(response.status_code)

        fuzz(kind, secret)
    assert {200, 404, 422} <= statuses


def test_extreme_values_of_the_right_shape_are_taken_or_refused(analyst):
    """Generated bodies seldom get past the first checks. These reach the book and the rules."""
    line, record = (
        {"resource": "PEAKER_1", "operating_day": DAY},
        {"mwh": 1, "price": 1, "efficiency_pct": 85},
    )
    events = [
        {"deals": [deal(start="1900-01-01T00:00:00+14:00", end="1900-01-02T00:00:00Z")]},
        {"deals": [deal(start="2100-12-31T00:00:00Z", end="2100-12-31T23:45:00-12:00")]},
        *({"claims": [line | {"operating_day": day}]} for day in ("1900-01-01", "2100-12-31")),
    ]
    for number in ("9" * 15, "-" + "9" * 15, "1e-30", "0"):
        events += [
            {"deals": [deal(quantity=number, price=number, variable_charges=number, fixed_charges=number)]},
            {"deals": [deal(unit="Mcf", heat_content=number), deal("B", retention_pct=number)]},
            {"claims": [line | {"stated_amount": number}]},
            {"claims": [line | {"charging": [record | {"mwh": number, "price": "9" * 15}]}]},
        ]
    assert {analyst.call("POST", "submissions", event).status_code for event in events} == {201, 422}
