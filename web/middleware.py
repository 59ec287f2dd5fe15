from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.shortcuts import render
from django.template.loader import render_to_string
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

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        """A reload or an expired sign-in can open the address of a button, for which Django has no page."""
        if request.method == "GET" and isinstance(response, HttpResponseNotAllowed):
            fault = Fault("This address belongs to a button, and has no page of its own.")
            response.content = render_to_string("web/refused.html", {"faults": [fault]}, request)
        return response
