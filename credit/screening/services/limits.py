"""A Counter-Party's DAM limit, what it has used, and the lock under which both are read."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.utils import timezone

from credit.screening import rulebook as rb
from settlements.kernel.money import ZERO, total
from settlements.kernel.months import ONE_DAY
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market
from settlements.markets.rules.hours import CLOCK
from settlements.markets.services import rulebook_for
from settlements.store import fetch
from settlements.store.snapshot import in_snapshot

_SCREENING = 0x44414D53  # the first key of the two-key advisory locks; the second is the Counter-Party
_LOCK = "SELECT pg_advisory_xact_lock(%(key)s, party) FROM unnest(%(parties)s::int[]) party"
_LIMITS = """
    SELECT party, r.dam_limit, r.date FROM unnest(%(parties)s::bigint[]) party, LATERAL (
        SELECT dam_limit, date FROM credit_result WHERE counter_party_id = party
        ORDER BY date DESC, id DESC LIMIT 1
    ) r
"""
_USED = """
    SELECT coalesce(p.merged_into_id, p.id), operating_day, sum(used)
    FROM screening_usage u JOIN markets_counterparty p ON p.id = u.counter_party_id
    WHERE p.market_id = %(market)s AND coalesce(p.merged_into_id, p.id) = ANY(%(parties)s::bigint[])
      AND operating_day > %(today)s
    GROUP BY 1, 2
"""
_COUNTS_AWARDS = """
    SELECT party FROM unnest(%(parties)s::bigint[]) party, LATERAL (
        SELECT explanation FROM credit_result WHERE counter_party_id = party
        ORDER BY date DESC, id DESC LIMIT 1
    ) r WHERE strpos(explanation::text, %(name)s) > 0
"""


@dataclass
class Room:
    """The limit is shared by every operating day that is still ahead. One day's offers fund no other's."""

    limit: Decimal = ZERO
    calculated: date | None = None
    used: dict[date, Decimal] = field(default_factory=dict)

    def elsewhere(self, day: date) -> Decimal:
        return total(used for other, used in self.used.items() if other != day and used > 0)

    def left(self, day: date) -> Decimal:
        left = self.limit
        for other, used in self.used.items():
            if other == day or used > 0:
                left -= used
        return left

    def add(self, day: date, amount: Decimal) -> None:
        self.used[day] = self.used.get(day, ZERO) + amount


def lock_parties(parties: Iterable[int]) -> None:
    """One Counter-Party's submissions take turns, until the transaction ends. No close takes this lock."""
    if not in_snapshot():
        fetch(_LOCK, key=_SCREENING, parties=sorted(parties))


def load_rooms(market: Market, parties: Collection[int]) -> dict[int, Room]:
    rooms = {pk: Room() for pk in parties}
    for pk, limit, day in fetch(_LIMITS, parties=list(parties)):
        rooms[pk].limit, rooms[pk].calculated = limit, day
    for pk, day, used in fetch(_USED, market=market.pk, parties=list(parties), today=market.business_date):
        rooms[pk].used[day] = used
    # Once tomorrow's bids have closed and its awards are in the limit, the bids must not count as well.
    tomorrow = market.business_date + ONE_DAY
    bidders = [pk for pk, room in rooms.items() if tomorrow in room.used]
    if bidders and market.live and why_shut(market, tomorrow, rulebook_for(market)):
        for (pk,) in fetch(_COUNTS_AWARDS, parties=bidders, name=f'"DAL of {tomorrow}"'):
            del rooms[pk].used[tomorrow]
    return rooms


def why_shut(market: Market, day: date, rules: Rulebook) -> str:
    """Why nothing can be submitted or cancelled for this operating day, if that is so."""
    closes = datetime.combine(day - ONE_DAY, rules[rb.CLOSES], CLOCK)
    if day <= market.business_date or (market.live and timezone.now() >= closes):
        return f"Submissions for {day} closed at {closes:%H:%M} on {closes.date()}."
    if (opens := day - timedelta(rules[rb.DAYS_AHEAD])) > market.business_date:
        return f"Submissions for {day} open on {opens}."
    return ""
