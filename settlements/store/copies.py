"""Temporary copies of a market's tables, which hide the real ones from one transaction."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.conf import settings
from django.core.exceptions import EmptyResultSet
from django.db import connection, models
from django.db.models import Q, QuerySet

from settlements.store.overlays import Overlay, lay_over
from settlements.store.paths import Model, paths_to

Rows = Model | QuerySet[Any]

# A smaller copy gets only its unique indexes. Each index costs time, and a slot in the server's lock table.
INDEXED_FROM_ROWS = 200

# A set of copies fills over a thousand slots of that table. Were it to overflow, writers would fail too.
LOCKS_PER_SET = 1500
_TURNS = 0x736E6170  # the first key of the two-key advisory locks that limit how many sets there are
_SETS_THAT_FIT = """
    SELECT current_setting('max_locks_per_transaction')::int * current_setting('max_connections')::int
        * 3 / 4 / %s
"""

_NEVER_WRITTEN = "SELECT name FROM unnest(%s::text[]) name WHERE pg_relation_size(quote_ident(name)) = 0"
_INDEXES = """
    SELECT name, i.indisunique, pg_get_constraintdef(c.oid),
        CASE WHEN c.oid IS NULL THEN substring(pg_get_indexdef(i.indexrelid) FROM ' USING .*') END
    FROM unnest(%s::text[]) name JOIN pg_index i ON i.indrelid = quote_ident(name)::regclass
    LEFT JOIN pg_constraint c ON c.conindid = i.indexrelid AND c.contype IN ('p', 'u', 'x')
    ORDER BY i.indexrelid
"""


def rows_to_copy(market: models.Model, bulk: Iterable[Rows]) -> list[QuerySet[Any]]:
    paths = paths_to(type(market))
    chosen = {m: m._base_manager.all() for m in paths if m._meta.label not in settings.BULK_MODELS}
    for rows in bulk:
        queryset = rows if isinstance(rows, QuerySet) else rows._base_manager.all()
        if queryset.model not in paths:
            raise ValueError(f"{queryset.model._meta.label} belongs to no market, so it cannot be copied")
        chosen[queryset.model] = queryset
    # A row whose market is empty is shared by all of them.
    return [
        rows.filter(Q((paths[model], market.pk)) | Q((paths[model], None)))
        if _may_be_shared(model, type(market))
        else rows.filter(Q((paths[model], market.pk)))
        for model, rows in chosen.items()
    ]


def _may_be_shared(model: Model, root: Model) -> bool:
    return any(field.null and field.related_model is root for field in model._meta.concrete_fields)


def copy_tables(querysets: Sequence[QuerySet[Any]], overlays: Sequence[Overlay] = ()) -> None:
    """Until the transaction or savepoint is rolled back, each model's table holds just these rows."""
    with connection.cursor() as cursor:
        _wait_for_slot(cursor)
        cursor.execute("SELECT string_agg(quote_ident(name), ', ') FROM unnest(current_schemas(false)) name")
        [real] = cursor.fetchone()
        # The real tables come first while they are read. A change of path also discards cached plans.
        cursor.execute(f"SET LOCAL search_path = {real}, pg_temp")
        tables = [rows.model._meta.db_table for rows in querysets]
        cursor.execute(_NEVER_WRITTEN, [tables])
        empty = {table for (table,) in cursor.fetchall()}
        cursor.execute(_INDEXES, [tables])
        indexes = defaultdict(list)
        for table, *index in cursor.fetchall():
            indexes[table].append(index)
        for rows, table in zip(querysets, tables, strict=True):
            _copy(cursor, rows, indexes[table], table in empty)
        lay_over(cursor, overlays)
        cursor.execute(f"SET LOCAL search_path = pg_temp, {real}")


def _wait_for_slot(cursor: Any) -> None:
    """If every place is taken, wait for one, for as long as the session's lock_timeout allows."""
    cursor.execute(_SETS_THAT_FIT, [LOCKS_PER_SET])
    places = max(1, cursor.fetchone()[0])
    for place in range(places):
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s::int, %s::int)", [_TURNS, place])
        if cursor.fetchone()[0]:
            return
    cursor.execute("SELECT pg_advisory_xact_lock(%s::int, mod(pg_backend_pid(), %s::int))", [_TURNS, places])


def _copy(cursor: Any, rows: QuerySet[Any], indexes: list[list[Any]], empty: bool) -> None:
    meta, quote = rows.model._meta, connection.ops.quote_name
    table = quote(meta.db_table)
    copy = f"pg_temp.{table}"
    cursor.execute(
        f"CREATE TEMP TABLE {table} (LIKE {table}"
        " INCLUDING DEFAULTS INCLUDING CONSTRAINTS INCLUDING IDENTITY INCLUDING GENERATED)"
    )
    count = 0 if empty else _fill(cursor, copy, rows)
    statements = [
        f"ALTER TABLE {copy} ADD {constraint}"
        if constraint
        else f"CREATE {'UNIQUE ' if unique else ''}INDEX ON {copy}{definition}"
        for unique, constraint, definition in indexes
        if unique or constraint or count >= INDEXED_FROM_ROWS or meta.label in settings.BULK_MODELS
    ]
    if count:
        statements.append(f"ANALYZE {copy}")  # autovacuum never sees a temporary table
    if statements:
        cursor.execute("; ".join(statements))
    if meta.auto_field and not empty:
        # The copy has a sequence of its own. New ids follow the real ones, and use none of them up.
        column = meta.auto_field.column
        cursor.execute(
            f"SELECT setval(pg_get_serial_sequence(%s, %s), max({quote(column)})) FROM {table}",
            [copy, column],
        )


def _fill(cursor: Any, copy: str, rows: QuerySet[Any]) -> int:
    fields = [field for field in rows.model._meta.concrete_fields if not field.generated]
    try:
        select, params = rows.order_by().values_list(*(f.attname for f in fields)).query.sql_with_params()
    except EmptyResultSet:
        return 0
    columns = ", ".join(connection.ops.quote_name(field.column) for field in fields)
    cursor.execute(f"INSERT INTO {copy} ({columns}) {select}", params)
    return int(cursor.rowcount)
