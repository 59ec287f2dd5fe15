from invoicing.models.banking import BankAccount
from invoicing.models.invoices import Invoice, InvoiceLine, Issue, IssueDay
from invoicing.models.runs import DayResult, Run, RunAmount, RunDay
from invoicing.models.workings import ChargeWorkings

__all__ = [
    "BankAccount",
    "ChargeWorkings",
    "DayResult",
    "Invoice",
    "InvoiceLine",
    "Issue",
    "IssueDay",
    "Run",
    "RunAmount",
    "RunDay",
]
