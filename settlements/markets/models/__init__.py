from settlements.markets.models.markets import (
    CODE_LENGTH,
    CounterParty,
    Holiday,
    Market,
    MarketTotal,
    Participant,
    Role,
    SettingChange,
    UnsecuredLimit,
)
from settlements.markets.models.prices import DamOutage, PackedPrices, Point, PriceCorrection, PriceDay

__all__ = [
    "CODE_LENGTH",
    "CounterParty",
    "DamOutage",
    "Holiday",
    "Market",
    "MarketTotal",
    "PackedPrices",
    "Participant",
    "Point",
    "PriceCorrection",
    "PriceDay",
    "Role",
    "SettingChange",
    "UnsecuredLimit",
]
