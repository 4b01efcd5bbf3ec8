"""The energy that participants are expected to buy and sell over a horizon, settled on past prices."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from django.db.models import Max
from scipy.sparse import csr_array, diags_array

from credit.forecast.rules import estimates
from credit.risk.rules import energy
from credit.risk.rules.windows import whole_cents
from crr.rules.arrays import FloatArray, IntArray
from settlements.energy.models import Determinant
from settlements.energy.rules.catalog import DAM, RTM
from settlements.energy.services.determinants import determinant_days, load_determinants
from settlements.energy.services.prices import day_prices
from settlements.markets.models import Market, PriceDay
from settlements.markets.rules.hours import hour_endings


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
    found, sources, unvalued = [], set(), False
    for weekday, source, whose in _sources(market, owners, days):
        mwh = energy.volumes_of(load_determinants(market, source), source, day_prices(market, source), owners)
        mwh = csr_array(diags_array(np.isin(owners, whose).astype(float)) @ mwh)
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


def _sources(market: Market, owners: IntArray, days: Sequence[date]) -> Iterator[tuple[int, date, list[int]]]:
    """A weekday, a day whose volumes it repeats, and for whom. A forecast chooses by the same rule."""
    on_file = determinant_days(market, date.min, days[-1])
    if not (known := [day for day in on_file if day <= market.business_date] or on_file):
        return
    recent = [day for day in reversed(known) if known[-1] - day < timedelta(weeks=estimates.WEEKS_BACK)]
    rows = Determinant.objects.filter(
        batch__market=market, batch__day__in=recent, batch__withdrawn=False, participant__in=owners.tolist()
    ).exclude(participant__counter_party__terminated__lte=days[0])
    groups: dict[int, dict[date, set[str]]] = defaultdict(lambda: defaultdict(set))
    for who, day, name in rows.values_list("participant", "batch__day", "name").distinct():
        groups[who][day].add(estimates.group_of(name))
    for weekday in sorted({day.weekday() for day in days}):
        alike, chosen = [day for day in recent if day.weekday() == weekday] or recent, defaultdict(list)
        for who, own in groups.items():
            # Both streams come from one day: awards without their meter readings would look like a bet.
            had = [(day, own[day]) for day in alike]
            if source := estimates.volumes_day(RTM, had) or estimates.volumes_day(DAM, had):
                chosen[source].append(who)
        yield from ((weekday, source, whose) for source, whose in sorted(chosen.items()))


def _own_prices(market: Market, day: date) -> FloatArray:
    priced = market.price_days.filter(
        current=True, day__lte=day, kind__in=(PriceDay.Kind.DAM, PriceDay.Kind.REAL_TIME)
    )
    latest = priced.aggregate(day=Max("day"))["day"] or day
    return energy.price_row(day_prices(market, latest), latest)[0]


def stand_in_note(days: int) -> list[str]:
    return [f"{days:,} days have no real-time prices, so DAM prices stand in for them."] if days else []
