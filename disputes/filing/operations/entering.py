"""On a single-QSE site, the QSE enters its claim in ERCOT's own tool, and records that it has."""

from collections.abc import Mapping

from accounts.access import require
from accounts.models import User
from accounts.roles import CLAIMANTS
from disputes.lifecycle.locks import locked_days
from disputes.lifecycle.moves import make_move


def record_number(seen: Mapping[int, int], number: str, *, by: User) -> None:
    """`seen` has each dispute's change count by its id. The reminders of its deadline end."""
    require(by, *CLAIMANTS)
    with locked_days(seen, by=by) as disputes:
        for dispute in disputes:
            dispute.ercot_number = number
            make_move(dispute, "record_number", by=by, text=number)


def remove_number(seen: Mapping[int, int], *, by: User) -> None:
    """For one that was recorded by mistake. The reminders begin again."""
    require(by, *CLAIMANTS)
    with locked_days(seen, by=by) as disputes:
        for dispute in disputes:
            was, dispute.ercot_number = dispute.ercot_number, ""
            make_move(dispute, "remove_number", by=by, text=f"It was {was}.")
