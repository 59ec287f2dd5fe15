from django.urls import path

from invoicing.payments.views import bank, batches, imports, journal, payments, payouts, receipts

app_name = "payments"
urlpatterns = [
    path("payments/", payments.overview, name="overview"),
    path("payments/overdue/", payments.overdue, name="overdue"),
    path("payments/entries/", payments.entries, name="entries"),
    path("payments/entries/<int:entry_id>/", payments.entry, name="entry"),
    path("payments/issues/<int:issue_id>/", payments.issue, name="issue"),
    path("payments/issues/<int:issue_id>/payouts/", payouts.payouts, name="payouts"),
    path("payments/issues/<int:issue_id>/payouts.csv", payouts.instructions, name="instructions"),
    path("payments/batches/", batches.batches, name="batches"),
    path("payments/batches/<int:batch_id>/", batches.batch, name="batch"),
    path("payments/receipts/new/", receipts.receipt, name="receipt"),
    path("payments/receipts/import/", imports.upload, name="upload"),
    path("payments/receipts/unpaid.csv", receipts.template, name="template"),
    path("payments/journal/", journal.journal, name="journal"),
    path("payments/journal/codes/", journal.codes, name="codes"),
    path("payments/banks/", bank.banks, name="banks"),
    path("qse/<int:qse>/bank/", bank.bank, name="bank"),
]
