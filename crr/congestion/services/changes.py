"""Which days' rent must be worked out, or worked out again."""

from datetime import date
from typing import NamedTuple

from crr.congestion.rulebook import CREDITS_TOTAL, SHORTFALL_TOTAL
from settlements.energy.rules.catalog import CATALOG, DAM
from settlements.jobs.services import Day
from settlements.store import fetch

_IN_USE = """
    SELECT EXISTS (SELECT FROM energy_determinantday WHERE market_id = %(market)s)
        OR EXISTS (SELECT FROM congestion_pool WHERE market_id = %(market)s)
        OR EXISTS (SELECT FROM congestion_preassigned WHERE market_id = %(market)s)
        OR EXISTS (SELECT FROM congestion_distribution WHERE market_id = %(market)s)
        OR EXISTS (SELECT FROM markets_markettotal WHERE market_id = %(market)s AND name = %(total)s)
"""
# A new meter reading raises a day's revision too. Only the DAM's determinants are terms of its CRRs.
_CHANGED = """
    WITH inputs AS (
        SELECT day, concat(revision, '/', digest) AS stamp, digest
        FROM (SELECT day, revision FROM energy_determinantday WHERE market_id = %(market)s) determinants
        FULL JOIN (
            SELECT operating_day AS day, md5(string_agg(concat(id, '=', value), ',' ORDER BY id)) AS digest
            FROM markets_markettotal WHERE market_id = %(market)s AND name = ANY(%(totals)s) GROUP BY 1
        ) totals USING (day)
        WHERE day BETWEEN %(first)s AND %(last)s
    )
    SELECT i.day, i.stamp, r.terms, concat(digest, (
        SELECT '/' || string_agg(DISTINCT CASE WHEN EXISTS (
            SELECT FROM energy_determinant d WHERE d.batch_id = b.id AND d.name = ANY(%(names)s)
        ) THEN b.id ELSE 0 END::text, ',')
        FROM energy_determinantbatch b WHERE b.market_id = %(market)s AND b.day = i.day AND NOT withdrawn
    ))
    FROM inputs i LEFT JOIN congestion_rentday r ON r.market_id = %(market)s AND r.day = i.day
    WHERE r.stamp IS DISTINCT FROM i.stamp ORDER BY i.day
"""


class Changed(NamedTuple):
    day: date
    stamp: str
    settled_terms: str | None
    terms: str


def in_use(day: Day) -> bool:
    """Several steps ask, and the answer is kept on the day: other markets pay one query for them all."""
    kept = vars(day)
    if "congestion_in_use" not in kept:
        [(kept["congestion_in_use"],)] = fetch(_IN_USE, market=day.market.pk, total=SHORTFALL_TOTAL)
    return bool(kept["congestion_in_use"])


def changed_days(day: Day) -> list[Changed]:
    rows = fetch(
        _CHANGED,
        market=day.market.pk,
        first=day.market.start,
        last=day.date,
        totals=[SHORTFALL_TOTAL, CREDITS_TOTAL],
        names=[name for name, one in CATALOG.items() if one.stream == DAM],
    )
    return [Changed(*row) for row in rows]
