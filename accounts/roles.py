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
    # Never granted. On a single-QSE site, where nobody acts for ERCOT, the analysts and officers hold it.
    KEEPER = "keeper", "Keeper of a single-QSE site"


GRANTED_ROLES: tuple[Role, ...] = tuple(role for role in Role if role != Role.KEEPER)
QSE_ROLES = (Role.QSE_ANALYST, Role.QSE_OFFICER, Role.QSE_FINANCE)
STAFF_ROLES = tuple(role for role in GRANTED_ROLES if role not in QSE_ROLES)
NEED_A_SECOND_FACTOR = (Role.QSE_OFFICER, *STAFF_ROLES)

# Who sees what. A QSE's role reaches only that QSE.
CLAIMANTS = (Role.QSE_ANALYST, Role.QSE_OFFICER)
SEES_FILED_WORK = (Role.REVIEWER, Role.SETTLEMENTS, Role.APPROVER, Role.AUDITOR)
SEES_RUNS = (*SEES_FILED_WORK, Role.FINANCE)
SEES_OWN_BANK = (Role.QSE_FINANCE, Role.QSE_OFFICER)

# Who looks after the market's data, on either kind of site.
KEEPS_MARKET_DATA = (Role.SETTLEMENTS, Role.KEEPER)
KEEPS_COSTS = (Role.REVIEWER, Role.KEEPER)
SEES_MARKET_DATA = (*SEES_FILED_WORK, Role.KEEPER)
SEES_REGISTERS = (*STAFF_ROLES, Role.KEEPER)

DUTIES = {
    Role.QSE_ANALYST: "enters deals and evidence, drafts disputes and answers requests",
    Role.QSE_OFFICER: "signs and files, which binds the QSE, and manages its people",
    Role.QSE_FINANCE: "downloads invoices and their calculations, and disputes an invoice",
    Role.REVIEWER: "approves costs and deals, and decides disputes",
    Role.SETTLEMENTS: "loads market data, declares periods and prepares runs",
    Role.APPROVER: "approves a run that someone else prepared",
    Role.FINANCE: "issues invoices and notices, and records payments",
    Role.AUDITOR: "reads everything filed and the audit trail, and changes nothing",
    Role.ADMINISTRATOR: "manages people, the calendar and parameters, and sees no claim",
}
