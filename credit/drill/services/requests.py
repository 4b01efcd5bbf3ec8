"""Asking for a drill."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction

from credit.drill.models import Defaulter, Drill
from settlements.jobs.services import enqueue
from settlements.kernel.errors import UserError
from settlements.markets.models import CounterParty, Market, PriceDay

RUN_DRILL = "drill"
LONGEST_REPLAY = 366
FURTHEST_REPLAY = 3660
MOST_ROUNDS = 20


@transaction.atomic
def request_drill(
    market: Market,
    defaulters: Collection[CounterParty],
    replay_from: date | None = None,
    replay_to: date | None = None,
    replay_onto: date | None = None,
    user: Any = None,
    discount: Decimal | None = None,
    rounds: int = 1,
) -> Drill:
    """Queue a drill. The prices of `replay_from` stand for `replay_onto`, or for the open day, and so on.

    With a `discount`, from 0 to 1, the defaulters' CRRs are liquidated.
    """
    if discount is not None and not (0 <= discount <= 1 and discount == round(discount, 4)):
        raise UserError(f"A discount is from 0 to 1 with at most four places, such as 0.2; not {discount}.")
    if not 1 <= rounds <= MOST_ROUNDS:
        raise UserError(f"A drill runs 1 to {MOST_ROUNDS} rounds, not {rounds}.")
    if not defaulters:
        raise UserError("Name at least one Counter-Party to default.")
    if strangers := [party for party in defaulters if party.market_id != market.pk]:
        raise UserError(f"{strangers[0]} is not a Counter-Party of {market}.")
    if replay_from and replay_to:
        _check_replay(market, replay_from, replay_to, replay_onto)
    elif replay_from or replay_to or replay_onto:
        raise UserError("A replay needs both its first and its last day of historical prices.")
    replay = {"replay_from": replay_from, "replay_to": replay_to, "replay_onto": replay_onto}
    drill = market.drills.create(requested_by=user, discount=discount, rounds=rounds, **replay)
    parties = sorted(set(defaulters), key=str)
    Defaulter.objects.bulk_create(Defaulter(drill=drill, counter_party=party) for party in parties)
    drill.job = enqueue(market, RUN_DRILL, drill.pk, requested_by=user)
    drill.save(update_fields=["job"])
    return drill


def _check_replay(market: Market, first: date, last: date, onto: date | None) -> None:
    if not 0 <= (last - first).days < LONGEST_REPLAY:
        raise UserError(f"A replay runs forward for 1 to {LONGEST_REPLAY} days, not from {first} to {last}.")
    if onto and not 0 <= (onto - market.business_date).days <= FURTHEST_REPLAY:
        raise UserError(
            f"A replay must start within ten years from the open day, {market.business_date}; not on {onto}."
        )
    prices = market.price_days.filter(current=True, day__range=(first, last))
    outages = market.dam_outages.filter(withdrawn=False).values("day")
    usable = prices.filter(kind=PriceDay.Kind.DAM) | prices.filter(
        kind=PriceDay.Kind.REAL_TIME, day__in=outages
    )
    if not usable.exists():
        raise UserError(f"No DAM prices are on file for {first} to {last}: import dam-prices first.")
