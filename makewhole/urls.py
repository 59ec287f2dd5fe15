from django.urls import include, path

from makewhole.home import home

urlpatterns = [
    path("", home, name="home"),
    path("account/", include("allauth.urls")),
    path("", include("jobs.urls")),
    path("", include("disputes.urls")),
    path("", include("invoicing.urls.runs")),
    path("", include("invoicing.urls.invoices")),
    path("", include("invoicing.urls.notices")),
]
