"""The words that differ between an operator's site and a single-QSE site, where nothing reaches ERCOT."""

from django import template

from accounts.models import is_single_qse
from web.single_qse import is_here

register = template.Library()
register.filter("is_here", is_here)

# By name: an operator's words, then a single-QSE site's.
PHRASES = {
    "file": ("file", "seal"),
    "filed": ("filed", "sealed"),
    "Filed": ("Filed", "Sealed"),
    "receipt": ("receipt", "signature"),
    "Receipts": ("Receipts", "Signatures"),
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
    "more_time": ("A reviewer can give you more time.", "Only ERCOT can give you more time."),
    "if_late": ("will be rejected as late", "is late, so ERCOT may reject it"),
    "late_revision": (
        "A revision that lowers the claim is admitted at once; any other waits for a reviewer.",
        "ERCOT may refuse a change.",
    ),
    "on_withdrawal": (
        "Any decision on it will lapse, and whatever has been paid on it is taken back on a later invoice.",
        "It leaves the package, and its reminders stop. If you entered it with ERCOT, withdraw it there too.",
    ),
    "withdrawal_reason": ("ERCOT sees it, and it is kept on the record.", "It is kept on the record."),
    "file_is_filed": ("ERCOT has this file", "This file is in a sealed package"),
    "file_is_not_filed": ("ERCOT has not seen it.", "It is in no sealed package."),
    "no_period": ("ERCOT has declared none", "you have entered none"),
    "market_data_missing": (
        "ERCOT's market data is not all in yet.",
        "Some prices or meter data are not loaded.",
    ),
    "declare": ("Declare a period", "Enter a period"),
    "Declared": ("Declared", "Entered"),
    "manager": ("an administrator", "an officer"),
}


@register.simple_tag
def phrase(name: str, **values: object) -> str:
    usual, single = PHRASES[name]
    return (single if is_single_qse() else usual).format(**values)
