"""Sets the scene for `deadline_day` and `fairness`. It runs as a script, on today's code or on the release's.

It reads its orders as JSON on standard input, and writes what the clients need to know to the file they name.
"""

import json
import os
import sys
from datetime import timedelta
from importlib import import_module
from pathlib import Path
from typing import Any

import django

PASSWORD = "a long sample password"
SEED = 1
# Where each is today, and where it was in the release.
MOVED = {
    "case": ("makewhole.demo.invented.case", "makewhole.invented_case"),
    "steps": ("makewhole.demo.rehearsal.steps", "makewhole.rehearsal.steps"),
    "extensions": ("disputes.review.operations.extensions", "disputes.operations.handling"),
}


def make_event(size: dict[str, int], drafting: int, days_granted: int, is_release: bool) -> None:
    """Every claim is in time. The first few QSEs have drafted theirs, and been granted the first days'."""
    from accounts import clock
    from accounts.roles import Role

    case, steps, extensions = (import_module(names[is_release]) for names in MOVED.values())
    rehearsal = steps.Rehearsal(case.invent_case(case.Size(**size), SEED))
    rehearsal.load_market()
    until, reviewer = clock.today() + timedelta(days=2), rehearsal.cast(Role.REVIEWER)
    for number, qse in enumerate(rehearsal.claimants()):
        extensions.extend_filing(qse, rehearsal.days, until=until, reason="A benchmark.", by=reviewer)
        rehearsal.cast(Role.QSE_OFFICER, qse)
        if number >= drafting:
            continue
        rehearsal.enter_deals(qse)
        early = [each for each in rehearsal.draft(qse) if each.day in rehearsal.days[:days_granted]]
        rehearsal.file(qse, early)
        for dispute in early:
            rehearsal.grant(dispute)


def sign_in_everyone() -> list[dict[str, Any]]:
    """The officers, then ERCOT's staff. Each has the hash that a sign-in leaves under this code."""
    from django.contrib.auth.hashers import make_password
    from django.test import Client

    from accounts.models import RoleGrant, User
    from accounts.roles import Role
    from api.operations.tokens import make_token
    from api.scopes import scopes_open_to

    User.objects.update(password=make_password(PASSWORD))
    people = []
    for role in (Role.QSE_OFFICER, Role.REVIEWER, Role.SETTLEMENTS):
        for grant in RoleGrant.objects.filter(role=role):
            person, qse, client = grant.user, grant.qse, Client()
            client.force_login(person)
            _, token = make_token(
                name="Bench", qse=qse, scopes=scopes_open_to(person, qse), days=1, by=person
            )
            drafts = qse.disputes.filter(stage="draft").order_by("operating_day") if qse else []
            people.append(
                {
                    "email": person.email,
                    "cookie": client.cookies["sessionid"].value,
                    "token": token,
                    "qse": grant.qse_id,
                    "code": qse.code if qse else "",
                    "drafts": [each.pk for each in drafts],
                }
            )
    return people


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "makewhole.settings"
    django.setup()
    orders = json.load(sys.stdin)
    if orders["event"]:
        make_event(**orders["event"])
    Path(orders["answer"]).write_text(json.dumps(sign_in_everyone()))
