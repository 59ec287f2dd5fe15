import re
import signal

import pytest
from django.urls import reverse

from accounts.roles import Role
from makewhole.demo.folder import DemoFolder
from settlement.rules.faults import BadInput
from tests.support.migrated import MAKEWHOLE
from tests.support.shared import CASES
from tests.support.site import Site


def page_as(site, email, path):
    session = site.session()
    session.get(f"{site.url}/demo/")
    chosen = {"email": email, "next": path, "csrfmiddlewaretoken": session.cookies["csrftoken"]}
    return session.post(f"{site.url}/demo/", chosen).text


def test_the_demo_serves_a_case_stops_on_ctrl_c_and_keeps_its_data(tmp_path):
    folder = ("--data-dir", str(tmp_path / "demo"))
    with Site(tmp_path / "unused", MAKEWHOLE, DATABASE_URL="postgres://127.0.0.1:1/never-reached") as site:
        first = site.serve("demo", "--case", str(CASES / "slides-1"), *folder)
        assert "$182,215.00" in page_as(site, "finance@qgen.example", "/invoices/")
        assert "a demo is running here" in site.run("demo", "--port", "0", *folder, status=2)
        first.send_signal(signal.SIGINT)
        assert first.wait() == 0
        site.kill(first)

        site.serve("demo", *folder)
        assert "$182,215.00" in page_as(site, "finance@qgen.example", "/invoices/")
        assert len(re.findall("Loading the market", site.log())) == 1


def test_a_folder_that_the_demo_did_not_make_is_left_alone(tmp_path):
    (tmp_path / "makewhole.sqlite3").write_text("a real site")

    with pytest.raises(BadInput, match="something other than a demo"), DemoFolder(tmp_path).claimed():
        pass
    assert [path.name for path in tmp_path.iterdir()] == ["makewhole.sqlite3"]


def test_a_market_is_held_only_once_it_is_whole_and_a_reset_spares_other_files(tmp_path):
    folder = DemoFolder(tmp_path)
    with folder.claimed():
        assert not folder.holds(None)
        folder.name_market("sample")
        assert folder.holds(None)
        with pytest.raises(BadInput, match="--reset"):
            folder.holds("another")
        for name in ("makewhole.sqlite3-wal", "my-notes.txt"):
            (tmp_path / name).touch()
        folder.empty()

        assert not folder.holds(None)
        assert sorted(path.name for path in tmp_path.iterdir()) == ["demo-market", "my-notes.txt"]


@pytest.mark.parametrize(("is_demo", "status"), [(True, 302), (False, 404)])
def test_only_the_demo_signs_in_without_a_password(cast, client, settings, is_demo, status):
    settings.DEMO = is_demo

    answer = client.post(reverse("demo:roles"), {"email": cast(Role.REVIEWER).email})

    assert answer.status_code == status
    assert ("_auth_user_id" in client.session) == is_demo


def test_choosing_a_role_never_leads_off_the_site(cast, client, settings):
    settings.DEMO = True
    chosen = {"email": cast(Role.REVIEWER).email, "next": "//elsewhere.example/"}

    assert client.post(reverse("demo:roles"), chosen).url == "/"


def test_with_no_sample_market_the_tour_leads_to_the_roles(db, client, settings):
    settings.DEMO = True

    assert client.post(reverse("demo:tour"), {"step": "1"}).url == reverse("demo:roles")
