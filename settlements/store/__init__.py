"""What every app needs of PostgreSQL: exact fields, guards, bulk writes, plain queries and references."""

from settlements.store.bulk import copy_rows, insert_all, update_all
from settlements.store.fields import KeyField, MoneyField, append_only, frozen_except
from settlements.store.queries import fetch, has_rows
from settlements.store.references import record_once, require_same

__all__ = [
    "KeyField",
    "MoneyField",
    "append_only",
    "copy_rows",
    "fetch",
    "frozen_except",
    "has_rows",
    "insert_all",
    "record_once",
    "require_same",
    "update_all",
]
