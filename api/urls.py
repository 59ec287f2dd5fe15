from django.urls import include, path, re_path
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.views import SpectacularJSONAPIView

from api import pages
from api.protocol.routes import nowhere
from web.pages import public_page

app_name = "api"
urlpatterns = [
    path("tokens/", pages.tokens, name="tokens"),
    path("tokens/new/", pages.new_token, name="new_token"),
    path("tokens/<int:token_id>/revoke/", pages.revoke, name="revoke"),
    path("api/", pages.reference, name="reference"),
    path("api/v1/openapi.json", public_page(SpectacularJSONAPIView.as_view()), name="schema"),
    path("api/v1/", include("api.v1.urls")),
    re_path(r"^api/[\s\S]", public_page(csrf_exempt(nowhere)), name="nowhere"),
]
