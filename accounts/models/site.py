"""What kind of site this is: ERCOT's, for a whole market, or one QSE's own."""

from django.contrib.auth import get_user_model
from django.db import models

from accounts.models.base import AppendOnly

# A site's kind cannot change once it has an account, so from then on each process remembers it.
remembered: bool | None = None


class SingleQseSite(AppendOnly):
    """Its one row marks a single-QSE site. It is in the database, so that a backup has it too."""

    since = models.DateTimeField()


def is_single_qse() -> bool:
    global remembered
    if remembered is not None:
        return remembered
    is_settled = get_user_model().objects.exists()
    is_single = SingleQseSite.objects.exists()
    if is_settled:
        remembered = is_single
    return is_single
