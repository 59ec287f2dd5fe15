"""The dates and the Market Notice of an issue: the usual ones, and the checks on those that finance gives."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime, time
from operator import attrgetter

from accounts import clock
from accounts.errors import Refused
from accounts.models import Qse
from disputes.deals.cell_problems import text_problem
from documents.pdf import font_warnings
from invoicing.invoices import stated_causes
from invoicing.invoices.ledger import Difference
from invoicing.models import Run
from invoicing.runs.notice_names import name_warnings
from market.calendar import Calendar
from market.models import MarketNotice
from market.notices.operations import NoticeText
from settlement.rules.engine import CHARGE_TYPES
from settlement.rules.grouping import grouped
from settlement.rules.intervals import CENTRAL
from web import wording
from web.forms import LONGEST_TEXT, sentence

DUE_TIME = time(17, tzinfo=CENTRAL)
LONGEST_CREDIT_DAYS = 366
EDITABLE_TEXTS = ("short_description", "audience", "long_description", "additional_information")


@dataclass(frozen=True)
class Announcement:
    """What finance may change before an issue."""

    text: NoticeText
    due_at: datetime  # in Central time
    payout_day: date

    @property
    def whole_text(self) -> NoticeText:
        """The dates are added here and never typed, so that the notice cannot contradict an invoice."""
        due, payout = wording.moment(self.due_at), wording.day(self.payout_day)
        dates = f"Payment is due by {due}. Payouts follow on {payout}."
        return replace(self.text, long_description=f"{self.text.long_description}\n\n{dates}")


def earlier_notice(run: Run) -> MarketNotice | None:
    return MarketNotice.objects.filter(issue__days__day__in=run.days.values("day")).first()


def usual_announcement(run: Run, differences: Sequence[Difference]) -> Announcement:
    calendar, follows = Calendar(), earlier_notice(run)
    times_issued = dict(run.days.values_list("day", "issues_before"))
    days, new = wording.days(times_issued), [day for day, times in times_issued.items() if not times]
    opening = f"Miscellaneous invoices are issued for operating losses on {days} (Protocols 6.8)."
    if follows:
        again = wording.days([day for day in times_issued if day not in new])
        opening += f" They are the first for {wording.days(new)}. For {again} they" if new else " They"
        opening += f" bill only the change from earlier invoices, last announced in {follows.number}."
        if reasons := stated_causes.in_public(stated_causes.of_resettled_days(run.pk)):
            opening += f" The change comes from {reasons}."
    by_type = grouped(differences, attrgetter("charge_type"))
    totals = [_total(code, by_type[code], bool(follows)) for code in CHARGE_TYPES if code in by_type]
    kind = "Settlement" if not follows else "Settlement and resettlement" if new else "Resettlement"
    text = NoticeText(
        short_description=f"{kind} of operating losses",
        days_affected=days,
        long_description="\n".join([opening, "", *totals]),
        additional_information="Each QSE can sign in to see its invoice, and how every amount is calculated.",
    )
    due = calendar.invoice_due(clock.today())
    return Announcement(text, datetime.combine(due, DUE_TIME), calendar.payout_day(due))


def check_announcement(given: Announcement, usual: Announcement) -> None:
    _check_dates(given)
    names = [name for both in Qse.objects.values_list("code", "name") for name in both if len(name) > 2]
    for field in EDITABLE_TEXTS:
        text, own = getattr(given.text, field), getattr(usual.text, field).casefold()
        if not text.strip() and field != "additional_information":
            raise Refused("A notice needs this.", field=field)
        if problem := text_problem(text, LONGEST_TEXT):
            raise Refused(sentence(problem), field=field)
        for name in names:
            if name.casefold() not in own and _mentions(text, name):
                raise Refused(f"A notice is public, so it names no QSE. Take out “{name}”.", field=field)


def announcement_warnings(given: Announcement, usual: Announcement) -> list[str]:
    texts = {name: getattr(given.text, name) for name in EDITABLE_TEXTS}
    printed = {name: (f"the {name.replace('_', ' ')}", text) for name, text in texts.items()}
    usual_words = "\n".join(asdict(usual.text).values())
    return [*name_warnings(texts.values(), usual_words), *font_warnings(printed).values()]


def _check_dates(given: Announcement) -> None:
    calendar, due = Calendar(), given.due_at.date()
    dates = {"due_day": due, "payout_day": given.payout_day}
    for field, day in dates.items():
        if (day - clock.today()).days > LONGEST_CREDIT_DAYS:
            raise Refused("That is more than a year away. Check the year.", field=field)
    if given.due_at <= clock.now():
        raise Refused("That time has passed. Choose a later one.", field="due_day")
    if given.payout_day < due:
        raise Refused("Payouts cannot come before the payments that fund them.", field="payout_day")
    for field, day in dates.items():
        if not calendar.is_bank_day(day):
            raise Refused(f"Banks are closed on {wording.day(day)}. Choose another day.", field=field)


def _mentions(text: str, name: str) -> bool:
    """A name of one word, such as POWER, may be an ordinary word too, so there its capitals count."""
    if " " in name:
        text, name = text.casefold(), name.casefold()
    return name in text and re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text) is not None


def _total(code: str, differences: Sequence[Difference], is_correction: bool) -> str:
    cents, name = sum(each.cents for each in differences), f"{CHARGE_TYPES[code]} ({code})"
    if not cents:
        return f"{name}: moved between QSEs or days, with no change to the total."
    direction = "payable to" if cents < 0 else "charged to"
    return f"{name}: {'a net ' * is_correction}{wording.size(cents)} {direction} QSEs."
