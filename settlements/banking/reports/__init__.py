from settlements.banking.reports import (  # noqa: F401
    month_end,
    moving,
    payouts,
    receipts,
)
