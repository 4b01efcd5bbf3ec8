from credit.models.inputs import Estimate, Input, OperatorFigure, OperatorInvoice, PostedAdder, Proxy
from credit.models.results import Call, CreditWarning, Recalculation, Result, Run
from credit.models.sources import DailyMeans, DaySums, FuturesMark

__all__ = [
    "Call",
    "CreditWarning",
    "DailyMeans",
    "DaySums",
    "Estimate",
    "FuturesMark",
    "Input",
    "OperatorFigure",
    "OperatorInvoice",
    "PostedAdder",
    "Proxy",
    "Recalculation",
    "Result",
    "Run",
]
