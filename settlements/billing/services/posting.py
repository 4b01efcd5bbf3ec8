"""Turning statements into items. The close does it in shards; a new version does it at once."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import Any

from settlements.billing import rules
from settlements.billing.models import Item, SettlementRun, Statement
from settlements.billing.restating import Posting, Stated, restate
from settlements.billing.services.invoicing import add_items
from settlements.jobs.services import Day
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO
from settlements.store import fetch, update_all
from settlements.store.rows import as_rows, from_rows

DayKey = tuple[int, str, date]
Change = dict[str, Any]  # what to write for one participant, stream and operating day, fit for JSON

# Every statement that bears on the same participants, streams and days as those chosen.
_SAME_DAYS = """
    SELECT p.code, participant_id, stream, operating_day, s.id, s.run, s.version, s.amount, s.issued,
           s.follows, s.withdrawn IS NOT NULL, s.item_id, i.amount, i.invoiced, s.settled
    FROM (
        SELECT DISTINCT participant_id, stream, operating_day FROM billing_statement
        WHERE id = ANY(%(chosen)s::bigint[])
    ) AS k
    JOIN billing_statement s USING (participant_id, stream, operating_day)
    JOIN markets_participant p ON p.id = participant_id
    LEFT JOIN LATERAL (
        SELECT amount, invoice_id IS NOT NULL AS invoiced FROM billing_item WHERE id = s.item_id OFFSET 0
    ) AS i ON true
    WHERE s.cancelled IS NULL AND (s.item_id IS NOT NULL OR s.id = ANY(%(chosen)s::bigint[]))
"""
_LINES = """
    SELECT statement_id, charge_type, amount FROM billing_statementline
    WHERE statement_id = ANY(%(statements)s::bigint[])
"""
# What withdrawn statements billed, net of what has taken that back.
_CARRIED = """
    SELECT coalesce(sum(i.amount), 0) FROM billing_item i LEFT JOIN billing_statement s ON s.item_id = i.id
    WHERE i.participant_id = %(who)s AND i.source = %(stream)s AND i.operating_day = %(day)s
      AND i.kind = 'statement' AND i.cancelled IS NULL AND (s.id IS NULL OR s.withdrawn IS NOT NULL)
"""


def compute_changes(day: Day, arriving: Collection[int], withdrawing: Collection[int] = ()) -> list[Change]:
    """What posting the statements `arriving` would write, and taking away the posted ones `withdrawing`."""
    arriving, withdrawing = set(arriving), set(withdrawing)
    dated = cache(partial(rules.counts_from, rules=day.rules, calendars=day.calendars))
    days: dict[DayKey, list[Stated]] = defaultdict(list)
    codes, with_withdrawals = {}, set()
    for code, who, stream, when, *row in fetch(_SAME_DAYS, chosen=[*arriving, *withdrawing]):
        pk, run, version, amount, issued, follows, withdrawn, item, billed, invoiced, settled = row
        codes[who], since = code, dated(stream, run, when, issued)
        if withdrawn:
            with_withdrawals.add((who, stream, when))
        else:
            # One that was invoiced elsewhere stands as an invoiced one does, until its import is undone.
            stands = bool(invoiced) or (settled and item is not None and pk not in withdrawing)
            stated = Stated(pk, run, version, amount, since, follows, item, billed or ZERO, stands, settled)
            days[who, stream, when].append(stated)

    lines: dict[int, dict[str, Decimal]] = defaultdict(dict)
    for pk, charge_type, amount in sorted(fetch(_LINES, statements=[s.id for d in days.values() for s in d])):
        lines[pk][charge_type] = amount

    changes = []
    for key, statements in sorted(days.items()):
        who, stream, when = key
        plan = restate(
            [one for one in statements if one.item and one.id not in withdrawing],
            [one for one in statements if not one.item],
            [one for one in statements if one.id in withdrawing],
            fetch(_CARRIED, who=who, stream=stream, day=when)[0][0] if key in with_withdrawals else ZERO,
        )
        items = [_item(key, posting, lines, day) for posting in plan.postings]
        only_history = all(one.settled for one in statements if one.id in withdrawing)
        for item, posting in zip(items, plan.postings, strict=True):
            if not posting.statement and only_history and posting.before and posting.before.settled:
                item.settled = day.date
        changes.append(
            {
                "participant": codes[who],
                "dropped": [one.id for one in plan.dropped],
                "cancelled": plan.cancelled,
                "statements": [p.statement and (p.statement.id, p.statement.follows) for p in plan.postings],
                "items": as_rows(items),
            }
        )
    return changes


def write_changes(day: Day, changes: Iterable[Change]) -> None:
    changes = sorted(changes, key=lambda change: change["participant"])
    for model, name in ((Item, "cancelled"), (Statement, "dropped")):
        if ids := [pk for change in changes for pk in change[name]]:
            model.objects.filter(pk__in=ids).update(cancelled=day.date)
    items = add_items(day.market, from_rows(Item, (row for one in changes for row in one["items"])), day)
    owners = [owner for change in changes for owner in change["statements"]]
    posted = [
        Statement(pk=owner[0], follows=owner[1], item=item)
        for owner, item in zip(owners, items, strict=True)
        if owner
    ]
    update_all(posted, ["item", "follows"])


def _item(key: DayKey, posting: Posting, lines: Mapping[int, dict[str, Decimal]], day: Day) -> Item:
    who, stream, when = key
    statement = posting.statement
    figure = _difference(stream, statement, posting, lines) if statement else _taken_back(stream, posting)
    item = Item(
        participant_id=who,
        source=stream,
        kind=Item.STATEMENT,
        run=statement.run if statement else "",
        operating_day=when,
        date=statement.date if statement else day.date,
        amount=figure.value,
        description=figure.name,
        explanation=figure.to_json(),
        corrects_id=posting.corrects,
    )
    if not statement:
        item.bill_on = day.date
    elif statement.run == SettlementRun.RESETTLEMENT and stream == "DAM":
        item.bill_on = max(item.date, rules.invoice_date(stream, when, day.rules, day.calendars))
    return item


def _difference(
    stream: str, statement: Stated, posting: Posting, lines: Mapping[int, dict[str, Decimal]]
) -> Figure:
    title, before = (
        f"{stream} {_name(statement)}",
        posting.before,
    )
    if before and before.rank > statement.rank:
        note = f"It came after the {_name(before)}, which replaces it."
        return Figure(title, posting.amount, inputs={"total": statement.amount}, note=note)
    earlier = statement.amount - posting.amount
    if before is None and not earlier:
        if own := lines.get(statement.id):
            return Figure(title, statement.amount, "the sum of the statement's lines", own)
        return Figure(title, statement.amount, "the statement's total")
    name = "billed so far"
    if before and before.amount == earlier:
        versioned = before.run == statement.run or before.version > 1
        name = f"{before.run} version {before.version} total" if versioned else f"{before.run} total"
    return Figure(title, posting.amount, f"total − {name}", {"total": statement.amount, name: earlier})


def _taken_back(stream: str, posting: Posting) -> Figure:
    left = posting.before.amount if posting.before else ZERO
    inputs = {"total left standing": left, "billed so far": left - posting.amount}
    return Figure(f"{stream} statement withdrawn", posting.amount, " − ".join(inputs), inputs)


def _name(statement: Stated) -> str:
    name = f"{SettlementRun(statement.run).label} statement"
    return f"{name}, version {statement.version}" if statement.version > 1 else name
