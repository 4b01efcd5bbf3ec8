"""Credit's answers to the auctions."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from credit import rulebook as rb
from credit.rules.adders import adder_values
from credit.rules.book import Floats, Ints
from credit.rules.marks import auction_price_exposure
from credit.services.assessing import assess
from credit.services.exposure import awarded_prices, cleared_prices, posted_adders
from credit.services.moment import Moment
from credit.services.prices import load_samples
from crr.rules.book import Crrs
from crr.services import load_points
from settlements.kernel.explain import Figure
from settlements.kernel.months import each_month
from settlements.markets.models import CounterParty


def credit_for_auctions(moment: Moment, party_ids: Iterable[int]) -> dict[int, Figure]:
    """The usable part of ACL, or ACLC, before any limit already assigned."""
    parties = list(moment.market.counter_parties.filter(pk__in=list(party_ids)))
    return {
        credit.party.pk: replace(
            credit.assessment.for_auctions,
            inputs={
                "collateral": credit.terms["collateral"],
                "TPE": credit.terms["tpe"],
                "ACL": credit.terms["acl"],
            },
        )
        for credit in assess(moment, parties)
    }


def obligation_exposure(
    moment: Moment, source: Ints, sink: Ints, block: Ints, month: NDArray[np.datetime64], price: Floats
) -> Floats:
    """$/MWh for each obligation bid and month: ACPE, or today −min(0, adder, newest awarded price)."""
    first: date = month.min().item()
    paths = ((month - month.min()).astype(int), block, source, sink)
    if moment.rules[rb.METHOD] != rb.CURRENT:
        cleared = cleared_prices(moment, first)(*paths)
        return auction_price_exposure(np.where(np.isnan(cleared), price, cleared), moment.rules)
    months, points = list(each_month(first, month.max().item())), load_points(moment.market)
    samples = load_samples(moment.market, moment.valued, len(points) + 1, moment.rules)
    posted = posted_adders(moment, months, points)(*paths)
    adder = np.where(np.isnan(posted), adder_values(samples, source, sink, block), posted)
    return 0 - np.fmin(np.fmin(adder, awarded_prices(moment, months, points)(*paths)), 0)


def portfolio_credit(moment: Moment, party: CounterParty, crrs: Crrs, price: Decimal) -> Figure:
    """The credit that `party` would have left, had it taken `crrs` and paid `price` for them."""
    [credit] = assess(moment, [party], extra=crrs)
    left = credit.assessment.headroom - credit.assigned - price
    inputs = {"auction limits assigned": credit.assigned, "price": price}
    formula = "ACL with the portfolio − auction limits assigned − price"
    return Figure("Credit left", left, formula, inputs, parts=[credit.assessment.figure])
