"""The commands, settings and health checks of docker-compose.yml, as plain processes."""

import json
import os
import re
import secrets
import subprocess

import pytest
import yaml

from tests.support.services import Postgres
from tests.support.shared import ROOT
from tests.support.site import Site

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
DOT_ENV = dict(re.findall(r"^(\w+)=(.*)$", (ROOT / ".env.example").read_text(), re.MULTILINE))
THROUGH_THE_PROXY = {"Host": "claims.example", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}


def test_no_password_has_a_default_and_nothing_runs_as_root_or_unwatched():
    assert set(DOT_ENV.values()) == {""}
    variables = re.findall(r"(?<!\$)\$\{(\w+)(.{2})", json.dumps(SERVICES))
    assert {name for name, _ in variables} >= {"MAKEWHOLE_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD"}
    assert {(name in DOT_ENV, rule) for name, rule in variables} == {(True, ":?")}
    (image_user,) = re.findall(r"^USER (\w+)", DOCKERFILE, re.MULTILINE)
    for service in SERVICES.values():
        assert (image_user if "build" in service else service["user"]) not in ("root", "0")
        assert service["healthcheck"]["test"]
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", []))


@pytest.fixture
def postgres():
    with Postgres(durable=True) as server:
        yield server


@pytest.fixture
def production(postgres, redis, mail_server, tmp_path):
    """What the image and a filled-in .env would set, with this machine's addresses."""
    filled_in = {name: secrets.token_hex(32) for name in DOT_ENV} | {
        "MAKEWHOLE_SITE_URL": "https://claims.example",
        "MAKEWHOLE_OPERATOR_CONTACT": "settlements@claims.example",
        "MAKEWHOLE_PRODUCTION": re.search(r"MAKEWHOLE_PRODUCTION=(\w+)", DOCKERFILE)[1],
        "MAKEWHOLE_SAMPLE": "",
        "MAKEWHOLE_METRICS_TOKEN": "monitor",
        "DATABASE_URL": postgres.url(),
        "REDIS_URL": redis.url(),
        "EMAIL_URL": mail_server.url(),
    }
    with Site(tmp_path / "data", **filled_in) as site:
        yield site


def here(words, site):
    return [word.replace("0.0.0.0", "127.0.0.1").replace("8000", str(site.port)) for word in words]


def is_healthy(name, process, site):
    kind, *words = here(SERVICES[name]["healthcheck"]["test"], site)
    command = ["sh", "-c", words[0].replace("$$", "$")] if kind == "CMD-SHELL" else words
    environment = {"PATH": os.environ["PATH"], "MAKEWHOLE_HEARTBEAT_FILE": str(process.heartbeat)}
    return subprocess.run(command, env=environment, capture_output=True).returncode == 0


@pytest.mark.postgresql_only
def test_the_services_start_on_an_empty_database_serve_securely_and_stop_cleanly(production, mail_server):
    site, processes = production, {}
    for names in (["web"], ["worker", "scheduler"]):
        for name in names:
            program, *words = here(SERVICES[name]["command"], site)
            processes[name] = site.start(*words)
            assert program == "makewhole"
        site.wait_for(lambda: all(is_healthy(*each, site) for each in processes.items()), "health")
    password = secrets.token_hex()
    site.run("create_administrator", "--email=admin@claims.example", "--name=Administrator", typed=password)
    checked = site.run("check", "--deploy")

    assert checked.splitlines() == [
        f"{part}: ok" for part in ("Settings", "Database", "File storage", "PDFs", "Redis", "Mail server")
    ]
    web = site.session()
    plain = web.get(site.url, headers={"Host": "claims.example"}, allow_redirects=False)
    assert (plain.status_code, plain.headers["Location"]) == (301, "https://claims.example/")
    assert web.get(site.url, headers=THROUGH_THE_PROXY | {"Host": "other.example"}).status_code == 400
    address = f"{site.url}/account/password/reset/?price=412.37"
    page = web.get(address, headers=THROUGH_THE_PROXY)
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    (cookie,) = page.cookies
    assert cookie.secure
    asked = web.post(
        address,
        data={"email": "admin@claims.example", "csrfmiddlewaretoken": cookie.value},
        headers=THROUGH_THE_PROXY
        | {"Origin": "https://claims.example", "Cookie": f"{cookie.name}={cookie.value}"},
        allow_redirects=False,
    )
    (mail,) = site.wait_for(lambda: mail_server.received, "the mail")
    assert "https://claims.example/account/password/reset/" in mail.get_content()

    for _ in range(20):  # each on a new connection, which any of the web processes may take
        site.session().get(f"{site.url}/account/login/", headers=THROUGH_THE_PROXY)
    counted = web.get(f"{site.url}/metrics", headers={"Authorization": "Bearer monitor"}).text
    assert 'makewhole_requests_total{method="GET",route="/account/login/",status="200"} 20.0' in counted

    assert [site.stop(process) for process in processes.values()] == [0, 0, 0]
    for name in ("worker", "scheduler"):
        os.utime(processes[name].heartbeat, (0, 0))
    assert not any(is_healthy(*each, site) for each in processes.items())
    lines = [json.loads(line) for line in site.log().splitlines() if line.startswith("{")]
    traced = [line for line in lines if line.get("request_id") == asked.headers["X-Request-ID"]]
    assert {line["message"] for line in traced} == {"Answered a request", "The job is done"}
    for secret in ("412.37", "admin@", "/setup/", password, site.settings["DATABASE_URL"]):
        assert secret not in site.log()
