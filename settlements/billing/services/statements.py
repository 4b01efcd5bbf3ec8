"""Statements, and the items that they become on their dates."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain, product
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from settlements.billing.models import SettlementRun, Statement, StatementLine
from settlements.billing.ports import COMPUTED_STATEMENTS
from settlements.billing.rulebook import PART_SIZE
from settlements.billing.rules import counts_from, statement_lag
from settlements.billing.services.history import post_settled
from settlements.billing.services.posting import compute_changes, write_changes
from settlements.billing.services.versions import next_version, take_versions
from settlements.jobs.plan import Shard, Staged
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, require_amount, total
from settlements.kernel.sharding import deal
from settlements.markets.models import Participant
from settlements.markets.services import lock
from settlements.store import insert_all, record_once
from settlements.store.references import Conflict

STREAMS = ("DAM", "RTM")
_CHARGE_TYPE = re.compile(r"\S(.{0,62}\S)?")
CHARGE_TYPE_RULE = "A charge type has 1 to 64 printable characters, with no space at either end."
LAST_VERSION = 1_000_000

_ARRIVED = """
    SELECT s.* FROM unnest(%s::text[], %s::text[], %s::date[]) AS k (stream, run, last_day)
    JOIN billing_statement s ON s.stream = k.stream AND s.run = k.run AND s.operating_day <= k.last_day
    WHERE s.market_id = %s AND s.item_id IS NULL AND s.cancelled IS NULL AND NOT s.settled
"""


def is_charge_type(name: str) -> bool:
    return bool(_CHARGE_TYPE.fullmatch(name)) and name.isprintable()


@transaction.atomic
def record_statement(
    participant: Participant,
    stream: str,
    operating_day: date,
    amount: Decimal,
    run: str = SettlementRun.INITIAL,
    lines: Mapping[str, Decimal] | None = None,
    version: int = 1,
    issued: date | None = None,
    reason: str = "",
    settled: bool = False,
    **people: User | None,
) -> tuple[Statement, bool]:
    """`lines` are the amounts by charge type, which must add up to `amount`.

    A resettlement, or a version after the first, holds from `issued`, by default the open day. `people`
    are who it was `requested_by` and `approved_by`.
    """
    market = lock(participant.market)
    if stream not in STREAMS or run not in SettlementRun.values:
        runs = ", ".join(SettlementRun.values)
        raise UserError(f"A statement's stream is DAM or RTM, and its run one of {runs}.")
    if not 1 <= version <= LAST_VERSION:
        raise UserError(f"A statement's version is from 1 to {LAST_VERSION:,}.")
    if version == 1 and run != SettlementRun.RESETTLEMENT:
        issued = None
    elif issued and issued < operating_day:
        raise UserError(f"A statement for {operating_day} cannot have been issued on {issued}.")
    else:
        issued = issued or market.business_date
    key = {"participant": participant, "stream": stream, "operating_day": operating_day, "run": run}
    key |= {"market": market, "version": version, "withdrawn": None}
    lines = lines or {}
    if lines and (added := total(map(require_amount, lines.values()))) != amount:
        raise UserError(f"The lines come to {dollars(added)}, not {dollars(amount)}.")
    if not all(map(is_charge_type, lines)):
        raise UserError(CHARGE_TYPE_RULE)
    content: dict[str, object] = {"amount": require_amount(amount)}
    if not Statement.objects.filter(**key).exists():
        COMPUTED_STATEMENTS.get().check_statement(participant, stream, operating_day, run, bool(lines))
        content |= {"issued": issued, "reason": reason, "settled": settled, **people}
    elif settled:
        content["settled"] = True
    statement, new = record_once(Statement, key, content)
    if new:
        insert_all(
            [StatementLine(statement=statement, charge_type=n, amount=lines[n]) for n in sorted(lines)]
        )
        if issued:
            take_versions(market, [statement.pk])
            statement.refresh_from_db()
    elif lines and dict(statement.lines.values_list("charge_type", "amount")) not in ({}, lines):
        raise Conflict(f"{statement} is already on file with other lines.", "lines")
    return statement, new


@transaction.atomic
def replace_statement(
    wrong: Statement,
    amount: Decimal,
    reason: str,
    lines: Mapping[str, Decimal] | None = None,
    **people: User | None,
) -> Statement:
    """Record the next version of a statement."""
    lock(wrong.market)
    wrong.refresh_from_db()
    if wrong.withdrawn:
        raise UserError(f"{wrong} was withdrawn on {wrong.withdrawn}. Record the right one afresh.")
    if later := wrong.replaced_by():
        raise UserError(f"{wrong} has been replaced by version {later.version}. Correct that one.")
    return _record_next(wrong, wrong.run, amount, reason, lines, people)


@transaction.atomic
def resettle(
    statement: Statement,
    amount: Decimal,
    reason: str,
    lines: Mapping[str, Decimal] | None = None,
    **people: User | None,
) -> Statement:
    """Record the next resettlement of a statement's participant, stream and operating day."""
    lock(statement.market)
    return _record_next(statement, SettlementRun.RESETTLEMENT, amount, reason, lines, people)


def _record_next(
    old: Statement,
    run: str,
    amount: Decimal,
    reason: str,
    lines: Mapping[str, Decimal] | None,
    people: Mapping[str, Any],
) -> Statement:
    if not reason.strip():
        raise UserError("Give a reason for the new statement.")
    same_lines = not lines or lines == dict(old.lines.values_list("charge_type", "amount"))
    if run == old.run and amount == old.amount and same_lines:
        raise UserError(f"{old} is already for {dollars(amount)}, so this would change nothing.")
    day = (old.participant, old.stream, old.operating_day)
    return record_statement(
        *day, amount, run, lines, next_version(*day, run), reason=reason.strip(), **people
    )[0]


def post_statements(day: Day) -> None:
    """Turn each statement whose date has come into an item for what it adds to the runs before it."""
    post_settled(day)
    post_items(day, [compute_items(day, shard) for shard in split_statements(day)])


def split_statements(day: Day) -> list[Shard]:
    """The statements whose date has come. All of one participant's go to one shard."""
    kinds = list(product(STREAMS, SettlementRun.values))
    streams, runs = map(list, zip(*kinds, strict=True))
    last_days = [day.date - statement_lag(*kind, day.rules) for kind in kinds]
    due: dict[int, list[int]] = defaultdict(list)
    for statement in Statement.objects.raw(_ARRIVED, [streams, runs, last_days, day.market.pk]):
        if due_on(statement, day) <= day.date:
            due[statement.participant_id].append(statement.pk)
    if not due:
        return []
    groups = deal({who: len(due[who]) for who in sorted(due)}, day.rules[PART_SIZE])
    return [{"statements": [pk for who in group for pk in due[who]]} for group in groups]


def compute_items(day: Day, shard: Shard) -> Staged:
    return compute_changes(day, shard["statements"])


def post_items(day: Day, staged: Sequence[Staged]) -> None:
    write_changes(day, chain.from_iterable(staged))


def due_on(statement: Statement, day: Day) -> date:
    """The day whose close posts it, if it is on file by then."""
    what = (statement.stream, statement.run, statement.operating_day, statement.issued)
    return max(counts_from(*what, day.rules, day.calendars), statement.issued or date.min)
