from django.urls import path

from disputes.responses.views import adr, exceptions, responding

app_name = "responses"
urlpatterns = [
    path("disputes/<int:dispute_id>/of-invoice/", responding.invoice_dispute, name="invoice_dispute"),
    path("disputes/<int:dispute_id>/of-invoice/withdraw/", responding.withdraw, name="withdraw"),
    path("disputes/<int:dispute_id>/requests/<int:request_id>/", responding.answer, name="answer"),
    path("disputes/<int:dispute_id>/message/", responding.message, name="message"),
    path("disputes/<int:dispute_id>/accept/", exceptions.accept_exceptions, name="accept_exceptions"),
    path("disputes/<int:dispute_id>/reject/", exceptions.reject_exceptions, name="reject_exceptions"),
    path("disputes/<int:dispute_id>/adr/", adr.prepare, name="start_adr"),
    path("disputes/<int:dispute_id>/adr/pdf/", adr.pdf, name="adr_pdf"),
]
