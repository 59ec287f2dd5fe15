from argparse import ArgumentParser, Namespace

from makewhole.startup import add_data_dir, open_site
from settlement.rules.faults import BadInput, Fault


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--email", required=True, help="the address with which they sign in")
    parser.add_argument("--reason", required=True, help="why, for the audit trail")
    add_data_dir(parser)


def run(arguments: Namespace) -> int:
    open_site(arguments)
    from django.db import transaction

    from accounts.models import User
    from accounts.operations import second_factor
    from makewhole.people import telling

    person = User.objects.filter(email=arguments.email.strip().lower()).first()
    if person is None:
        raise BadInput([Fault(f"Nobody has the address {arguments.email}.")])
    with transaction.atomic():
        second_factor.reset(person, reason=arguments.reason, by=None)
        telling.of_own_account(person, "Your two-step sign-in was reset")
    print(f"{person.email} can now sign in with their password, and set up a new app.")
    return 0
