"""The menu. A link is shown to the roles that its view admits, so the two cannot disagree."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import chain, product
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import NoReverseMatch, resolve, reverse

from accounts.models import Qse, User
from accounts.roles import Role
from jobs import mail
from web.single_qse import is_here

# Routes with <int:qse> are listed for each QSE that the person acts for.
MENU: dict[str, list[tuple[str, str]]] = {
    "": [
        ("Home", "home"),
    ],
    "Claims": [
        ("Make a claim", "filing:start"),
        ("Fuel deals", "deals:deals"),
        ("Evidence", "evidence:evidence"),
        ("Invoice check", "tracing:overview"),
        ("Estimate", "claims:estimate"),
        ("Disputes", "filing:disputes"),
        ("Claim package", "packages:package"),
        ("Check the bill", "bills:bills"),
    ],
    "Review": [
        ("Disputes", "review:queue"),
        ("Checks", "checks:checks"),
        ("Filed deals", "review:deals"),
        ("Event report", "records:reports"),
    ],
    "Settlement": [
        ("Runs", "runs:list"),
        ("Invoices", "invoices:list"),
        ("Payments", "payments:overview"),
        ("Bank details", "payments:bank"),
        ("Market Notices", "notices:list"),
    ],
    "Market": [
        ("Setup", "single_qse:units"),
        ("Market data", "series:coverage"),
        ("Registers", "registers:qses"),
        ("Verifiable costs", "costs:list"),
        ("Resources and costs", "costs:own"),
        ("Effective periods", "periods:periods"),
        ("Daily dispute report", "records:dispute_report"),
        ("Cap watch", "caps:watch"),
        ("Studies", "studies:list"),
    ],
    "Administration": [
        ("API tokens", "api:tokens"),
        ("People", "people:list"),
        ("People", "people:qse_list"),
        ("Audit trail", "people:trail"),
        ("Audit trail", "people:qse_trail"),
        ("Second reviewer", "review:limit"),
        ("Background jobs", "ops:jobs"),
    ],
}
# What each role works with, in the order of its work. Its other pages are folded away.
WORK = {
    Role.KEEPER: """single_qse:units filing:start deals:deals evidence:evidence tracing:overview
        claims:estimate filing:disputes packages:package bills:bills""",
    Role.QSE_ANALYST: """filing:start deals:deals evidence:evidence tracing:overview claims:estimate
        filing:disputes invoices:list""",
    Role.QSE_OFFICER: "filing:start claims:estimate filing:disputes invoices:list people:qse_list",
    Role.QSE_FINANCE: "invoices:list filing:disputes payments:bank notices:list",
    Role.REVIEWER: "costs:list review:queue checks:checks review:deals records:reports",
    Role.SETTLEMENTS: """caps:watch periods:periods series:coverage registers:qses runs:list invoices:list
        records:reports""",
    Role.APPROVER: "runs:list invoices:list records:reports",
    Role.FINANCE: "runs:list invoices:list payments:overview notices:list",
    Role.AUDITOR: "records:reports review:queue runs:list invoices:list payments:overview people:trail",
    Role.ADMINISTRATOR: "people:list registers:qses review:limit ops:jobs people:trail",
}


@dataclass
class Link:
    label: str
    url: str
    is_current: bool = False


@dataclass(frozen=True)
class Group:
    title: str
    links: list[Link]


def frame(request: HttpRequest) -> dict[str, Any]:
    """What base.html needs."""
    user = getattr(request, "user", None)
    shown, folded = _groups(user) if isinstance(user, User) else ([], [])
    leading_here = [link for group in shown + folded for link in group.links if _leads_to(link, request.path)]
    if leading_here:
        max(leading_here, key=lambda link: len(link.url)).is_current = True
    return {
        "navigation": shown,
        "navigation_folded": folded,
        "is_folded_page": any(link.is_current for group in folded for link in group.links),
        "sample": settings.SAMPLE,
        "has_mail_server": bool(settings.EMAIL_URL),
        "sign_on_name": settings.SIGN_ON_NAME,
        "sends_mail": mail.can_be_sent(),
        "demo_password": settings.DEMO and settings.DEMO_PASSWORD,
    }


def _groups(user: User) -> tuple[list[Group], list[Group]]:
    """Those that are in sight, and those that are folded away."""
    work = ["home", *(route for role in WORK if user.has_role(role) for route in WORK[role].split())]
    entries = [entry for section in MENU.values() for entry in section]
    usual = sorted((each for each in entries if each[1] in work), key=lambda each: work.index(each[1]))
    rare = {title: [each for each in section if each not in usual] for title, section in MENU.items()}
    qses = user.qses()
    only, several = (qses, []) if len(qses) == 1 else ([], qses)
    shown = [Group("", _links(user, usual, [None, *only]))]
    shown += [Group(str(qse), _links(user, usual, [qse])) for qse in several]
    folded = [Group(str(qse), _links(user, chain(*rare.values()), [qse])) for qse in several]
    folded += [Group(title, _links(user, section, [None, *only])) for title, section in rare.items()]
    return [each for each in shown if each.links], [each for each in folded if each.links]


def _links(user: User, entries: Iterable[tuple[str, str]], qses: list[Qse | None]) -> list[Link]:
    """Among the `qses`, None stands for the routes that take no QSE."""
    links = []
    for (label, route), qse in product(entries, qses):
        takes_qse, roles = _about(route)
        if (
            is_here(route)
            and takes_qse == (qse is not None)
            and (roles is None or user.has_role(*roles, qse=qse))
        ):
            links.append(Link(label, reverse(route, args=[qse.pk] if qse else [])))
    return links


@cache
def _about(route: str) -> tuple[bool, tuple[Role, ...] | None]:
    """Whether the route takes a QSE, and the roles that it admits, if it asks for any."""
    try:
        takes_qse, url = False, reverse(route)
    except NoReverseMatch:
        takes_qse, url = True, reverse(route, args=[0])
    return takes_qse, getattr(resolve(url).func, "roles", None)


def _leads_to(link: Link, path: str) -> bool:
    return path == link.url if link.url == "/" else path.startswith(link.url)
