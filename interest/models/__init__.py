from interest.models.bills import Distribution, Line, MonthTotal
from interest.models.events import AREA_LENGTH, WHOLE_MARKET, Election, Event, Total
from interest.models.ferc import FercRate, InterestCharge

__all__ = [
    "AREA_LENGTH",
    "WHOLE_MARKET",
    "Distribution",
    "Election",
    "Event",
    "FercRate",
    "InterestCharge",
    "Line",
    "MonthTotal",
    "Total",
]
