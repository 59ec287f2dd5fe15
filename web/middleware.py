from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

from accounts.errors import Refused
from settlement.rules.faults import BadInput, Fault


class RefusalMiddleware(MiddlewareMixin):
    """A refusal that no form took up, such as one from a lone button, gets a page that explains it."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refused | BadInput):
            return None
        faults = error.faults if isinstance(error, BadInput) else [Fault(str(error))]
        return render(request, "web/refused.html", {"faults": faults}, status=409)


class NoStoreMiddleware(MiddlewareMixin):
    """Pages hold trade secrets, so no cache may keep one."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        add_never_cache_headers(response)
        return response
