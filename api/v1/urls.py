from django.urls import path

from api.v1 import invoices, me, notices, runs, uploads

ROUTES = [
    ("me", me.Me, "me"),
    ("invoices", invoices.Invoices, "invoices"),
    ("invoices/<str:id>", invoices.OneInvoice, "invoice"),
    ("invoices/<str:id>/pdf", invoices.InvoicePdf, "invoice_pdf"),
    ("invoices/<str:id>/xml", invoices.InvoiceXml, "invoice_xml"),
    ("invoices/<str:id>/csv", invoices.InvoiceCsv, "invoice_csv"),
    ("notices", notices.Notices, "notices"),
    ("notices/<str:id>", notices.OneNotice, "notice"),
    ("notices/<str:id>/pdf", notices.NoticePdf, "notice_pdf"),
    ("uploads", uploads.Uploads, "uploads"),
    ("uploads/<int:id>", uploads.OneUpload, "upload"),
    ("uploads/<int:id>/confirm", uploads.ConfirmUpload, "confirm_upload"),
    ("uploads/<int:id>/discard", uploads.DiscardUpload, "discard_upload"),
    ("runs", runs.Runs, "runs"),
    ("runs/<int:id>", runs.OneRun, "run"),
    ("runs/<int:id>/amounts", runs.RunAmounts, "run_amounts"),
    ("runs/<int:id>/case", runs.RunCase, "run_case"),
    ("runs/<int:id>/set-aside", runs.SetAside, "set_run_aside"),
]

app_name = "v1"
urlpatterns = [path(route, resource.as_view(), name=name) for route, resource, name in ROUTES]
