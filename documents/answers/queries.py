"""Reads of remembered answers. A QSE's are its own, and ERCOT's are ERCOT's."""

from django.db.models import QuerySet

from accounts.access import require
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS, SEES_REGISTERS
from documents.answers.columns import mapper_of
from documents.models import RememberedAnswer
from settlement.tables.layouts import Mapper


def require_side(by: User, qse: Qse | None) -> None:
    require(by, *(CLAIMANTS if qse else SEES_REGISTERS), qse=qse)


def remembered(by: User, qse: Qse | None) -> QuerySet[RememberedAnswer]:
    """ERCOT's, without a QSE."""
    require_side(by, qse)
    return RememberedAnswer.objects.filter(qse=qse).select_related("by").order_by("table", "id")


def answers_about(table: str, qse: Qse | None) -> dict[str, str]:
    """For a reader: each value by its key, with the latest last."""
    return dict(
        RememberedAnswer.objects.filter(qse=qse, table=table).order_by("id").values_list("key", "value")
    )


def mapper_for(table: str, qse: Qse | None) -> Mapper:
    return mapper_of(answers_about(table, qse))
