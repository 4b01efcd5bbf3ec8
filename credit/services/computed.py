"""Loading what determinants, prices and futures say, for the terms of today's rules."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from credit import rulebook as rb
from credit.rules import forward
from credit.rules.accounts import CreditAccount
from credit.rules.computed import gaps_note
from credit.rules.day_sums import MAKE_WHOLE
from credit.rules.eal_2026 import days_to, longest_lookback
from credit.services import queries
from credit.services.day_sums import DailySums
from credit.services.moment import Moment
from crr.congestion.models import Distribution
from crr.congestion.services.revenue import Undistributed, undistributed_revenue
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO
from settlements.kernel.months import ONE_DAY, month_label, month_of
from settlements.markets.models import Market, PriceDay
from settlements.markets.rules.arrays import price_of
from settlements.markets.rules.prices import MISSING
from settlements.markets.services.points import load_points
from settlements.markets.services.prices import stored_grids

# By market, kind and point's number: each day's checksum, with the sum and number of its prices there.
_totals: dict[tuple[int, str, int], dict[date, tuple[int, Decimal, int]]] = {}


def load_computed(moment: Moment, accounts: Mapping[int, CreditAccount], codes: dict[int, str]) -> None:
    """Fill in `computed` of each participant's account. Both mappings are by the participant's id."""
    [(has_futures, has_determinants)] = queries.fetch(queries.HAS_SOURCES, market=moment.market.pk)
    parties = list({account.code: account for account in accounts.values()}.values())
    factors = _factors(moment) if has_futures else {}
    declared = any("DEL" in account.inputs or "DEG" in account.inputs for account in parties)
    rtaep = _rtaep(moment) if declared else None
    for account in parties:
        account.computed.factors, account.computed.rtaep = factors, rtaep
    active = {who: account for who, account in accounts.items() if not account.released}
    if has_determinants and any("QSE" in account.roles for account in active.values()):
        _load_days(moment, active, {who: codes[who] for who in active})
        _load_card(moment, active)


def _load_days(moment: Moment, accounts: Mapping[int, CreditAccount], codes: dict[int, str]) -> None:
    sums, start = DailySums(moment), moment.market.start
    unsettled = frozenset(day for day in sums.days if day >= start or not sums.is_stated(day))
    on_file = frozenset(day for day in sums.days if sums.versions[day].batches)
    params = {"participants": list(accounts), "since": sums.days[0], "valued": moment.valued}
    stated = set(queries.fetch(queries.DAM_STATED, **params))
    for account in accounts.values():
        account.computed.mce_days, account.computed.unsettled = sums.mce_days, unsettled
        account.computed.on_file = on_file
    for who, one in sums.of(codes):
        computed = accounts[who].computed
        computed.days.setdefault(one.day, []).append(one)
        if one.dal and one.day >= start and (who, one.day) not in stated:
            computed.unstated_dam.append(one)
    params |= {"market": moment.market.pk, "day": moment.date, "names": list(MAKE_WHOLE)}
    for who, amount in queries.fetch(queries.UNBILLED_MAKE_WHOLE, **params):
        accounts[who].computed.make_whole += amount


def _load_card(moment: Moment, accounts: Mapping[int, CreditAccount]) -> None:
    market, first = moment.market, month_of(moment.valued)
    last = first - ONE_DAY
    for _ in range(moment.rules[rb.CARD_MONTHS]):
        first = month_of(first - ONE_DAY)
    if not market.distributions.filter(kind=Distribution.Kind.CARD, current=True).exists():
        note = "No month's auction revenue has been distributed yet, so there are no shares to go by."
        for account in accounts.values():
            account.computed.card = Figure("CARD", ZERO, note=note)
        return
    found = undistributed_revenue(market, first, month_of(last))
    own: dict[str, tuple[CreditAccount, list[int]]] = {}
    for who, account in accounts.items():
        own.setdefault(account.code, (account, []))[1].append(who)
    for account, ids in own.values():
        account.computed.card = replace(card(found, ids), settings=moment.rules.cite(rb.CARD_MONTHS))


def card(found: Undistributed, participants: Collection[int]) -> Figure:
    inputs: dict[str, object] = {"shares of": found.shares_of and month_label(found.shares_of)}
    for (month, zone), amount in sorted(found.revenue.items()):
        share = sum(found.shares.get(zone, {}).get(who, 0) for who in participants)
        name = zone or "non-zonal"
        inputs[f"{month_label(month)} {name} revenue"] = amount
        inputs[f"{name} share"] = forward.shown(Decimal(share.numerator) / share.denominator)
    gaps = ["No month has load ratio shares, so they count as 0."] * bool(found.revenue and not found.shares)
    formula = "−Σ auction revenue collected and not yet distributed × the latest month's share"
    return Figure("CARD", found.due_to(participants), formula, inputs, note=gaps_note(gaps))


def _rtaep(moment: Moment) -> Figure:
    hub, days = moment.rules[rb.IEL_HUB], days_to(moment.valued, moment.rules[rb.RTAEP_DAYS])
    prices = _day_totals(moment.market, PriceDay.Kind.REAL_TIME, hub, days[0], days[-1])
    mean, figure = forward.mean_price("RTAEP", hub, prices, days)
    note = (
        f"{figure.note} It counts as 0 until they, or an RTAEP input, are." if mean is None else figure.note
    )
    return replace(
        figure, value=mean or ZERO, settings=moment.rules.cite(rb.IEL_HUB, rb.RTAEP_DAYS), note=note
    )


def _factors(moment: Moment) -> dict[str, dict[date, Figure]]:
    """RFAF for each day of the look-back, and today's DFAF."""
    market, rules, today, timetable = moment.market, moment.rules, moment.valued, moment.timetable
    days, hub = days_to(today, longest_lookback(rules)), rules[rb.FORWARD_HUB]
    marks = market.futures_marks.filter(
        date__range=(days[0] - timedelta(days=rules[rb.FUTURES_AGE]), moment.date),
        start__lte=today + forward.HORIZON,
        end__gte=days[0],
    )
    # Between closes, what is dated on the open day already holds.
    rows = [forward.Mark(*row) for row in marks.order_by("pk").values_list(*forward.Mark._fields)]
    forwards = forward.forward_prices(rows, days, rules, marked_by=moment.date)
    initial = {day: days_to(timetable.latest_initial_day(day), rules[rb.RTLE_DAYS]) for day in days}
    dam = {today: days_to(timetable.latest_dam_day(today), rules[rb.DALE_STATEMENT_DAYS])}
    found: dict[str, dict[date, Figure]] = {}
    for name, kind, label, spans in (
        ("RFAF", PriceDay.Kind.REAL_TIME, "Mean real-time price", initial),
        ("DFAF", PriceDay.Kind.DAM, "Mean DAM price", dam),
    ):
        prices = _day_totals(market, kind, hub, min(span[0] for span in spans.values()), today)
        found[name] = {
            day: forward.adjustment_factor(name, forwards[day], forward.mean_price(label, hub, prices, span))
            for day, span in spans.items()
        }
    return found


def _day_totals(market: Market, kind: str, point: str, first: date, last: date) -> forward.DayTotals:
    if (number := load_points(market).numbers.get(point)) is None:
        return {}
    current = market.price_days.filter(kind=kind, day__range=(first, last), current=True)
    stamps = dict(current.values_list("day", "checksum"))
    held = dict(_totals.get((market.pk, kind, number), {}))
    changed = [day for day, checksum in stamps.items() if day not in held or held[day][0] != checksum]
    for day, grid in stored_grids(market, kind, changed):
        values = grid.over(np.array([number]))
        values = values[values != MISSING]
        held[day] = stamps[day], price_of(int(values.sum())), len(values)
    _totals[market.pk, kind, number] = held
    return {day: held[day][1:] for day in stamps if held[day][2]}
