"""Each auction's shadow prices at the points."""

from collections import Counter
from collections.abc import Mapping
from datetime import date

import numpy as np
from django.db import transaction

from crr.models import AuctionPriceSheet, Batch
from crr.ports import AUCTION_CALENDAR
from crr.rules.arrays import IntArray
from crr.rules.blocks import BLOCKS, month_number
from crr.rules.prices import AuctionPrices
from crr.services.batches import COUNTING, open_batch
from crr.signals import batch_recorded
from settlements.kernel.months import month_end, month_of
from settlements.markets.models import Market
from settlements.markets.rules.prices import Grid, merge
from settlements.markets.services import lock
from settlements.markets.services.grids import GRID_COLUMNS, grid_of, pack_grid, unpack_grid
from settlements.markets.services.points import count_points
from settlements.store.binary import binary_rows

Sheets = Mapping[tuple[date, int], tuple[IntArray, IntArray]]


@transaction.atomic
def record_auction_prices(market: Market, auction: str, sheets: Sheets, origin: str = "") -> Batch | None:
    """Record {(month, block): (point numbers, millionths of a dollar)}. None if it is all on file already.

    Further prices of a named auction correct or extend its earlier ones. Unnamed ones stand alone.
    """
    lock(market)
    earlier = AuctionPriceSheet.objects.filter(
        batch__market=market, batch__auction=auction, month__in={month for month, _ in sheets}
    )
    latest = {(sheet.month, BLOCKS.index(sheet.block)): sheet for sheet in earlier.order_by("id")}
    new = []
    for (month, block), (points, micros) in sorted(sheets.items()):
        order = np.argsort(points)
        given = Grid(np.asarray(points)[order], np.asarray(micros, np.int64)[None, order])
        merged = merge(grid_of(latest[month, block]) if (month, block) in latest else None, given)
        if merged.added or merged.corrected:
            packed = pack_grid(merged.grid if auction else given)
            new.append(AuctionPriceSheet(month=month, block=BLOCKS[block], **packed))
    if not new:
        return None
    span, count = (new[0].month, month_end(new[-1].month)), sum(sheet.count for sheet in new)
    batch = open_batch(market, Batch.Kind.PRICES, span, count, auction=auction, origin=origin)
    for sheet in new:
        sheet.batch = batch
    AuctionPriceSheet.objects.bulk_create(new)
    AUCTION_CALENDAR.get().claim_batch(batch)
    batch_recorded.send(Batch, batch=batch)
    return batch


def load_auction_prices(
    market: Market, as_of: date | None = None, first: date | None = None
) -> AuctionPrices:
    """The prices known on `as_of` (default: the open day), for the months from that of `first`."""
    query = (
        f"SELECT month, block, {GRID_COLUMNS} FROM crr_auctionpricesheet JOIN crr_batch b ON b.id = batch_id"
        f" WHERE {COUNTING} AND month >= %(first)s"
        " ORDER BY b.stage DESC, b.effective DESC NULLS LAST, b.id DESC"
    )
    params = {
        "market": market.pk,
        "as_of": as_of or market.business_date,
        "first": month_of(first or date.min),
    }
    sheets = [
        (month_number(month), BLOCKS.index(block), unpack_grid(*packed))
        for month, block, *packed in binary_rows(query, params)
    ]
    if not sheets:
        return AuctionPrices(0, np.empty((0, 0, len(BLOCKS), 0)))
    months = [month for month, _, _ in sheets]
    depth = max(Counter((month, block) for month, block, _ in sheets).values())
    low, points = min(months), np.arange(count_points(market))
    layers = np.full((depth, max(months) - low + 1, len(BLOCKS), len(points)), np.nan)
    ages: Counter[tuple[int, int]] = Counter()
    for month, block, grid in sheets:
        layers[ages[month, block], month - low, block] = grid.dollars(points)[0]
        ages[month, block] += 1
    return AuctionPrices(low, layers)
