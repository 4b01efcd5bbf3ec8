from settlements.banking.checks import (
    payouts,  # noqa: F401
    receipts,  # noqa: F401
)
