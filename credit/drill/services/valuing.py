"""What is left of the book after the replay: a survivor's FCE, and the sale of a defaulter's CRRs."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

import numpy as np

from credit import rulebook as rb
from credit.risk.services.marking import PriceHistory, fce_cents
from credit.rules.adders import first_needed
from credit.rules.awards import AwardedPrices
from credit.rules.book import FGR, OBL, OPT, Book, Horizon, PathPrices
from credit.rules.fce_2026 import CurrentExposure
from credit.rules.fce_classic import ClassicExposure
from credit.services import Moment
from credit.services.exposure import as_book, awarded_prices, cleared_prices, posted_adders
from crr.rules.blocks import hours_by_ending
from crr.rules.book import Crrs
from crr.services import batch_recency, load_awards, load_crrs, load_points
from settlements.kernel.money import cents, from_cents
from settlements.kernel.months import ONE_DAY, add_months, month_end, month_of


class Remainder:
    """The CRRs' hours after `day`. `members` gives each participant's Counter-Party, both by id."""

    def __init__(self, moment: Moment, day: date, members: Mapping[int, int]) -> None:
        self.moment, self.day, self.members = moment, day, members
        self.points = load_points(moment.market)
        self.crrs = load_crrs(moment.market, first=day + ONE_DAY, owners=members)

    def _grouped(self, by: Mapping[int, int]) -> tuple[list[int], Book, Horizon]:
        """The CRRs of the participants in `by`, numbered by what it gives for each."""
        crrs, groups = self.crrs[np.isin(self.crrs.owner, [*by])], sorted({*by.values()})
        owners, index = np.unique(crrs.owner, return_inverse=True)
        party = np.searchsorted(groups, [by[owner] for owner in owners.tolist()])[index]
        book, first = as_book(crrs, party, len(self.points)), month_of(self.day)
        last = month_end(date.fromordinal(book.end.max(initial=add_months(first, 1).toordinal())))
        return groups, book, Horizon(self.day, first, hours_by_ending(first, last))

    def fce(self, replayed: Mapping[date, date]) -> dict[int, Decimal]:
        """By Counter-Party, as the close of `day` would find it if the replayed prices had been its own."""
        if not len(self.crrs):
            return {}
        moment, rules, points = self.moment, self.moment.rules, self.points
        parties, book, horizon = self._grouped(self.members)
        first, rights = first_needed(self.day, rules), bool((book.hedge == FGR).any())
        history = PriceHistory(moment.market, first, self.day, np.arange(len(points)), rights, replayed)
        exposure: ClassicExposure | CurrentExposure
        if rules[rb.METHOD] == rb.CURRENT:
            awarded, posted = (
                load(moment, horizon.months, points) for load in (awarded_prices, posted_adders)
            )
            samples = history.samples(self.day, rules)
            exposure = CurrentExposure(book, len(parties), horizon, samples, awarded, posted, rules)
        else:
            cleared = cleared_prices(moment, horizon.months[0])
            exposure = ClassicExposure(book, len(parties), horizon, history.recent(self.day), cleared, rules)
        return dict(zip(parties, map(from_cents, fce_cents(exposure).tolist()), strict=True))

    def sale(self, failing: set[int], discount: Decimal) -> tuple[dict[int, Decimal], list[str]]:
        """What each participant of the `failing` would owe on the sale of its CRRs; negative for proceeds."""
        own = {who: who for who, party in self.members.items() if party in failing}
        if not np.isin(self.crrs.owner, [*own]).any():
            return {}, ["The defaulters have no CRR left to liquidate."]
        holders, book, horizon = self._grouped(own)
        owed, mwh, unpriced = np.zeros(len(holders)), 0.0, 0.0
        for hedge in (OBL, OPT, FGR):
            strips = horizon.strips(book, hedge, short=False)
            wanted = (strips.month, strips.block, book.source[strips.crr], book.sink[strips.crr])
            price = np.full(len(strips.crr), np.nan)
            for newest in self._auction_prices(hedge, horizon) if len(price) else ():
                price = np.where(np.isnan(price), newest(*wanted), price)
            mwh, unpriced = mwh + strips.mwh.sum(), unpriced + strips.mwh[np.isnan(price)].sum()
            worth = strips.mwh * np.where(np.isnan(price), book.price[strips.crr], price)
            owed += np.bincount(strips.party, float(discount) * np.abs(worth) - worth, len(holders))
        note = (
            f"{unpriced:,.0f} of the {mwh:,.0f} MWh liquidated have no auction price, "
            "so the price on the CRR's own record stands in."
        )
        return dict(zip(holders, map(cents, owed.round(6).tolist()), strict=True)), [note] if unpriced else []

    def _auction_prices(self, hedge: int, horizon: Horizon) -> list[PathPrices]:
        """In order of preference. The points' shadow prices give only an obligation's price."""
        moment, months, points = self.moment, horizon.months, self.points
        if hedge == OBL:
            return [cleared_prices(moment, months[0]), awarded_prices(moment, months, points)]
        if hedge == FGR:
            return []
        sides = load_awards(moment.market, moment.date, first=months[0], last=month_end(months[-1]))
        awards, ranks = Crrs.concat([side[side.hedge == OPT] for side in sides]), batch_recency(moment.market)
        recency = np.array([ranks[pk] for pk in awards.batch.tolist()], int)
        return [AwardedPrices(as_book(awards, awards.owner, len(points)), recency, months, len(points) + 1)]
