"""Credit's answers to the ports of billing, defaults and auctions."""

from collections.abc import Collection, Iterable
from datetime import date
from decimal import Decimal

import numpy as np
from django.db.models import F
from numpy.typing import NDArray

from credit.models import OperatorFigure, Result
from credit.rulebook import SYSTEM_LOAD
from credit.rules.book import Floats, Ints
from credit.services import Moment, auctions, departures, sources
from credit.services.withdrawals import guard_withdrawal
from crr.rules.book import Crrs
from settlements.billing.models import CollateralMovement
from settlements.energy.rulebook import TOTALS
from settlements.jobs.services import Day
from settlements.kernel.explain import Figure
from settlements.markets.models import CounterParty, Market


def check_withdrawal(movement: CollateralMovement) -> None:
    guard_withdrawal(movement)


def tpe_at_last_close(day: date, counter_party_ids: Collection[int]) -> dict[int, Decimal]:
    closes = Result.objects.filter(counter_party__in=counter_party_ids, closing=True, date__lt=day)
    newest = closes.order_by("counter_party", "-date", "-id").distinct("counter_party")
    found = dict(newest.values_list("counter_party", "tpe"))
    # Before its first close here, the last one is that of the books which it came from.
    given = OperatorFigure.objects.filter(counter_party__in=set(counter_party_ids) - set(found), term="tpe")
    earlier = given.filter(date__lt=F("market__start")).order_by("date")
    return dict(earlier.values_list("counter_party", "value")) | found


def credit_for_auctions(
    market: Market, day: date, counter_party_ids: Iterable[int], *, closing: bool
) -> dict[int, Figure]:
    return auctions.credit_for_auctions(Moment.of(Day(market, day), closing=closing), counter_party_ids)


def obligation_exposure(
    market: Market,
    day: date,
    *,
    source: Ints,
    sink: Ints,
    block: Ints,
    month: NDArray[np.datetime64],
    price: Floats,
) -> Floats:
    # No hours are counted here, so the day's own prices may serve.
    moment = Moment.of(Day(market, day), closing=True)
    return auctions.obligation_exposure(moment, source, sink, block, month, price)


def portfolio_credit(
    market: Market, day: date, counter_party: CounterParty, crrs: Crrs, price: Decimal, *, closing: bool
) -> Figure:
    return auctions.portfolio_credit(Moment.of(Day(market, day), closing=closing), counter_party, crrs, price)


def prices_changed(market: Market, kind: str, days: Collection[date]) -> int:
    sources.days_changed(market, days, prices=True)
    return 0  # credit resettles no day


def outage_changed(market: Market, day: date) -> None:
    sources.days_changed(market, [day])


def totals_changed(market: Market, names: Collection[str], days: Collection[date]) -> None:
    if SYSTEM_LOAD in names or not TOTALS.isdisjoint(names):
        sources.days_changed(market, days)


require_nothing_due = departures.require_nothing_due
return_collateral = departures.return_collateral
hand_over = departures.hand_over
