"""Plain SQL for what every day asks. In a small market, the ORM is slower to build a query than to run it."""

from typing import Any

from django.db import connection, models


def fetch(query: str, **params: Any) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(query, params)
        return cursor.fetchall()


def has_rows(model: type[models.Model], market: models.Model, where: str = "true", **params: Any) -> bool:
    """Whether the market has any row of the model.

    `where` is kept for outside code. A condition of our own belongs in a queryset, or in a named query.
    """
    query = f"SELECT FROM {model._meta.db_table} WHERE market_id = %(market)s AND ({where}) LIMIT 1"
    return bool(fetch(query, market=market.pk, **params))
