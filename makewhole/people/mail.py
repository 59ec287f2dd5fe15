"""Mail about accounts. A change to who can do what is told to those who would notice a wrong one."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest
from django.urls import reverse

from accounts.models import Invitation, Qse, User
from accounts.queries import people_with
from accounts.roles import Role
from jobs import mail
from makewhole.people.links import list_url
from web import wording
from web.phrases import phrase


def shows_invitation_links() -> bool:
    """Never in production, where only a mailbox's owner may accept for its address."""
    return not (settings.EMAIL_URL or settings.PRODUCTION)


def report_invitations(request: HttpRequest, sent: str) -> None:
    if settings.EMAIL_URL:
        messages.success(request, sent)
    else:
        cure = f"Once EMAIL_URL is set, {phrase('manager')} can retry the mail under Background jobs."
        messages.warning(request, f"Saved, but not delivered. {mail.NOT_SENT} {cure}")


def link_of(invitation: Invitation) -> str:
    return reverse("people:accept", args=[invitation.key])


def of_invitation(invitation: Invitation) -> None:
    offer = f"to act for {invitation.qse or 'ERCOT'} as {invitation.role_names}"
    sender = invitation.sent_by
    text = (
        f"{sender.name} ({sender.email}) invites you to Makewhole, {offer}. "
        f"This link works once, until {wording.moment(invitation.expires_at)}."
    )
    recipient = User(email=invitation.email, name=invitation.name)
    mail.tell([recipient], "You are invited to Makewhole", text, link_of(invitation))
    _other_managers(f"{sender.name} invited {invitation.email} {offer}.", invitation.qse, sender)


def of_roles(person: User, qse: Qse | None, by: User) -> None:
    roles = ", ".join(grant.get_role_display() for grant in person.grants if grant.qse == qse) or "none"
    news = f"roles for {qse or 'ERCOT'}. They are now: {roles}."
    mail.tell(
        [person], "Your roles have changed", f"{by.name} changed your {news}", reverse("people:account")
    )
    _other_managers(f"{by.name} changed {person.email}'s {news}", qse, by, person)


def of_own_account(person: User, news: str, page: str = "people:account") -> None:
    """`page` is the route to link to. It is blank for someone who can open none."""
    text = f"{news}. If you did not expect that, tell {phrase('manager')} at once."
    mail.tell([person], news, text, reverse(page) if page else "")


def of_reset_link(person: User) -> None:
    of_own_account(person, "A link to reset your password was made for you", "")


def _other_managers(text: str, qse: Qse | None, *told: User) -> None:
    managers = people_with(Role.QSE_OFFICER if qse else Role.ADMINISTRATOR, qse=qse)
    path = list_url(qse)
    mail.tell([each for each in managers if each not in told], "A change to who has access", text, path)
