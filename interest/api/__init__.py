from interest.api.bills import Distributions, Lines, MonthTotals
from interest.api.events import Elections, Events, Totals
from interest.api.ferc import FercRates, InterestCharges

__all__ = [
    "Distributions",
    "Elections",
    "Events",
    "FercRates",
    "InterestCharges",
    "Lines",
    "MonthTotals",
    "Totals",
]
