"""The money and key columns, and triggers that keep financial records as written."""

from typing import Any, TypeVar

import django_stubs_ext
import pgtrigger
from django.db import models
from django.db.models import lookups
from django.db.models.functions import Collate

django_stubs_ext.monkeypatch()

# Left open, so that the type checker can tell a nullable column from one that is not.
_ST = TypeVar("_ST", contravariant=True)
_GT = TypeVar("_GT", covariant=True)


class MoneyField(models.DecimalField[_ST, _GT]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_digits": 20, "decimal_places": 2, **kwargs})


class KeyField(models.CharField[_ST, _GT]):
    """A code, a reference or another name that rows are ordered by.

    It sorts by bytes, as Python does, so that the database's locale never decides who is paid first.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"db_collation": "C", **kwargs})


# The C collation knows the case of ASCII letters only, so these two compare in the database's locale.
@KeyField.register_lookup
class _IExact(lookups.IExact):
    def process_lhs(self, compiler: Any, connection: Any, lhs: Any = None) -> Any:
        return super().process_lhs(compiler, connection, Collate(self.lhs, "default"))


@KeyField.register_lookup
class _IContains(lookups.IContains):
    def process_lhs(self, compiler: Any, connection: Any, lhs: Any = None) -> Any:
        return super().process_lhs(compiler, connection, Collate(self.lhs, "default"))


def append_only() -> list[pgtrigger.Trigger]:
    """For `Meta.triggers`: rows are never changed or removed."""
    return [
        pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete),
        _no_truncate(),
    ]


def frozen_except(*fields: str) -> list[pgtrigger.Trigger]:
    """For `Meta.triggers`: rows are never removed, and only `fields` may change."""
    return [
        pgtrigger.ReadOnly(name="frozen", exclude=list(fields)),
        pgtrigger.Protect(name="no_delete", operation=pgtrigger.Delete),
        _no_truncate(),
    ]


def _no_truncate() -> pgtrigger.Trigger:
    # TRUNCATE passes row triggers by. Only a session that asks by name, as tests do, may empty a table.
    return pgtrigger.Trigger(
        name="no_truncate",
        when=pgtrigger.Before,
        operation=pgtrigger.Truncate,
        level=pgtrigger.Statement,
        func="""
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        """,
    )
