from collections.abc import Iterator

from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils import timezone

from accounts import clock
from accounts.models import User
from accounts.roles import Role
from invoicing.models import BankAccount
from invoicing.payments import queries
from invoicing.payments.payouts import CashPosition, cash_positions
from web import wording
from web.pages import ToDo

State = BankAccount.State


def to_dos(user: User) -> Iterator[ToDo]:
    if user.has_role(Role.FINANCE):
        yield from _open_batches(user)
        yield from _for_issues(user)
        yield from _bank_details_to_decide(user)
    if user.has_role(Role.QSE_FINANCE):
        yield from _for_controller(user)


def _for_issues(user: User) -> Iterator[ToDo]:
    for position in cash_positions(user, list(queries.issues(user))):
        issue, url = position.issue, reverse("payments:issue", args=[position.issue.pk])
        if count := sum(1 for each in position.payers if each.left):
            what = "Chase {} overdue" if issue.due_at < clock.now() else "Record receipts on {}"
            yield ToDo(
                f"{what.format(wording.number(count))} invoice{pluralize(count)}",
                f"{wording.money(position.to_come)} is still to come under {issue.notice}.",
                url,
                "See who owes",
                timezone.localdate(issue.due_at),
            )
        if position.unbatched > 0:
            yield from _payouts(position)


def _payouts(position: CashPosition) -> Iterator[ToDo]:
    issue, url = position.issue, reverse("payments:payouts", args=[position.issue.pk])
    if payable := sum(each.cents for each in position.payable):
        yield ToDo(
            f"Pay out {wording.money(payable)}",
            f"It has come in under {issue.notice}.",
            url,
            "See the payouts",
            max(issue.payout_day, clock.today()) if position.paid_out else issue.payout_day,
        )
    if waiting := position.unbatched - payable:
        yield ToDo(
            f"Review {wording.money(waiting)} that is waiting to be paid out",
            f"It has come in under {issue.notice}, for QSEs that are held back or have no bank details.",
            url,
            "See whose it is",
        )


def _open_batches(user: User) -> Iterator[ToDo]:
    for batch in queries.open_batches(user):
        yield ToDo(
            f"Confirm or cancel {batch}",
            f"{wording.money(batch.open)} under {batch.issue.notice} is not confirmed as sent.",
            batch.get_absolute_url(),
            "See the batch",
            max(batch.issue.payout_day, timezone.localdate(batch.at)),
        )


def _bank_details_to_decide(user: User) -> Iterator[ToDo]:
    if count := queries.bank_accounts(user).filter(state=State.PROPOSED).exclude(proposed_by=user).count():
        yield ToDo(
            f"Check new bank details for {wording.counted(count, 'QSE')}",
            "They are not used until a second person approves them.",
            f"{reverse('payments:banks')}?state={State.PROPOSED}",
            "Check them",
        )


def _for_controller(user: User) -> Iterator[ToDo]:
    own = user.qses(Role.QSE_FINANCE)
    for invoice in queries.unpaid(user).filter(qse__in=own):
        yield ToDo(
            f"Pay {invoice}",
            f"{invoice.qse} has {wording.money(invoice.left)} to pay by "
            f"{wording.moment(invoice.issue.due_at)}, even if it disputes the invoice.",
            invoice.get_absolute_url(),
            "See the invoice",
            timezone.localdate(invoice.issue.due_at),
        )
    given = queries.bank_accounts(user).filter(state__in=[State.IN_USE, State.PROPOSED])
    have = set(given.values_list("qse", flat=True))
    for qse in (qse for qse in own if qse.pk not in have):
        yield ToDo(
            f"Give the bank details of {qse}",
            "ERCOT cannot pay out without them.",
            reverse("payments:bank", args=[qse.pk]),
            "Give them",
        )
