"""A miscellaneous invoice in ERCOT's layout. Its wording is invented."""

from decimal import Decimal
from xml.sax.saxutils import escape

BANK = ("FinancialInst", "BankName", "RoutingNum", "BankAcctNum")


def tags(**texts):
    return "\n".join(f"<{tag}>{escape(str(text))}</{tag}>" for tag, text in texts.items())


def invoice_xml(*lines, name="Prairie Generation", account="123456789", **summary):
    """Each line is a description and an amount."""
    blank = dict.fromkeys(("DescriptionTwo", "DescriptionThree", "DescriptionFour"), "")
    details = "\n".join(
        f"<InvoiceDetail>{tags(DescriptionOne=text, **blank, DetailAmount=amount)}</InvoiceDetail>"
        for text, amount in lines
    )
    usual = {
        "Category": "Miscellaneous",
        "InvoiceID": "MISC-1",
        "InvoiceDate": "02/19/2021",
        "InvoiceDueDate": "02/23/2021",
        "InvoiceDueTime": "17:00",
        "InvoiceTerms": "",
        "InvoicePayoutDate": "02/24/2021",
        "InvoiceTotal": summary.get("InvoiceTotal") or sum(Decimal(amount) for _, amount in lines),
    }
    recipient, ercot = (tags(**{f"{side}{each}": "1" for each in BANK}) for side in ("Recipient", "ERCOT"))
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Misc_Invoice><AccountSection>
<RecipientSection>{tags(RecipientAccountName=name, RecipientAccountID=account)}{recipient}</RecipientSection>
<ERCOT_SECTION>{ercot}</ERCOT_SECTION></AccountSection>
<InvoiceData>{details}</InvoiceData>
<SummarySection>{tags(**usual | summary)}</SummarySection></Misc_Invoice>
""".encode()
