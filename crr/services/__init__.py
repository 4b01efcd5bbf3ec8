from crr.services.accounts import CRR_ACCOUNT
from crr.services.auction_prices import load_auction_prices, record_auction_prices
from crr.services.batches import batch_recency, grant_ownership, schedule_batch
from crr.services.days import has_unpriced, unsettled_days
from crr.services.inventory import NewCrrs, add_crrs, end_crrs, record_awards, record_crrs, references_of
from crr.services.loading import load_awards, load_crrs
from settlements.markets.services.points import Points, ensure_points, load_points
from settlements.markets.services.prices import (
    load_flowgate_prices,
    load_prices,
    record_outage,
    record_prices,
    withdraw_outage,
)

__all__ = [
    "CRR_ACCOUNT",
    "Entries",
    "NewCrrs",
    "Points",
    "add_crrs",
    "batch_recency",
    "end_crrs",
    "ensure_points",
    "grant_ownership",
    "has_unpriced",
    "load_auction_prices",
    "load_awards",
    "load_crrs",
    "load_flowgate_prices",
    "load_points",
    "load_prices",
    "record_auction_prices",
    "record_awards",
    "record_crrs",
    "record_outage",
    "record_prices",
    "references_of",
    "schedule_batch",
    "unsettled_days",
    "withdraw_outage",
]


# The first release's name.
Entries = NewCrrs
