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
from settlements.markets.models.prices import (
    DamOutage,
    PackedPrices,
    Point,
    PointType,
    PriceCorrection,
    PriceDay,
)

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
    "PointType",
    "PriceCorrection",
    "PriceDay",
    "Role",
    "SettingChange",
    "UnsecuredLimit",
]
