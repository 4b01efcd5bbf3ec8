from settlements.billing.services.books import Books
from settlements.billing.services.collateral import collateral_by_kind, collateral_held
from settlements.billing.services.intake import record_collateral, record_payment, take_in
from settlements.billing.services.invoicing import add_items, issue_invoices
from settlements.billing.services.statements import record_statement, replace_statement, resettle

__all__ = [
    "Books",
    "add_items",
    "collateral_by_kind",
    "collateral_held",
    "issue_invoices",
    "record_collateral",
    "record_payment",
    "record_statement",
    "replace_statement",
    "resettle",
    "take_in",
]
