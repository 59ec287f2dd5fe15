import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.operations import add_person, create_first_administrator, grant_role
from accounts.operations.people import remove_person
from accounts.operations.roles import set_roles
from accounts.roles import Role
from api.operations.tokens import make_token
from api.scopes import scopes_open_to
from jobs.mail import deliver
from jobs.models import Mail
from jobs.queue import enqueue
from tests.accounts.support import (
    done_to,
    is_signed_in,
    last_link,
    page_text,
    roles_of,
    subjects_to,
    try_password,
)
from tests.support.market import signed_in


def added(by, name, role=Role.ADMINISTRATOR, qse=None):
    return add_person(email=f"{name}@added.example", name=name, role=role, qse=qse, by=by)


def test_nobody_grants_themselves_a_role(administrator, officer, north):
    for person, role, qse in ((administrator, Role.APPROVER, None), (officer, Role.QSE_FINANCE, north)):
        with pytest.raises(Refused, match="to themselves"):
            grant_role(person, role, qse=qse, by=person)
    url = reverse("people:staff_roles", args=[administrator.pk])
    signed_in(administrator).post(url, {"roles": ["administrator", "approver"]})
    assert roles_of(administrator) == ["Administrator"]


def test_nor_through_an_account_that_they_added_however_many_steps_away(administrator):
    schemer, colleague = added(administrator, "schemer"), added(administrator, "colleague")
    second = added(schemer, "second")
    for puppet in (second, added(second, "third")):
        with pytest.raises(Refused, match="through whom you got your own account"):
            grant_role(schemer, Role.APPROVER, by=puppet)
    grant_role(schemer, Role.APPROVER, by=colleague)
    assert roles_of(schemer) == ["Administrator", "ERCOT approver"]


def test_nobody_acts_for_both_ercot_and_a_qse(cast, analyst, north, administrator):
    with pytest.raises(Refused, match="both ERCOT and a QSE"):
        grant_role(analyst, Role.REVIEWER, by=administrator)
    with pytest.raises(Refused, match="both ERCOT and a QSE"):
        grant_role(cast(Role.REVIEWER), Role.QSE_ANALYST, qse=north, by=administrator)


def test_there_is_only_one_first_administrator(administrator):
    with pytest.raises(Refused, match="an administrator already"):
        create_first_administrator(email="another@operator.example", name="Another", password=None)


def test_two_administrators_cannot_remove_each_other(administrator):
    other = added(administrator, "other")
    as_they_were = User.objects.get(pk=other.pk)
    assert as_they_were.has_role(Role.ADMINISTRATOR)
    remove_person(other, reason="First", by=administrator)
    with pytest.raises(PermissionDenied):
        remove_person(administrator, reason="At the same moment", by=as_they_were)
    with pytest.raises(Refused, match="cannot remove yourself"):
        remove_person(administrator, reason="The last", by=administrator)
    with pytest.raises(Refused, match="their own roles"):
        set_roles(administrator, [], by=administrator)


def test_a_role_that_is_taken_away_is_gone_on_the_next_request(cast, administrator):
    auditor = cast(Role.AUDITOR)
    client = signed_in(auditor)
    assert client.get("/audit/").status_code == 200
    signed_in(administrator).post(reverse("people:staff_roles", args=[auditor.pk]), {"roles": "finance"})
    assert client.get("/audit/").status_code == 403
    assert done_to(auditor)[-2:] == ["granted a role to", "took a role from"]
    assert subjects_to(auditor) == ["Your roles have changed"]


def test_removal_is_at_once_and_restoring_revives_no_session_role_or_password(analyst, administrator):
    used, left_open, manager = signed_in(analyst), signed_in(analyst), signed_in(administrator)
    url = reverse("people:remove", args=[analyst.pk])
    assert "required" in manager.post(url, {"reason": " "}).text
    assert is_signed_in(used)
    manager.post(url, {"reason": "Left the company"})
    assert not is_signed_in(used)
    assert "http" not in Mail.objects.filter(to=analyst.email).latest("id").body
    manager.post(reverse("people:restore", args=[analyst.pk]), {"reason": "Came back"})
    assert last_link(analyst.email) == reverse("account_reset_password")
    assert done_to(analyst)[-3:] == ["removed", "took a role from", "restored"]
    assert (is_signed_in(left_open), roles_of(analyst)) == (False, [])
    assert not is_signed_in(try_password(analyst).client)


def test_removal_revokes_a_persons_tokens(analyst, north, administrator):
    token, _ = make_token(name="Trading", qse=north, scopes=scopes_open_to(analyst), days=7, by=analyst)
    signed_in(administrator).post(reverse("people:remove", args=[analyst.pk]), {"reason": "Left"})
    token.refresh_from_db()
    assert not token.is_live


def test_an_officer_sees_nothing_of_a_persons_work_for_another_qse(officer, analyst, north, south, cast):
    client = signed_in(officer)
    listed = reverse("people:qse_list", args=[north.pk])
    urls = [
        listed,
        f"{listed}?export=csv",
        reverse("people:qse_person", args=[north.pk, analyst.pk]),
        reverse("people:qse_trail", args=[north.pk]),
    ]
    before = [page_text(client.get(url)) for url in urls]
    assert all(analyst.name in page for page in before)
    grant_role(analyst, Role.QSE_OFFICER, qse=south, by=cast(Role.QSE_OFFICER, south))
    try_password(analyst)
    assert [page_text(client.get(url)) for url in urls] == before


def test_nor_the_progress_of_their_jobs(officer, analyst, south, administrator):
    url = reverse("jobs:progress", args=[enqueue(deliver, "Read a file", by=analyst).pk])
    assert "Read a file" in signed_in(officer).get(url).text
    grant_role(analyst, Role.QSE_ANALYST, qse=south, by=administrator)
    assert ["Read a file" in signed_in(each).get(url).text for each in (officer, analyst)] == [False, True]


def test_an_officer_removes_a_person_from_their_own_qse_only(officer, analyst, north, south, administrator):
    grant_role(analyst, Role.QSE_ANALYST, qse=south, by=administrator)
    theirs = signed_in(analyst)
    url = reverse("people:qse_person", args=[north.pk, analyst.pk])
    signed_in(officer).post(url, {"roles": "qse_analyst", "remove": ""})
    assert roles_of(analyst) == ["QSE analyst for South Energy"]
    answers = [theirs.get(reverse("people:qse_trail", args=[qse.pk])).status_code for qse in (north, south)]
    assert answers == [404, 200]
    assert signed_in(officer).post(url, {"roles": "qse_analyst"}).status_code == 404
    with pytest.raises(PermissionDenied):
        set_roles(analyst, [], qse=south, by=officer)
    with pytest.raises(PermissionDenied):
        remove_person(analyst, reason="Spite", by=officer)


def test_a_person_changes_their_own_details_on_the_record(officer):
    client, url = signed_in(officer), reverse("people:account")
    assert "cannot be shown" in client.post(url, {"name": "Back\u202ewards"}).text
    page = client.post(url, {"name": "Chief\r\n officer", "title": "President"}, follow=True)
    assert "“QSE officer (NORTH)” to “Chief officer”" in page.text
    assert User.objects.get(pk=officer.pk).title == "President"


def test_a_role_and_a_qse_filter_together(administrator, officer, analyst, north, south):
    grant_role(analyst, Role.QSE_OFFICER, qse=south, by=administrator)
    page = signed_in(administrator).get("/people/", {"role": "qse_officer", "qse": north.pk})
    assert list(page.context["table"].data) == [officer]


def test_the_administrators_home_page_names_what_is_vacant(administrator, officer, south, cast):
    cast(Role.REVIEWER)
    assert [
        each.title for each in signed_in(administrator).get("/").context["to_dos"] if "nvite" in each.action
    ] == [
        "Invite someone as ERCOT settlements",
        "Invite someone as ERCOT approver",
        "Invite someone as ERCOT finance",
        "Invite someone as Auditor",
        "Invite a second administrator",
        "1 QSE has no officer",
    ]


def test_the_pages_make_no_more_queries_for_more_people(administrator, officer, north, cast):
    def counts():
        own = [reverse(f"people:{name}", args=[north.pk]) for name in ("qse_list", "qse_trail")]
        for person, urls in ((administrator, ["/", "/people/", "/audit/"]), (officer, own)):
            client = signed_in(person)
            for url in urls:
                with CaptureQueriesContext(connection) as queries:
                    assert client.get(url).status_code == 200
                yield len(queries)

    few = list(counts())
    for n in range(5):
        cast(Role.QSE_ANALYST, Qse.objects.create(code=f"Q{n}"))
        added(officer, f"analyst{n}", Role.QSE_ANALYST, north)
    assert list(counts()) == few
