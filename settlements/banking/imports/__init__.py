from settlements.banking.imports import payouts  # noqa: F401
