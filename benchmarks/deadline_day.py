"""Fifty people file and browse while a run is computed: on the release's code and on today's."""

import shutil
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from itertools import chain, cycle, islice
from pathlib import Path
from tempfile import mkdtemp
from typing import TypeVar

import requests

from benchmarks import report
from benchmarks.live_site import DATABASES, PATIENCE_SECONDS, LiveSite, Person, live_site
from makewhole.demo.invented.case import FIRST_DAY, Size
from tests.support.services import Postgres, wait_for
from tests.upgrade.keep_release import export

RELEASE = "57afc6f"
CLIENTS, SIGNATURES_EACH, PAUSE_SECONDS, ROUNDS = 50, 2, 5, 5
OFFICERS_PAGES = ("/", "/qse/{}/claims/", "/qse/{}/deals/")
STAFF_PAGES = ("/", "/review/", "/runs/")

Answer = TypeVar("Answer")


@dataclass
class Day:
    """What the clients met. Each makes the same requests on any version, so that rates compare."""

    pause: float
    waits: list[float] = field(default_factory=list)
    receipts: set[tuple[int, int]] = field(default_factory=set)  # a dispute and its signature
    errors: list[str] = field(default_factory=list)
    filings: int = 0
    seconds: float = 0
    seconds_behind: float = 0  # the longest that jobs went on after the last answer

    @property
    def rate(self) -> float:
        return 60 * len(self.waits) / self.seconds

    def visit(self, number: int, person: Person) -> None:
        """An officer opens a dispute's summary, signs it and opens another page. Staff open three pages.

        Every other officer opens the page first, or all fifty would sign in the same few seconds.
        """
        time.sleep(self.pause * number / CLIENTS)
        pages = islice(cycle(OFFICERS_PAGES if person.qse else STAFF_PAGES), number, None)
        for _ in range(SIGNATURES_EACH):
            steps = [partial(self._open, person, page) for page in islice(pages, 1 if person.qse else 3)]
            if person.drafts:
                steps.insert(number % 2, partial(self._sign, person, person.drafts.pop()))
            try:
                for step in steps:
                    step()
            except requests.RequestException as error:
                self.errors.append(str(error))

    def _open(self, person: Person, page: str) -> None:
        self._timed(partial(person.ask, "GET", page.format(person.qse)))

    def _sign(self, officer: Person, dispute_id: int) -> None:
        path = f"/qse/{officer.qse}/disputes/sign/?dispute={dispute_id}"
        summary = self._timed(partial(officer.ask, "GET", path))
        self.receipts.add((dispute_id, self._timed(partial(officer.sign, summary))))

    def _timed(self, request: Callable[[], Answer]) -> Answer:
        began = time.perf_counter()
        answer = request()
        self.waits.append(time.perf_counter() - began)
        time.sleep(self.pause)
        return answer


def measure(size: Size, scratch: Path) -> None:
    (release := scratch / RELEASE).mkdir()
    export(RELEASE, release)
    # The market's other QSEs and Resources would only lengthen the set-up.
    smaller = {"qses": min(size.qses, CLIENTS), "resources": size.claiming, "days": 1 + 2 * SIGNATURES_EACH}
    for database in DATABASES:
        _measure_on(database, replace(size, **smaller), release, scratch / f"deadline-{database}")


def _measure_on(database: str, size: Size, release: Path, folder: Path) -> None:
    with live_site(database, folder, PYTHONPATH=str(release)) as (site, postgres):
        people = site.stage(size=asdict(size), drafting=CLIENTS, days_granted=1, is_release=True)
        site.open()
        as_released = dict(site.settings)

        _use_a_copy(site, postgres, as_released)
        del site.settings["PYTHONPATH"]
        site.run("migrate")
        people_now = site.stage()
        site.open()
        _wait_for_the_upgrade(site)
        upgraded = dict(site.settings)

        # In turns, since the machine's speed drifts.
        before, busy, paused = Day(pause=0), Day(pause=0), Day(PAUSE_SECONDS)
        turns = [(before, as_released, people), (busy, upgraded, people_now)] * ROUNDS
        for day, settings, some in [*turns, (paused, upgraded, people_now)]:
            _use_a_copy(site, postgres, settings)
            site.open()
            _play(day, site, some)

    what, slowest = f"deadline day on {database}", report.percentile_95(paused.waits)
    measured = (
        f"{busy.rate:,.0f} requests a minute, {busy.rate / before.rate:.2f} times the {before.rate:,.0f}"
    )
    met = busy.rate >= 2 * before.rate
    report.figure(f"{what}, no pause", f"{measured} of {RELEASE}", "at least 2 times", met=met)
    now, then = (report.percentile_95(day.waits) for day in (busy, before))
    report.note(f"95% were answered in {now:.1f} s, and in {then:.1f} s by {RELEASE}.")
    now, then = (day.seconds_behind for day in (busy, before))
    report.note(f"The last job ended up to {now:.0f} s after the last answer, and {then:.0f} s in {RELEASE}.")
    measured = f"{slowest:.2f} s at the 95th percentile"
    report.figure(f"{what}, {PAUSE_SECONDS} s pauses", measured, "under 2 s", met=slowest < 2)
    errors, filings = Counter(busy.errors + paused.errors), busy.filings + paused.filings
    measured = f"{filings} filings, {errors.total()} errors or losses"
    report.figure(what, measured, "no error, and nothing lost", met=bool(filings) and not errors)
    for error, count in (errors + Counter(f"{RELEASE}: {each}" for each in before.errors)).most_common(5):
        report.note(f"{count} times: {error}")


def _use_a_copy(site: LiveSite, postgres: Postgres | None, settings: dict[str, str]) -> None:
    """Stops the site, and points it at a copy of the data that those settings name."""
    site.kill_all()
    original = Path(settings["MAKEWHOLE_DATA_DIR"])
    site.data_dir = Path(shutil.copytree(original, mkdtemp(dir=original.parent), dirs_exist_ok=True))
    site.settings = settings | {"MAKEWHOLE_DATA_DIR": str(site.data_dir)}
    if postgres:
        name = settings["DATABASE_URL"].rpartition("/")[2]
        site.settings["DATABASE_URL"] = postgres.url(postgres.new_database(like=name))


def _wait_for_the_upgrade(site: LiveSite) -> None:
    """It has every file of evidence read, which is no part of a deadline day."""
    counts = "SELECT (SELECT count(*) FROM disputes_evidence) - (SELECT count(*) FROM disputes_filereading)"
    wait_for(lambda: site.sql(counts) == [(0,)], "the evidence to be read", PATIENCE_SECONDS)
    site.wait_for_jobs()


def _begin_work(officers: Sequence[Person]) -> None:
    """Each officer has seen the deals before that day, so no version is timed on its first pages."""
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(lambda each: each.ask("GET", f"/qse/{each.qse}/deals/"), officers))


def _play(day: Day, site: LiveSite, people: Sequence[Person]) -> None:
    officers, staff = [each for each in people if each.qse], [each for each in people if not each.qse]
    clients = [
        replace(each, drafts=list(each.drafts), browser=requests.Session())
        for each in islice(chain(officers, cycle(staff)), CLIENTS)
    ]
    _begin_work([each for each in clients if each.qse])
    staff[-1].call("POST", "runs", json={"operating_days": [str(FIRST_DAY)]})
    day.receipts.clear()
    with ThreadPoolExecutor(CLIENTS) as threads:
        day.seconds += report.seconds(lambda: list(threads.map(day.visit, range(CLIENTS), clients)))
    day.seconds_behind = max(day.seconds_behind, report.seconds(site.wait_for_jobs))
    day.filings += len(day.receipts)
    lost = day.receipts - set(site.sql("SELECT dispute_id, signature_id FROM disputes_revision"))
    day.errors += ["A filing that had its receipt is not in the database."] * len(lost)
