"""The words that a Market Notice for an issue starts from."""

from collections.abc import Sequence
from datetime import date, datetime

from invoicing.ledger import Difference
from invoicing.models import Run
from settlement.models import MarketNotice
from settlement.operations.notices import NoticeText
from settlement.rules.engine import CHARGE_TYPES
from settlement.rules.operating_loss import LALCAPAMT, LCAPCSAMT, OPLPAMT
from web import wording


def usual_notice(
    run: Run,
    differences: Sequence[Difference],
    due_at: datetime,
    payout_day: date,
    follows: MarketNotice | None,
) -> NoticeText:
    days = wording.days(list(run.days.values_list("day", flat=True)))
    totals = [
        f"{CHARGE_TYPES[code]} ({code}): {wording.size(cents)} {'paid to' if cents < 0 else 'charged to'} QSEs"
        for code in (OPLPAMT, LCAPCSAMT, LALCAPAMT)
        if (cents := sum(each.cents for each in differences if each.charge_type == code))
    ]
    opening = f"Miscellaneous invoices are issued for operating losses on {days} (Protocols 6.8)."
    if follows:
        opening += (
            f" They bill only the difference from earlier invoices, last announced in {follows.number}."
        )
    dates = f"Payment is due by {wording.moment(due_at)}. Payouts follow on {wording.day(payout_day)}."
    return NoticeText(
        short_description=f"{'Resettlement' if follows else 'Settlement'} of operating losses",
        days_affected=days,
        long_description="\n\n".join(filter(None, [opening, "\n".join(totals), dates])),
        additional_information="Each QSE can sign in to see its invoice, and the workings of every amount.",
    )
