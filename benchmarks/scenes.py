"""What `growth` and `limits` time. Each sets its scene, and yields its steps by name."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from api.models import Submission
from api.v1.submitting import take
from benchmarks.books import HUB, deal_report
from disputes.checks.stored import refresh
from makewhole.demo.invented.case import Size, invent_case
from makewhole.runtime.warming import warm_up
from settlement.rules.intervals import Window, days_between, gas_day, operating_day
from settlement.tables import csv_bytes
from tests.api.support import Api, schema
from tests.disputes.filing.storm import FIRST, HEADER, THIRD, Desk, storm_case
from tests.support.market import file_all, in_time_for, loaded, signed_in

DAYS = days_between(FIRST, THIRD)

Steps = Iterator[tuple[str, Callable[[], object]]]


def prepare() -> None:
    """So that no trial pays for loading code, or for the memory of a password's hash."""
    settings.ALLOWED_HOSTS = ["testserver"]
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    warm_up()
    schema()


def upload_rows(rows: int) -> Steps:
    tables = {
        "book.csv": deal_report(rows, ["Mesa"], DAYS).data,
        "plants.csv": b"plant,resource,share_pct\nMesa,PEAKER_1,60\nMesa,PEAKER_2,40",
        "gas-prices.csv": csv_bytes(("index", "gas_day", "price"), [(HUB, day, 300) for day in DAYS]),
    }
    files = [SimpleUploadedFile(*each) for each in tables.items()]
    with in_time_for(THIRD):
        yield (
            "saving and estimating",
            partial(_submit, Api(Desk(storm_case()).analyst), form={"files": files}),
        )


def deals_on_a_unit(deals: int) -> Steps:
    rows = (f"G-{n},PEAKER_1,{DAYS[n % 2]},{10 + n % 7},{300 + n / 100:.2f}" for n in range(deals))
    with in_time_for(THIRD):
        desk = Desk(storm_case())
        desk.save("\n".join([HEADER, *rows]))
        desk.draft()
        browser = signed_in(desk.officer)
        yield "the estimate page", partial(_get, browser, reverse("claims:estimate", args=[desk.qse.pk]))
        yield "the signing page", partial(_get, browser, reverse("filing:sign", args=[desk.qse.pk]))
        desk.sign()
        yield "the checks", refresh


def window_days(days: int) -> Steps:
    """A tenth of the window can be claimed, and all of it is metered."""
    case = storm_case(days=days // 10, peakers=1, batteries=0)
    whole = Window(operating_day(FIRST).start, gas_day(FIRST + timedelta(days=days)).start)
    metered = [case.generation[n % 96]._replace(interval=each) for n, each in enumerate(whole.intervals)]
    rest = range(whole.end, operating_day(FIRST + timedelta(days=days)).end)
    metered += [case.generation[0]._replace(interval=each) for each in rest]
    share = {"resource": "PEAKER_1", "quantity": "1000", "spread": "output"}
    terms = {"gas_day": str(FIRST), "quantity": "1000", "price": "300", "shares": [share]}
    lasts = (FIRST + timedelta(days=days - 1 - n % 5) for n in range(200))
    deals = [terms | {"reference": f"G-{n}", "last_gas_day": str(last)} for n, last in enumerate(lasts)]
    with in_time_for(FIRST):
        api = Api(Desk(replace(case, generation=metered)).analyst)
        yield "a dry run of 200 deals", partial(_submit, api, {"dry_run": True, "deals": deals})


def disputes(count: int) -> Steps:
    qses = count // 3
    market = loaded(invent_case(Size(qses=qses, resources=2 * qses, claiming=2 * qses, days=3), 1))
    with in_time_for(market.days[-1]):
        file_all(market)
        yield "the checks", refresh


def past_a_limit(path: Path) -> Steps:
    with in_time_for(THIRD):
        desk = Desk(storm_case())
        browser, api = signed_in(desk.analyst), Api(desk.analyst)

        def send(route: str, field: str) -> str:
            with path.open("rb") as file:
                return browser.post(reverse(route, args=[desk.qse.pk]), {field: file}, follow=True).text

        def submit() -> str:
            with path.open("rb") as file:
                return _submit(api, form={"files": file}, state="refused")

        yield "the upload page", lambda: _require_limit(send("uploads:upload", "tables"))
        yield "the API", lambda: _require_limit(submit())
        if "rows" not in path.name:  # ERCOT's prices have more
            yield "own prices", lambda: _require_limit(send("claims:own_data", "prices"))


def _get(browser: Client, path: str) -> None:
    if (status := browser.get(path).status_code) != 200:
        raise RuntimeError(f"{path} gave {status}.")


def _submit(api: Api, body: Any = None, *, form: Any = None, state: str = "") -> str:
    """With the work of its job."""
    begun = api.call("POST", "submissions", body, form=form, prefer="respond-async", expect=202)
    take(Submission.objects.get(pk=begun.json()["id"]))
    done = api.get(f"submissions/{begun.json()['id']}")
    if done["state"] != state and (state or done["faults"] or not done["estimate"]["amount"]):
        raise RuntimeError(f"A submission was {done['state']}: {done['faults'][:3]}")
    return str(done["faults"])


def _require_limit(answer: str) -> None:
    if "takes at most" not in answer and "the limit of" not in answer:
        raise RuntimeError("The file was not refused for its size.")
