"""New versions of statements, and resettlements: what they change, and putting them into effect at once."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import Any

from django.db.models import Max, Q

from settlements.billing.models import SettlementRun, Statement
from settlements.billing.services.posting import DayKey, compute_changes, write_changes
from settlements.billing.signals import statements_corrected
from settlements.jobs.services import Day
from settlements.kernel.approvals import needs_approval
from settlements.kernel.money import ZERO, dollars, total
from settlements.markets.models import Market, Participant

MOST_LISTED = 50  # an approver is shown so many statements one by one, and the rest as a total


def next_version(participant: Participant, stream: str, operating_day: date, run: str) -> int:
    same = participant.statements.filter(stream=stream, operating_day=operating_day, run=run, withdrawn=None)
    return int(same.aggregate(last=Max("version", default=0))["last"]) + 1


def statements_by_day(market: Market, like: Collection[Statement]) -> dict[DayKey, list[Statement]]:
    """Those in force for the same participants, streams and days as `like`, and perhaps some others."""
    found = market.statements.filter(
        participant__in={one.participant_id for one in like},
        operating_day__in={one.operating_day for one in like},
        withdrawn=None,
    )
    days = defaultdict(list)
    for one in found.select_related("participant", "item__invoice").defer("item__explanation"):
        days[one.day_key].append(one)
    return days


def take_versions(market: Market, ids: Collection[int]) -> None:
    """Act on statements just recorded. One that replaces a posted version is posted now, not at the close.

    The caller holds the market's lock.
    """
    new = list(market.statements.filter(Q(version__gt=1) | Q(run=SettlementRun.RESETTLEMENT), pk__in=ids))
    if not new:
        return
    days, ids = statements_by_day(market, new), set(ids)
    new = [one for same in days.values() for one in same if one.pk in ids]
    new.sort(key=lambda one: (one.participant.code, one.operating_day, one.stream, one.run, one.version))
    acts, now = [], []
    for one in new:
        older = [other for other in days[one.day_key] if other.pk not in ids]
        lower = [other for other in older if other.run == one.run and other.version < one.version]
        if lower or one.run == SettlementRun.RESETTLEMENT:
            acts.append(_act(one, older, lower))
        holds = not one.settled and (one.issued or date.min) <= market.business_date
        if holds and any(other.item_id for other in lower):
            now.append(one)
    for words, values in acts[:MOST_LISTED]:
        needs_approval(words, "billing.restate", **values)
    if rest := [values for _, values in acts[MOST_LISTED:]]:
        change = total(values["amount"] - values["was"] for values in rest)
        words = f"Restate {len(rest):,} more statements, by {dollars(change)} in all"
        needs_approval(words, "billing.restate_more", count=len(rest), change=change)
    if now:
        day = Day(market, market.business_date)
        write_changes(day, compute_changes(day, [one.pk for one in now]))
        announce(market, now)


def announce(market: Market, statements: Iterable[Statement]) -> None:
    parties = market.counter_parties.filter(participants__in={one.participant_id for one in statements})
    statements_corrected.send(Statement, market=market, counter_parties=list(parties.distinct()))


def _act(
    new: Statement, older: Sequence[Statement], lower: Sequence[Statement]
) -> tuple[str, dict[str, Any]]:
    """What an approver reads, and the values that the approval covers."""
    what = f"{new.participant}'s {new.stream}"
    why = f" Reason: {new.reason}" if new.reason else ""
    values = {name: getattr(new, name) for name in ("stream", "operating_day", "run", "version", "amount")}
    values["participant"] = new.participant.code
    posted = [one for one in older if one.item_id and not one.cancelled]
    latest = max(posted, key=lambda one: one.rank, default=None)
    if new.run == SettlementRun.RESETTLEMENT:
        latest = latest or min(older, key=lambda one: (one.rank[:2], -one.version), default=None)
        was = latest.amount if latest else ZERO
        return (
            f"Resettle {what} day {new.operating_day} at {dollars(new.amount)}, in place of {dollars(was)}. "
            f"The difference of {dollars(new.amount - was)} is billed.{why}"
        ), values | {"was": was}
    old = max(lower, key=lambda one: one.version)
    billed = max(
        (one for one in lower if one.invoice or one.settled), key=lambda one: one.version, default=None
    )
    if latest and latest.rank > new.rank:
        effect = f"The day's total stays {dollars(latest.amount)}, as a later run gives it."
    elif new.settled:
        effect = "It was invoiced elsewhere, so nothing is billed here."
    elif billed:
        difference = dollars(new.amount - billed.amount)
        invoice = billed.invoice or "The invoice issued elsewhere"
        effect = f"{invoice} stands, and the difference of {difference} goes on the next invoice."
    else:
        effect = f"Version {old.version} has not been invoiced, and never will be."
    return (
        f"Replace {what} {SettlementRun(new.run).label} statement for {new.operating_day}, "
        f"of {dollars(old.amount)}, with version {new.version}, of {dollars(new.amount)}. {effect}{why}"
    ), values | {"was": old.amount, "invoice": billed and str(billed.invoice)}
