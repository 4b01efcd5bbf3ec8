from crr.auctions.models.bidding import (
    ALL_HOURS,
    AuctionLimit,
    Bid,
    Constraint,
    GridTable,
    LimitRequest,
    ShiftFactors,
)
from crr.auctions.models.calendar import Auction
from crr.auctions.models.results import AwardBill, BidResult, BindingConstraint, ClearingRun, Posting

__all__ = [
    "ALL_HOURS",
    "Auction",
    "AuctionLimit",
    "AwardBill",
    "Bid",
    "BidResult",
    "BindingConstraint",
    "ClearingRun",
    "Constraint",
    "GridTable",
    "LimitRequest",
    "Posting",
    "ShiftFactors",
]
