from crr.auctions.api.bidding import AuctionLimits, Bids, LimitRequests
from crr.auctions.api.calendar import Auctions
from crr.auctions.api.network import Constraints, Factors, GridTables
from crr.auctions.api.results import AwardBills, BidResults, BindingConstraints, ClearingRuns, Postings

__all__ = [
    "AuctionLimits",
    "Auctions",
    "AwardBills",
    "BidResults",
    "Bids",
    "BindingConstraints",
    "ClearingRuns",
    "Constraints",
    "Factors",
    "GridTables",
    "LimitRequests",
    "Postings",
]
