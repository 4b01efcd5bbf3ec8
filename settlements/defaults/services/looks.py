"""Quick looks that let a day with no default pass. Building a queryset would cost far more than each does."""

from collections.abc import Collection
from datetime import date

from settlements.billing.models import Cycle, Source
from settlements.defaults.models import Breach, Case
from settlements.markets.models import Market
from settlements.store import fetch, has_rows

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
_DEBT = "SELECT FROM defaults_debt WHERE invoice_id = ANY(%(invoices)s::bigint[]) AND outstanding > 0 LIMIT 1"
_FUND_LINE = """
    SELECT FROM billing_item l JOIN billing_invoice i ON i.id = l.invoice_id
    WHERE i.cycle_id = %(cycle)s AND l.source = %(source)s LIMIT 1
"""


def debtors(market: Market) -> dict[int, str]:
    """The code of each Counter-Party with an overdue invoice, or a debt that is on none, by id."""
    return dict(fetch(_DEBTORS, market=market.pk))


def any_debt_on(invoice_ids: Collection[int]) -> bool:
    return bool(fetch(_DEBT, invoices=list(invoice_ids)))


def any_fund_line(cycle: Cycle) -> bool:
    return bool(fetch(_FUND_LINE, cycle=cycle.pk, source=Source.FUND.value))


def any_open_case(market: Market) -> bool:
    return has_rows(Case, market, "closed_on IS NULL")


def any_on_ladder(market: Market, day: date) -> bool:
    return has_rows(Breach, market, "factor_until >= %(day)s", day=day)
