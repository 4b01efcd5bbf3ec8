"""Reading a finished risk run or backtest."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby

import numpy as np

from credit.risk.models import Backtest, RiskWindow
from credit.risk.rules.backtest import RULEBOOKS, Score, score
from crr.rules.arrays import IntArray
from settlements.defaults.models import Case
from settlements.defaults.rulebook import METHOD
from settlements.defaults.services.bases import Bases
from settlements.defaults.services.forecasts import costs_by_method
from settlements.kernel.money import to_cents
from settlements.kernel.months import add_months, month_of
from settlements.markets.services import rulebook_for


@dataclass(frozen=True)
class Bearers:
    method: str
    shares: list[tuple[str, str, Decimal]]  # Counter-Party, participant and amount, the largest first
    note: str


def bearers(window: RiskWindow) -> Bearers:
    """The window's uncovered loss, shared by the method in force among those whose collateral covers them."""
    run = window.run
    day, at = run.date or run.market.business_date, (window.start - run.first).days
    bases = Bases(run.market, day, rulebook_for(run.market, day))
    method = bases.rules[METHOD]
    if not window.uncovered:
        return Bearers(method, [], "")
    results = run.results.defer("explanation")
    failing = {one.counter_party_id for one in results if one.cents[:, at].sum() > to_cents(one.collateral)}
    cost = costs_by_method(bases, Case(date=day, billing_month=month_of(day)), window.uncovered, failing)[
        method
    ]
    shares = [
        (bases.participants[code].counter_party.code, code, one.value) for code, one in cost.shares.items()
    ]
    return Bearers(method, sorted(shares, key=lambda share: (-share[2], share[1])), cost.note)


class Record:
    """A backtest's days, for all its Counter-Parties or for one."""

    def __init__(self, test: Backtest, party: str | None = None) -> None:
        results = test.results.select_related("counter_party").order_by("counter_party__code")
        self.results = list(results.filter(counter_party__code=party) if party else results)
        self.days = [date.fromisoformat(day) for day, _ in test.days]
        self.history: list[int] = [behind for _, behind in test.days]
        packed = np.array([one.cents for one in self.results], np.int64).reshape(-1, 3, len(self.days))
        self.loss: IntArray = packed[:, 0]
        self.fce: dict[str, IntArray] = {name: packed[:, at] for at, name in enumerate(RULEBOOKS, 1)}

    def scores(self, days: slice = slice(None)) -> dict[str, Score]:
        return {
            name: score(self.days[days], self.loss[:, days], fce[:, days]) for name, fce in self.fce.items()
        }

    def months(self) -> Iterator[tuple[date, slice]]:
        """Each month that the book was moved to, and the days on which FCE was set for it."""
        for month, group in groupby(range(len(self.days)), lambda at: add_months(self.days[at], 1)):
            rows = list(group)
            yield month, slice(rows[0], rows[-1] + 1)
