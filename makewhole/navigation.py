"""The menu. A link is shown to the roles that its view admits, so the two cannot disagree."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import NoReverseMatch, resolve, reverse

from accounts.models import Qse, User
from accounts.roles import Role
from jobs import mail
from web.single_qse import is_here

# Routes with <int:qse> are listed under each QSE that the person acts for.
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
        ("Set-up", "single_qse:units"),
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
    groups = _groups(user) if isinstance(user, User) else []
    leading_here = [link for group in groups for link in group.links if _leads_to(link, request.path)]
    if leading_here:
        max(leading_here, key=lambda link: len(link.url)).is_current = True
    return {
        "navigation": groups,
        "sample": settings.SAMPLE,
        "has_mail_server": bool(settings.EMAIL_URL),
        "sign_on_name": settings.SIGN_ON_NAME,
        "sends_mail": mail.can_be_sent(),
        "demo_password": settings.DEMO and settings.DEMO_PASSWORD,
    }


def _groups(user: User) -> list[Group]:
    entries = [entry for section in MENU.values() for entry in section]
    first, *rest = (Group(title, _links(user, section, None)) for title, section in MENU.items())
    own = [Group(str(qse), _links(user, entries, qse)) for qse in user.qses()]
    return [group for group in (first, *own, *rest) if group.links]


def _links(user: User, entries: list[tuple[str, str]], qse: Qse | None) -> list[Link]:
    links = []
    for label, route in entries:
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
