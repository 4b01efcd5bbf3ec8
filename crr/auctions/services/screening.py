"""The credit that an auction's bids could use."""

from datetime import date
from decimal import ROUND_CEILING, Decimal

import numpy as np
import polars as pl

from crr.auctions.models import Auction
from crr.auctions.ports import AUCTION_CREDIT
from crr.auctions.rules.problem import Floats, credit_rate
from crr.auctions.rules.snapshot import Periods
from crr.auctions.services.bids import as_crrs, stored_bids
from crr.rules.book import OBL, Crrs
from settlements.kernel.explain import Figure


def screening_exposures(auction: Auction, day: date, parties: list[int]) -> dict[int, Figure]:
    """What each Counter-Party would use of its limit if all its bids and offers were awarded in full."""
    bids = stored_bids(auction).filter(pl.col("withdrawn") == 0, pl.col("counter_party").is_in(parties))
    crrs, sell = as_crrs(auction, bids), (bids["side"] == "SELL").to_numpy()
    (rate, mwh), bidders = limit_use(auction, day, crrs, sell), bids["counter_party"].to_numpy()
    figures = {}
    for party in parties:
        own = bidders == party
        most = most_used(rate[own], mwh[own])
        inputs = {"bids and offers": int(own.sum()), "MWh": Decimal(f"{mwh[own].sum():.1f}")}
        figures[party] = Figure("Screening exposure", most, "Σ credit for each MWh × MWh, rounded up", inputs)
    return figures


def limit_use(auction: Auction, day: date, crrs: Crrs, sell: np.ndarray) -> tuple[Floats, Floats]:
    """What each MWh of each bid takes of the limit, and its MWh."""
    periods = Periods(auction.start, auction.end)
    rate = credit_rate(crrs.price, crrs.hedge != OBL, sell, bid_exposure(auction, day, periods, crrs, sell))
    return rate, crrs.mw * (periods.covered(crrs) @ periods.hours)


def most_used(rate: Floats, mwh: Floats) -> Decimal:
    """Rounded down, the limit would cut the last 0.1 MW off a bid that it is meant to cover."""
    return Decimal(f"{rate @ mwh:.5f}").quantize(Decimal("0.01"), ROUND_CEILING)


def bid_exposure(auction: Auction, day: date, periods: Periods, crrs: Crrs, sell: np.ndarray) -> Floats:
    """Each obligation bid's exposure per MWh under the credit rules: the mean over its hours."""
    bid, period = np.nonzero(periods.covered(crrs) & ((crrs.hedge == OBL) & ~sell)[:, None])
    if not len(bid):
        return np.zeros(len(crrs))
    per_mwh = AUCTION_CREDIT.get().obligation_exposure(
        auction.market,
        day,
        source=crrs.source[bid],
        sink=crrs.sink[bid],
        block=periods.block[period],
        month=periods.first[period].astype("datetime64[D]").astype("datetime64[M]"),
        price=crrs.price[bid],
    )
    hours = periods.hours[period]
    return np.bincount(bid, per_mwh * hours, len(crrs)) / np.maximum(1, np.bincount(bid, hours, len(crrs)))
