"""Historical prices laid on another day, and what a loss does to a survivor's credit."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from credit import rulebook as rb
from crr.rules.blocks import hour_endings
from crr.rules.settlement import DayPrices
from settlements.kernel.money import ZERO, cents
from settlements.kernel.rulebook import Rulebook


def align_hours(prices: DayPrices, day: date) -> DayPrices:
    """The same price for each hour ending. A missing spring hour copies the hour before it."""
    endings = hour_endings(prices.day)
    rows = [endings.index(ending if ending in endings else ending - 1) for ending in hour_endings(day)]
    flowgates = None if prices.flowgates is None else prices.flowgates[rows]
    intervals = None if prices.intervals is None else prices.intervals[rows]
    return replace(prices, day=day, points=prices.points[rows], flowgates=flowgates, intervals=intervals)


def acl_after(
    terms: Mapping[str, Decimal],
    lien: bool,
    replay: Decimal,
    share: Decimal,
    rules: Rulebook,
    fce: Decimal | None = None,
) -> Decimal:
    """ACL by the rulebook's formula, with `replay` added to OUT, all of `share` to PUL, and a new `fce`."""
    eal = terms["eal"]
    old, new = (ZERO, ZERO) if fce is None else (terms["fce"], fce)
    secured = max(ZERO, new) - max(ZERO, old)
    if rules[rb.METHOD] == rb.CURRENT:
        floor = max(ZERO, terms["mce"])
        rise = rules[rb.MARGIN] * (max(floor, eal + replay) - max(floor, eal) + share + secured)
    elif lien:
        rise = replay + share + new - old
    else:
        rise = max(ZERO, eal + replay + share) - max(ZERO, eal) + secured
    return cents(terms["acl"] - rise)


# The first release's name.
laid_on = align_hours
