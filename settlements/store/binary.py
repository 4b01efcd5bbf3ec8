"""Reading without the ORM.

Django's cursors speak text, which doubles packed columns as hex. And in a small market, building the ORM's
queries is most of the cost of a day's close.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import closing
from typing import Any

import psycopg
from django.db import connection


def binary_rows(query: str, params: Mapping[str, Any], at_once: int = 1) -> Iterator[tuple[Any, ...]]:
    """Rows as they arrive. Run no other query until the last has been taken."""
    size = at_once if at_once > 1 and psycopg.capabilities.has_stream_chunked() else 1
    connection.ensure_connection()
    with (
        connection.wrap_database_errors,
        psycopg.Cursor(connection.connection) as cursor,
        closing(cursor.stream(query, params, binary=True, size=size)) as rows,  # type: ignore[type-var]
    ):
        try:
            for row in rows:  # noqa: UP028  (`yield from` would close it)
                yield row
        except GeneratorExit:
            # Read the rest, or psycopg would cancel a running query, which aborts the transaction.
            deque(rows, maxlen=0)
            raise
