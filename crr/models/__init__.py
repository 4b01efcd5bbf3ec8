from crr.models.inventory import BaseLoading, Batch, Crr, Ownership, Pack, Reduction
from crr.models.prices import AuctionPriceSheet
from crr.models.settlement import SettledDay, Settlement
from settlements.markets.models import DamOutage, Point, PriceCorrection, PriceDay

__all__ = [
    "AuctionPriceSheet",
    "BaseLoading",
    "Batch",
    "Crr",
    "DamOutage",
    "Ownership",
    "Pack",
    "Point",
    "PriceCorrection",
    "PriceDay",
    "Reduction",
    "SettledDay",
    "Settlement",
]
