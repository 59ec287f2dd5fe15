"""The commands of docs/api.md and the client in examples/, against a live server and a real worker."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from accounts.models import Qse
from accounts.roles import Role
from disputes.models import Deal, Dispute
from settlement.rules.intervals import start_of
from tests.api.support import PAID, Api, deal
from tests.support.browser import dated_back
from tests.support.market import case_named, loaded
from tests.support.services import unavailable
from tests.support.shared import ROOT


@pytest.fixture
def recent(transactional_db):
    return dated_back(case_named("slides-1"))


def shell(market, live_server, settings, folder):
    settings.SITE_URL = live_server.url
    secret = Api(market.cast(Role.QSE_ANALYST, Qse.objects.get(code="QGEN"))).secret
    environment = {"PATH": os.environ["PATH"], "MAKEWHOLE_URL": live_server.url, "MAKEWHOLE_TOKEN": secret}
    return lambda *command: subprocess.run(
        command, env=environment, cwd=folder, capture_output=True, text=True
    )


def test_the_walk_through(recent, live_server, settings, tmp_path):
    for program in ("curl", "jq"):
        shutil.which(program) or unavailable(program)
    loaded(dated_back(case_named("slides-1"), days_ago=40)).play()
    run, manual = (
        shell(loaded(recent), live_server, settings, tmp_path),
        (ROOT / "docs" / "api.md").read_text(),
    )

    done = run("bash", "-euo", "pipefail", "-c", "\n".join(re.findall(r"```sh\n(.*?)```", manual, re.DOTALL)))

    assert done.returncode == 0, done.stdout + done.stderr
    for printed in (
        '"state": "checked"',
        re.search(r"The second prints `(.*)`", manual)[1],
        f'"signing_url": "{live_server.url}/',
        '{"name":"INV-7734.txt","deals":["NG-1001"]}',
        '{"version":2,"price":"412.5"}',
        f'"amount":"-{PAID}"',
    ):
        assert printed in done.stdout
    assert Dispute.objects.get(operating_day=recent.claims[0].operating_day).stage == "draft"
    assert (tmp_path / "invoice.pdf").read_bytes().startswith(b"%PDF")


def test_the_client_waits_for_a_job_and_tells_of_faults(
    recent, live_server, celery_worker, settings, tmp_path
):
    run, day = shell(loaded(recent), live_server, settings, tmp_path), recent.claims[0].operating_day
    hour = {name: start_of(at).isoformat() for name, at in recent.periods[0].window._asdict().items()}
    unshared = [deal(f"IDLE-{number}", shares=[], **hour) for number in range(200)]

    def client(*deals):
        (tmp_path / "event.json").write_text(json.dumps({"deals": deals}))
        return run(sys.executable, ROOT / "examples" / "client.py", "event.json")

    refused = client(deal(resource="NOBODYS", **hour))
    assert (refused.returncode, refused.stderr.partition(":")[0]) == (1, "/deals/0/shares/0/resource")
    done = client(deal(quantity=1093.0375, **hour), deal("FUEL-2", 100, 250, **hour), *unshared)
    estimate, link, dispute = done.stdout.splitlines()
    assert (estimate.split()[1], dispute, Deal.objects.count()) == (PAID, f"QGEN:{day} draft", 202)
    assert link.startswith(f"Sign at: {live_server.url}/")
