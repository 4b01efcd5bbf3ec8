from settlements.banking.api import (  # noqa: F401
    month_end,
    payouts,
    receipts,
)
