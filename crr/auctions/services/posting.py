"""Turns a solved clearing into awards, prices and each bid's result."""

from dataclasses import asdict
from datetime import date

import numpy as np
import polars as pl

from crr.auctions.models import BidResult, BindingConstraint, ClearingRun
from crr.auctions.ports import OPERATOR_SELLER
from crr.auctions.rules.problem import Clearing, Floats, Ints, credit_per_mwh
from crr.auctions.rules.snapshot import Periods, Snapshot, from_bytes
from crr.auctions.services.bids import copy_frame
from crr.auctions.services.inputs import sales_for
from crr.auctions.signals import auction_cleared
from crr.rules.arrays import MICROS, TENTHS
from crr.rules.blocks import BLOCKS
from crr.rules.book import Crrs
from crr.services import load_crrs, record_auction_prices, record_awards


def post_clearing(run: ClearingRun, day: date) -> None:
    auction, market = run.auction, run.auction.market
    snapshot, result = from_bytes(Snapshot, run.inputs), from_bytes(Clearing, run.outcome)
    periods, bids, count = Periods(auction.start, auction.end), snapshot.problem.bids, len(snapshot.orders)
    awards = snapshot.orders.replace(tenths=result.tenths[:count])
    prices, sell = result.path_prices[:count], bids.sell[:count]

    selling, buying = sell & (awards.tenths > 0), ~sell & (awards.tenths > 0)
    held = load_crrs(market, day, auction.start, auction.end, np.unique(awards.owner[selling]).tolist())
    sales, lapsed = _sales(run, periods, awards[selling], prices[selling], held)
    record_awards(market, auction.name, _purchases(periods, awards[buying], prices[buying]), sales)
    points = np.flatnonzero(snapshot.known)
    sheets = {
        label: (points, _micros(result.point_prices[n, points])) for n, label in enumerate(periods.labels)
    }
    if count:  # with no bids every price is $0, which must not pass for the newest value of each path
        record_auction_prices(market, auction.name, sheets)

    micros = _mean_price(result.path_prices, bids.covers * periods.hours)
    _record_bid_results(run, snapshot, result, micros, lapsed)
    _record_binding(run, periods, snapshot, result)
    run.status = ClearingRun.Status.POSTED
    run.save(update_fields=["status"])
    keys, tenths, micros = snapshot.offer_keys, result.tenths[count:], micros[count:]
    sold = {key: (tenths[keys == key], micros[keys == key]) for key in np.unique(keys).tolist()}
    OPERATOR_SELLER.get().take_cleared(auction, day, sold)
    auction_cleared.send(ClearingRun, auction=auction, day=day, sales=sold)


def _micros(dollars: Floats) -> Ints:
    return np.rint(dollars * MICROS).astype(np.int64)


def _mean_price(prices: Floats, hours: Floats) -> Ints:
    return _micros((prices * hours).sum(axis=1) / hours.sum(axis=1))


def _purchases(periods: Periods, awards: Crrs, prices: Floats) -> Crrs:
    """One CRR for each award and block, at the mean price of its hours."""
    parts = []
    for block in range(len(BLOCKS)):
        hours = (periods.covered(awards) & (periods.block == block)) * periods.hours
        rows = hours.any(axis=1)
        parts.append(awards[rows].replace(block=block, micros=_mean_price(prices[rows], hours[rows])))
    return Crrs.concat(parts)


def _sales(
    run: ClearingRun, periods: Periods, awards: Crrs, prices: Floats, held: Crrs
) -> tuple[Crrs, list[int]]:
    """One sale for each CRR and month; and the offers whose CRRs have gone since the bids closed."""
    place = {key: n for n, key in enumerate(zip(periods.first.tolist(), periods.block.tolist(), strict=True))}
    found = sales_for(run.auction, awards, held)
    rows = [row for row, sales in enumerate(found) for _ in sales or ()]
    parts = [asdict(sale) for sales in found for sale in sales or ()]
    columns = {name: [part[name] for part in parts] for name in ("block", "start", "end", "tenths")}
    micros = _micros(prices[rows, [place[part["start"], part["block"]] for part in parts]])
    sales = awards[np.array(rows, int)].replace(id=[part["crr"] for part in parts], micros=micros, **columns)
    return sales, [int(awards.id[row]) for row, sales in enumerate(found) if sales is None]


def _record_bid_results(
    run: ClearingRun, snapshot: Snapshot, result: Clearing, micros: Ints, lapsed: list[int]
) -> None:
    bids, ids = snapshot.problem.bids, snapshot.orders.id
    count = len(ids)
    tenths = np.where(np.isin(ids, lapsed), 0, result.tenths[:count])
    margin = (np.where(bids.sell, -1, 1) * (bids.price - micros / MICROS))[:count]
    limited = (result.credit_prices[bids.party[:count]] > 0) & (credit_per_mwh(bids)[:count] > 0)
    notes = np.full(count, "", object)
    notes[limited & (margin > 0) & (tenths < bids.tenths[:count])] = "Held back by the auction credit limit."
    notes[result.trimmed[:count]] = "Trimmed so that the awards fit once cut to 0.1 MW."
    notes[np.isin(ids, lapsed)] = "The CRR was no longer held when the results posted."
    solved = pl.DataFrame(
        {
            "bid": ids,
            "tenths": tenths,
            "micros": micros[:count],
            "note": pl.Series(notes.tolist(), dtype=pl.String),
        }
    )
    left_out = pl.DataFrame(
        {"bid": snapshot.left_out, "tenths": 0 * snapshot.left_out, "note": snapshot.reasons}
    )
    rows = pl.concat([solved, left_out], how="diagonal_relaxed").select(
        "note",
        run_id=run.pk,
        bid_id="bid",
        mw=pl.col("tenths").cast(pl.Decimal(38, 1)) / TENTHS,
        price=pl.col("micros").cast(pl.Decimal(38, 6)) / MICROS,
    )
    copy_frame(BidResult, rows)


def _record_binding(run: ClearingRun, periods: Periods, snapshot: Snapshot, result: Clearing) -> None:
    names = snapshot.constraint_names(result.outages)
    BindingConstraint.objects.bulk_create(
        BindingConstraint(
            auction=run.auction,
            name=names[constraint],
            month=periods.labels[period][0],
            tou=BLOCKS[periods.labels[period][1]],
            direction="reverse" if reverse else "forward",
            flow=result.flows[period, reverse, constraint],
            limit=result.capacity[period, reverse, constraint],
            shadow_price=result.shadow_prices[period, reverse, constraint],
        )
        for period, reverse, constraint in np.argwhere(result.shadow_prices > 0).tolist()
    )
