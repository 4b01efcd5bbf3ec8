"""Statements that were invoiced elsewhere. Each becomes an item that is history, and never billed."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from functools import cache, partial
from itertools import zip_longest
from typing import Any

from django.db import connection

from settlements.billing import accounts, rules
from settlements.billing.models import SettlementRun, Statement
from settlements.billing.services.posting import compute_changes, write_changes
from settlements.jobs.services import Day
from settlements.markets.models import Market
from settlements.store import fetch

_WAITING = """
    market_id = %(market)s AND item_id IS NULL AND cancelled IS NULL AND (settled OR sequence IS NOT NULL)
"""
_DAYS = f"""
    SELECT DISTINCT operating_day, stream FROM billing_statement
    WHERE {_WAITING} AND operating_day <= %(day)s ORDER BY 1, 2
"""
_OTHERS = f"""
    SELECT id, participant_id, stream, operating_day, run, version, issued, invoiced, sequence
    FROM billing_statement WHERE {_WAITING} AND operating_day <= %(day)s
"""
# One operating day's plain cases: first versions of scheduled runs, invoiced in their order, with nothing
# posted before them. The arrays have a place for each scheduled run.
_POST_PLAIN = f"""
    WITH waiting AS (
        SELECT id, participant_id, run, amount, invoiced,
               version = 1 AND run = ANY(%(runs)s) AND sequence IS NULL AS scheduled,
               array_position(%(runs)s::text[], run::text) AS place
        FROM billing_statement WHERE {_WAITING} AND operating_day = %(when)s AND stream = %(source)s
    ), steps AS (
        SELECT *, amount - lag(amount, 1, 0::numeric) OVER own AS difference,
               coalesce(invoiced < max(invoiced) OVER own, false) AS overtook
        FROM waiting WINDOW own AS (PARTITION BY participant_id ORDER BY place)
    ), judged AS (
        SELECT *, bool_and(scheduled AND NOT overtook) OVER (PARTITION BY participant_id) AS plain FROM steps
    ), chosen AS MATERIALIZED (
        SELECT *, nextval((SELECT pg_get_serial_sequence('billing_item', 'id')::regclass)) AS item
        FROM judged j WHERE plain AND (%(dates)s::date[])[place] <= %(day)s AND NOT EXISTS (
            SELECT FROM billing_statement WHERE participant_id = j.participant_id AND operating_day = %(when)s
              AND stream = %(source)s AND item_id IS NOT NULL OFFSET 0
        )
    ), items AS (
        INSERT INTO billing_item (id, market_id, participant_id, source, kind, run, operating_day, date,
                                  amount, description, account, reference, stream, bill_on, settled)
        SELECT item, %(market)s, participant_id, %(source)s, 'statement', run, %(when)s,
               (%(dates)s::date[])[place], difference, (%(titles)s::text[])[place], %(account)s, '',
               %(stream)s, (%(invoices)s::date[])[place], coalesce(invoiced, (%(invoices)s::date[])[place])
        FROM chosen
    )
    UPDATE billing_statement s SET item_id = chosen.item FROM chosen WHERE s.id = chosen.id
"""
_MARK_ITEMS = """
    UPDATE billing_item i SET settled = coalesce(s.invoiced, i.bill_on) FROM billing_statement s
    WHERE s.id = ANY(%(statements)s::bigint[]) AND s.settled AND i.id = s.item_id
      AND i.invoice_id IS NULL AND i.cancelled IS NULL AND i.settled IS NULL
"""


def post_settled(day: Day) -> None:
    """Post the settled statements whose date has come, so that other runs bill their difference from them."""
    if days := fetch(_DAYS, market=day.market.pk, day=day.date):
        for when, source in days:
            _post_plain(day, when, source)
        _post_others(day)


def mark_settled(market: Market, invoiced: dict[int, date | None]) -> None:
    """Mark statements on file that no invoice here has taken, each with its invoice date if that is known."""
    by_date = defaultdict(list)
    for pk, when in invoiced.items():
        by_date[when].append(pk)
    for when, ids in by_date.items():
        market.statements.filter(pk__in=ids).update(settled=True, invoiced=when)
    mark_settled_items(invoiced)


def calendar_invoice_date(stream: str, run: str, operating_day: date, issued: date | None, day: Day) -> date:
    """The date of the invoice that the calendar gives a statement."""
    dated = rules.counts_from(stream, run, operating_day, issued, day.rules, day.calendars)
    usual = rules.invoice_date(stream, dated if stream == "RTM" else operating_day, day.rules, day.calendars)
    return max(usual, dated)


def _post_plain(day: Day, when: date, source: str) -> None:
    params: dict[str, Any] = {
        "market": day.market.pk,
        "day": day.date,
        "when": when,
        "source": source,
        "account": accounts.OPERATOR[source],
        "stream": rules.invoice_stream(source, day.rules),
        "runs": list(rules.RUNS),
        "dates": [rules.statement_date(source, run, when, day.rules, day.calendars) for run in rules.RUNS],
        "invoices": [calendar_invoice_date(source, run, when, None, day) for run in rules.RUNS],
        "titles": [f"{source} {SettlementRun(run).label} statement" for run in rules.RUNS],
    }
    with connection.cursor() as cursor:
        cursor.execute(_POST_PLAIN, params)


def _post_others(day: Day) -> None:
    """Versions, resettlements and late runs: one of each day's at a time, as the earlier books took them."""
    dated = cache(partial(rules.counts_from, rules=day.rules, calendars=day.calendars))
    usual = cache(partial(calendar_invoice_date, day=day))
    queues: dict[tuple[Any, ...], list[tuple[Any, ...]]] = defaultdict(list)
    for pk, who, stream, when, run, version, issued, invoiced, sequence in fetch(
        _OTHERS, market=day.market.pk, day=day.date
    ):
        what = stream, run, when, issued
        if max(since := dated(*what), issued or since) <= day.date:
            order = invoiced or usual(*what), since, SettlementRun.values.index(run), version
            queues[who, stream, when].append(((sequence is None, sequence, *order), pk))
    for turn in zip_longest(*map(sorted, queues.values())):
        ids = [pk for _, pk in filter(None, turn)]
        ids = list(Statement.objects.filter(pk__in=ids, cancelled=None).values_list("pk", flat=True))
        write_changes(day, compute_changes(day, ids))
        mark_settled_items(ids)


def mark_settled_items(statements: Collection[int]) -> None:
    with connection.cursor() as cursor:
        cursor.execute(_MARK_ITEMS, {"statements": list(statements)})
