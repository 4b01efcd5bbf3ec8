"""A grid's tables on file. Each import is a whole table, and earlier ones are kept."""

import io
from datetime import date

import polars as pl
from django.db import transaction

from crr.auctions.models import Auction, ClearingRun, GridTable
from crr.auctions.services.dating import OLDEST_FIRST, begun_by, effective_day, require_open
from settlements.markets.models import Market
from settlements.markets.services import lock

Part = GridTable.Part


def table_in_force(market: Market, auction: Auction | None, part: str, day: date) -> GridTable | None:
    """The auction's own, or else the standing one of that day."""
    tables = market.grid_tables.filter(begun_by(day), part=part, withdrawn=False).order_by(*OLDEST_FIRST)
    own = tables.filter(auction=auction).last() if auction else None
    return own or tables.filter(auction=None).last()


def rows_in_force(market: Market, auction: Auction | None, part: str, day: date) -> pl.DataFrame | None:
    table = table_in_force(market, auction, part, day)
    return rows_of(table) if table else None


def rows_of(table: GridTable) -> pl.DataFrame:
    return pl.read_parquet(io.BytesIO(table.content))


@transaction.atomic
def save_table(
    market: Market, auction: Auction | None, part: str, rows: pl.DataFrame, effective: date | None = None
) -> GridTable | None:
    """The new table, or None if the same is on file."""
    market = lock(market)
    day = effective_day(market, auction, effective)
    old = table_in_force(market, auction, part, day or market.business_date)
    if old and old.auction == auction and effective in (None, old.effective) and rows_of(old).equals(rows):
        return None
    require_open(market, auction, day)
    content = io.BytesIO()
    rows.write_parquet(content)
    return market.grid_tables.create(
        auction=auction, part=part, effective=day, count=len(rows), content=content.getvalue()
    )


def posted_with(table: GridTable) -> Auction | None:
    """An auction whose posted results were cleared on this table."""
    runs = ClearingRun.objects.filter(auction__market=table.market, status=ClearingRun.Status.POSTED)
    for run in runs.select_related("auction").defer("inputs", "outcome").order_by("id"):
        if table_in_force(table.market, run.auction, table.part, run.date) == table:
            return run.auction
    return None


def branch_names(auction: Auction) -> list[str]:
    """Those of the grid that the auction is due to be cleared on."""
    rows = rows_in_force(auction.market, auction, Part.BRANCHES, auction.bids_close)
    return [] if rows is None else rows["name"].to_list()
