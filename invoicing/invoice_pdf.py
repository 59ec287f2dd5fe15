from documents.pdf import render_pdf
from invoicing.models import Invoice, RunAmount
from settlement.rules.engine import CHARGE_TYPES
from settlement.tables.results import amounts_csv


def invoice_pdf(invoice: Invoice) -> bytes:
    """Lines by day, with the intervals attached as CSV."""
    issue = invoice.issue
    stored = RunAmount.objects.filter(run_day__run=issue.run_id, qse=invoice.qse)
    intervals = amounts_csv(sorted(amount for each in stored for amount in each.intervals()))
    lines = [(line, CHARGE_TYPES[line.charge_type]) for line in invoice.lines.all()]
    return render_pdf(
        "invoicing/invoice_pdf.html",
        {"invoice": invoice, "issue": issue, "lines": lines, "operator": issue.operator},
        dated=issue.at,
        attach={f"{invoice.reference}-intervals.csv": intervals},
    )
