import json
import re
from datetime import timedelta

import pytest
from django.forms.models import model_to_dict
from django.test import Client
from django.utils import timezone

from accounts.errors import Refused
from accounts.models import AuditEntry, Qse, RoleGrant, User
from accounts.operations import grant_role
from accounts.roles import Role
from api.models import Token
from api.operations.tokens import MOST_TOKENS
from api.scopes import Scope
from jobs.models import Mail
from makewhole.runtime.logs import Formatter
from tests.api.support import Api
from tests.support.market import PASSWORD, signed_in


def asking_for(qse, /, **changes):
    return {
        "name": "ETRM",
        "qse": qse.pk,
        "scopes": ["claims:read"],
        "days": 30,
        "secret": PASSWORD,
        **changes,
    }


def test_a_secret_is_shown_once_and_kept_nowhere(slides, claimant):
    browser = signed_in(slides.cast(Role.QSE_ANALYST, claimant))
    (secret,) = re.findall(r"mw_[0-9a-f]{64}", browser.post("/tokens/new/", asking_for(claimant)).text)

    me = Client().get("/api/v1/me", headers={"Authorization": f"Bearer {secret}"}).json()
    assert (me["owner"], me["qse"], me["scopes"]) == ("analyst@qgen.example", "QGEN", ["claims:read"])
    listing = browser.get("/tokens/").text
    assert secret[-4:] in listing
    rows = [model_to_dict(row) for model in (Token, AuditEntry, Mail) for row in model.objects.all()]
    assert secret[3:-4] not in f"{rows} {dict(browser.session)} {listing}"


@pytest.mark.parametrize(
    "change", [{"secret": "wrong"}, {"scopes": ["runs:write"]}, {"scopes": []}, {"days": 9999}, {"qse": 0}]
)
def test_the_form_makes_no_token_beyond_what_is_allowed(slides, claimant, change):
    page = signed_in(slides.cast(Role.QSE_ANALYST, claimant)).post(
        "/tokens/new/", asking_for(claimant, **change)
    )
    assert list(page.context["form"].errors) == list(change)
    assert not Token.objects.exists()


def test_a_role_for_one_qse_gives_no_scope_for_another(slides, claimant):
    person, other = slides.cast(Role.QSE_ANALYST, claimant), Qse.objects.exclude(pk=claimant.pk).first()
    grant_role(person, Role.QSE_FINANCE, qse=other, by=slides.cast(Role.ADMINISTRATOR))
    with pytest.raises(Refused, match="do not allow claims:write"):
        Api(person, other, [Scope.CLAIMS_WRITE])


def test_a_token_reaches_only_one_of_its_owners_qses(slides, claimant, issued):
    person = slides.cast(Role.QSE_ANALYST, claimant)
    other = issued.invoices.exclude(qse=claimant).first().qse
    grant_role(person, Role.QSE_FINANCE, qse=other, by=slides.cast(Role.ADMINISTRATOR))
    for qse in (claimant, other):
        assert [each["qse"] for each in Api(person, qse).get("invoices")["results"]] == [qse.code]


def test_a_token_does_only_what_its_scopes_say(slides, claimant):
    reader = Api(slides.cast(Role.QSE_OFFICER, claimant), scopes=[Scope.CLAIMS_READ])
    assert "invoices:read" in reader.get("invoices", expect=403)["detail"]


def test_a_token_loses_a_right_when_its_owner_does(slides):
    person = slides.cast(Role.SETTLEMENTS)
    grant_role(person, Role.FINANCE, by=slides.cast(Role.ADMINISTRATOR))
    api = Api(person)
    api.get("market-uploads")
    RoleGrant.objects.filter(user=person, role=Role.SETTLEMENTS).delete()
    assert "has lost" in api.get("market-uploads", expect=403)["detail"]
    assert api.get("me")["scopes"] == ["invoices:read", "payments:read", "payments:write", "runs:read"]


@pytest.mark.parametrize(
    ("end", "words"),
    [
        (lambda token: Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1)), "expired"),
        (lambda token: signed_in(token.owner).post(f"/tokens/{token.pk}/revoke/"), "revoked"),
        (lambda token: User.objects.filter(pk=token.owner_id).update(is_active=False), "no longer acts"),
        (lambda token: token.owner.role_grants.all().delete(), "no longer acts"),
    ],
)
def test_a_token_that_has_ended_is_refused_with_the_cause(analyst, end, words):
    analyst.get("notices")
    end(analyst.token)
    refusal = analyst.call("GET", "notices", expect=401)
    assert words in refusal.json()["detail"]
    assert refusal["WWW-Authenticate"].startswith("Bearer")


def test_neither_a_session_nor_a_stored_hash_opens_the_api(analyst):
    assert signed_in(analyst.token.owner).get("/api/v1/me").status_code == 401
    for header in (f"Bearer {analyst.token.digest}", "Bearer", "Bearer é", f"Basic {analyst.secret}"):
        analyst.call("GET", "me", authorization=header, expect=401)


def test_the_log_names_who_called_and_never_their_secret(analyst, caplog):
    caplog.set_level("INFO", "makewhole.requests")
    caplog.handler.setFormatter(Formatter(as_json=True))
    analyst.get("me")
    assert json.loads(caplog.text)["user"] == analyst.token.owner_id
    assert analyst.secret not in caplog.text


def test_a_token_opens_no_page(analyst):
    page = Client().get("/tokens/", headers={"Authorization": f"Bearer {analyst.secret}"})
    assert page.url.startswith("/account/login/")


def test_only_its_owner_and_those_who_manage_them_can_revoke_a_token(slides, claimant, analyst):
    other = Qse.objects.exclude(pk=claimant.pk).first()
    people = {
        slides.cast(Role.QSE_FINANCE, claimant): 404,
        slides.cast(Role.QSE_OFFICER, other): 404,
        slides.cast(Role.REVIEWER): 404,
        slides.cast(Role.QSE_OFFICER, claimant): 200,
        slides.cast(Role.ADMINISTRATOR): 200,
    }
    url = f"/tokens/{analyst.token.pk}/revoke/"
    assert {person: signed_in(person).get(url).status_code for person in people} == people
    analyst.get("me")


def test_more_tokens_cannot_multiply_the_rate_limit_without_end(cast):
    for _ in range(MOST_TOKENS):
        Api(cast(Role.AUDITOR))
    with pytest.raises(Refused, match="Revoke one first"):
        Api(cast(Role.AUDITOR))
