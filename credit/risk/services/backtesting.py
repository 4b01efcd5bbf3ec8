"""A backtest: each past day's FCE under both ERCOT rulebooks, beside what the next month went on to lose."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from itertools import groupby

import numpy as np

from credit import rulebook as rb
from credit.risk.models import PACKED, Backtest, BacktestResult
from credit.risk.rules.backtest import RULEBOOKS, merged, moved, shortfalls
from credit.risk.services.marking import PriceHistory, fce_cents
from credit.risk.services.requests import Findings, participants_in
from credit.rules.adders import first_needed, first_sample
from credit.rules.book import Book, Floats, Horizon, Ints
from credit.rules.fce_2026 import CurrentExposure
from credit.rules.fce_classic import ClassicExposure
from credit.services.exposure import as_book
from crr.rules.arrays import NONE, IntArray, sums_by
from crr.rules.blocks import hours_by_ending
from crr.rules.book import FGR, Crrs
from crr.rules.settlement import earnings, live_on
from crr.services import load_crrs
from crr.services.prices import settlement_prices, stored_grids
from settlements.jobs.services import report_progress
from settlements.kernel.errors import UserError
from settlements.kernel.money import cents, from_cents, to_cents
from settlements.kernel.months import add_months, each_day, each_month, month_end, month_label, month_of
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market, PriceDay
from settlements.markets.services import RuleHistory
from settlements.store.snapshot import snapshot

STAND_IN = "The price on each CRR's own record stands in for its auction price in every month."


def look_back(test: Backtest) -> Findings:
    with snapshot():
        market = test.market
        market.refresh_from_db()
        test.date, test.notes, test.days, members = (
            market.business_date,
            [STAND_IN],
            [],
            participants_in(test),
        )
        crrs = _priced_book(test, members)
        parties = sorted({members[owner] for owner in np.unique(crrs.owner).tolist()})
        places = {owner: parties.index(party) for owner, party in members.items() if party in parties}
        figures = _each_day(test, crrs, places, len(parties))

    results = []
    for party, own in zip(parties, figures.transpose(2, 1, 0), strict=True):
        classic, current = shortfalls(own[0], own[1:])
        results.append(
            BacktestResult(
                backtest=test,
                counter_party_id=party,
                worst_loss=from_cents(own[0].max()),
                days_short_classic=int(np.count_nonzero(classic)),
                worst_shortfall_classic=from_cents(classic.max()),
                days_short_2026=int(np.count_nonzero(current)),
                worst_shortfall_2026=from_cents(current.max()),
                packed=own.astype(PACKED).tobytes(),
            )
        )
    return Findings(test, [results])


def _priced_book(test: Backtest, members: Mapping[int, int]) -> Crrs:
    """A CRR that never has a price would add to FCE and never to the loss, and so flatter the rules."""
    crrs = load_crrs(test.market, first=test.month, last=month_end(test.month), owners=members)
    priced: set[int] = set()
    for month in each_month(add_months(test.first, 1), add_months(test.last, 1)):
        for _, grid in stored_grids(test.market, PriceDay.Kind.DAM, list(each_day(month, month_end(month)))):
            priced.update(grid.points.tolist())
    known = np.isin(crrs.source, [*priced]) & np.isin(crrs.sink, [*priced])
    known[crrs.hedge == FGR] = test.market.price_days.filter(kind="flowgate", current=True).exists()
    held, kept = len(np.unique(crrs.id)), len(np.unique(crrs.id[known]))
    if not kept:
        lack = "has prices in those months" if held else "is held"
        raise UserError(f"No CRR for {month_label(test.month)} {lack}, so there is nothing to test.")
    if held > kept:
        test.notes.append(f"{held - kept:,} of {held:,} CRRs have no prices at all, and are left out.")
    return merged(crrs[known])


def _each_day(test: Backtest, crrs: Crrs, places: Mapping[int, int], parties: int) -> IntArray:
    """Cents, as [day, (loss, classic FCE, 2026 FCE), party]."""
    market = test.market
    classic, current = _rulebooks(market)
    proxies = market.proxy_points.values_list("proxy__number", flat=True)
    points = np.setdiff1d(np.concatenate([crrs.source, crrs.sink, np.array([*proxies], np.int32)]), [NONE])
    earliest = first_needed(test.first, current)
    history = PriceHistory(market, earliest, test.last, points, bool((crrs.hedge == FGR).any()))
    priced = np.r_[0, (~np.isnan(history.means(current)).all(axis=(1, 2))).cumsum()]
    found, skipped, gappy, young = [], [], 0, 0
    for month, days in groupby(each_day(test.first, test.last), month_of):
        report_progress(
            max(0, (month - test.first).days) / ((test.last - test.first).days + 1), f"{month:%B %Y}"
        )
        coming = add_months(month, 1)
        held = moved(crrs, test.month, coming)
        if (settled := _loss(market, held, coming, places, parties)) is None:
            skipped.append(coming)
            continue
        loss, gaps = settled
        gappy += gaps
        ends = {end: np.searchsorted(points, getattr(held, end)) for end in ("source", "sink")}
        party = np.array([places[owner] for owner in held.owner.tolist()], int)
        book, hours = (
            as_book(held.replace(**ends), party, len(points)),
            hours_by_ending(month, month_end(coming)),
        )
        for day in days:
            start, stop = (first_sample(day, current) - earliest).days, (day - earliest).days + 1
            behind, rules = int(priced[stop] - priced[start]), current
            if behind < (stop - start) * current[rb.ADDER_COVERAGE]:
                rules, young = current.replacing({rb.ADDER_COVERAGE.key: "0"}), young + 1
            fce = _fce(book, parties, Horizon(day, month, hours), history, classic, rules)
            found.append([loss, *fce])
            test.days.append([day.isoformat(), behind])
    if not found:
        raise UserError(f"No day from {test.first} to {test.last} is followed by a whole month of prices.")
    if skipped:
        months = ", ".join(map(month_label, skipped))
        test.notes.append(f"Some days of {months} have no prices, so the month before each is not tested.")
    if gappy:
        test.notes.append(
            f"On {gappy:,} days some CRR lacks a price, and its loss on that day is not counted."
        )
    if young:
        test.notes.append(
            f"{young:,} of {len(found):,} days have less price history than the 2026 rules ask for, "
            f"and use what there is: at least {min(behind for _, behind in test.days):,} days."
        )
    return np.array(found)


def _rulebooks(market: Market) -> list[Rulebook]:
    """Each preset, with whatever the market has changed."""
    changes = RuleHistory(market).changes
    held = {key: value for effective, key, value in changes if effective <= market.business_date}
    return [Rulebook(name, held) for name in RULEBOOKS]


def _loss(
    market: Market, crrs: Crrs, month: date, places: Mapping[int, int], parties: int
) -> tuple[IntArray, int] | None:
    """What each party would have been billed, and the days with gaps. None if a day has no prices at all."""
    owed: Counter[int] = Counter()
    gaps = 0
    for day in each_day(month, month_end(month)):
        basis, live = settlement_prices(market, day), crrs[live_on(crrs, day)]
        if not basis.has_points:
            return None
        earned = earnings(live, basis.prices)
        gaps += bool(earned.unpriced.any())
        for owner, units in sums_by(live.owner, earned.units).items():
            owed[places[owner]] += to_cents(cents(earned.owed(units)))
    return np.array([owed[party] for party in range(parties)], np.int64), gaps


def _fce(
    book: Book, parties: int, horizon: Horizon, history: PriceHistory, classic: Rulebook, current: Rulebook
) -> list[IntArray]:
    day = horizon.day_closed
    old = ClassicExposure(book, parties, horizon, history.recent(day), _no_prices, classic)
    new = CurrentExposure(
        book, parties, horizon, history.samples(day, current), _no_prices, _no_prices, current
    )
    return [fce_cents(old), fce_cents(new)]


def _no_prices(month: Ints, block: Ints, source: Ints, sink: Ints) -> Floats:
    return np.full(len(month), np.nan)
