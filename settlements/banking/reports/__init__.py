from settlements.banking.reports import month_end, payouts  # noqa: F401
