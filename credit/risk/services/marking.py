"""FCE by the credit run's own rules, on prices that the caller may have put in place of the real ones."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np

from credit.risk.rules.windows import positions, whole_cents
from credit.rules.adders import Samples, block_samples, daily_means, first_needed, with_proxies
from credit.rules.book import FGR, OBL, OPT
from credit.rules.fce_2026 import CurrentExposure
from credit.rules.fce_classic import ClassicExposure
from credit.rules.marks import History, history_days
from crr.rules.arrays import FloatArray, IntArray
from crr.rules.blocks import PEAK_WE, hour_endings, peak_block
from crr.services import load_flowgate_prices, load_prices
from settlements.kernel.months import each_day, each_month, month_end
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market


def fce_cents(exposure: ClassicExposure | CurrentExposure) -> IntArray:
    """Each party's FCE, without the cost of explaining it."""
    if isinstance(exposure, CurrentExposure):
        terms = [exposure.fce_obl, exposure.fce_opt]
    else:
        floor = exposure.acpe if exposure.floored else -np.inf
        terms = [np.maximum(floor, -exposure.fmm[OBL]), -exposure.fmm[OPT], -exposure.fmm[FGR]]
    return whole_cents((np.array(terms) * 100).round(4)).sum(axis=0)


class PriceHistory:
    """Prices from `first` to `last`. The columns are `points`, one of zeros, and then any flowgates.

    `replayed` gives, for some days, the past day whose prices stand for them.
    """

    def __init__(
        self,
        market: Market,
        first: date,
        last: date,
        points: IntArray,
        flowgates: bool,
        replayed: Mapping[date, date] | None = None,
    ) -> None:
        self.market, self.points, self.flowgates, self.replayed = market, points, flowgates, replayed or {}
        self.days, self.first = list(each_day(first, last)), first
        self._hours: dict[date, FloatArray] = {}
        self._means: FloatArray | None = None
        self._weekend = np.array([peak_block(day) == PEAK_WE for day in self.days])

    def recent(self, day: date) -> History:
        """What the 2008 marks of `day` read. Days are kept from one call to the next."""
        days = history_days(day)
        self._hours = {one: self._hours[one] if one in self._hours else self._by_ending(one) for one in days}
        return History(day, np.stack([*self._hours.values()], axis=-1))

    def _by_ending(self, day: date) -> FloatArray:
        past = self.replayed.get(day, day)
        columns = [load_prices(self.market, past, past, self.points).values[0], np.zeros((25, 1))]
        if self.flowgates:
            columns.append(load_flowgate_prices(self.market, past, past).values[0])
        return np.concatenate(columns, axis=1)[positions(past)].T

    def samples(self, day: date, rules: Rulebook) -> list[Samples]:
        """What the 2026 adders of `day` read."""
        span = np.s_[(first_needed(day, rules) - self.first).days : (day - self.first).days + 1]
        return block_samples(self.means(rules)[span], self._weekend[span], day, rules)

    def means(self, rules: Rulebook) -> FloatArray:
        """[day, (peak, off-peak), column]. As in the credit run, the column of zeros has none."""
        if self._means is None:
            means = np.full((len(self.days), 2, len(self.points) + 1), np.nan)
            means[..., :-1] = self._daily(self.days, rules)
            if stood_for := sorted(self.replayed):
                rows = [(day - self.first).days for day in stood_for]
                means[rows, :, :-1] = self._daily([self.replayed[day] for day in stood_for], rules)
            column = {number: at for at, number in enumerate(self.points.tolist())}
            pairs = self.market.proxy_points.values_list("point__number", "proxy__number")
            self._means = with_proxies(
                means, {column[a]: column[b] for a, b in pairs if a in column and b in column}
            )
        return self._means

    def _daily(self, days: Sequence[date], rules: Rulebook) -> FloatArray:
        found = {}
        for month in each_month(days[0].replace(day=1), days[-1]):
            cube = load_prices(self.market, month, month_end(month), self.points, first_posting=True)
            for day, hours in zip(each_day(month, month_end(month)), cube.values, strict=True):
                found[day] = daily_means(hours[: len(hour_endings(day))], rules)
        return np.array([found[day] for day in days])
