"""Sends pieces to the DAM or to auctions on the calendar, under `aggregated` and `rolling`."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

import numpy as np

from crr.auctions.models import Auction, Posting
from crr.auctions.rules.calendar import LONG_TERM
from crr.liquidation import rulebook
from crr.liquidation.models import LIVE, Liquidation, Parcel
from crr.liquidation.rules import routing
from crr.liquidation.rules.names import HELD, OFFER, ROLLING
from crr.liquidation.rules.pieces import by_month, months_of, mwh, split, within
from crr.liquidation.rules.routing import Route, RoutingTerms, Slot
from crr.liquidation.rules.values import first_known
from crr.liquidation.services.parcels import live, make_parcels, pieces_of, store, take_back
from crr.rules.arrays import FloatArray, IntArray
from crr.rules.book import OBL, Crrs
from crr.rules.prices import AuctionPrices
from crr.services import load_auction_prices, load_crrs
from settlements.kernel.money import dollars
from settlements.kernel.months import ONE_DAY
from settlements.kernel.rulebook import Rulebook
from settlements.markets.services import calendars_for, rulebook_for


def place(liquidation: Liquidation, day: date, pieces: Crrs, as_of: date | None = None) -> None:
    """`as_of` is the day whose calendar counts, where that is a declaration's earlier date."""
    if not len(pieces):
        return
    market = liquidation.market
    terms, routed = terms_of(liquidation, as_of or day), defaultdict(list)
    for month, origin, flowgate, alike in routing.kinds(pieces, origins(pieces)):
        routed[routing.auction_route(month, origin, flowgate, terms)].append(alike)

    rules, parcels, offers = rulebook_for(market, day), [], {}
    for route, parts in routed.items():
        if route.auction is None:
            parcels += make_parcels(liquidation, day, Crrs.concat(parts), route.disposition, route.reason)
        else:
            # An auction takes one offer for each month, block and hedge type, so earlier ones are merged in.
            earlier = take_back(live(liquidation, OFFER, HELD).filter(auction=route.auction), day)
            offers[route] = Crrs.concat([earlier, *parts])
    store(liquidation, parcels)
    scaled = offers and liquidation.method == ROLLING
    own, whole = _counterflow(liquidation, day, Crrs.concat(list(offers.values()))) if scaled else (0, 0)
    for route, offered in offers.items():
        store(liquidation, _offer(liquidation, day, route, offered, rules, own, whole))


def place_held(liquidation: Liquidation, day: date) -> None:
    """Look again at the months for which no auction was known."""
    held = list(live(liquidation, HELD).filter(auction=None))
    if not held:
        return
    terms = terms_of(liquidation, day)

    def moves(parcel: Parcel) -> bool:
        kinds = np.unique(origins(pieces_of([parcel]))).tolist()
        return any(routing.auction_route(parcel.month, n, False, terms).disposition != HELD for n in kinds)

    place(liquidation, day, take_back(filter(moves, held), day))


def terms_of(liquidation: Liquidation, day: date) -> RoutingTerms:
    market, declared = liquidation.market, liquidation.declared_on
    lead = rulebook_for(market, declared)[rulebook.LEAD_DAYS]
    slots = [
        Slot(
            auction.pk,
            auction.kind == LONG_TERM,
            auction.start,
            auction.end,
            auction.bids_open,
            takes_offers=day <= auction.bids_close
            and day < auction.results_date
            and not auction.cleared_here,
        )
        for auction in market.auctions.filter(end__gt=day).order_by("name")
    ]
    return RoutingTerms(day, calendars_for(market).business.add(declared, lead), slots)


def origins(pieces: Crrs) -> IntArray:
    found = np.full(len(pieces), routing.OWNED)
    if unpaid := np.unique(pieces.batch[~pieces.paid]).tolist():
        postings = Posting.objects.filter(batch__in=unpaid)
        for batch, kind, sequence in postings.values_list("batch", "auction__kind", "auction__sequence"):
            long_term = routing.SEQ1_FORFEIT if sequence == 1 else routing.LATER_FORFEIT
            found[~pieces.paid & (pieces.batch == batch)] = (
                long_term if kind == LONG_TERM else routing.MONTHLY_FORFEIT
            )
    return found


def auction_values(pieces: Crrs, prices: AuctionPrices) -> FloatArray:
    """Each obligation's price in the newest auction that priced its path; else NaN."""
    found = prices.path(months_of(pieces.start), pieces.block, pieces.source, pieces.sink)
    return np.where(pieces.hedge == OBL, found, np.nan)


def _counterflow(liquidation: Liquidation, day: date, unstored: Crrs) -> tuple[float, float]:
    """The value of the negatively priced obligations that it has to offer, and of the whole market's."""
    market, prices = liquidation.market, load_auction_prices(liquidation.market, day, day)

    def value(crrs: Crrs) -> float:
        pieces = by_month(within(crrs[crrs.hedge == OBL], day + ONE_DAY))
        return routing.counterflow_value(
            mwh(pieces), first_known(auction_values(pieces, prices), pieces.price)
        )

    waiting = Parcel.objects.filter(LIVE, disposition__in=(OFFER, HELD), hedge_type="OBL")
    own = value(unstored) + value(pieces_of(waiting.filter(liquidation=liquidation)))
    if not own:
        return 0, 0
    others = pieces_of(waiting.filter(liquidation__market=market).exclude(liquidation=liquidation))
    return own, own + value(others) + value(load_crrs(market, day, day, repossessed=True))


def _offer(
    liquidation: Liquidation, day: date, route: Route, pieces: Crrs, rules: Rulebook, own: float, whole: float
) -> list[Parcel]:
    assert route.auction is not None
    auction, reason, parcels = Auction.objects.get(pk=route.auction), route.reason, []
    most = rules[rulebook.COUNTERFLOW_SHARE]
    pieces, rest = split(pieces, routing.scaled_below(pieces.tenths, own, whole, float(most)))
    if len(rest):
        why = (
            f"{dollars(own)} of counter-flow is over {float(100 * most):g}% of the market's {dollars(whole)}"
        )
        reason = f"{reason} Scaled down, as {why}."
        parcels = make_parcels(
            liquidation, day, rest, HELD, f"Waits until after {auction}: {why}.", auction=auction
        )
    offers = make_parcels(liquidation, day, pieces, OFFER, reason, auction=auction)
    for offer in offers:
        offer.offer_price = offer_price(liquidation.method, offer.hedge_type, rules)
    return offers + parcels


def offer_price(method: str, hedge_type: str, rules: Rulebook) -> Decimal:
    if hedge_type != "OBL":
        return rules[rulebook.OPTION_PRICE]
    return rules[rulebook.ROLLING_OBLIGATION_PRICE if method == ROLLING else rulebook.OBLIGATION_PRICE]
