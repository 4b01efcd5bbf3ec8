from crr.imports import auction_prices, bundle, crrs
from settlements.markets.imports import prices

__all__ = ["auction_prices", "bundle", "crrs", "prices"]
