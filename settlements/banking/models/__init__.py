from settlements.banking.models.month_end import AccountMapping, Accrual, MonthEnd
from settlements.banking.models.payouts import (
    OWED,
    UNSEEN,
    BankDetails,
    OperatorDetails,
    PaymentRun,
    Wire,
    WireLine,
    WireStatus,
)

__all__ = [
    "OWED",
    "UNSEEN",
    "AccountMapping",
    "Accrual",
    "BankDetails",
    "MonthEnd",
    "OperatorDetails",
    "PaymentRun",
    "Wire",
    "WireLine",
    "WireStatus",
]
