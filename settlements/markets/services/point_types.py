"""Settlement points' types: as price files give them, unless one is set by hand."""

from collections.abc import Mapping

from django.db import transaction

from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.markets.models import Market, PointType
from settlements.markets.ports import RESETTLEMENTS, WAITING_JOBS
from settlements.markets.rules.point_types import SORT_OF, PointTypes
from settlements.markets.services import lock
from settlements.markets.services.points import Points, load_points
from settlements.store import fetch, insert_all

POINT_TYPES = "point_types"  # in place of a kind of prices, when a change is announced
_LATEST = """
    SELECT DISTINCT ON (number, by_hand) number, by_hand, type
    FROM crr_pointtype t JOIN crr_point p ON p.id = point_id
    WHERE t.market_id = %(market)s ORDER BY number, by_hand, t.id DESC
"""


def load_point_types(market: Market, points: Points | None = None) -> PointTypes:
    codes = (load_points(market) if points is None else points).codes
    return PointTypes.of(codes, {number: name for number, _, name in fetch(_LATEST, market=market.pk)})


@transaction.atomic
def record_point_types(
    market: Market, types: Mapping[str, str], by_hand: bool = True, origin: str = ""
) -> list[PointType]:
    """Give these points their types, and return the rows that are new.

    A type holds for every day, so a change in how a point settles is announced for all days with prices.
    """
    lock(market)
    points = load_points(market)
    for code, name in types.items():
        if code not in points.numbers:
            raise UserError(f"There is no settlement point {code!r}.")
        if name not in SORT_OF:
            raise UserError(f"{name!r} is no type of point: use {', '.join(SORT_OF)}.")
    latest = {number: name for number, hand, name in fetch(_LATEST, market=market.pk) if hand == by_hand}
    shared = {"market": market, "by_hand": by_hand, "origin": origin[-255:], "recorded": market.business_date}
    new = [
        PointType(point_id=points.ids[points.numbers[code]], type=name, **shared)
        for code, name in sorted(types.items())
        if latest.get(points.numbers[code]) != name
    ]
    if new:
        before = load_point_types(market, points)
        insert_all(new)
        if (before.sort != load_point_types(market, points).sort).any():
            if by_hand and market.last_closed:
                named = {row.point_id: row.type for row in new}
                listed = ", ".join(
                    f"{code} {named[pk]}"
                    for code, pk in zip(points.codes, points.ids, strict=True)
                    if pk in named
                )
                needs_approval(
                    f"Change how these points settle, on closed days too: {listed}",
                    "markets.set_point_types",
                    types=listed,
                )
            _announce(market)
        WAITING_JOBS.get().wake(market)
    return new


def _announce(market: Market) -> None:
    if days := set(market.price_days.filter(current=True).values_list("day", flat=True)):
        for app in RESETTLEMENTS.get():
            app.prices_changed(market, POINT_TYPES, days)
