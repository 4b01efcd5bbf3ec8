"""Where a liquidation stands and where it is likely to end; and a preview of one that has not begun."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

import numpy as np
from django.db import transaction

from crr.liquidation.models import Liquidation, Parcel
from crr.liquidation.rulebook import PREVIEW_DAYS
from crr.liquidation.rules.names import AGGREGATED, DISPOSITIONS, HELD, METHODS, OFFER, ONE_TIME, SETTLE
from crr.liquidation.rules.pieces import unpack, within
from crr.liquidation.rules.values import aggregated_proceeds, first_known, mean_dam_values, value_at
from crr.liquidation.services.lifecycle import advance
from crr.liquidation.services.parcels import live
from crr.liquidation.services.placing import auction_values, offer_price
from crr.models import Crr, Pack, Reduction
from crr.rules.book import Crrs
from crr.services import load_auction_prices, load_flowgate_prices, load_prices
from settlements.defaults import services as defaults
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents
from settlements.markets.models import CounterParty
from settlements.markets.services import rulebook_for
from settlements.store.snapshot import scratch_books


@dataclass(frozen=True)
class Outlook:
    """Amounts are owed to the operator, so an expected gain is negative."""

    method: str
    parcels: list[Parcel]
    debt: Decimal  # now, less any surplus held
    dam: Decimal  # still to come
    auctions: Decimal

    @property
    def mw(self) -> dict[str, Decimal]:
        """By disposition, summed over months and blocks."""
        return {
            name: sum((p.mw for p in self.parcels if p.disposition == name), Decimal(0))
            for name in DISPOSITIONS
        }

    @property
    def outstanding(self) -> Decimal:
        return max(ZERO, self.debt + self.dam + self.auctions)

    @property
    def returned(self) -> Decimal:
        return max(ZERO, -(self.debt + self.dam + self.auctions))

    def summary(self) -> dict[str, Any]:
        """Held MW count as on offer."""
        mw = self.mw
        mw[OFFER] += mw.pop(HELD)
        amounts = {"debt": self.debt, "dam_net": self.dam, "auction_net": self.auctions}
        ends = {"outstanding": self.outstanding, "returned": self.returned}
        return {
            "method": self.method,
            **{f"{name}_mw": total for name, total in mw.items()},
            **amounts,
            **ends,
        }

    def explained(self) -> Figure:
        dam = "−Σ MWh × the path's mean value over the latest days"
        sales = "−Σ MWh × the latest auction price, over the offers that this price would sell"
        parts = [Figure("DAM to come", self.dam, dam), Figure("Auctions to come", self.auctions, sales)]
        formula = "max(0, debt + DAM to come + auctions to come)"
        return Figure("Likely final debt", self.outstanding, formula, {"debt": self.debt}, parts=parts)


def outlook(liquidation: Liquidation, day: date | None = None, more_debt: Decimal = ZERO) -> Outlook:
    """At the prices known on `day`, by default the open day."""
    market, parcels = liquidation.market, list(live(liquidation))
    day = day or market.business_date
    rules = rulebook_for(market, day)
    to_come = [parcel for parcel in parcels if parcel.disposition in (SETTLE, OFFER, HELD)]
    parts = [
        within(unpack(p.pieces), market.business_date if p.disposition == SETTLE else date.min)
        for p in to_come
    ]
    pieces, span = Crrs.concat(parts), (day - timedelta(days=rules[PREVIEW_DAYS] - 1), day)
    in_dam = mean_dam_values(pieces, load_prices(market, *span), load_flowgate_prices(market, *span))
    at_auction = auction_values(pieces, load_auction_prices(market, day))
    cuts = np.cumsum([len(part) for part in parts], dtype=int)[:-1]
    settling = np.split(first_known(in_dam, at_auction, pieces.price), cuts)
    selling = np.split(first_known(at_auction, in_dam, pieces.price), cuts)

    dam = sales = 0.0
    portfolios: dict[int | None, float] = defaultdict(float)
    for parcel, part, settles_at, sells_at in zip(to_come, parts, settling, selling, strict=False):
        asked = float(parcel.offer_price or offer_price(liquidation.method, parcel.hedge_type, rules))
        if parcel.disposition == SETTLE:
            dam += value_at(part, settles_at)
        elif liquidation.method == ONE_TIME:
            portfolios[parcel.one_time_id] += value_at(part, sells_at)
        elif liquidation.method == AGGREGATED:
            sales += aggregated_proceeds(part, sells_at, asked)
        else:
            sales += value_at(part, np.where(sells_at >= asked, sells_at, 0))
            dam += value_at(part, np.where(sells_at >= asked, 0, settles_at))
    for auction in liquidation.one_time_auctions.filter(pk__in=list(portfolios)):
        sales += float(auction.item.amount) if auction.item else max(0, portfolios[auction.pk])
    totals = defaults.statement(liquidation.case)
    debt = totals.outstanding - totals.returned + more_debt
    return Outlook(liquidation.method, parcels, debt, cents(-dam), cents(-sales))


def preview(
    party: CounterParty,
    day: date | None = None,
    debt: Decimal | None = None,
    methods: Sequence[str] = METHODS,
) -> list[Outlook]:
    """Declare the default and repossess its CRRs under each method, then undo it all.

    `day` and `debt` default to those of a declaration that is waiting for its date. It runs on scratch books.
    """
    # The rest of the market's CRRs are read only from their packs.
    own = Crr.objects.filter(owner__counter_party=party)
    with scratch_books(party.market, own, Pack, Reduction) as market:
        party = market.counter_parties.get(pk=party.pk)
        if begun := market.liquidations.filter(case__counter_party=party, case__closed_on=None).first():
            return [outlook(begun, more_debt=debt or ZERO)]
        if day and day < market.business_date:
            raise UserError(f"{day} is closed; a preview can start from {market.business_date}.")
        if (
            waiting := party.default_declarations.filter(case=None, withdrawn_on=None)
            .order_by("date")
            .first()
        ):
            day = day or max(waiting.date, market.business_date)
            debt = waiting.amount if debt is None else debt
        return [_rehearse(party, day or market.business_date, debt or ZERO, method) for method in methods]


@transaction.atomic
def _rehearse(party: CounterParty, day: date, debt: Decimal, method: str) -> Outlook:
    case = defaults.declare_now(party, day, f"PREVIEW-{party}")
    liquidation = Liquidation.objects.get(case=case)
    liquidation.method = method
    advance(liquidation, day)
    found = outlook(liquidation, day, debt)
    transaction.set_rollback(True)
    return found
