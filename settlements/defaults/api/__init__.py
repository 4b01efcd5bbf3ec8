from settlements.defaults.api.cases import Breaches, Cases, Declarations, Events
from settlements.defaults.api.debts import Claims, Cuts, Debts, Shortfalls
from settlements.defaults.api.funds import FundDeposits, FundEntries
from settlements.defaults.api.plans import Instalments, Plans
from settlements.defaults.api.uplift import Activities, Charges, Levies, UpliftSets

__all__ = [
    "Activities",
    "Breaches",
    "Cases",
    "Charges",
    "Claims",
    "Cuts",
    "Debts",
    "Declarations",
    "Events",
    "FundDeposits",
    "FundEntries",
    "Instalments",
    "Levies",
    "Plans",
    "Shortfalls",
    "UpliftSets",
]
