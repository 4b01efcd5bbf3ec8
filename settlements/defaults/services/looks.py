"""Quick looks that let a day with no default pass. Building a queryset would cost far more than each does."""

from collections.abc import Collection
from datetime import date

from django.db import connection

from settlements.billing.models import Cycle, Source
from settlements.markets.models import Market

_DEBTORS = """
    SELECT id, code FROM markets_counterparty WHERE id IN (
        SELECT p.counter_party_id FROM billing_invoice i
        JOIN billing_cycle c ON c.id = i.cycle_id JOIN markets_participant p ON p.id = i.participant_id
        WHERE i.market_id = %(market)s AND NOT (i.paid = i.amount) AND i.amount > 0 AND c.closed
        UNION ALL
        SELECT c.counter_party_id FROM defaults_debt d JOIN defaults_case c ON c.id = d.case_id
        WHERE c.market_id = %(market)s AND d.outstanding > 0 AND d.invoice_id IS NULL
    )
"""


def debtors(market: Market) -> dict[int, str]:
    """The code of each Counter-Party with an overdue invoice, or a debt that is on none, by id."""
    with connection.cursor() as cursor:
        cursor.execute(_DEBTORS, {"market": market.pk})
        return dict(cursor.fetchall())


def any_debt_on(invoice_ids: Collection[int]) -> bool:
    return _any("defaults_debt WHERE invoice_id = ANY(%s::bigint[]) AND outstanding > 0", list(invoice_ids))


def any_fund_line(cycle: Cycle) -> bool:
    lines = "billing_item l JOIN billing_invoice i ON i.id = l.invoice_id"
    return _any(f"{lines} WHERE i.cycle_id = %s AND l.source = %s", cycle.pk, Source.FUND.value)


def any_open_case(market: Market) -> bool:
    return _any("defaults_case WHERE market_id = %s AND closed_on IS NULL", market.pk)


def any_on_ladder(market: Market, day: date) -> bool:
    return _any("defaults_breach WHERE market_id = %s AND factor_until >= %s", market.pk, day)


def _any(rows: str, *params: int | str | date | list[int]) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT FROM {rows} LIMIT 1", params)
        return bool(cursor.rowcount)
