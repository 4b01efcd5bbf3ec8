from settlements.banking.api import month_end, payouts  # noqa: F401
