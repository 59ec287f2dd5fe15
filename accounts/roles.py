from django.db import models


class Role(models.TextChoices):
    QSE_ANALYST = "qse_analyst", "QSE analyst"
    QSE_OFFICER = "qse_officer", "QSE officer"
    QSE_FINANCE = "qse_finance", "QSE finance"
    REVIEWER = "reviewer", "ERCOT reviewer"
    SETTLEMENTS = "settlements", "ERCOT settlements"
    APPROVER = "approver", "ERCOT approver"
    FINANCE = "finance", "ERCOT finance"
    AUDITOR = "auditor", "Auditor"
    ADMINISTRATOR = "administrator", "Administrator"


QSE_ROLES = (Role.QSE_ANALYST, Role.QSE_OFFICER, Role.QSE_FINANCE)
STAFF_ROLES = tuple(role for role in Role if role not in QSE_ROLES)

# Who sees what. A QSE's role reaches only that QSE.
CLAIMANTS = (Role.QSE_ANALYST, Role.QSE_OFFICER)
SEES_FILED_WORK = (Role.REVIEWER, Role.SETTLEMENTS, Role.APPROVER, Role.AUDITOR)
SEES_RUNS = (*SEES_FILED_WORK, Role.FINANCE)
