"""Statements, and the items that they become on their dates."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from itertools import product

from django.db import transaction

from settlements.billing.models import Item, Run, Statement
from settlements.billing.rules import RUNS, statement_date
from settlements.billing.services.invoicing import add_items
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, require_amount
from settlements.markets.models import Participant
from settlements.markets.services import lock
from settlements.store import fetch, record_once, update_all

STREAMS = ("DAM", "RTM")
DayKey = tuple[int, str, date]

_ARRIVED = """
    SELECT s.* FROM unnest(%s::text[], %s::text[], %s::date[]) AS k (stream, run, last_day)
    JOIN billing_statement s ON s.stream = k.stream AND s.run = k.run AND s.operating_day <= k.last_day
    WHERE s.market_id = %s AND s.item_id IS NULL
"""
# The runs already posted for the same participants, streams and days.
_POSTED = """
    SELECT participant_id, stream, operating_day, s.run, s.amount
    FROM billing_statement pending JOIN billing_statement s USING (participant_id, stream, operating_day)
    WHERE pending.id = ANY(%(pending)s::bigint[]) AND s.item_id IS NOT NULL
"""


@transaction.atomic
def record_statement(
    participant: Participant, stream: str, operating_day: date, amount: Decimal, run: str = Run.INITIAL
) -> tuple[Statement, bool]:
    market = lock(participant.market)
    if stream not in STREAMS or run not in RUNS:
        raise UserError(f"A statement's stream is DAM or RTM, and its run one of {', '.join(RUNS)}.")
    key = {"participant": participant, "stream": stream, "operating_day": operating_day, "run": run}
    return record_once(Statement, {"market": market, **key}, {"amount": require_amount(amount)})


def post_statements(day: Day) -> None:
    """Turn each statement whose date has come into an item for what it adds to the runs before it."""
    kinds = list(product(STREAMS, RUNS))
    streams, runs = map(list, zip(*kinds, strict=True))
    last_days = [day.date - (statement_date(*kind, day.date, day.rules) - day.date) for kind in kinds]
    pending = list(Statement.objects.raw(_ARRIVED, [streams, runs, last_days, day.market.pk]))
    if not pending:
        return
    pending.sort(key=lambda statement: (*_key(statement), RUNS.index(statement.run)))
    posted: dict[DayKey, dict[str, Decimal]] = defaultdict(dict)
    for who, stream, when, run, amount in fetch(_POSTED, pending=[statement.pk for statement in pending]):
        posted[who, stream, when][run] = amount

    items = []
    for statement in pending:
        items.append(_item(statement, posted[_key(statement)], day))
        posted[_key(statement)][statement.run] = statement.amount
    add_items(day.market, items, day)
    for statement, item in zip(pending, items, strict=True):
        statement.item = item
    update_all(pending, ["item"])


def _key(statement: Statement) -> DayKey:
    return statement.participant_id, statement.stream, statement.operating_day


def _item(statement: Statement, posted: dict[str, Decimal], day: Day) -> Item:
    title = f"{statement.stream} {Run(statement.run).label} statement"
    latest = max(posted, key=RUNS.index, default=None)
    if latest is None:
        figure = Figure(title, statement.amount, "the statement's total")
    elif RUNS.index(latest) > RUNS.index(statement.run):
        note = f"It came after the {Run(latest).label} statement, which replaces it."
        figure = Figure(title, ZERO, inputs={"total": statement.amount}, note=note)
    else:
        inputs = {"total": statement.amount, f"{latest} total": posted[latest]}
        figure = Figure(title, statement.amount - posted[latest], f"total − {latest} total", inputs)
    return Item(
        participant_id=statement.participant_id,
        source=statement.stream,
        kind=Item.STATEMENT,
        run=statement.run,
        operating_day=statement.operating_day,
        date=statement_date(statement.stream, statement.run, statement.operating_day, day.rules),
        amount=figure.value,
        description=title,
        explanation=figure.to_json(),
    )
