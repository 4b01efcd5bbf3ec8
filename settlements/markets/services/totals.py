"""Recording the whole market's totals, and adding them up."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time
from decimal import Decimal
from zoneinfo import ZoneInfo

from settlements.kernel.errors import UserError
from settlements.kernel.months import ONE_DAY, month_end
from settlements.markets.models import Market, MarketTotal
from settlements.markets.ports import TOTALS_READERS
from settlements.markets.rulebook import SIGNED_TOTALS, TIME_ZONE, TOTALS_READ
from settlements.markets.services.rules import rulebook_for
from settlements.store import insert_all, require_same, update_all

NEW, CORRECTED, KNOWN = "recorded", "corrected", "already on file"
INTERVALS = (1, 2, 3, 4)

Hour = tuple[int, bool]  # hour ending, and whether it is the repeated one
Slot = tuple[int | None, bool, int | None]  # the same, and the interval
WHOLE_DAY: Slot = (None, False, None)


class TotalsBook:
    """Gathers rows for some days, then writes them together. The caller holds the market's lock."""

    def __init__(self, market: Market, days: Iterable[date]) -> None:
        self.market, self.zone = market, rulebook_for(market)[TIME_ZONE]
        self.hours = {day: _hours(day, self.zone) for day in days}
        stored = market.totals.filter(operating_day__in=self.hours)
        self.rows = {_key(row): row for row in stored}
        self._corrected: list[MarketTotal] = []

    def add(self, total: MarketTotal, correct: bool = False) -> tuple[MarketTotal, str]:
        """The row, and what became of it. Only with `correct` may it differ from the one on file."""
        total.market, total.name = self.market, total.name.upper()
        self._check(total)
        row = self.rows.setdefault(_key(total), total)
        if row is total:
            return row, NEW
        if correct and row.pk and row.value != total.value:
            row.value = total.value
            self._corrected.append(row)
            return row, CORRECTED
        require_same(row, {"value": total.value})
        return row, KNOWN

    def save(self) -> None:
        new = insert_all([row for row in self.rows.values() if row.pk is None])
        update_all(self._corrected, ["value"])
        changed = [*new, *self._corrected]
        for app in TOTALS_READERS.get() if changed else ():
            app.totals_changed(
                self.market, {row.name for row in changed}, {row.operating_day for row in changed}
            )

    def _check(self, total: MarketTotal) -> None:
        if total.value < 0 and total.name in TOTALS_READ and total.name not in SIGNED_TOTALS:
            raise UserError(f"{total.name} cannot be negative.")
        if total.hour_ending is None:
            if total.interval or total.repeated_hour:
                raise UserError("An interval or a repeated hour needs its hour_ending.")
        elif (total.hour_ending, total.repeated_hour) not in self.hours[total.operating_day]:
            which = "repeated hour" if total.repeated_hour else "hour"
            raise UserError(f"{total.operating_day} has no {which} ending {total.hour_ending}.")


def month_total(market: Market, name: str, month: date, zone: ZoneInfo) -> Decimal | None:
    """The sum of every day, or a lone row with no hour, which is the month's. None if any part is missing."""
    order, last = MarketTotal.Run.values, month_end(month)
    rows = market.totals.filter(name=name, operating_day__range=(month, last))
    days: dict[date, dict[Slot, Decimal]] = defaultdict(dict)
    for row in sorted(rows, key=lambda row: order.index(row.run)):
        days[row.operating_day][row.hour_ending, row.repeated_hour, row.interval] = row.value
    if len(days) == 1:
        return next(iter(days.values())).get(WHOLE_DAY)
    if len(days) < last.day:
        return None
    try:
        return sum((_day_total(slots, _hours(day, zone)) for day, slots in days.items()), Decimal(0))
    except KeyError:
        return None


def latest_total(market: Market, name: str, through: date) -> Decimal | None:
    """For a count, which holds until the next one."""
    rows = market.totals.filter(name=name, operating_day__lte=through, hour_ending=None)
    order = MarketTotal.Run.values
    latest = max(rows, key=lambda row: (row.operating_day, order.index(row.run)), default=None)
    return latest.value if latest else None


def _day_total(slots: Mapping[Slot, Decimal], hours: Iterable[Hour]) -> Decimal:
    """A day's own row stands for its hours, and an hour's for its intervals, so nothing counts twice."""
    if WHOLE_DAY in slots:
        return slots[WHOLE_DAY]
    parts = ((*hour, part) for hour in hours for part in ((None,) if (*hour, None) in slots else INTERVALS))
    return sum((slots[part] for part in parts), Decimal(0))


def _hours(day: date, zone: ZoneInfo) -> list[Hour]:
    begins, ends = (int(datetime.combine(one, time(), zone).timestamp()) for one in (day, day + ONE_DAY))
    starts = (datetime.fromtimestamp(second, zone) for second in range(begins, ends, 3600))
    return [(start.hour + 1, bool(start.fold)) for start in starts]


def _key(row: MarketTotal) -> tuple[object, ...]:
    return row.name, row.operating_day, row.hour_ending, row.repeated_hour, row.interval, row.run
