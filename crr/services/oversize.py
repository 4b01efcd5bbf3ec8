"""Naming the CRRs behind a figure that is too large for the books, so that staff can correct it."""

from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from crr.models import Batch, Crr
from crr.rules.arrays import FloatArray, IntArray
from crr.rules.blocks import block_hours
from crr.rules.book import FGR, Crrs
from crr.services.auction_prices import load_auction_prices
from crr.services.loading import load_awards, load_crrs
from settlements.jobs.services import Waiting
from settlements.kernel.money import LARGEST, dollars
from settlements.markets.models import CounterParty, Market
from settlements.markets.services.prices import load_flowgate_prices, load_prices

_SHOWN = 3
_RECENT = timedelta(days=62)  # this month's prices and the last's


def amount_too_large(
    market: Market, what: str, amount: Decimal, crrs: Crrs, weights: FloatArray | IntArray | None = None
) -> Waiting:
    """What a close waits for when `crrs` come to `amount`. By default they are ranked by cost."""
    if weights is None:
        weights = _mwh(crrs) * np.abs(crrs.price)
    heaviest = list(dict.fromkeys(crrs.id[np.argsort(-weights, kind="stable")].tolist()))[:_SHOWN]
    rows = Crr.objects.select_related("owner", "source", "sink", "flowgate").in_bulk(heaviest)
    named = "; ".join(_described(rows[pk]) for pk in heaviest)
    return Waiting(
        f"a wrong CRR to be voided (import crr-voids) or a wrong price to be corrected: the {what} comes to"
        f" {dollars(amount)}, and the books' largest amount is {dollars(LARGEST)}. The largest CRRs: {named}"
    )


def require_billable(batch: Batch, owner: int, amounts: Iterable[Decimal]) -> None:
    """Have the close wait if one holder's purchases or sales in an auction are too large to bill."""
    if abs(amount := max(amounts, key=abs)) > LARGEST:
        awards = Crrs.concat(load_awards(batch.market, batches=[batch.pk]))
        raise amount_too_large(batch.market, f"bill for {batch}", amount, awards[awards.owner == owner])


def require_storable_exposure(party: CounterParty, day: date, amount: Decimal) -> None:
    """The same for an FCE. A CRR weighs its MWh times the furthest from 0 of its own price and its ends'."""
    if abs(amount) <= LARGEST:
        return
    market = party.market
    crrs = load_crrs(market, owners=party.participants.values_list("pk", flat=True))
    right = crrs.hedge == FGR
    cleared = load_auction_prices(market, first=day).layers
    worst = np.fmax(_furthest(load_prices(market, day - _RECENT, day).values), 0)
    if cleared.size:
        worst = np.fmax(worst, _furthest(cleared))
    price = np.abs(crrs.price)
    price[~right] = np.fmax(price[~right], np.fmax(worst[crrs.source[~right]], worst[crrs.sink[~right]]))
    shadow = _furthest(load_flowgate_prices(market, day - _RECENT, day).values)
    price[right] = np.fmax(price[right], shadow[crrs.flowgate[right]])
    raise amount_too_large(market, f"FCE of {party.code}", amount, crrs, _mwh(crrs) * np.fmax(price, 1))


def _furthest(prices: FloatArray) -> FloatArray:
    """For each place on the last axis; NaN where it has no price."""
    return np.fmax.reduce(np.abs(prices), axis=tuple(range(prices.ndim - 1)))


def _mwh(crrs: Crrs) -> FloatArray:
    return crrs.mw * block_hours(crrs.block, crrs.start, crrs.end)


def _described(crr: Crr) -> str:
    path = f"on {crr.flowgate}" if crr.flowgate else f"from {crr.source} to {crr.sink}"
    return f"{crr} of {crr.owner}, {crr.mw:,} MW {path} until {crr.end} at {dollars(crr.price)}"
