from settlement.models.calendar import Holiday, StatementDate
from settlement.models.notices import MarketNotice, Publication
from settlement.models.registers import CostRecord, Parameter, Period, Registration, Resource
from settlement.models.series import Block, Import

__all__ = [
    "Block",
    "CostRecord",
    "Holiday",
    "Import",
    "MarketNotice",
    "Parameter",
    "Period",
    "Publication",
    "Registration",
    "Resource",
    "StatementDate",
]
