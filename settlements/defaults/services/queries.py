"""Whether the default process has any work.

What a day with no default asks is plain SQL, since building a queryset costs more than running the query.
"""

from collections.abc import Collection
from datetime import date

from settlements.billing.models import Cycle, Source
from settlements.defaults.models import Debt
from settlements.markets.models import Market
from settlements.store import fetch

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
_OPEN_CASE = "SELECT FROM defaults_case WHERE market_id = %(market)s AND closed_on IS NULL LIMIT 1"
_ON_LADDER = """
    SELECT FROM defaults_breach WHERE market_id = %(market)s
    AND (factor_until >= %(day)s OR until_ended AND (ended_on IS NULL OR ended_on > %(day)s)) LIMIT 1
"""
_FUND_LINE = """
    SELECT FROM billing_item l JOIN billing_invoice i ON i.id = l.invoice_id
    WHERE i.cycle_id = %(cycle)s AND l.source = %(source)s LIMIT 1
"""


def debtors(market: Market) -> dict[int, str]:
    """The code of each Counter-Party with an overdue invoice, or a debt that is on none, by id."""
    return dict(fetch(_DEBTORS, market=market.pk))


def any_debt_on(invoice_ids: Collection[int]) -> bool:
    return Debt.objects.filter(invoice__in=invoice_ids, outstanding__gt=0).exists()


def any_fund_line(cycle: Cycle) -> bool:
    """Whether any of the cycle's invoices bills money for the default fund."""
    return bool(fetch(_FUND_LINE, cycle=cycle.pk, source=Source.FUND.value))


def any_open_case(market: Market) -> bool:
    return bool(fetch(_OPEN_CASE, market=market.pk))


def any_on_ladder(market: Market, day: date) -> bool:
    """Whether any late-payment level has yet to end by `day`."""
    return bool(fetch(_ON_LADDER, market=market.pk, day=day))
