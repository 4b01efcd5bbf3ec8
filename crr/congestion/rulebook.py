from settlements.kernel.rulebook import Setting, money
from settlements.markets.rulebook import SIGNED_TOTALS, TOTALS_READ

FUND_CAP = Setting(
    "congestion.fund_cap",
    money,
    "10000000",
    "The most that the CRR balancing account's fund holds. A month's surplus beyond it goes to load.",
    "ERCOT Nodal Protocols 7.9.3.5 (FUNDCAP)",
)

SHORTFALL_TOTAL, CREDITS_TOTAL = "DACRRSAMTTOT", "DACRRCRTOT"
TOTALS_READ.update((SHORTFALL_TOTAL, CREDITS_TOTAL))
SIGNED_TOTALS.add(CREDITS_TOTAL)
