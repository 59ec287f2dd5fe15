"""Two web processes on one database share every limit."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from accounts.models import AuditEntry
from accounts.roles import Role
from api.models import Token
from tests.api.support import Api
from tests.support.site import Site

FAR_OFF_MINUTE = 10**9  # so that no new minute begins during the test


@pytest.mark.postgresql_only
def test_a_burst_spread_over_two_web_processes_gets_no_more_than_one_would_allow(site, cast):
    person = cast(Role.SETTLEMENTS)
    bearer = {"Authorization": f"Bearer {Api(person).secret}"}
    Token.objects.update(minute=FAR_OFF_MINUTE)
    site.settings["MAKEWHOLE_API_REQUESTS_PER_MINUTE"] = "10"

    def call(server):
        return server.session().get(f"{server.url}/api/v1/me", headers=bearer).status_code

    def guess(server):
        web, url = server.session(), f"{server.url}/account/login/"
        typed = {"login": person.email, "password": "a wrong one"}
        return web.post(url, typed | {"csrfmiddlewaretoken": web.get(url).cookies["csrftoken"]}).text

    with Site(site.data_dir, **site.settings) as other, ThreadPoolExecutor(16) as threads:
        list(threads.map(Site.serve, [site, other]))
        statuses = list(threads.map(call, [site, other] * 16))
        pages = list(threads.map(guess, [site, other] * 8))

    assert sorted(statuses) == [200] * 10 + [429] * 22
    assert sum("Too many failed attempts" in page for page in pages) == 11
    assert AuditEntry.objects.filter(action="refused a wrong password for").count() == 5
