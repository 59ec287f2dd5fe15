"""The tables of every feature of disputes, from a QSE's deals to ERCOT's decision letters."""

# ruff: noqa: F401
from disputes.models.adr import AdrNotice, AdrStatement
from disputes.models.checks import Checked, StoredFlag
from disputes.models.correspondence import Attachment, InformationRequest
from disputes.models.deals import Deal, DealVersion, GasPrice, PlantUnit, Share
from disputes.models.disputes import Claim, Dispute, Event, Extension
from disputes.models.evidence import Dismissal, Evidence, EvidenceLink, Removal
from disputes.models.filings import Draw, Exhibit, Line, Revision, Signature
from disputes.models.packages import Bill, BillLine, Package
from disputes.models.preparing import ColumnMapping, Omission, Ownership, Reminder, SpreadChoice, Upload
from disputes.models.review import (
    Decision,
    Letter,
    LineReview,
    Override,
    ReviewLimit,
    Ruling,
    Verdict,
    Verification,
)
from disputes.models.tracing import FilePage, FileReading, Trace, Tracing
