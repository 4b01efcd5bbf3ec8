"""ERCOT's Common_SourceAndSinkShadowPrices."""

from crr import services
from crr.imports.shared import AUCTION, BLOCK, auction_of
from crr.models import AuctionPriceSheet
from settlements.files import columns as c
from settlements.files.importing import SETTLEMENT, Import, Layout, Table, import_kind
from settlements.markets.imports.shared import (
    introduce,
    micros,
    numbered,
    price_column,
    require_plausible_dates,
)
from settlements.markets.services.points import POINT

_POINT, _MONTH, _PRICE = "SourceSink", "CalendarPeriod", "ShadowPricePerMWH"


@import_kind(
    "auction-prices",
    Layout(c.Code(_POINT), c.Month(_MONTH), BLOCK, price_column(_PRICE), headerless=True),
    options=[AUCTION],
    roles=SETTLEMENT,
    sealed=False,
    validate=lambda run, table: require_plausible_dates(table, _MONTH),
    writes=[AuctionPriceSheet],
    unique=[_POINT, _MONTH, BLOCK.name],
)
def auction_prices(run: Import, table: Table) -> None:
    """An auction's shadow prices at each point: ERCOT's Common_SourceAndSinkShadowPrices."""
    numbers = introduce(run, table, POINT, [_POINT])
    cells = table.frame.select(_MONTH, BLOCK.name, number=numbered(_POINT, numbers), micros=micros(_PRICE))
    sheets = {
        (rows[_MONTH][0], rows[BLOCK.name][0]): (rows["number"].to_numpy(), rows["micros"].to_numpy())
        for rows in cells.partition_by(_MONTH, BLOCK.name)
    }
    batch = services.record_auction_prices(run.market, auction_of(run, table), sheets, table.name)
    run.count("auction prices recorded" if batch else "auction prices already on file", len(table))
