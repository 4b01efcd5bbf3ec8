from settlements.disputes.models.disputes import (
    LIVE,
    Dispute,
    DisputedDay,
    DisputeEvent,
    DisputeStatus,
    DisputeType,
    Evidence,
    Remedy,
    Resolution,
)
from settlements.disputes.models.resettlements import HeldPrices, MarketNotice, ReadingError, StatementError
from settlements.disputes.models.shadow import OperatorStatement

__all__ = [
    "LIVE",
    "Dispute",
    "DisputeEvent",
    "DisputeStatus",
    "DisputeType",
    "DisputedDay",
    "Evidence",
    "HeldPrices",
    "MarketNotice",
    "OperatorStatement",
    "ReadingError",
    "Remedy",
    "Resolution",
    "StatementError",
]
