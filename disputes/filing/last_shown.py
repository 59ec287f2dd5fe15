"""The filing that each QSE's summary last showed, so that signing it need not draft and estimate it again.

It is kept in this process alone. One that is missing, or that any change has outdated, is prepared anew.
"""

from collections.abc import Collection
from threading import Lock

from accounts.models import Qse
from disputes.filing.signing import Filing

MOST_QSES, MOST_LINES, MOST_DEALS = 64, 50, 500

_by_qse: dict[int, Filing] = {}  # the oldest first
_lock = Lock()


def keep(qse: Qse, filing: Filing) -> None:
    lines = sum(len(entry.estimates) for entry in filing.entries)
    deals = {version.pk for entry in filing.entries for version in entry.draft.versions}
    with _lock:
        _by_qse.pop(qse.pk, None)
        if lines <= MOST_LINES and len(deals) <= MOST_DEALS:
            _by_qse[qse.pk] = filing
        if len(_by_qse) > MOST_QSES:
            del _by_qse[next(iter(_by_qse))]


def take(qse: Qse, dispute_ids: Collection[int], digest: str) -> Filing | None:
    """It is given once, since signing changes its disputes."""
    with _lock:
        filing = _by_qse.pop(qse.pk, None)
    return filing if filing and filing.digest == digest and filing.is_current(qse, dispute_ids) else None
