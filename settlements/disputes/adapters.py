"""Disputes' answers to the ports of markets and energy."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

from settlements.disputes.rules.deadlines import Deadlines
from settlements.jobs.services import Day
from settlements.markets.models import Market

if TYPE_CHECKING:
    from settlements.markets.rules.prices import Grid
    from settlements.markets.services.price_corrections import Correction


def hold_prices(market: Market, kind: str, day: date, grid: "Grid", origin: str) -> "tuple[Grid, int]":
    from settlements.disputes.services import prices  # numpy stays out of every command's start-up

    return prices.hold_prices(market, kind, day, grid, origin)


def hold_corrections(
    market: Market, kind: str, day: date, corrections: "Sequence[Correction]", origin: str
) -> "list[Correction]":
    from settlements.disputes.services import prices

    return prices.hold_corrections(market, kind, day, corrections, origin)


def run_awaited(today: Day, stream: str, operating_day: date) -> str:
    return Deadlines(today.rules, today.calendars).run_awaited(stream, operating_day, today.date)
