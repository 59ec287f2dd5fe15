from django.urls import include, path, re_path
from django.views.decorators.csrf import csrf_exempt

from api import views
from api.protocol.routes import nowhere
from web.pages import public_page

app_name = "api"
urlpatterns = [
    path("tokens/", views.tokens, name="tokens"),
    path("tokens/new/", views.new_token, name="new_token"),
    path("tokens/<int:token_id>/revoke/", views.revoke, name="revoke"),
    path("api/", views.reference, name="reference"),
    path("api/v1/openapi.json", public_page(views.Schema.as_view()), name="schema"),
    path("api/v1/", include("api.v1.urls")),
    re_path(r"^api/[\s\S]", public_page(csrf_exempt(nowhere)), name="nowhere"),
]
