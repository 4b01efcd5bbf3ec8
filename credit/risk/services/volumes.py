"""The energy that participants are expected to buy and sell over a horizon, settled on past prices."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from django.db.models import Max
from scipy.sparse import csr_array

from credit.risk.rules import energy
from credit.risk.rules.windows import whole_cents
from crr.rules.arrays import FloatArray, IntArray
from settlements.energy.rules.series import Series
from settlements.energy.services.determinants import determinant_days, load_determinants
from settlements.energy.services.prices import day_prices
from settlements.markets.models import Market, PriceDay
from settlements.markets.rules.hours import hour_endings

WEEKS_BACK = 3  # to find a day whose meter readings have come


@dataclass(frozen=True)
class Volumes:
    """One day's MWh and their worth at that day's own prices, each as [owner, price]."""

    mwh: csr_array
    worth: csr_array
    offsets: list[int]  # the days of the horizon that have these volumes

    def settle(self, prices: FloatArray) -> tuple[IntArray, IntArray, FloatArray]:
        """By owner: the bill in cents, its change from the day's own, and the MWh that have no price."""
        lacking = np.isnan(prices)
        bill = self.mwh @ np.where(lacking, 0, prices)
        unpriced = abs(self.mwh) @ lacking if lacking[self.mwh.indices].any() else np.zeros(len(bill))
        change = bill - self.worth @ ~lacking
        return whole_cents((bill * 100).round(6)), whole_cents((change * 100).round(6)), unpriced


def expected_volumes(
    market: Market, owners: IntArray, days: Sequence[date]
) -> tuple[list[Volumes], list[str]]:
    """Each of `days` takes the volumes of the latest such weekday. Also says what that rests on."""
    on_file = determinant_days(market, date.min, days[-1])
    known = [day for day in on_file if day <= market.business_date] or on_file
    found, sources, unvalued = [], set(), False
    for weekday in sorted({day.weekday() for day in days}) if known else ():
        source, determinants = _latest(market, [day for day in known if day.weekday() == weekday] or known)
        mwh = energy.volumes_of(determinants, source, day_prices(market, source), owners)
        if not mwh.nnz:
            continue
        sources.add(source)
        base = _own_prices(market, source)
        unvalued |= bool(np.isnan(base[mwh.indices]).any())
        alike: dict[int, list[int]] = {}
        for offset, day in enumerate(days):
            if day.weekday() == weekday:
                alike.setdefault(len(hour_endings(day)), []).append(offset)
        for offsets in alike.values():
            own = energy.on_day(mwh, days[offsets[0]])
            found.append(Volumes(own, energy.scaled(own, np.nan_to_num(base)), offsets))
    notes = [f"Energy volumes are those of {', '.join(map(str, sorted(sources)))}."] if sources else []
    if unvalued:
        notes.append("Some volumes have no price on their own day, so their whole cost counts as a change.")
    return found, notes


def _latest(market: Market, days: Sequence[date]) -> tuple[date, dict[str, Series]]:
    """A day's awards come before its meter readings, and alone they would look like a bet on prices."""
    tried = []
    for day in reversed([day for day in days if days[-1] - day < timedelta(weeks=WEEKS_BACK)]):
        tried.append((day, load_determinants(market, day)))
        if energy.METERED & tried[-1][1].keys():
            return tried[-1]
    return tried[0]


def _own_prices(market: Market, day: date) -> FloatArray:
    priced = market.price_days.filter(
        current=True, day__lte=day, kind__in=(PriceDay.Kind.DAM, PriceDay.Kind.REAL_TIME)
    )
    latest = priced.aggregate(day=Max("day"))["day"] or day
    return energy.price_row(day_prices(market, latest), latest)[0]


def stand_in_note(days: int) -> list[str]:
    return [f"{days:,} days have no real-time prices, so DAM prices stand in for them."] if days else []
