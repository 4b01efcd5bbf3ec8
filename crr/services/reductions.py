"""Matching sales to the CRRs that they sell, and base loadings to the CRRs that they restate.

Either side may arrive first, and the book comes out the same.
"""

from collections.abc import Sequence
from datetime import date

from django.db import connection

from crr.models import Batch
from settlements.markets.models import Market

_COLUMNS = 'batch_id, crr_id, owner_id, reason, cause_id, start, "end", mw'

# OFFSET 0 keeps the look-up on the index: straight after a large COPY the planner has no statistics.
# A base loading is the book as its auction opened, so the sales of earlier auctions are in it already.
_IMPLIED = """
    SELECT s.batch_id, c.id AS crr_id, c.owner_id, 'sold' AS reason, s.id AS cause_id,
           greatest(s.start, c.start) AS start, least(s.end, c.end) AS "end", s.mw, c.batch_id AS crr_batch
    FROM crr_crr s
    JOIN crr_batch b ON b.id = s.batch_id
    CROSS JOIN LATERAL (SELECT * FROM crr_crr WHERE reference = s.original OFFSET 0) c
    WHERE s.market_id = %(market)s AND s.side = 'SELL' AND s.end >= %(first)s AND s.start <= %(last)s
      AND c.market_id = s.market_id AND c.side = 'BUY' AND c.start <= s.end AND s.start <= c.end
      AND (c.owner_id, c.hedge_type, c.block, c.source_id, c.sink_id, c.flowgate_id)
          IS NOT DISTINCT FROM (s.owner_id, s.hedge_type, s.block, s.source_id, s.sink_id, s.flowgate_id)
      AND b.stage >= c.edition
    UNION ALL
    SELECT s.batch_id, c.id, c.owner_id, 'restated', s.id,
           greatest(s.start, c.start), least(s.end, c.end), c.mw, c.batch_id
    FROM crr_crr s
    CROSS JOIN LATERAL (SELECT * FROM crr_crr WHERE reference = s.reference OFFSET 0) c
    WHERE EXISTS (SELECT FROM crr_batch WHERE market_id = %(market)s AND kind = 'base_loading')
      AND s.market_id = %(market)s AND s.edition > 0 AND s.end >= %(first)s AND s.start <= %(last)s
      AND c.market_id = s.market_id AND c.side = 'BUY' AND c.start <= s.end AND s.start <= c.end
      AND c.edition < s.edition
"""


def match_reductions(batch: Batch) -> set[int]:
    """Record the reductions that a new batch causes or receives. Returns the owners whose CRRs shrank."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH new AS (INSERT INTO crr_reduction ({_COLUMNS}) SELECT {_COLUMNS} FROM ({_IMPLIED}) implied"
            " WHERE %(batch)s IN (batch_id, crr_batch) RETURNING owner_id) SELECT DISTINCT owner_id FROM new",
            {"market": batch.market_id, "batch": batch.pk, "first": batch.first, "last": batch.last},
        )
        owners = {owner for (owner,) in cursor.fetchall()}
    if owners:
        undo_voided_sales(batch.market)
    return owners


def undo_voided_sales(market: Market) -> None:
    """Give back the MW that voided sales took, from the moment at which each sale counts."""
    taken = """
        SELECT r.batch_id, r.crr_id, r.owner_id, 'unsold', r.cause_id, r.start, r."end", -r.mw
        FROM crr_batch b
        JOIN crr_reduction void ON void.batch_id = b.id
        JOIN crr_reduction r ON r.owner_id = void.owner_id AND r.cause_id = void.crr_id AND r.reason = 'sold'
        WHERE b.market_id = %(market)s AND b.kind = 'voiding' AND NOT EXISTS (
            SELECT FROM crr_reduction WHERE crr_id = r.crr_id AND cause_id = r.cause_id AND reason = 'unsold'
        )
        ORDER BY r.id
    """
    with connection.cursor() as cursor:
        cursor.execute(f"INSERT INTO crr_reduction ({_COLUMNS}) {taken}", {"market": market.pk})


def wrongly_reduced(market: Market) -> list[int]:
    """The CRRs whose reductions are not the ones that the sales and base loadings on file imply."""
    stored = (
        f"SELECT {_COLUMNS} FROM crr_reduction WHERE reason IN ('sold', 'restated')"
        " AND batch_id IN (SELECT id FROM crr_batch WHERE market_id = %(market)s)"
    )
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH implied AS (SELECT {_COLUMNS} FROM ({_IMPLIED}) i), stored AS ({stored})"
            " SELECT DISTINCT crr_id FROM"
            " ((TABLE implied EXCEPT ALL TABLE stored) UNION ALL (TABLE stored EXCEPT ALL TABLE implied)) odd"
            " ORDER BY crr_id",
            {"market": market.pk, "first": date.min, "last": date.max},
        )
        return [crr for (crr,) in cursor.fetchall()]


_SALES = "s.market_id = %(market)s AND s.side = 'SELL' AND s.reference = ANY(%(sales)s::text[])"


def unmatched_sales(market: Market, sales: Sequence[str]) -> list[str]:
    """Those of these sales, by CRR ID, that reduce no CRR."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT s.reference FROM crr_crr s WHERE {_SALES} EXCEPT"
            " SELECT (SELECT reference FROM crr_crr WHERE id = r.cause_id) FROM crr_reduction r"
            " JOIN crr_batch b ON b.id = r.batch_id WHERE r.reason = 'sold' AND b.market_id = %(market)s"
            " ORDER BY 1",
            {"market": market.pk, "sales": list(sales)},
        )
        return [reference for (reference,) in cursor.fetchall()]


def oversold(market: Market, sales: Sequence[str]) -> list[str]:
    """The originals of these sales of which, on some day, more MW are sold than were bought."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT DISTINCT c.reference FROM crr_crr s"
            " CROSS JOIN LATERAL"
            "  (SELECT * FROM crr_crr WHERE reference = s.original AND market_id = s.market_id OFFSET 0) c"
            " CROSS JOIN LATERAL (SELECT start FROM crr_reduction WHERE crr_id = c.id OFFSET 0) moment"
            f" WHERE {_SALES} AND c.mw < (SELECT sum(mw) FROM crr_reduction"
            """  WHERE crr_id = c.id AND reason = 'sold' AND moment.start BETWEEN start AND "end")"""
            " ORDER BY 1",
            {"market": market.pk, "sales": list(sales)},
        )
        return [reference for (reference,) in cursor.fetchall()]


# The first release's name.
misreduced = wrongly_reduced
