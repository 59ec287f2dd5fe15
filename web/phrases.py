"""The words that differ between an operator's site and a single-QSE site, where nothing reaches ERCOT."""

from django import template

from accounts.models import is_single_qse
from web.single_qse import is_here

register = template.Library()
register.filter("is_here", is_here)

# By name: an operator's words, then a single-QSE site's.
PHRASES = {
    "file": ("file", "seal"),
    "file_by": ("File by", "Enter it with ERCOT by"),
    "filed": ("filed", "sealed"),
    "Filed": ("Filed", "Sealed"),
    "receipt": ("receipt", "signature"),
    "Receipts": ("Receipts", "Signatures"),
    "receipt_title": ("Filing receipt", "Record of signature"),
    "received": ("received", "signed"),
    "Received": ("Received", "Signed"),
    "not_sent": ("", "Signing sent nothing to ERCOT. "),
    "last_step": ("File the claim", "Seal the claim"),
    "must_sign": ("An officer must sign", "It must be signed, and then entered with ERCOT,"),
    "signed_subject": (
        "Filing receipt {reference}",
        "Your claim is sealed, and still to be entered with ERCOT",
    ),
    "signed_mail": (
        "ERCOT has received what {signer} signed for {days}.",
        "{signer} signed the claim for {days}. Nothing has been sent to ERCOT. Enter it in ERCOT's own "
        "dispute tool by the end of {deadline}, Central time, and then record the number that ERCOT gives.",
    ),
    "once_signed": (
        "ERCOT sees the change once an officer signs.",
        "The change goes into the package once an officer signs.",
    ),
    "until_signed": (
        "ERCOT sees nothing until an officer signs.",
        "Signing then seals a package, which you take to ERCOT yourself.",
    ),
    "signed_again": (
        "filed again with no change",
        "sealed again with the same deals and lines, on today's data",
    ),
    "more_time": ("A reviewer can give you more time.", "Only ERCOT can give you more time."),
    "if_late": ("will be rejected as late", "is late, so ERCOT may reject it"),
    "late_revision": (
        "A revision that lowers the claim is admitted at once; any other waits for a reviewer.",
        "ERCOT may refuse a change.",
    ),
    "after_deadline": ("one that raises the claim needs a reviewer's permission.", "ERCOT may refuse it."),
    "on_withdrawal": (
        "Any decision on it will lapse, and whatever has been paid on it is taken back on a later invoice.",
        "It leaves the package, and its reminders stop. If you entered it with ERCOT, withdraw it there too.",
    ),
    "withdrawal_reason": ("ERCOT sees it, and it is kept on the record.", "It is kept on the record."),
    "file_is_filed": ("ERCOT has this file", "This file is in a sealed package"),
    "file_is_not_filed": ("ERCOT has not seen it.", "It is in no sealed package."),
    "when_evidence_counts": (
        "ERCOT sees a file only once a dispute that it supports is signed.",
        "A file that is tied to a deal or a dispute becomes an exhibit in the package.",
    ),
    "reviewers_check": (
        "A reviewer sees the same check of what you file.",
        "ERCOT will look for the same things.",
    ),
    "supply_data": ("estimate from your own prices and meter data", "load the prices and your units' output"),
    "data_needed": (
        "A day of an effective period needs prices, generation and load for that period's intervals. "
        "Under the 2021 rule it needs operating plans and positions too.",
        "A day of an effective period needs prices and generation for that period's intervals.",
    ),
    "no_period": ("ERCOT has declared none", "you have entered none that has begun"),
    "market_data_missing": (
        "ERCOT's market data is not all in yet.",
        "Some prices or meter data are not loaded.",
    ),
    "declare": ("Declare a period", "Enter a period"),
    "Declared": ("Declared", "Entered"),
    "take_proposal": ("Review and declare", "Review and enter"),
    "first_account": ("administrator", "account"),
    "api_note": (
        "",
        "\nThis is a single-QSE site, which sends nothing to ERCOT. Here a dispute that is called filed, "
        "or has a receipt, has only been signed and sealed. "
        "`ercot_number` is what a person recorded from ERCOT's own tool.\n",
    ),
    "administrator": ("an administrator", "whoever runs this site"),
    "manager": ("an administrator", "an officer"),
}


@register.simple_tag
def phrase(name: str, **values: object) -> str:
    usual, single = PHRASES[name]
    return (single if is_single_qse() else usual).format(**values)
