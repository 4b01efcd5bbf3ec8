"""Settling today's book on historical prices."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

import numpy as np

from credit.drill.rules import align_hours
from crr.rules.arrays import sums_by
from crr.rules.settlement import earnings, live_on
from crr.services import load_crrs
from crr.services.prices import settlement_prices
from settlements.jobs.services import report_progress
from settlements.kernel.money import cents
from settlements.kernel.months import each_day
from settlements.markets.models import Market


@dataclass
class PriceReplay:
    last_day: date  # the last of the days that the prices stand for
    owed: dict[int, Decimal] = field(default_factory=lambda: defaultdict(Decimal))  # by participant id
    notes: list[str] = field(default_factory=list)


def replay_prices(market: Market, first: date, last: date, onto: date) -> PriceReplay:
    """Each day is settled and rounded as a real one is. Purchases not yet paid for count too."""
    result, lacking = PriceReplay(onto + (last - first)), []
    book = load_crrs(market, first=onto, last=result.last_day)
    touched, unpriced = np.zeros(len(book), bool), np.zeros(len(book), bool)
    for past, day in zip(each_day(first, last), each_day(onto, result.last_day), strict=True):
        report_progress(0.2 + 0.3 * (past - first).days / ((last - first).days + 1), f"replaying {past}")
        basis = settlement_prices(market, past)
        if not basis.has_points:
            lacking.append(past)
            continue
        live = np.flatnonzero(live_on(book, day))
        crrs = book[live]
        earned = earnings(crrs, align_hours(basis.prices, day))
        touched[live], unpriced[live[earned.unpriced]] = True, True
        for owner, units in sums_by(crrs.owner, earned.units).items():
            result.owed[owner] += cents(earned.owed(units))

    if lacking:
        result.notes.append(
            f"{len(lacking)} days have no prices and are left out; the first is {lacking[0]}."
        )
    held, left_out = (len(np.unique(book.id[rows])) for rows in (touched, unpriced))
    if not held:
        result.notes.append(f"No CRR has hours from {onto} to {result.last_day}, so the replay changes none.")
    elif left_out:
        result.notes.append(
            f"{left_out:,} of {held:,} CRRs lack a historical price on some day, and count 0 there."
        )
    return result


# The first release's name.
Replay = PriceReplay
