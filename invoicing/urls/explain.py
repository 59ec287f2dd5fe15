from django.urls import path

from invoicing.views import explain

WHY = "invoices/<int:invoice_id>/why/"
RESOURCE = f"{WHY}<day:day>/resources/<str:code>/"

app_name = "explain"
urlpatterns = [
    path(WHY, explain.invoice, name="invoice"),
    path(f"{WHY}workings.xlsx", explain.workbook, name="workbook"),
    path(f"{WHY}<day:day>/", explain.day, name="day"),
    path(f"{WHY}<day:day>/<int:number>/", explain.interval, name="interval"),
    path(RESOURCE, explain.resource, name="resource"),
    path(f"{RESOURCE}before/", explain.resource, {"before": True}, name="resource_before"),
]
