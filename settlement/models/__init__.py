from settlement.models.calendar import Holiday, StatementDate
from settlement.models.caps import CapReading, CapWarning, PublishedMargin
from settlement.models.notices import MarketNotice, Publication
from settlement.models.registers import (
    Configuration,
    CostRecord,
    Parameter,
    Period,
    Registration,
    Resource,
    UnitNode,
)
from settlement.models.series import Block, Import
from settlement.models.studies import Study, StudyLine
from settlement.models.uploads import Upload

__all__ = [
    "Block",
    "CapReading",
    "CapWarning",
    "Configuration",
    "CostRecord",
    "Holiday",
    "Import",
    "MarketNotice",
    "Parameter",
    "Period",
    "Publication",
    "PublishedMargin",
    "Registration",
    "Resource",
    "StatementDate",
    "Study",
    "StudyLine",
    "UnitNode",
    "Upload",
]
