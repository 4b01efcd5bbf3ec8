from collections.abc import Iterator
from typing import Any

from settlements.files import columns as c
from settlements.files.reporting import PUBLIC, Request, report
from settlements.markets.models import PriceDay
from settlements.markets.services.price_listing import priced_hours
from settlements.markets.services.prices import DAM, stored_grids


@report(
    "prices",
    columns=[c.Date("operating_day"), "hour_ending", "repeated_hour", "interval", "point", c.Number("price")],
    parameters=[
        c.Choice(
            "kind",
            PriceDay.Kind.values,
            default=DAM,
            help="dam_first is the first posting, weighted RTSPPEW, and dam_as and rt_as ancillary prices",
        ),
        c.Code("point", optional=True, help="only this point or flowgate"),
    ],
    scope=PUBLIC,
    date="the operating day; default: the last closed one",
)
def prices(request: Request) -> Iterator[dict[str, Any]]:
    """One day's prices, after any corrections."""
    kind, day = request.params["kind"], request.day
    if grid := dict(stored_grids(request.market, kind, [day])).get(day):
        for row in priced_hours(request.market, kind, day, grid, request.params["point"]):
            yield {"operating_day": day, **row}
    else:
        request.warn(f"No such prices are on file for {day}.")
