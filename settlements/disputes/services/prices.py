"""Corrections to final prices: holding them with their impacts, and recording what is decided."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from contextvars import ContextVar
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from django.db import transaction

from settlements.billing.models import SettlementRun
from settlements.disputes.models import HeldPrices
from settlements.disputes.ports import PRICED_AMOUNTS
from settlements.disputes.rules import thresholds
from settlements.disputes.services.record import open_day, require_text
from settlements.energy.services.amounts import settle_day
from settlements.jobs.services import Day, Waiting
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars
from settlements.markets.models import Market, PriceDay
from settlements.markets.rules.arrays import MICROS
from settlements.markets.rules.prices import MISSING, Grid, grid_from, without
from settlements.markets.services.grids import grid_of
from settlements.markets.services.points import load_points
from settlements.markets.services.price_corrections import Correction, record_corrections
from settlements.markets.services.prices import (
    BILLED,
    DAM,
    DAM_RESERVES,
    METERS,
    STORAGE_METERS,
    outage_days,
    periods_of,
    record_prices,
    stored_grids,
)

_BILLED_ON = {kind: "DAM" if kind in (DAM, DAM_RESERVES) else "RTM" for kind in BILLED}
BOARD, REGULATOR, ADR = AUTHORITIES = ("board", "regulator", "adr")
HUBS_AND_ZONES = ("HB_", "LZ_", "DC_")
Status = HeldPrices.HoldStatus

_applying: ContextVar[bool] = ContextVar("applying_held_prices", default=False)


def hold_prices(market: Market, kind: str, day: date, grid: Grid, origin: str) -> tuple[Grid, int]:
    """A file of prices has no time, so it corrects final ones from the day after they became final."""
    today = Day(market, market.business_date)
    if _applying.get() or today.date <= _final_at(kind, day, today).date():
        return grid, 0
    stored = dict(stored_grids(market, kind, [day])).get(day)
    rest, count = without(grid, stored)
    if not (stored and count):
        return grid, 0
    before = stored.over(grid.points)
    periods, columns = np.nonzero((before != MISSING) & (grid.values != MISSING) & (before != grid.values))
    cells = np.column_stack([periods, grid.points[columns], grid.values[periods, columns]]).tolist()
    _hold(today, kind, day, origin, {"cells": sorted(cells)}, count)
    return rest, count


def hold_corrections(
    market: Market, kind: str, day: date, corrections: Sequence[Correction], origin: str
) -> list[Correction]:
    today = Day(market, market.business_date)
    final_at = _final_at(kind, day, today)
    if _applying.get() or not (late := sorted(one for one in corrections if one.time > final_at)):
        return list(corrections)
    rows = [[*one[:2], one.time.isoformat(), str(one.original), str(one.corrected)] for one in late]
    _hold(today, kind, day, origin, {"timed": rows}, len(rows))
    return [one for one in corrections if one.time <= final_at]


@transaction.atomic
def approve_prices(
    held: HeldPrices, note: str, authority: str = BOARD, noticed: date | None = None
) -> HeldPrices:
    """Apply the correction. `noticed` is when the market was told of it, by default the day it came."""
    day, note = _undecided(held), require_text(note, "the decision that approved it")
    if authority not in AUTHORITIES:
        raise UserError(f"The authority is one of {', '.join(AUTHORITIES)}.")
    if authority == BOARD and (noticed or held.received) > held.notice_by:
        raise UserError(
            f"Notice was due by {held.notice_by}. Give the date of an earlier notice, "
            "or record an order of the regulator or of ADR."
        )
    largest = max((abs(Decimal(row["impact"])) for row in held.impacts), default=ZERO)
    needs_approval(
        f"Change {held.count:,} final {held.get_kind_display()} prices of {held.day}, on the authority of "
        f"{authority}. The largest impact on a Counter-Party is {dollars(largest)}. {note}",
        "disputes.correct_prices",
        digest=held.digest,
        authority=authority,
    )
    _apply(held)
    held.status, held.authority, held.decided, held.note = Status.APPROVED, authority, day.date, note
    held.save()
    return held


@transaction.atomic
def decline_prices(held: HeldPrices, note: str) -> HeldPrices:
    day = _undecided(held)
    held.status, held.decided, held.note = Status.DECLINED, day.date, require_text(note, "the reason")
    held.save()
    return held


class PriceChange(NamedTuple):
    day: date
    stream: str
    version: int
    recorded: date
    prices: int
    node_move: Decimal
    hub_move: Decimal
    significant: bool
    final: bool
    kind: str
    meter_move: Decimal


def price_changes(today: Day, first: date, last: date) -> Iterator[PriceChange]:
    """Each version that changed prices, against the one before it."""
    days = today.market.price_days.filter(kind__in=BILLED, day__range=(first, last))
    codes = load_points(today.market).codes
    for new in days.filter(corrected__gt=0).order_by("day", "kind", "version").iterator(chunk_size=8):
        old: PriceDay = days.get(kind=new.kind, day=new.day, version=new.version - 1)
        after = grid_of(new)
        before = grid_of(old).over(after.points)
        known = (before != MISSING) & (after.values != MISSING)
        moves, stream = np.abs(np.where(known, after.values - before, 0)), _BILLED_ON[new.kind]
        node = hub = meters = Decimal(0)
        if at_meters := new.kind in (METERS, STORAGE_METERS):
            meters = Decimal(int(moves.sum())) / MICROS
        else:
            is_hub = np.array(
                [new.kind != DAM_RESERVES and codes[n].startswith(HUBS_AND_ZONES) for n in after.points]
            )
            node, hub = (Decimal(int(moves[:, own].max(initial=0))) / MICROS for own in (~is_hub, is_hub))
        count = 0 if at_meters else new.corrected
        significant = thresholds.is_significant(stream, count, node, hub, today.rules, meters)
        final = new.recorded > _final_at(new.kind, new.day, today).date()
        yield PriceChange(
            new.day,
            stream,
            new.version,
            new.recorded,
            new.corrected,
            node,
            hub,
            significant,
            final,
            new.kind,
            meters,
        )


def _final_at(kind: str, day: date, today: Day) -> datetime:
    return thresholds.prices_final_at(_BILLED_ON[kind], day, today.rules, today.calendars)


def _undecided(held: HeldPrices) -> Day:
    day = open_day(held.market)
    held.refresh_from_db()
    if held.decided:
        raise UserError(f"{held} was {held.status} on {held.decided}.")
    return day


def _hold(today: Day, kind: str, day: date, origin: str, prices: dict[str, Any], count: int) -> None:
    market, digest = today.market, hashlib.sha256(json.dumps(prices).encode()).hexdigest()
    if market.held_prices.filter(kind=kind, day=day, digest=digest).exists():
        return
    held = HeldPrices(market=market, kind=kind, day=day, origin=origin[-255:], digest=digest, prices=prices)
    held.received, held.count, held.notice_by = today.date, count, thresholds.notice_by(day, today.rules)
    held.impacts = list(_impacts(held, today))
    held.for_board = any(row["for_board"] for row in held.impacts)
    held.save()


def _impacts(held: HeldPrices, today: Day) -> Iterator[dict[str, Any]]:
    market = held.market
    stream = _BILLED_ON[held.kind]
    before = _priced(market, held.day, stream)
    with transaction.atomic():
        _apply(held)
        after = _priced(market, held.day, stream)
        transaction.set_rollback(True)
    originals = market.statements.filter(
        stream=stream,
        operating_day=held.day,
        run=SettlementRun.INITIAL,
        cancelled=None,
        withdrawn=None,
    )
    first = originals.order_by("participant_id", "version").distinct("participant_id")
    # Energy that is on a statement counts as it was first stated, and anything else as it stands.
    measure = before | {(who, True): amount for who, amount in first.values_list("participant", "amount")}
    parties = dict(market.participants.values_list("pk", "counter_party__code"))
    stated, impacts = (defaultdict[str, Decimal](lambda: ZERO) for _ in range(2))
    for key in {*measure, *after}:
        stated[parties[key[0]]] += measure.get(key, ZERO)
        impacts[parties[key[0]]] += after.get(key, ZERO) - before.get(key, ZERO)
    for party, impact in sorted(impacts.items()):
        if impact:
            for_board = thresholds.goes_to_board(impact, stated[party], today.rules)
            yield {
                "counter_party": party,
                "stated": str(stated[party]),
                "impact": str(impact),
                "for_board": for_board,
            }


def _priced(market: Market, day: date, stream: str) -> dict[tuple[int, bool], Decimal]:
    """By participant's id, and whether the amount is energy, which goes on its statement."""
    amounts: dict[tuple[int, bool], Decimal] = defaultdict(lambda: ZERO)
    if stream == "DAM" or outage_days(market, day, day):  # only then do CRRs settle in real time
        for source in PRICED_AMOUNTS.get():
            for participant, amount in source.amounts_at_current_prices(market, day).items():
                amounts[participant, False] += amount
    if market.determinant_days.filter(day=day).exists():
        with suppress(Waiting):  # a day that lacks prices has nothing yet to measure
            energy = settle_day(market, day, stream).by_participant()
            amounts.update({(participant, True): amount for participant, amount in energy.items()})
    return dict(amounts)


def _apply(held: HeldPrices) -> None:
    token = _applying.set(True)
    try:
        if timed := held.prices.get("timed"):
            rows = [
                Correction(point, period, datetime.fromisoformat(time), Decimal(old), Decimal(new))
                for point, period, time, old, new in timed
            ]
            record_corrections(held.market, held.kind, {held.day: rows}, held.origin)
        else:
            grid = grid_from(periods_of(held.kind, held.day), *np.array(held.prices["cells"]).T)
            record_prices(held.market, held.kind, {held.day: grid}, held.origin)
    finally:
        _applying.reset(token)
