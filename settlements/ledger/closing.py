"""Closing balances, and balances read from them.

Up to a market's latest closing balance, an account has one for every date on which it has entries. A journal
dated on or before that date removes those from its own date on, and the next close writes them again.
"""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db import connection

from settlements.kernel.money import ZERO
from settlements.markets.models import Market
from settlements.store import fetch

# Correlated subqueries and OFFSET 0 hold PostgreSQL to the indexes, whatever its statistics say.
_OPEN_JOURNALS = """
    closed AS MATERIALIZED (
        SELECT coalesce(max(date), '-infinity') AS date FROM ledger_closingbalance
        WHERE market_id = %(market)s AND date <= %(through)s
    ), later AS MATERIALIZED (
        SELECT id, date FROM ledger_journal
        WHERE market_id = %(market)s AND date > (SELECT date FROM closed) AND date <= %(through)s
    )
"""

_CLOSE = f"""
    WITH {_OPEN_JOURNALS}, moved AS (
        SELECT account_id, date, sum(amount) AS amount
        FROM later, LATERAL (SELECT * FROM ledger_entry WHERE journal_id = later.id OFFSET 0) AS entry
        GROUP BY account_id, date
    )
    INSERT INTO ledger_closingbalance (market_id, account_id, date, balance)
    SELECT %(market)s, account_id, date, sum(amount) OVER (PARTITION BY account_id ORDER BY date) + coalesce((
        SELECT balance FROM ledger_closingbalance
        WHERE account_id = moved.account_id ORDER BY date DESC LIMIT 1
    ), 0)
    FROM moved ORDER BY date, account_id
"""

_BALANCES = f"""
    WITH {_OPEN_JOURNALS}
    SELECT code, (
        SELECT balance FROM ledger_closingbalance
        WHERE account_id = account.id AND date <= %(through)s ORDER BY date DESC LIMIT 1
    ), (
        SELECT sum(amount) FROM ledger_entry
        WHERE account_id = account.id
            AND journal_id BETWEEN (SELECT min(id) FROM later) AND (SELECT max(id) FROM later)
            AND (
                SELECT date > (SELECT date FROM closed) AND date <= %(through)s
                FROM ledger_journal WHERE id = journal_id
            )
    )
    FROM ledger_account AS account
    WHERE market_id = %(market)s AND starts_with(code, %(prefix)s)
        AND (%(codes)s::text[] IS NULL OR code = ANY(%(codes)s))
"""


def write_closing_balances(market: Market, through: date) -> None:
    """Write those that are missing, up to `through`. The caller holds the market's lock."""
    with connection.cursor() as cursor:
        cursor.execute(_CLOSE, {"market": market.pk, "through": through})


def balances(
    market: Market, *, prefix: str = "", codes: Iterable[str] | None = None, through: date | None = None
) -> dict[str, Decimal]:
    """The balance of each account that has entries, by code, now or at the close of `through`."""
    wanted = None if codes is None else list(codes)
    rows = fetch(_BALANCES, market=market.pk, prefix=prefix, codes=wanted, through=through or date.max)
    return {
        code: (closing or ZERO) + (since or ZERO)
        for code, closing, since in sorted(rows)
        if closing is not None or since is not None
    }


def balance(market: Market, code: str) -> Decimal:
    return balances(market, codes=[code]).get(code, ZERO)
