from django.db import models
from django.db.models import Q

from accounts.models import AppendOnly, Qse
from invoicing.models.runs import RunDay


class ChargeWorkings(AppendOnly):
    """A QSE's own figures behind a day's charges. The row with no QSE holds the market's totals."""

    run_day = models.ForeignKey(RunDay, models.PROTECT, related_name="+")
    qse = models.ForeignKey(Qse, models.PROTECT, to_field="code", null=True, related_name="+")
    packed = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["run_day", "qse"], name="one_qse_workings"),
            models.UniqueConstraint(fields=["run_day"], condition=Q(qse=None), name="one_market_workings"),
        ]
