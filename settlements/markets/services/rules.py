"""A market's dated settings and its calendars."""

from datetime import date

from django.db import transaction

from settlements.kernel.calendars import Calendar, Calendars, bank_holidays, ercot_holidays
from settlements.kernel.errors import UserError
from settlements.kernel.months import ONE_DAY
from settlements.kernel.rulebook import PJM, Rulebook, setting_named
from settlements.markets.models import Holiday, Market, SettingChange
from settlements.markets.services.locks import lock
from settlements.markets.signals import setting_changed
from settlements.store import fetch

_CHANGES = """
    SELECT effective, key, value FROM markets_settingchange
    WHERE market_id = %(market)s ORDER BY effective, id
"""
_HOLIDAYS = "SELECT calendar, date, is_open FROM markets_holiday WHERE market_id = %(market)s"


class RuleHistory:
    """A market's rulebook on any day, from one query."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self.changes = fetch(_CHANGES, market=market.pk)

    def on(self, day: date) -> Rulebook:
        day = max(day, self.market.start)  # history from before the books began follows their first rules
        held = {key: value for effective, key, value in self.changes if effective <= day}
        return Rulebook(self.market.rulebook, held)


def rulebook_for(market: Market, day: date | None = None) -> Rulebook:
    """The settings in force on `day`, or on the open day."""
    return RuleHistory(market).on(day or market.business_date)


@transaction.atomic
def change_setting(
    market: Market, key: str, value: str, effective: date | None = None, reason: str = ""
) -> SettingChange:
    """Override a setting from `effective`, or from the first day whose close has not read it.

    Closed days keep the rules they had, and no day closes under two rulebooks.
    """
    lock(market)
    effective = effective or first_changeable_day(market, key)
    setting_named(key).parse(value)
    _require_not_closed(market, effective, key)
    latest = market.setting_changes.filter(key=key, effective=effective).order_by("id").last()
    if latest and latest.value == value.strip():
        return latest
    change = market.setting_changes.create(key=key, value=value.strip(), effective=effective, reason=reason)
    setting_changed.send(SettingChange, market=market, change=change)
    return change


def calendars_for(market: Market) -> Calendars:
    exceptions: dict[str, dict[date, bool]] = {name: {} for name in Holiday.Calendar.values}
    for name, day, is_open in fetch(_HOLIDAYS, market=market.pk):
        exceptions[name][day] = is_open
    operator_holidays = bank_holidays if market.rulebook == PJM else ercot_holidays
    return Calendars(
        business=Calendar.of(operator_holidays, exceptions[Holiday.Calendar.BUSINESS]),
        bank=Calendar.of(bank_holidays, exceptions[Holiday.Calendar.BANK]),
    )


@transaction.atomic
def set_holiday(market: Market, calendar: str, day: date, is_open: bool = False, name: str = "") -> Holiday:
    """Close or open a day on one calendar. Invoices already issued keep their due dates."""
    lock(market)
    if calendar not in Holiday.Calendar.values:
        raise UserError(f"There is no calendar {calendar!r}: use {' or '.join(Holiday.Calendar.values)}.")
    if getattr(calendars_for(market), calendar).is_open(day) != is_open:
        _require_not_closed(market, day)
    holiday, _ = market.holidays.update_or_create(
        calendar=calendar, date=day, defaults={"is_open": is_open, "name": name}
    )
    return holiday


def first_changeable_day(market: Market, key: str | None = None) -> date:
    """The open day, or the next if a stalled close has used that setting. Every close uses the calendars."""
    half_closed = market.day_closes.filter(date=market.business_date)
    if key:
        half_closed = half_closed.filter(settings__has_key=key)
    return market.business_date + ONE_DAY if half_closed.exists() else market.business_date


def _require_not_closed(market: Market, day: date, key: str | None = None) -> None:
    first = first_changeable_day(market, key)
    if first > market.start and day < first:
        state = "being closed" if day == market.business_date else "closed"
        raise UserError(f"{day} is {state} in {market}; rules can change from {first} on.")
