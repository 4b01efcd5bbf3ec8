"""Reading without the ORM.

Django's cursors speak text, which doubles packed columns as hex. And in a small market, building the ORM's
queries is most of the cost of a day's close.
"""

from collections.abc import Iterator, Mapping
from contextlib import closing
from typing import Any

import psycopg
from django.db import connection


def binary_rows(query: str, params: Mapping[str, Any]) -> Iterator[tuple[Any, ...]]:
    """Rows as they arrive. Run no other query until the last has been taken."""
    connection.ensure_connection()
    with (
        connection.wrap_database_errors,
        psycopg.Cursor(connection.connection) as cursor,
        closing(cursor.stream(query, params, binary=True)) as rows,  # type: ignore[type-var]
    ):
        yield from rows
