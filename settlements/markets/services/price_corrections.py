"""The operator's price corrections. Each has a time, so the order in which files arrive does not matter."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from django.db import transaction

from settlements.kernel.errors import UserError
from settlements.markets.models import Market, PriceCorrection
from settlements.markets.ports import PRICE_HOLDS, WAITING_JOBS
from settlements.markets.rules.hours import CLOCK, hour_endings
from settlements.markets.rules.prices import MISSING, Grid, without
from settlements.markets.services import lock
from settlements.markets.services.points import load_points
from settlements.markets.services.prices import (
    DAM,
    FIRST_POSTED,
    Recorded,
    add_versions,
    corrected_grids,
    holds_corrections,
    per_hour,
    stored_grids,
)
from settlements.store import copy_rows


class Correction(NamedTuple):
    point: int  # its number
    period: int
    time: datetime
    original: Decimal
    corrected: Decimal


@transaction.atomic
def record_corrections(
    market: Market, kind: str, corrections: Mapping[date, Sequence[Correction]], origin: str = ""
) -> tuple[int, Recorded]:
    """Keep each correction, and settle on the latest of each price. Also says how many were new."""
    lock(market)
    count, result, holds = 0, Recorded(), holds_corrections(market)
    for day in sorted(corrections):
        new = given = _new(market, kind, day, corrections[day])
        if holds:
            new = PRICE_HOLDS.get().hold_corrections(market, kind, day, given, origin)
            result.held += len(given) - len(new)
        if not new:
            continue
        before = dict(corrected_grids(market, kind, [day], originals=True)).get(day)
        _insert(market, kind, day, new, origin)
        add_versions(market, kind, dict(corrected_grids(market, kind, [day])), origin, result)
        if kind == DAM:
            _keep_originals(market, day, before, origin)
        count += len(new)
    result.undone = 0  # a correction may well restore an earlier price
    WAITING_JOBS.get().wake(market)
    return count, result


def _new(market: Market, kind: str, day: date, given: Sequence[Correction]) -> list[Correction]:
    stored = market.price_corrections.filter(kind=kind, day=day)
    rows = stored.values_list("point__number", "period", "time", "original", "corrected")
    known, new = {row[:3]: Correction(*row) for row in rows}, []
    for row in given:
        if (old := known.setdefault(row[:3], row)) is row:
            new.append(row)
        elif old != row:
            raise UserError(
                f"The correction of {load_points(market).codes[row.point]} on {day}, hour ending"
                f" {_clock(kind, hour_endings(day), row.period)[0]}, made at"
                f" {row.time.astimezone(CLOCK):%Y-%m-%d %H:%M:%S}, is on file as"
                f" {old.original.normalize():f} to {old.corrected.normalize():f};"
                " a further one needs a later PriceCorrectionTime."
            )
    return new


def _clock(kind: str, endings: Sequence[int], period: int) -> tuple[int, bool, int | None]:
    position, quarter = divmod(period, per_hour(kind))
    repeated = endings[position] == endings[position - 1]
    return endings[position], repeated, quarter + 1 if per_hour(kind) > 1 else None


def _insert(market: Market, kind: str, day: date, new: Sequence[Correction], origin: str) -> None:
    ids, endings = load_points(market).ids, hour_endings(day)
    shared = {
        "market": market.pk,
        "kind": kind,
        "day": day,
        "origin": origin[-255:],
        "recorded": market.business_date,
    }
    copy_rows(
        PriceCorrection,
        [*shared, *Correction._fields, "hour_ending", "repeated_hour", "interval"],
        ((*shared.values(), ids[row.point], *row[1:], *_clock(kind, endings, row.period)) for row in new),
    )


def _keep_originals(market: Market, day: date, before: Grid | None, origin: str) -> None:
    """What the earliest correction found is the first posting, unless a file marked so says otherwise."""
    [(_, originals)] = corrected_grids(market, DAM, [day], originals=True)
    posted = dict(stored_grids(market, FIRST_POSTED, [day])).get(day)
    if posted and before:  # those that came from a correction give way to an earlier one's
        posted = Grid(
            posted.points, np.where(posted.values == before.over(posted.points), MISSING, posted.values)
        )
    add_versions(market, FIRST_POSTED, {day: without(originals, posted)[0]}, origin, Recorded())
