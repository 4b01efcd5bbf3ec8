"""Submissions to and from their table, in bulk."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils import timezone

from credit.screening.models import Submission, Usage
from credit.screening.rules.bids import Bid, parse_curve
from settlements.kernel.money import ZERO, total
from settlements.markets.models import Market, Participant
from settlements.notices.feed import News, announce
from settlements.store import copy_rows, fetch

ACCEPTED, REJECTED, CANCELLED = Submission.Status.values
_FEW = 1000  # beyond so many keys, reading the whole day is quicker than naming them
_TERMS = ("point", "sink", "service", "resource", "configuration", "repeated_hour")
_COLUMNS = (
    *("market", "counter_party", "participant", "reference", "operating_day", "hour_ending", "kind", *_TERMS),
    *("mw", "curve", "status", "reason", "exposure", "limit", "left", "counted", "matched", "stand_in"),
    *("alone", "pool", "explanation", "origin", "received"),
)
_OF_DAYS = """
    FROM screening_submission
    WHERE participant_id = ANY(%(ids)s::bigint[]) AND operating_day = ANY(%(days)s::date[])
"""
_LATEST = f"""
    SELECT participant_id, counter_party_id, status, reason, exposure, "limit", "left", stand_in,
        reference, operating_day, hour_ending, kind, curve, {", ".join(_TERMS)} {_OF_DAYS}
"""
_POOLED = f"""
    SELECT participant_id, operating_day, pool, kind, configuration, alone, matched {_OF_DAYS}
    AND status = 'accepted' AND NOT pool = ''
"""
_ADD = """
    INSERT INTO screening_usage AS u
        (market_id, counter_party_id, operating_day, used, accepted, rejected, cancelled)
    VALUES (%(market)s, %(party)s, %(day)s, %(used)s, %(accepted)s, %(rejected)s, 0)
    ON CONFLICT (counter_party_id, operating_day) DO UPDATE SET used = u.used + excluded.used,
        accepted = u.accepted + excluded.accepted, rejected = u.rejected + excluded.rejected
    RETURNING id, rejected
"""


class Outcome(NamedTuple):
    bid: Bid
    participant: int
    counter_party: int
    status: str
    reason: str
    exposure: Decimal
    limit: Decimal
    left: Decimal
    stand_in: bool
    new: bool = False  # otherwise it is on file already, and the rest is not filled in
    curve: str = ""
    pool: str = ""
    alone: Decimal = ZERO
    matched: Decimal = ZERO
    explanation: str = ""
    origin: str = ""


def latest_attempts(
    senders: Mapping[str, Participant], bids: Sequence[Bid]
) -> dict[tuple[int, date, str], Outcome]:
    """By participant, day and reference."""
    codes = {one.pk: code for code, one in senders.items()}
    params: dict[str, Any] = {"ids": list(codes), "days": list({bid.operating_day for bid in bids})}
    query = _LATEST
    if len(bids) <= _FEW:
        query, params["some"] = f"{query} AND reference = ANY(%(some)s)", [bid.reference for bid in bids]
    found = {}
    for row in fetch(f"{query} ORDER BY id", **params):
        reference, day, hour, kind, curve, *terms = row[8:]
        bid = Bid(codes[row[0]], reference, day, hour, kind, parse_curve(curve), *terms)
        found[row[0], day, reference] = Outcome(bid, *row[:8])
    return found


def pooled(participants: Iterable[int], bids: Sequence[Bid]) -> list[tuple[Any, ...]]:
    """What is accepted in the pools of these bids, and perhaps in others."""
    params: dict[str, Any] = {"ids": list(participants), "days": list({bid.operating_day for bid in bids})}
    if len(bids) > _FEW:
        return fetch(_POOLED, **params)
    return fetch(f"{_POOLED} AND pool = ANY(%(pools)s)", pools=[bid.pool for bid in bids], **params)


def store(market: Market, taken: Iterable[Outcome]) -> list[Outcome]:
    """Store the new ones as they come, so that PostgreSQL works meanwhile. `taken` must run no query.

    Gives them all. The caller holds the lock of each Counter-Party.
    """
    outcomes, groups = [], defaultdict(list)

    def rows(pk: int, now: str) -> Iterator[tuple[Any, ...]]:
        for one in taken:
            outcomes.append(one)
            if one.new:
                groups[one.counter_party, one.bid.operating_day].append(one)
                yield _row(pk, one, now)

    copy_rows(Submission, _COLUMNS, rows(market.pk, timezone.now().isoformat()))
    news = []
    for (party, day), own in groups.items():
        rejected = [one for one in own if one.status == REJECTED]
        used = total(one.exposure for one in own if one.status == ACCEPTED)
        counts = {"accepted": len(own) - len(rejected), "rejected": len(rejected)}
        [(pk, so_far)] = fetch(_ADD, market=market.pk, party=party, day=day, used=used, **counts)
        if rejected:
            news.append(_rejection(Usage(pk=pk), rejected, own[-1].left, so_far))
    announce(market, news)
    return outcomes


def _row(market: int, one: Outcome, now: str) -> tuple[Any, ...]:
    bid, stands = one.bid, one.status == ACCEPTED
    return (
        *(market, one.counter_party, one.participant, *bid[1:5], *bid[6:]),
        *(bid.mw, one.curve, one.status, one.reason, one.exposure, one.limit, one.left),
        *((one.exposure, one.matched) if stands else (0, 0)),
        *(one.stand_in, one.alone, one.pool, one.explanation, one.origin, now),
    )


def _rejection(usage: Usage, rejected: list[Outcome], left: Decimal, so_far: int) -> News:
    """One event for all that a file had rejected for one Counter-Party and day."""
    first, day = rejected[0], rejected[0].bid.operating_day
    more = f", and {len(rejected) - 1:,} more" if len(rejected) > 1 else ""
    subject = f"DAM submission {first.bid.reference} for {day} is rejected{more}"
    data = {"operating_day": day, "count": len(rejected), "left": left, "reason": first.reason}
    key = f"{day}/{so_far}"
    return News("submission.rejected", first.counter_party, first.bid.reference, subject, usage, data, key)
