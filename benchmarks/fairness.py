"""While one QSE does each of the costliest things that it may, another files, and the site is probed."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import timedelta
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any

import requests

from benchmarks import report
from benchmarks.books import HUB, deal_report
from benchmarks.live_site import DATABASES, PATIENCE_SECONDS, LiveSite, Person, live_site
from benchmarks.staging import SEED
from makewhole.demo.invented.case import FIRST_DAY, Size, invent_case
from settlement.tables import case_zip, csv_bytes
from tests.services.mail_server import MailServer
from tests.support.forms import form_in
from tests.support.services import wait_for

MARKET = Size(qses=10, resources=70, claiming=70, days=7)
DAYS = [FIRST_DAY + timedelta(days=offset) for offset in range(MARKET.days)]
STUDY = Size(qses=10, resources=100, claiming=100, days=5)
AT_ONCE, LONGEST_WINDOW_DAYS = 8, 1_099
TARGETS = {"page": 3, "API call": 3, "signature": 3, "receipt": 10, "mail": 10, "/health/": 1}  # seconds
TARGETS_BEHIND_ONE_WRITER = TARGETS | dict.fromkeys(("page", "API call", "signature"), 10)


@dataclass
class Neighbor:
    """The QSE that does the costly things. `share` makes them smaller, for a quick trial."""

    site: LiveSite
    officer: Person
    settlements: Person
    share: float

    def dry_runs(self) -> None:
        deals = self._deals(200, LONGEST_WINDOW_DAYS)
        self._at_once(lambda each: each.call("POST", "submissions", json={"dry_run": True, "deals": deals}))

    def submissions(self) -> None:
        body = {"deals": self._deals(200, LONGEST_WINDOW_DAYS)}
        self._at_once(lambda each: each.call("POST", "submissions", json=body), 3 * AT_ONCE)

    def many_deals(self) -> None:
        self._finished(
            self.officer.call("POST", "submissions", json={"deals": self._deals(2_000, len(DAYS) - 1)})
        )
        self.officer.sign(self.officer.ask("GET", f"/qse/{self.officer.qse}/disputes/sign/"))

    def estimates(self) -> None:
        self._at_once(lambda each: each.ask("GET", f"/qse/{each.qse}/estimate/?from={FIRST_DAY}"))

    def studies(self) -> None:
        case = case_zip(invent_case(replace(STUDY, claiming=round(STUDY.claiming * self.share)), SEED))
        for _ in range(3):
            form = form_in(self.officer.ask("GET", "/studies/").text, "/studies/", "Calculate")
            if not self.officer.ask(
                "POST", form.action, data=form.data(), files={"files": ("case.zip", case)}
            ).history:
                raise RuntimeError("A study was refused.")
        unfinished = "SELECT 1 FROM jobs_job WHERE task LIKE '%studies%' AND state IN ('waiting', 'running')"
        wait_for(lambda: not self.site.sql(unfinished), "the studies", PATIENCE_SECONDS)

    def largest_save(self) -> None:
        """ERCOT starts runs meanwhile, so that one waits for the save's lock."""
        plants = [(f"Plant {n}", unit, 100) for n, unit in enumerate(gas_units(self.officer.code))]
        tables = {
            "book.csv": deal_report(round(49_990 * self.share), [plant for plant, *_ in plants], DAYS).data,
            "plants.csv": csv_bytes(("plant", "resource", "share_pct"), plants),
            "gas-prices.csv": csv_bytes(("index", "gas_day", "price"), [(HUB, day, 300) for day in DAYS]),
        }
        sent = self.officer.call("POST", "submissions", files=[("files", each) for each in tables.items()])
        while not self.officer.call("GET", f"submissions/{sent.json()['id']}").json()["finished"]:
            self.site.sql("UPDATE invoicing_run SET state = 'set_aside' RETURNING id")
            self.settlements.call("POST", "runs", json={"operating_days": [str(FIRST_DAY)]})
            time.sleep(3)
        self._finished(sent)

    def _deals(self, number: int, days: int) -> list[dict[str, Any]]:
        unit = gas_units(self.officer.code)[0]
        return [deal(f"N-{n}", unit, days, "300", spread="output") for n in range(round(number * self.share))]

    def _at_once(self, send: Callable[[Person], requests.Response], times: int = AT_ONCE) -> None:
        with ThreadPoolExecutor(times) as threads:
            answers = threads.map(
                send, [replace(self.officer, browser=requests.Session()) for _ in range(times)]
            )
            if any(answer.status_code == 202 for answer in list(answers)):
                raise RuntimeError("A submission within the limits was not answered in its request.")

    def _finished(self, sent: requests.Response) -> None:
        shown = sent.json()
        while not shown["finished"]:
            time.sleep(0.5)
            shown = self.officer.call("GET", f"submissions/{shown['id']}").json()
        if shown["state"] != "saved":
            raise RuntimeError(f"A submission was {shown['state']}: {shown['faults'][:3]}")


class Bystander:
    """Again and again it changes a price by the API, opens the summary, signs, and waits for the receipt."""

    def __init__(self, site: LiveSite, officer: Person, mail: MailServer) -> None:
        self.site, self.officer, self.mail = site, officer, mail
        self.unit, self.prices = gas_units(officer.code)[0], count(300)
        self.slowest: dict[str, float] = defaultdict(float)

    def file(self) -> None:
        body = {"deals": [deal("B-1", self.unit, 1, str(next(self.prices)))]}
        with self._timing("API call"):
            self.officer.call("POST", "submissions", json=body)
        with self._timing("page"):
            summary = self.officer.ask(
                "GET", f"/qse/{self.officer.qse}/disputes/sign/?dispute={self.officer.drafts[0]}"
            )
        mailed = self._mailed()
        with self._timing("signature"):
            signature = self.officer.sign(summary)
        address = f"{self.site.url}/qse/{self.officer.qse}/disputes/receipts/{signature}/pdf/"
        with self._timing("receipt"):
            with self._timing("mail"):
                wait_for(lambda: self._mailed() > mailed, "the mail", PATIENCE_SECONDS)
            while not self.officer.browser.get(address).ok:
                time.sleep(0.25)

    def probe(self, until: Future[None]) -> None:
        while not until.done():
            with self._timing("/health/"):
                self.site.session().get(f"{self.site.url}/health/").raise_for_status()
            time.sleep(0.2)

    def _mailed(self) -> int:
        return sum(
            each["To"] == self.officer.email and "receipt" in each["Subject"] for each in self.mail.received
        )

    @contextmanager
    def _timing(self, what: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.slowest[what] = max(self.slowest[what], time.perf_counter() - began)


def measure(size: Size, scratch: Path) -> None:
    share = size.claiming / Size().claiming
    for database in DATABASES:
        folder = scratch / f"fairness-{database}"
        with MailServer() as mail, live_site(database, folder, EMAIL_URL=mail.url()) as (site, _):
            people = site.stage(size=asdict(MARKET), drafting=1, days_granted=0, is_release=False)
            site.open()
            bystander = Bystander(site, people[0], mail)
            bystander.file()  # so that no figure includes loading the fonts
            first, second = (Neighbor(site, each, people[-1], share) for each in people[1:3])
            costly = {
                f"{AT_ONCE} dry runs": first.dry_runs,
                f"{3 * AT_ONCE} submissions": first.submissions,
                "3 studies": first.studies,
                "filing 2,000 deals on one unit": first.many_deals,
                f"{AT_ONCE} estimates of them": first.estimates,
            }
            for name, work in costly.items():
                _beside(bystander, work, f"{name}, on {database}", TARGETS)
            targets = TARGETS_BEHIND_ONE_WRITER if database == "SQLite" else TARGETS
            _beside(bystander, second.largest_save, f"a save of 49,990 rows, on {database}", targets)


def _beside(bystander: Bystander, work: Callable[[], None], name: str, targets: dict[str, int]) -> None:
    bystander.slowest.clear()
    began = time.perf_counter()
    with ThreadPoolExecutor(2) as threads:
        working = threads.submit(work)
        probing = threads.submit(bystander.probe, working)
        while not (working.done() and "receipt" in bystander.slowest):
            time.sleep(0.5)
            bystander.file()
        working.result(), probing.result()
    measured = ", ".join(f"{what} {bystander.slowest[what]:.2f} s" for what in targets)
    target = f"under {', '.join(map(str, targets.values()))} s"
    met = all(bystander.slowest[what] < most for what, most in targets.items())
    report.figure(f"beside {name} ({time.perf_counter() - began:.0f} s)", measured, target, met=met)


@cache
def gas_units(qse: str) -> list[str]:
    resources = invent_case(MARKET, SEED).resources
    return sorted(each.resource for each in resources if each.qse == qse and not each.is_storage)


def deal(reference: str, unit: str, days: int, price: str, **more: str) -> dict[str, Any]:
    window = {"gas_day": str(FIRST_DAY), "last_gas_day": str(FIRST_DAY + timedelta(days=days - 1))}
    shares = [{"resource": unit, "quantity": str(10 * days), **more}]
    return {"reference": reference, **window, "quantity": str(10 * days), "price": price, "shares": shares}
