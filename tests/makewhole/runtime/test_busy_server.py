"""The real web server, in this process, with a clock that the test moves."""

import http.client
import socket
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime, timedelta
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

import pytest
from django.urls import reverse
from django.utils import timezone

from accounts.roles import Role
from api.protocol import routes
from disputes.models import Signature
from disputes.workflow import Stage
from makewhole.runtime import schema, web_process, web_threads
from makewhole.runtime.web_loads import Loads
from makewhole.runtime.web_threads import DOORS, THREADS
from tests.api.support import Api
from tests.disputes.filing.storm import FIRST, ONE_DEAL, Desk, storm_case
from tests.support.forms import form_on
from tests.support.market import PASSWORD, in_time_for, signed_in
from tests.support.services import wait_for
from web import pages, turns

# February 15's Initial Statement was on Monday the 22nd, and 60 days from that is April 23.
MIDNIGHT = datetime(2021, 4, 24, tzinfo=ZoneInfo("America/Chicago"))
SECOND = timedelta(seconds=1)


class Server:
    def __init__(self, monkeypatch):
        self.monkeypatch, self.may_go_on, self.held = monkeypatch, threading.Event(), []
        self.set_clock(MIDNIGHT - 5 * SECOND)
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.waitress = web_process.web_server(self.listener, Loads(1))
        self.clients, self.is_up = ThreadPoolExecutor(32), True

    def run(self):
        while self.is_up:
            self.waitress.asyncore.loop(timeout=0.02, map=self.waitress._map, count=1)

    def set_clock(self, moment):
        self.monkeypatch.setattr(timezone, "now", lambda: moment)

    def hold_up(self, owner, name, when=lambda *_: True):
        real = getattr(owner, name)

        def slow(*arguments, **options):
            if when(*arguments):
                self.held.append(name)
                self.may_go_on.wait()
            return real(*arguments, **options)

        self.monkeypatch.setattr(owner, name, slow)

    def connect(self):
        return http.client.HTTPConnection(*self.listener.getsockname(), timeout=60)

    def get(self, path, headers=()):
        """A future of its status."""

        def status():
            with closing(self.connect()) as connection:
                connection.request("GET", path, headers=dict(headers))
                return connection.getresponse().status

        return self.clients.submit(status)


@pytest.fixture
def server(transactional_db, monkeypatch):
    switch = sys.getswitchinterval()
    server = Server(monkeypatch)
    reading = threading.Thread(target=server.run)
    reading.start()
    yield server
    server.may_go_on.set()
    server.clients.shutdown()
    server.is_up = False
    reading.join()
    server.waitress.task_dispatcher.shutdown()
    server.waitress.asyncore.close_all(server.waitress._map)
    sys.setswitchinterval(switch)


@pytest.fixture
def desk(server):
    with in_time_for(FIRST):
        desk = Desk(storm_case(days=1))
        desk.save(ONE_DEAL)
        desk.draft()
    return desk


def cookies_of(client):
    return {"Cookie": "; ".join(f"{name}={each.value}" for name, each in client.cookies.items())}


def signing_form(desk):
    client, path = signed_in(desk.officer), reverse("filing:sign", args=[desk.qse.pk])
    return client, path, form_on(client.get(path), "Sign and file").data(attest="on", secret=PASSWORD)


def begin_signing(server, desk, **more_headers):
    """It sends all but the last byte, and gives that with the connection."""
    client, path, data = signing_form(desk)
    body, connection = urlencode(data, doseq=True).encode(), server.connect()
    headers = {"Content-Type": "application/x-www-form-urlencoded", "Content-Length": len(body)}
    connection.request("POST", path, body[:-1], headers | cookies_of(client) | more_headers)
    return connection, body[-1:]


def outcome(connection, desk):
    with closing(connection):
        assert connection.getresponse().status == 302
    return desk.disputes()[0].stage


def test_a_signature_that_arrives_before_midnight_is_in_time_however_long_it_waits(server, desk):
    server.hold_up(schema, "is_behind")
    for _ in range(THREADS):
        server.get("/ready/")
    wait_for(lambda: len(server.held) == THREADS, "every thread to be taken")
    connection, last_byte = begin_signing(server, desk)
    connection.send(last_byte)
    wait_for(lambda: server.waitress.task_dispatcher.queue, "the signature to be in the queue")
    assert server.get("/health/").result() == 200

    server.set_clock(MIDNIGHT + 200 * SECOND)
    server.may_go_on.set()

    assert outcome(connection, desk) == Stage.NOT_STARTED
    assert MIDNIGHT - 60 * SECOND < Signature.objects.get().at <= MIDNIGHT - 5 * SECOND


def test_a_request_begun_before_midnight_and_finished_after_is_late_whatever_it_says(server, desk):
    early = (MIDNIGHT - 5 * SECOND).isoformat()
    connection, last_byte = begin_signing(server, desk, **{turns.ARRIVED: early, "X-Request-Start": early})
    channels = server.waitress.active_channels
    wait_for(lambda: any(each.request for each in list(channels.values())), "its start to be read")

    server.set_clock(MIDNIGHT + 10 * SECOND)
    connection.send(last_byte)

    assert outcome(connection, desk) == Stage.REJECTED


@pytest.mark.parametrize(("seconds_late", "stage"), [(59, Stage.NOT_STARTED), (60, Stage.REJECTED)])
def test_a_server_that_gives_no_arrival_time_has_a_minute_of_grace(server, desk, seconds_late, stage):
    client, path, data = signing_form(desk)
    server.set_clock(MIDNIGHT + seconds_late * SECOND)
    client.post(path, data)
    assert (desk.disputes()[0].stage, Signature.objects.get().at) == (stage, timezone.now())


def test_one_qses_slow_requests_wait_their_turn_and_leave_threads_for_others(server, desk, monkeypatch):
    monkeypatch.setattr(turns, "MOST_WAITING", THREADS)
    monkeypatch.setattr(web_threads, "SLOW_SECONDS", 0.05)
    count = turns.MOST_IN_HAND + turns.MOST_WAITING
    rival = desk.cast(Role.QSE_ANALYST, desk.rival)
    page, rivals_page = (reverse("deals:deals", args=[qse.pk]) for qse in (desk.qse, desk.rival))
    cookies, rivals_cookies = (cookies_of(signed_in(each)) for each in (desk.analyst, rival))
    token, rivals_token = (
        {"Authorization": f"Bearer {Api(person, qse).secret}"}
        for person, qse in ((desk.analyst, desk.qse), (rival, desk.rival))
    )
    server.hold_up(pages, "require", when=lambda person, *_: person == desk.analyst)
    server.hold_up(routes, "count_request", when=lambda token: token.qse == desk.qse)

    slow = [server.get(*asked) for asked in [(page, cookies), ("/api/v1/me", token)] * count]
    wait_for(lambda: [len(line) for line in list(turns._lines.values())] == [count] * 2, "all to be in line")

    assert server.get(rivals_page, rivals_cookies).result() == 200
    assert server.get("/api/v1/me", rivals_token).result() == 200
    assert server.get(page, cookies).result() == server.get("/api/v1/me", token).result() == 429
    assert sorted(server.held) == ["count_request"] * 2 + ["require"] * 2
    server.may_go_on.set()
    assert {each.result() for each in slow} == {200}
    threads = server.waitress.task_dispatcher.threads
    wait_for(lambda: len(threads) == THREADS, "the added threads to end")


@pytest.fixture
def nothing_is_slow(monkeypatch):
    monkeypatch.setattr(web_threads, "SLOW_SECONDS", 600)


def test_a_few_requests_run_at_once_and_the_rest_are_a_crowd_outside(nothing_is_slow, server):
    server.hold_up(schema, "is_behind")

    answers = [server.get("/ready/") for _ in range(THREADS)]

    wait_for(lambda: web_process.requests_in_hand(server.waitress) == THREADS, "all to arrive")
    wait_for(lambda: len(server.held) >= DOORS, "a few to begin")
    assert server.get("/health/").result() == 200
    assert (len(server.held), web_threads.is_crowded()) == (DOORS, True)
    server.may_go_on.set()
    assert {each.result() for each in answers} == {200}
    assert not web_threads.is_crowded()


def test_a_request_that_waits_its_qses_turn_makes_room_at_once(nothing_is_slow, server, desk):
    server.hold_up(pages, "require")
    page, cookies = reverse("deals:deals", args=[desk.qse.pk]), cookies_of(signed_in(desk.analyst))

    for _ in range(THREADS):
        server.get(page, cookies)

    wait_for(
        lambda: [len(line) for line in list(turns._lines.values())] == [THREADS], "all to be in line", 30
    )
    assert server.get("/ready/").result() == 200


@pytest.mark.parametrize(("own", "other", "is_closed"), [(1, 0, 0), (2, 0, 1), (21, 10, 0), (22, 10, 1)])
def test_a_client_is_moved_only_from_a_far_busier_process(server, own, other, is_closed):
    loads = server.waitress.loads = Loads(2)
    for loads.place, requests in ((1, other), (0, own)):
        loads.note(requests)

    with closing(server.connect()) as connection:
        connection.request("GET", reverse("notices:list"))
        answer = connection.getresponse()

        assert (answer.status, answer.will_close) == (200, is_closed)
