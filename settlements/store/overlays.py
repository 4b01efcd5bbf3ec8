"""Copy on write, for tables too large to copy: a view shows the real rows with this transaction's on top."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import connection

from settlements.store.paths import Model

# The filter stands outside the union, so that PostgreSQL can use each side's indexes in a join.
_OVERLAY = """
    CREATE TEMP TABLE {own} (LIKE {real} INCLUDING CONSTRAINTS INCLUDING INDEXES);
    CREATE TEMP VIEW {table} AS SELECT {columns} FROM (
        SELECT {columns}, false AS written FROM {real} UNION ALL SELECT {columns}, true FROM pg_temp.{own}
    ) AS both_sides WHERE written OR id NOT IN (SELECT id FROM pg_temp.{own} WHERE id <= {last});
    CREATE TEMP SEQUENCE {ids} START {first} OWNED BY pg_temp.{table}.id;
    ALTER VIEW pg_temp.{table} ALTER id SET DEFAULT nextval('pg_temp.{ids}');
    CREATE FUNCTION pg_temp.{own}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        IF TG_OP = 'UPDATE' THEN DELETE FROM pg_temp.{own} WHERE id = OLD.id; END IF;
        INSERT INTO pg_temp.{own} ({columns}) VALUES (NEW.*);
        RETURN NEW;
    END $$;
    CREATE TRIGGER written INSTEAD OF INSERT OR UPDATE ON pg_temp.{table}
        FOR EACH ROW EXECUTE FUNCTION pg_temp.{own}()
"""
_FOUND = """
    SELECT (SELECT relnamespace::regnamespace::text FROM pg_class WHERE oid = %(table)s::regclass),
        (SELECT coalesce(max(id), 0) FROM {table}), array(
            SELECT format('ALTER %%I SET DEFAULT %%s', attname, pg_get_expr(adbin, adrelid)) FROM pg_attrdef
            JOIN pg_attribute ON attrelid = adrelid AND attnum = adnum WHERE adrelid = %(table)s::regclass
        )
"""


@dataclass(frozen=True)
class Overlay:
    """For `scratch_books`: read this table in place, and keep only the rows that are added or changed.

    Its cost does not grow with the table. Rows cannot be deleted, locked or upserted, and a unique key is
    checked only among those written.
    """

    model: Model


def lay_over(cursor: Any, overlays: Sequence[Overlay]) -> None:
    """Call while the real tables come first on the search path."""
    quote = connection.ops.quote_name
    for meta in (overlay.model._meta for overlay in overlays):
        table = quote(meta.db_table)
        cursor.execute(_FOUND.format(table=table), {"table": table})
        schema, last, defaults = cursor.fetchone()
        statement = _OVERLAY.format(
            table=table,
            real=f"{schema}.{table}",
            own=quote(f"{meta.db_table}_written"),
            ids=quote(f"{meta.db_table}_ids"),
            columns=", ".join(quote(str(field.column)) for field in meta.concrete_fields),
            last=last,
            first=last + 1,
        )
        cursor.execute("; ".join([statement, *(f"ALTER VIEW pg_temp.{table} {one}" for one in defaults)]))
