"""A single-QSE site's short bills, while there is time to dispute them."""

from collections.abc import Iterator

from accounts import clock
from accounts.models import User
from accounts.roles import Role
from disputes.bills.comparison import ClaimedSpans, compare
from disputes.bills.queries import bills
from disputes.filing.outstanding import page_on
from disputes.workflow import TO_DISPUTE_AN_INVOICE
from web import wording
from web.pages import ToDo


def short_bills(user: User) -> Iterator[ToDo]:
    """Each stays until its last day, since this site cannot know that a dispute has reached ERCOT."""
    own = bills(user) if user.has_role(Role.KEEPER) else ()
    in_time = [bill for bill in own if TO_DISPUTE_AN_INVOICE.last_day(bill.dated) >= clock.today()]
    if not in_time:
        return
    qse = in_time[0].qse
    spans = ClaimedSpans(qse)
    events = {tuple(spans.of(line, bill)) for bill in in_time for line in bill.lines.all()}
    for days in sorted(filter(None, events)):
        check = compare(qse, list(days), by=user)
        if (difference := check.total.difference) and difference < 0:
            detail = (
                f"{wording.days(days)}: ERCOT's invoices pay {wording.size(difference)} less than expected. "
                "A dispute goes in ERCOT's own tool."
            )
            url = page_on("bills:bills", qse, days[0])
            yield ToDo(
                "Decide whether to dispute the bill", detail, url, "Check the bill", check.dispute_by, days[0]
            )
