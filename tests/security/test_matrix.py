"""Every route in the URL table, as every role. tests/security/routes.py says what is expected of each."""

import re
from collections import defaultdict
from datetime import date
from itertools import cycle, product

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.security.routes import EVERYONE, OWN_QSE, ROUTES, WALKED_BY_THE_API_TEST
from tests.security.world import ABSENT, SECRETS, SEE_RUNS, STAFF
from tests.support.market import PASSWORD
from tests.support.visitor import site_routes

THOROUGH = False  # set it to try every junk value in every field, which takes some minutes
JUNK = (
    "\0",
    "9" * 30,
    "x" * 11_000,
    "-1",
    "1e999999",
    "0001-01-01",
    "9999-12-31",
    "²٣",
    "%s{}'\\",
    "9" * 5000,
)
TOKEN = "csrfmiddlewaretoken"
COMMON_PARAMETERS = ("page", "per_page", "sort", "export", "next", "day", "qse")
PLAUSIBLE = {"number": "1", "date": "2021-09-14", "email": "new@new.example", "password": PASSWORD}


def admitted(visitor, name, route):
    """A rival holds all of a QSE's roles, so is let in wherever they are, except to another's object."""
    is_owned = set(visitor.arguments(name, route).values()) & visitor.world.owned
    return route.see | ({"rival"} if route.see & OWN_QSE and not is_owned else set())


def is_turned_away(who, answer):
    if answer.status == 302 and "/account/login/?next=" in answer.headers["Location"]:
        return who == "stranger"
    return answer.status in (403, 404)


def pages(visitor):
    for (name, route), who in product(ROUTES.items(), sorted(EVERYONE)):
        yield name, route, who, visitor.get(who, visitor.url(name, route))


def fields_of(form):
    """By name, the control that would be sent, or else the first that has a value."""
    fields = {}
    for each in sorted(form.controls, key=lambda each: (not each.value, not each.is_sent)):
        if each.kind != "submit" and each.name not in ("", TOKEN):
            fields.setdefault(each.name, each)
    return fields


def filled(form):
    """What someone might post, once for each of its buttons."""
    post = {name: c.value or PLAUSIBLE.get(c.kind, "Some words") for name, c in fields_of(form).items()}
    buttons = {each.name: each.value for each in form.buttons[::-1] if each.name}
    return [{**post, name: value} for name, value in buttons.items()] or [post]


def with_files(form, post):
    names = [each.name for each in form.controls if each.kind == "file"]
    return {**post, **{name: SimpleUploadedFile("a.csv", post[name].encode()) for name in names}}


@pytest.fixture
def forms(visitor):
    """The forms on all the pages, by their method and address, each with someone to whom it is shown."""
    found = defaultdict(dict)
    for _, _, who, answer in pages(visitor):
        for form in answer.forms:
            shape = str([*fields_of(form), *((each.name, each.value) for each in form.buttons)])
            found[form.method, form.url.partition("?")[0]].setdefault(shape, (who, form))
    return {place: list(each.values()) for place, each in found.items()}


def test_every_route_is_in_the_table():
    names = [name for name, _ in site_routes() if not name.startswith(WALKED_BY_THE_API_TEST)]
    listed = {name.split()[0] for name in ROUTES}
    unknown, gone = sorted(set(names) - listed), sorted(listed - set(names))
    assert not unknown, f"Say in tests/security/routes.py who may see and change: {', '.join(unknown)}"
    assert not gone, f"These are in tests/security/routes.py, but are no longer routes: {', '.join(gone)}"
    assert len(names) == len(set(names)), "Two routes share a name, so one of them would not be tried"


def test_each_role_sees_what_it_should_and_no_more(visitor):
    faults = []
    for name, route, who, answer in pages(visitor):
        if who in admitted(visitor, name, route):
            if is_turned_away(who, answer) or answer.status >= 500:
                faults.append(f"{who} should reach {name}, but got {answer.status} {answer.error}")
        elif not is_turned_away(who, answer) and answer.status != 405:
            faults.append(f"{who} should be turned away from {name}, but got {answer.status} {answer.error}")
    assert not faults, "\n".join(faults)


def test_no_get_changes_anything(visitor):
    faults = {
        f"GET {name} wrote to {', '.join(sorted(tables))}"
        for name, route, _, answer in pages(visitor)
        if (tables := answer.wrote - set(route.keeps))
    }
    assert not faults, "\n".join(sorted(faults))


def test_nobody_reads_a_secret_that_is_not_theirs(visitor):
    read = {
        (secret, who, name)
        for name, route, who, answer in [*pages(visitor), *rivals_own_pages(visitor)]
        for secret in SECRETS
        # Whoever holds an invitation's link is taken to be its recipient.
        if name != "people:accept" and secret.lower() in answer.text
    }
    faults = [f"{who} read {secret} in {name}" for secret, who, name in read if who not in SECRETS[secret]]
    assert not faults, "\n".join(sorted(faults))
    assert {secret for secret, _, _ in read} == set(SECRETS), "A secret that no page shows proves nothing"


def test_the_audit_trail_records_each_time_that_ercot_reads_a_deal_or_its_evidence(visitor):
    faults, recorded = set(), set()
    for name, _, who, answer in pages(visitor):
        if answer.audited_reads:
            recorded.add(who)
        elif who in STAFF and answer.status == 200 and "filed supplier" in answer.text:
            faults.add(name)
    assert not faults, f"These show ERCOT a deal, and leave no entry: {', '.join(sorted(faults))}"
    assert recorded == SEE_RUNS


def rivals_own_pages(visitor):
    for name, route in ROUTES.items():
        yield name, route, "rival", visitor.get("rival", visitor.url(name, route, **visitor.world.rivals_own))


def test_to_a_rival_an_object_looks_like_one_that_does_not_exist(visitor):
    def seen(method, url):
        answer = visitor.ask("rival", method, url)
        body = re.sub(r'"csrfmiddlewaretoken" value="\w+"', "", answer.body.decode(errors="replace"))
        said = f"{answer.status} {answer.headers.get('Location')} {body}".replace(url, "")
        return re.sub(f"HIDDEN_[A-Z]+|{ABSENT}", "", said)  # an error may repeat what was asked for

    faults, compared = [], 0
    for (name, route), own in product(ROUTES.items(), ({}, visitor.world.rivals_own)):
        arguments = visitor.arguments(name, route)
        theirs = [each for each, key in arguments.items() if key in visitor.world.owned and each not in own]
        if theirs and (not own or set(own) & set(arguments)):
            real = visitor.url(name, route, **own)
            absent = visitor.url(name, route, **own, **dict.fromkeys(theirs, ABSENT))
            for method in ("get", "post"):
                compared += 1
                if seen(method, real) != seen(method, absent):
                    faults.append(f"{method.upper()} {name}: a rival can tell {real} from {absent}")
    assert not faults, "\n".join(faults)
    assert compared > 100


def test_only_those_who_may_change_something_do(visitor, forms):
    faults, changed, outsiders = [], set(), cycle(sorted(EVERYONE))
    for name, route in ROUTES.items():
        url, let_in = visitor.url(name, route), admitted(visitor, name, route)
        may = route.change | ({"rival"} & let_in if route.change & OWN_QSE else set())
        posts = [
            (form, post)
            for _, form in forms.get(("post", url.partition("?")[0]), ())
            for post in filled(form)
        ]
        # Of those whom a GET already turns away, two are enough.
        tried = {who for who in EVERYONE if THOROUGH or not is_turned_away(who, visitor.get(who, url))}
        tried |= {"rival", next(each for each in outsiders if each not in let_in or let_in == EVERYONE)}
        for who, (form, post) in product(
            sorted(tried) if posts or route.change else [], posts or [(None, {})]
        ):
            answer = visitor.ask(who, "post", url, with_files(form, post) if form else post)
            if answer.status >= 500:
                faults.append(f"{who} posted {post} to {name}: {answer.error}")
            elif answer.wrote and answer.status < 400 and who in may:
                changed.add(name)
            elif who not in may and (tables := answer.wrote - set(route.keeps)):
                faults.append(f"{who} may not change anything through {name}, but wrote to {sorted(tables)}")
            elif who not in let_in and not is_turned_away(who, answer) and answer.status != 405:
                faults.append(f"{who} should be turned away from a POST to {name}, but got {answer.status}")
    assert not faults, "\n".join(faults)
    assert len(changed) > 30, "So few posts succeeded that a refusal proves little"


def test_no_route_fails_on_nothing_or_on_junk(visitor, forms):
    faults, values = {}, cycle(JUNK)
    for name, route in ROUTES.items():
        for who, method, url, form, data in junk_for(visitor, name, route, forms, values):
            answer = visitor.ask(who, method, url, with_files(form, data) if form else data)
            if answer.status >= 500:
                sent = {field: value[:20] for field, value in data.items()}
                faults.setdefault((name, answer.error), f"{method.upper()} {url[:80]} as {who}: {sent}")
    assert not faults, "\n".join(f"{name}: {error}\n    {how}" for (name, error), how in faults.items())


def odd_values(usual):
    """Those that a route's pattern lets through."""
    if isinstance(usual, date):
        return [date(1900, 1, 1), date(2199, 12, 31)]
    return [0, 10**30] if isinstance(usual, int) else ["\0 é" if usual.startswith("HIDDEN") else "x"]


def junk_for(visitor, name, route, forms, values):
    def some():
        return JUNK if THOROUGH else [next(values)]

    url = visitor.url(name, route)
    for who in sorted(route.change or route.see, reverse=True)[: None if THOROUGH else 1]:
        yield who, "post", url, None, {}
        for junk in some():
            yield who, "get", url, None, dict.fromkeys(COMMON_PARAMETERS, junk)
        for argument, key in visitor.arguments(name, route).items():
            for odd in odd_values(visitor.world.objects.get(key, key)):
                yield who, "get", visitor.url(name, route, **{argument: odd}), None, {}
    for method in ("get", "post"):
        for who, form in forms.get((method, url.partition("?")[0]), ()):
            for post in filled(form):
                for each in post:
                    for junk in some():
                        yield who, method, url, form, {**post, each: junk}


def test_every_answer_has_the_protective_headers(visitor):
    for name, _, who, answer in pages(visitor):
        if name not in ("ops:health", "ops:ready", "ops:metrics"):
            headers, where = answer.headers, f"{name} as {who}"
            assert "no-store" in headers["Cache-Control"], where
            assert (headers["X-Content-Type-Options"], headers["X-Frame-Options"]) == ("nosniff", "DENY"), (
                where
            )
            assert headers["Referrer-Policy"] == "same-origin", where
            policy = headers["Content-Security-Policy"]
            assert re.search("default-src '(self|none)'", policy), where
            assert not re.search(r"unsafe|\*|https?:", policy), where


def test_no_page_needs_what_the_content_security_policy_forbids(visitor):
    faults = {
        f"{name} has <{tag} {' '.join(attrs)}>"
        for name, _, _, answer in pages(visitor)
        for tag, attrs in answer.tags
        if tag == "style"
        or (tag == "script" and "src" not in attrs)
        or "//" in (attrs.get("src") or "")[:8]
        or any(each == "style" or each.startswith(("on", "hx-on")) for each in attrs)
    }
    assert not faults, "\n".join(sorted(faults))
