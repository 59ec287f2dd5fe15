from invoicing.models.banking import BankAccount
from invoicing.models.invoices import Invoice, InvoiceLine, Issue, IssueDay
from invoicing.models.runs import DayResult, Run, RunAmount, RunDay

__all__ = [
    "BankAccount",
    "DayResult",
    "Invoice",
    "InvoiceLine",
    "Issue",
    "IssueDay",
    "Run",
    "RunAmount",
    "RunDay",
]
