"""What energy would be billed on the replayed days."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

import numpy as np
from django.db.models import Sum

from credit.forecast.rules import estimates
from credit.risk.rules.energy import price_row
from credit.risk.services.volumes import expected_volumes, stand_in_note
from settlements.energy.services.prices import day_prices
from settlements.kernel.money import from_cents
from settlements.markets.models import Market
from settlements.markets.services.points import load_points
from settlements.markets.services.prices import DAM, REAL_TIME, stored_grids

Bills = dict[tuple[int, date], Decimal]  # by participant's id and operating day
_KINDS = {"DAM": (DAM, REAL_TIME), "RTM": (REAL_TIME, DAM)}  # a stream's prices, and what stands in for them


def replay_energy(market: Market, replayed: dict[date, date]) -> tuple[dict[int, Decimal], list[str]]:
    """By participant, beyond what is billed for those days already. `replayed` gives each day's past one."""
    notes: list[str] = []
    ends = dict(market.participants.order_by("pk").values_list("pk", "counter_party__terminated"))
    bills, metered = _from_volumes(market, [*ends], replayed, notes)
    bills |= _from_statements(market, metered, replayed, notes)
    billed = market.statements.filter(operating_day__in=replayed, item__isnull=False, item__cancelled=None)
    already = billed.values_list("participant", "operating_day").annotate(Sum("item__amount"))
    for who, day, amount in already:
        if (who, day) in bills:
            bills[who, day] -= amount
    owed: dict[int, Decimal] = defaultdict(Decimal)
    for (who, day), amount in bills.items():
        if day < (ends[who] or date.max):
            owed[who] += amount
    return owed, notes


def _from_volumes(
    market: Market, owners: Sequence[int], replayed: dict[date, date], notes: list[str]
) -> tuple[Bills, set[int]]:
    bills: Bills = {}
    days, metered, unpriced, stood_in = [*replayed], set(), 0.0, set()
    volumes, said = expected_volumes(market, np.array(owners, np.int64), days)
    for one in volumes:
        rows = np.flatnonzero(np.diff(one.mwh.indptr)).tolist()
        metered |= {owners[row] for row in rows}
        for day in (days[offset] for offset in one.offsets):
            prices, dam_only = price_row(day_prices(market, replayed[day]), replayed[day])
            bill, _, lacking = one.settle(prices)
            unpriced += lacking.sum()
            stood_in |= {day} if dam_only else set()
            if not np.isnan(prices).all():
                bills |= {(owners[row], day): from_cents(bill[row]) for row in rows}
    notes += said[:1] + stand_in_note(len(stood_in))  # a whole bill needs no price on the volumes' own day
    if unpriced:
        notes.append(f"{unpriced:,.0f} MWh of energy lack a historical price, and count 0.")
    return bills, metered


def _from_statements(
    market: Market, metered: Collection[int], replayed: dict[date, date], notes: list[str]
) -> Bills:
    today, known = market.business_date, defaultdict[tuple[int, str], dict[date, Decimal]](dict)
    rows = market.statements.filter(
        operating_day__range=(today - timedelta(weeks=estimates.WEEKS_BACK), today + timedelta(-1)),
        run="initial",
        withdrawn=None,
    ).exclude(participant__in=metered)
    for who, stream, day, amount in rows.order_by("version").values_list(
        "participant", "stream", "operating_day", "amount"
    ):
        known[who, stream][day] = amount
    hubs = estimates.hub_points(load_points(market).codes) if known else []

    @cache
    def hub_price(stream: str, day: date) -> Decimal | None:
        grids = (grid for kind in _KINDS[stream] for _, grid in stored_grids(market, kind, [day]))
        return next(
            (price for grid in grids if (price := estimates.mean_price(grid, hubs)) is not None), None
        )

    bills: Bills = defaultdict(Decimal)
    unscaled = False
    for day, past in replayed.items():
        weekdays = estimates.same_weekdays(today + timedelta((day - today).days % 7))
        for (who, stream), amounts in known.items():
            like = [one for one in weekdays if one in amounts][: estimates.WEEKDAYS_AVERAGED]
            if like and (price := hub_price(stream, past)) is not None:
                ratio = estimates.price_ratio(price, [hub_price(stream, one) for one in like])
                unscaled |= ratio is None
                ratio = Decimal(1) if ratio is None else ratio
                bills[who, day] += estimates.net_statement([amounts[one] for one in like], ratio)
    if bills:
        notes.append(
            "A participant without determinants is billed the mean of its latest four such weekdays, "
            "in proportion to the hub average price."
        )
    if unscaled:
        notes.append(
            "Some of those weekdays have no hub price to compare with, so their mean is not repriced."
        )
    return bills
