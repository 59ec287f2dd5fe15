"""Named locks that last until the transaction ends, and numbers without gaps."""

import hashlib
import time

from django.db import OperationalError, connection, transaction
from psycopg.errors import LockNotAvailable

from accounts.models import Counter

SECONDS_IN_LINE, SECONDS_OUT_OF_LINE, SECONDS_GIVING_WAY = 1, 1, 120


def hold(name: str, *, shared: bool = False) -> None:
    """Waits for the lock. SQLite needs none: each transaction there holds the whole database."""
    if not connection.in_atomic_block:
        raise transaction.TransactionManagementError(f"The lock {name} needs a transaction.")
    if connection.vendor == "postgresql":
        key = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], signed=True)
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT pg_advisory_xact_lock{'_shared' if shared else ''}(%s)", [key])


def changing_inputs() -> None:
    """Taken first by whatever changes something that a run reads. Many can hold it at once."""
    hold("inputs", shared=True)


def freezing_inputs() -> None:
    """Taken first by whatever must see all of a run's inputs unchanging.

    All who come later wait behind it, even while it only waits itself. So when a long save is in its way it
    leaves the line and comes back. In the end it stays, or one save after another could keep it out for good.
    """
    give_way_until = time.monotonic() + SECONDS_GIVING_WAY
    can_give_way = connection.vendor == "postgresql" and connection.in_atomic_block
    while can_give_way and time.monotonic() < give_way_until:
        if _hold_soon("inputs"):
            return
        time.sleep(SECONDS_OUT_OF_LINE)
    hold("inputs")


def _hold_soon(name: str) -> bool:
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(f"SET LOCAL lock_timeout = {round(SECONDS_IN_LINE * 1000)}")
            hold(name)
            cursor.execute("SET LOCAL lock_timeout TO DEFAULT")
    except OperationalError as error:
        if isinstance(error.__cause__, LockNotAvailable):
            return False
        raise
    return True


def next_number(series: str) -> int:
    """From 1. A row, not a sequence, so that a transaction which rolls back gives its number back."""
    hold(f"counter:{series}")
    counter, _ = Counter.objects.get_or_create(series=series)
    counter.last += 1
    counter.save()
    return counter.last
