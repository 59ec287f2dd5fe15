"""Starting a site for one company."""

from django.contrib.auth.hashers import make_password
from django.db import transaction

from accounts import audit, clock, locks
from accounts.errors import Refused
from accounts.models import Qse, RoleGrant, SingleQseSite, User, is_single_qse
from accounts.operations.people import new_person
from accounts.roles import CLAIMANTS


@transaction.atomic
def make_site_single_qse() -> None:
    """Only an empty site can become one, and it stays one."""
    locks.hold("people")
    if is_single_qse():
        return
    if User.objects.exists():
        raise Refused(
            "This is an operator's site, which can never become a single-QSE site. Give a new --data-dir."
        )
    SingleQseSite.objects.create(since=clock.now())


def create_first_account(company: Qse, *, email: str, password: str, **details: str) -> User:
    """Registers the company, which is not saved yet. Its first person is both analyst and officer."""
    hashed = make_password(password)
    with transaction.atomic():
        locks.hold("people")
        if not is_single_qse() or User.objects.exists():
            raise Refused("This site has its first account already, which can invite others.")
        company.save()
        person = new_person(email, password_hash=hashed, **details)
        RoleGrant.objects.bulk_create(RoleGrant(user=person, role=role, qse=company) for role in CLAIMANTS)
        audit.record(None, "created the first account", person, qse=company)
    return person
