import sys
from argparse import ArgumentParser, Namespace
from getpass import getpass

from makewhole.runtime.startup import add_data_dir, migrate, start_site
from settlement.rules.faults import BadInput, Fault


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--email", required=True, help="the address with which they will sign in")
    parser.add_argument("--name", required=True, help="their full name")
    parser.add_argument(
        "--qse",
        nargs=2,
        metavar=("CODE", "COMPANY"),
        help="on a single-QSE site, which has a first account in place of an administrator",
    )
    parser.epilog = "It asks for the password, or reads it from standard input."
    add_data_dir(parser)


def run(arguments: Namespace) -> int:
    start_site(arguments)
    migrate()
    from accounts.models import is_single_qse
    from makewhole.ops.first_administrator import AdministratorForm
    from makewhole.single_qse.forms import FirstAccountForm

    if bool(arguments.qse) != is_single_qse():
        raise BadInput([Fault("Give --qse on a site that `serve --single-qse` started, and on no other.")])
    if sys.stdin.isatty():
        password, again = getpass("Password: "), getpass("The password again: ")
    else:
        password = again = sys.stdin.readline().rstrip("\r\n")
    given = {"email": arguments.email, "name": arguments.name, "password": password, "again": again}
    company = dict(zip(("code", "company"), arguments.qse or (), strict=False))
    form = FirstAccountForm(given | company) if company else AdministratorForm(given)
    if not form.is_valid():
        raise BadInput(
            [Fault(f"{form[name].label}: {each}") for name in form.errors for each in form[name].errors]
        )
    person = form.save()
    print(f"{person.email} can now sign in, and invite everyone else.")
    return 0
