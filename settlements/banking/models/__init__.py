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
from settlements.banking.models.receipts import (
    AT_BANK,
    BankEntry,
    BankMatch,
    BankStatement,
    EntryStatus,
    MatchKind,
)

__all__ = [
    "AT_BANK",
    "OWED",
    "UNSEEN",
    "AccountMapping",
    "Accrual",
    "BankDetails",
    "BankEntry",
    "BankMatch",
    "BankStatement",
    "EntryStatus",
    "MatchKind",
    "MonthEnd",
    "OperatorDetails",
    "PaymentRun",
    "Wire",
    "WireLine",
    "WireStatus",
]
