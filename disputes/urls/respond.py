from django.urls import path

from disputes.views import respond

app_name = "respond"
urlpatterns = [
    path("disputes/<int:dispute_id>/of-invoice/", respond.invoice_dispute, name="invoice_dispute"),
    path("disputes/<int:dispute_id>/of-invoice/withdraw/", respond.withdraw, name="withdraw"),
    path("disputes/<int:dispute_id>/requests/<int:request_id>/", respond.answer, name="answer"),
    path("disputes/<int:dispute_id>/message/", respond.message, name="message"),
    path("disputes/<int:dispute_id>/accept/", respond.accept_exceptions, name="accept_exceptions"),
    path("disputes/<int:dispute_id>/reject/", respond.reject_exceptions, name="reject_exceptions"),
    path("disputes/<int:dispute_id>/adr/", respond.start_adr, name="start_adr"),
]
