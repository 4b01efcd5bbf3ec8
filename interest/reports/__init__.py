from interest.reports.bills import msrs_totals, performance, performance_next_bill, performance_statement
from interest.reports.events import performance_balances, performance_defaults, performance_schedule
from interest.reports.ferc import ferc_interest, ferc_rates, interest

__all__ = [
    "ferc_interest",
    "ferc_rates",
    "interest",
    "msrs_totals",
    "performance",
    "performance_balances",
    "performance_defaults",
    "performance_next_bill",
    "performance_schedule",
    "performance_statement",
]
