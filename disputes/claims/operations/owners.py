from collections.abc import Mapping

from django.db import transaction

from accounts import audit
from accounts.errors import Refused
from accounts.models import Qse, User
from disputes.deals.cell_problems import LONGEST_NAME, text_problem
from disputes.deals.operations import lock_as_claimant
from disputes.models import Ownership
from settlement.tables.cells.words import tidied
from web.forms import sentence


@transaction.atomic
def name_owners(qse: Qse, owners: Mapping[str, str], *, by: User) -> None:
    """By Resource. A blank takes the QSE's own word back."""
    lock_as_claimant(qse, by)
    own = set(qse.registrations.values_list("resource", flat=True))
    for code, owner in owners.items():
        if problem := text_problem(owner, LONGEST_NAME) if code in own else "it is not one of your Resources":
            raise Refused(sentence(problem), field=code)
    qse.ownerships.filter(resource__in=owners).delete()
    Ownership.objects.bulk_create(
        Ownership(qse=qse, resource_id=code, owner=name)
        for code, owner in owners.items()
        if (name := tidied(owner))
    )
    audit.record(by, "named the plant owners of", qse, qse=qse, private=True)
