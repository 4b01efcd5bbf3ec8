"""Loading a book of CRRs and what it is valued against."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

import numpy as np

from credit import rulebook as rb
from credit.rules.awards import AwardedPrices
from credit.rules.book import BLOCKS, FGR, OBL, Book, Floats, Gap, Horizon, Ints, PathPrices, distinct
from credit.rules.fce_2026 import CurrentExposure
from credit.rules.fce_classic import ClassicExposure
from credit.rules.positions import Names
from credit.services import queries
from credit.services.moment import Moment
from credit.services.prices import load_history, load_samples
from crr.rules.blocks import day_of, hours_by_ending, month_number
from crr.rules.book import Crrs, Cuts, remaining
from crr.rules.settlement import Coverage
from crr.services import (
    Points,
    batch_recency,
    load_auction_prices,
    load_awards,
    load_crrs,
    load_points,
    unsettled_days,
)
from settlements.kernel.months import ONE_DAY, add_months, each_month, month_end, month_of

_EPOCH = day_of(0).toordinal()
# The latest awarded prices, with all that they rest on. Even one Counter-Party needs the whole market's.
_awarded: tuple[object, AwardedPrices] | None = None


@dataclass(frozen=True)
class ValuedBook:
    exposure: ClassicExposure | CurrentExposure
    names: Names


def value_crrs(
    moment: Moment,
    owners: Mapping[int, int],
    parties: int,
    extra: Crrs | None = None,
    sold: Cuts | None = None,
) -> ValuedBook | None:
    """FCE of `parties` Counter-Parties, or None if they hold nothing. `owners` maps participant ids to them.

    `extra` CRRs are counted as if the first of them held these too, and what is `sold` is left out.
    """
    market, day = moment.market, moment.valued
    unsettled = [gap for gap in unsettled_days(market) if gap.day <= day]
    first = unsettled[0].day if unsettled else day + ONE_DAY
    crrs = load_crrs(market, moment.date, first=first, owners=owners)
    if sold:
        crrs = remaining(crrs, sold)
    ids = np.array(sorted(owners), np.int64)
    party = np.array([owners[pk] for pk in ids.tolist()], np.int32)[np.searchsorted(ids, crrs.owner)]
    if extra:
        crrs, party = Crrs.concat([crrs, extra]), np.pad(party, (0, len(extra)))
    if not len(crrs):
        return None

    points, rights = load_points(market), bool((crrs.hedge == FGR).any())
    names = Names([*points.codes, "", *(load_points(market, "flowgate").codes if rights else ())])
    gaps = [_gap(coverage, len(points), len(names.columns)) for coverage in unsettled]
    start, end = month_of(min(first, day)), month_end(max(day_of(crrs.end.max()), add_months(day, 1)))
    book, horizon = as_book(crrs, party, len(points)), Horizon(day, start, hours_by_ending(start, end), gaps)
    del crrs
    if moment.rules[rb.METHOD] == rb.CURRENT:
        samples = load_samples(market, day, len(points) + 1, moment.rules)
        awarded, posted = (
            awarded_prices(moment, horizon.months, points),
            posted_adders(moment, horizon.months, points),
        )
        return ValuedBook(
            CurrentExposure(book, parties, horizon, samples, awarded, posted, moment.rules), names
        )
    history, cleared = load_history(market, day, rights), cleared_prices(moment, start)
    return ValuedBook(ClassicExposure(book, parties, horizon, history, cleared, moment.rules), names)


def as_book(crrs: Crrs, party: Ints, points: int) -> Book:
    right = crrs.hedge == FGR
    source, sink = (
        np.where(right, points, crrs.source),
        np.where(right, points + 1 + crrs.flowgate, crrs.sink),
    )
    span = (crrs.start + _EPOCH, crrs.end + _EPOCH)
    return Book(crrs.id, party, crrs.hedge, source, sink, crrs.block, *span, crrs.mw, crrs.price)


def _gap(coverage: Coverage, points: int, columns: int) -> Gap:
    priced = np.zeros((len(BLOCKS), columns), bool)
    priced[:, : coverage.points.shape[1]] = coverage.points
    priced[:, points:] = coverage.flowgates
    return Gap(coverage.day.toordinal(), priced)


def cleared_prices(moment: Moment, first: date) -> PathPrices:
    """From the newest auction prices, with months counted from that of `first`."""
    prices = load_auction_prices(moment.market, moment.date, first)
    return lambda month, block, source, sink: prices.path(month + month_number(first), block, source, sink)


def awarded_prices(moment: Moment, months: Sequence[date], points: Points) -> PathPrices:
    """From every obligation bought or sold in an auction, whoever's it was. Months count from the first."""
    global _awarded
    batches = partial(queries.fetch, queries.AWARD_BATCHES, market=moment.market.pk, day=moment.date)
    first, before = months[0], batches()
    inputs = moment.market.pk, first, len(points), before
    if (latest := _awarded) and latest[0] == inputs:
        return latest[1]
    awards = Crrs.concat(load_awards(moment.market, moment.date, first=first, hedge=OBL))
    ranks = batch_recency(moment.market)
    ids, batch = np.unique(awards.batch, return_inverse=True)
    recency = np.array([ranks[pk] for pk in ids.tolist()], int)[batch]
    every = list(each_month(first, day_of(awards.end.max()) if len(awards) else first))
    prices = AwardedPrices(as_book(awards, awards.owner, len(points)), recency, every, len(points) + 1)
    if batches() == before:  # a caller with no lock may have read a newer batch
        _awarded = inputs, prices
    return prices


def posted_adders(moment: Moment, months: Sequence[date], points: Points) -> PathPrices:
    """Each path's newest posted adder: the one for its own month, or else that posting's lowest."""
    return partial(_posted, moment, months, points)


def _posted(moment: Moment, months: Sequence[date], points: Points, *wanted: Ints) -> Floats:
    age = moment.rules[rb.POSTED_DAYS]
    oldest = moment.date - timedelta(days=age) if age else date.min
    if not moment.market.posted_adders.filter(target_date__range=(oldest, moment.date)).exists():
        return np.full(len(wanted[0]), np.nan)
    keys, index = distinct(*wanted)
    tables = {"month": list(map(str, months)), "block": BLOCKS, "source": points.ids, "sink": points.ids}
    # As array literals: adapting a hundred thousand values one by one would cost more than the query.
    params = {
        name: f"{{{','.join(np.array(table).astype(str)[key].tolist())}}}"
        for (name, table), key in zip(tables.items(), keys, strict=True)
    }
    return np.array(
        [adder for (adder,) in queries.fetch(queries.POSTED, oldest=oldest, day=moment.date, **params)], float
    )[index]


# The first release's name.
Valued = ValuedBook
