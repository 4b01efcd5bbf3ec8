from settlements.banking.imports import (
    payouts,  # noqa: F401
    receipts,  # noqa: F401
)
