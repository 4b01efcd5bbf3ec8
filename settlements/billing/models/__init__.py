from settlements.billing.models.corrections import WAITING, Correction
from settlements.billing.models.invoices import (
    OPEN,
    UNBILLED,
    Cycle,
    Invoice,
    InvoiceCounter,
    Item,
    SettlementRun,
    Source,
    Statement,
    StatementLine,
    Stream,
)
from settlements.billing.models.manual import ManualJournal, MiscellaneousCharge
from settlements.billing.models.money import (
    ARRIVED,
    STANDING,
    Application,
    CollateralKind,
    CollateralMovement,
    PaidBy,
    Payment,
)

__all__ = [
    "ARRIVED",
    "OPEN",
    "STANDING",
    "UNBILLED",
    "WAITING",
    "Application",
    "CollateralKind",
    "CollateralMovement",
    "Correction",
    "Cycle",
    "Invoice",
    "InvoiceCounter",
    "Item",
    "ManualJournal",
    "MiscellaneousCharge",
    "PaidBy",
    "Payment",
    "Run",
    "SettlementRun",
    "Source",
    "Statement",
    "StatementLine",
    "Stream",
]


# The first release's name.
Run = SettlementRun
