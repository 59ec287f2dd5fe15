from django.urls import include, path

from makewhole.home.views import home

handler400 = "makewhole.runtime.error_pages.bad_request"
handler500 = "makewhole.runtime.error_pages.server_error"

urlpatterns = [
    path("", home, name="home"),
    path("account/", include("makewhole.people.views.sign_in")),
    path("", include("makewhole.people.urls")),
    path("", include("makewhole.ops.urls")),
    path("", include("makewhole.single_qse.urls")),
    path("", include("api.urls")),
    path("", include("makewhole.demo.urls")),
    path("", include("jobs.urls")),
    path("", include("disputes.lifecycle.urls")),
    path("", include("disputes.deals.urls")),
    path("", include("disputes.desk.urls")),
    path("", include("disputes.evidence.urls")),
    path("", include("disputes.claims.urls")),
    path("", include("disputes.filing.urls")),
    path("", include("disputes.uploads.urls")),
    path("", include("disputes.tracing.urls")),
    path("", include("disputes.packages.urls")),
    path("", include("disputes.bills.urls")),
    path("", include("disputes.checks.urls")),
    path("", include("disputes.review.urls")),
    path("", include("disputes.responses.urls")),
    path("", include("market.uploads.urls")),
    path("", include("market.series.urls")),
    path("", include("market.periods.urls")),
    path("", include("market.registers.urls")),
    path("", include("market.costs.urls")),
    path("", include("market.caps.urls")),
    path("", include("market.studies.urls")),
    path("", include("invoicing.runs.urls")),
    path("", include("invoicing.invoices.urls")),
    path("", include("market.notices.urls")),
    path("", include("invoicing.explain.urls")),
    path("", include("invoicing.payments.urls")),
    path("", include("makewhole.records.urls")),
]
