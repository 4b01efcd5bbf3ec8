"""Mean hub prices, and the forward factors of Nodal Protocols 16.11.4.3.3."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from credit import rulebook as rb
from credit.rules.computed import gaps_note
from crr.rules.blocks import PEAK_WE, peak_block
from settlements.kernel.explain import Figure
from settlements.kernel.money import total
from settlements.kernel.months import each_day
from settlements.kernel.rulebook import Rulebook
from settlements.markets.rules.hours import hour_endings

ONE = Decimal(1)
WEEKS = 3
HORIZON = timedelta(weeks=WEEKS, days=-1)
ALL_HOURS = "7x24"
DayTotals = Mapping[date, tuple[Decimal, int]]  # the sum of a day's prices at one point, and their number


class Mark(NamedTuple):
    """The price, as of `date`, of each hour of a block from `start` to `end`, or of one hour ending."""

    date: datetime.date
    start: datetime.date
    end: datetime.date
    block: str
    hour_ending: int | None
    price: Decimal


def shown(value: Decimal) -> Decimal:
    """A factor or a mean is used unrounded, and shown to six places."""
    return Decimal(f"{round(value, 6).normalize():f}")


def mean_price(
    name: str, point: str, prices: DayTotals, days: Sequence[date]
) -> tuple[Decimal | None, Figure]:
    held = {day: prices[day] for day in days if day in prices}
    inputs = {"point": point, "from": days[0], "to": days[-1]}
    if not held:
        note = gaps_note([f"{point} has no such prices from {days[0]} to {days[-1]}."])
        return None, Figure(name, None, inputs=inputs, note=note)
    amount, count = total(one for one, _ in held.values()), sum(n for _, n in held.values())
    lacking = len(days) - len(held)
    gaps = [f"{point} has no such prices on {lacking} of the {len(days)} days, which are left out."]
    inputs |= {"sum": shown(amount), "prices": count}
    note = gaps_note(gaps if lacking else [])
    return amount / count, Figure(name, shown(amount / count), "sum ÷ number of prices", inputs, note=note)


def forward_prices(
    marks: Iterable[Mark], days: Sequence[date], rules: Rulebook, marked_by: date | None = None
) -> dict[date, tuple[Decimal | None, Figure]]:
    """On each of `days`, in order. An hour takes its newest mark, and of one date's marks the narrowest.

    The last day also takes the marks dated up to `marked_by`.
    """
    blocks = {day: _blocks(day) for day in each_day(days[0], days[-1] + HORIZON)}
    waiting = sorted(marks, key=lambda m: (m.date, m.start - m.end, m.block != ALL_HOURS, m.hour_ending or 0))
    waiting.reverse()
    marked: dict[date, dict[int, Mark]] = defaultdict(dict)
    found = {}
    for today in days:
        newest = marked_by if marked_by and today == days[-1] else today
        while waiting and waiting[-1].date <= newest:
            mark = waiting.pop()
            for day in each_day(max(mark.start, today), min(mark.end, days[-1] + HORIZON)):
                for place, (hour, block) in enumerate(blocks[day]):
                    if mark.block in (ALL_HOURS, block) and mark.hour_ending in (None, hour):
                        marked[day][place] = mark
        hours = {
            day: [marked[day].get(place) for place in range(len(blocks[day]))]
            for day in each_day(today, today + HORIZON)
        }
        found[today] = _forward(today, hours, rules)
    return found


def _blocks(day: date) -> list[tuple[int, str]]:
    peak = "PeakWE" if peak_block(day) == PEAK_WE else "PeakWD"
    return [(hour, peak if 7 <= hour <= 22 else "Off-peak") for hour in hour_endings(day)]


def _forward(
    today: date, hours: Mapping[date, Sequence[Mark | None]], rules: Rulebook
) -> tuple[Decimal | None, Figure]:
    oldest, weights = today - timedelta(days=rules[rb.FUTURES_AGE]), rules[rb.FORWARD_WEIGHTS]
    settings = rules.cite(rb.FORWARD_WEIGHTS, rb.FUTURES_AGE)
    weeks: dict[int, list[Mark]] = defaultdict(list)
    for day, own in hours.items():
        fresh = [mark for mark in own if mark and mark.date >= oldest]
        if len(fresh) < len(own):
            note = gaps_note([f"Some hours of {day} have no futures mark dated from {oldest} to {today}."])
            return None, Figure("Forward price", None, settings=settings, note=note)
        weeks[(day - today).days // 7] += fresh
    means = [total(mark.price for mark in own) / len(own) for own in weeks.values()]
    value = total(weight * mean for weight, mean in zip(weights, means, strict=True)) / total(weights)
    inputs: dict[str, object] = {f"week from {today + timedelta(weeks=n)}": shown(means[n]) for n in weeks}
    inputs["marks of"] = ", ".join(sorted({str(mark.date) for own in weeks.values() for mark in own}))
    formula = "the weighted mean of three weeks, each the mean of its hours' futures marks"
    return value, Figure("Forward price", shown(value), formula, inputs, settings)


def adjustment_factor(
    name: str, forward: tuple[Decimal | None, Figure], mean: tuple[Decimal | None, Figure]
) -> Figure:
    """RFAF or DFAF, unrounded."""
    (over, above), (under, below) = forward, mean
    formula = f"forward price ÷ {below.name[0].lower()}{below.name[1:]}"
    if over is None or under is None:
        return Figure(name, ONE, formula, parts=[above, below], note="It is 1, for want of these prices.")
    if under <= 0:
        return Figure(name, ONE, formula, parts=[above, below], note="It is 1, as the mean is not positive.")
    return Figure(name, over / under, formula, parts=[above, below])
