from settlements.banking.checks import payouts  # noqa: F401
