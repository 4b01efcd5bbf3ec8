"""Auction prices. Points and the prices of days are in `settlements.markets`."""

from django.db import models

from crr.rules.blocks import BLOCKS
from settlements.markets.models.prices import (  # noqa: F401 (released under this path too)
    DamOutage,
    PackedPrices,
    Point,
    PriceCorrection,
    PriceDay,
)
from settlements.store import append_only


class AuctionPriceSheet(PackedPrices):
    """One auction's shadow prices at every point, for one month and block."""

    batch = models.ForeignKey("crr.Batch", models.PROTECT, related_name="price_sheets", db_index=False)
    month = models.DateField()
    block = models.CharField(max_length=8, choices=[(name, name) for name in BLOCKS])

    class Meta:
        constraints = [models.UniqueConstraint("batch", "month", "block", name="price_sheet_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Auction prices for {self.month:%Y-%m} {self.block}"
