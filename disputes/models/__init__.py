from disputes.models.deals import Deal, DealVersion, Share
from disputes.models.disputes import Claim, Dispute, Event, Extension
from disputes.models.evidence import Evidence, EvidenceLink
from disputes.models.filings import Draw, Exhibit, Line, Revision, Signature
from disputes.models.review import Decision, LineReview, Override, Ruling, Verdict

__all__ = [
    "Claim",
    "Deal",
    "DealVersion",
    "Decision",
    "Dispute",
    "Draw",
    "Event",
    "Evidence",
    "EvidenceLink",
    "Exhibit",
    "Extension",
    "Line",
    "LineReview",
    "Override",
    "Revision",
    "Ruling",
    "Share",
    "Signature",
    "Verdict",
]
