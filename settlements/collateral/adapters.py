"""Collateral's answers to the ports of billing."""

from settlements.collateral.services.movements import (
    admit,
    after_reversal,
    before_reversal,
    booked,
    post,
    release,
    remarks,
)
from settlements.collateral.services.register import drawn_on
from settlements.collateral.services.register import follow_draws as follow_applications

__all__ = [
    "admit",
    "after_reversal",
    "before_reversal",
    "booked",
    "drawn_on",
    "follow_applications",
    "post",
    "release",
    "remarks",
]
