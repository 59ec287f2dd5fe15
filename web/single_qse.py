"""How a single-QSE site differs: the addresses, tasks and tables that it lacks, and its own templates.

Its words are in `web.phrases`, and who may do what follows from `Role.KEEPER`.
"""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.template import Origin
from django.template.loaders import cached
from django.urls import resolve, reverse
from django.utils.deprecation import MiddlewareMixin

from accounts.models import is_single_qse

# Routes, the API's scopes, scheduled tasks, and the tables that only a market's charges need.
ABSENT = """
    review:* responses:* runs:* invoices:* explain:* payments:* notices:* demo:* disputes:letter*
    checks:checks checks:grant* costs:decide costs:submit costs:withdraw
    records:amounts records:*record records:*report* records:own_disputes_*
    api:v1:*invoice* api:v1:notice* api:v1:*run* api:v1:letter api:v1:answers api:v1:messages
    api:v1:*_exceptions api:v1:start_adr api:v1:filed_matches api:v1:withdraw
    api:v1:receipts api:v1:cash_* api:v1:reverse_entry api:v1:*batch* api:v1:hold_back* api:v1:journal
    scope:invoices:* scope:payments:* scope:disputes:respond ops:setup
    invoicing.* disputes.pass_time disputes.refresh_checks
    table:load table:positions table:cop
""".split()  # noqa: SIM905
# The page that does each one's job there.
REPLACED = {
    "periods:declare": "single_qse:period",
    "costs:own": "single_qse:units",
    "claims:own_data": "single_qse:market_data",
}
NAMESPACE = "single_qse"  # of its own routes, and the folder of its own templates


def is_here(name: str) -> bool:
    """Whether this site has the route, the `scope:`, the scheduled task or the `table:`."""
    if name.startswith(f"{NAMESPACE}:"):
        return is_single_qse()
    return not (_is_operators_only(name) and is_single_qse())


@cache
def _is_operators_only(name: str) -> bool:
    return name in REPLACED or any(fnmatchcase(name, pattern) for pattern in ABSENT)


class AbsentRoutes(MiddlewareMixin):
    """Makes what this site lacks look like any address that does not exist."""

    def process_view(self, request: HttpRequest, *_: object) -> HttpResponseBase | None:
        if request.resolver_match is None or is_here(route := request.resolver_match.view_name):
            return None
        if route in REPLACED:
            return redirect(reverse(REPLACED[route], query=request.GET))
        if route.startswith("api:"):
            return resolve("/api/absent").func(request)  # the API's own answer to an unknown address
        raise Http404


class Loader(cached.Loader):
    """Takes templates/single_qse/NAME in place of NAME, which that one may extend."""

    def get_template_sources(self, template_name: str) -> Iterator[Origin]:
        if _is_overlaid(template_name):
            yield from super().get_template_sources(f"{NAMESPACE}/{template_name}")
        yield from super().get_template_sources(template_name)

    def cache_key(self, template_name: str, skip: list[Origin] | None = None) -> str:
        skipped = [each.name for each in skip or ()]
        return (
            f"{template_name} {skipped}"
            if _is_overlaid(template_name)
            else super().cache_key(template_name, skip)
        )


def _is_overlaid(name: str) -> bool:
    return name in _overlays() and is_single_qse()


@cache
def _overlays() -> set[str]:
    folder = Path(settings.ASSETS_DIR, "templates", NAMESPACE)
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*.*")}
