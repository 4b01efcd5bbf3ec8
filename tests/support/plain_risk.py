"""Historical risk done the slow, plain way: window by window, day by day and hour by hour."""

from collections import Counter
from datetime import UTC, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from zoneinfo import ZoneInfo

from settlements.kernel.calendars import nerc_holidays

TEXAS = ZoneInfo("America/Chicago")


def endings(day):
    start, stop = (datetime.combine(one, time(), TEXAS).astimezone(UTC) for one in (day, day + timedelta(1)))
    hours = (start + timedelta(hours=n) for n in range((stop - start) // timedelta(hours=1)))
    return [hour.astimezone(TEXAS).hour + 1 for hour in hours]


def block_of(day, ending):
    if not 7 <= ending <= 22:
        return "Off-peak"
    return "PeakWE" if day.weekday() > 4 or day in nerc_holidays(day.year) else "PeakWD"


def window(crrs, prices, first, onto, horizon):
    """Dollars owed and MWh unpriced, by owner. `prices[day][point]` has a price or None for each hour."""
    owed, unpriced = Counter(), Counter()
    for n in range(horizon):
        past, day, today = first + timedelta(n), onto + timedelta(n), Counter()
        had = endings(past)
        for crr in (one for one in crrs if one["start"] <= day <= one["end"]):
            own = [end for end in endings(day) if block_of(day, end) == crr["block"]]
            hours = [had.index(end if end in had else end - 1) for end in own]
            source, sink = (prices.get(past, {}).get(crr[end], [None] * 25) for end in ("source", "sink"))
            if any(None in (source[hour], sink[hour]) for hour in hours):
                unpriced[crr["owner"]] += crr["mw"] * len(hours)
                continue
            for hour in hours:
                spread = sink[hour] - source[hour]
                today[crr["owner"]] -= crr["mw"] * (max(spread, 0) if crr["hedge"] == "OPT" else spread)
        for owner, amount in today.items():
            owed[owner] += Decimal(amount).quantize(Decimal("0.01"), ROUND_HALF_UP)
    return owed, unpriced
