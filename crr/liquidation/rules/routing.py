"""Where each month of a defaulter's CRRs goes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from crr.liquidation.rules.names import HELD, OFFER, SETTLE, VOID
from crr.liquidation.rules.pieces import months_of
from crr.rules.arrays import FloatArray, IntArray
from crr.rules.blocks import day_of
from crr.rules.book import FGR, Crrs
from settlements.kernel.months import ONE_DAY

# How a piece came to be repossessed. The last three were awarded and never paid for.
OWNED, MONTHLY_FORFEIT, SEQ1_FORFEIT, LATER_FORFEIT = range(4)


@dataclass(frozen=True)
class Slot:
    """An auction on the calendar."""

    id: int
    long_term: bool
    start: date
    end: date
    bids_open: date
    takes_offers: bool  # its bids have not closed


@dataclass(frozen=True)
class RoutingTerms:
    day: date  # on which the choice is made
    earliest_open: date  # an auction whose bids open before this is too soon after the declaration
    slots: Sequence[Slot]


@dataclass(frozen=True)
class Route:
    disposition: str
    reason: str
    auction: int | None = None


def one_time_route(month: date, origin: int, day: date, handover: date) -> Route:
    """`handover` is the day on which the winner's payment is due, and ownership can pass."""
    if origin != OWNED:
        return Route(VOID, "Its auction invoice went unpaid.")
    if month <= day:
        return Route(VOID, "The current month is voided.")
    if month <= handover:
        return Route(VOID, "Ownership could not pass before the month begins.")
    return Route(OFFER, "Offered with the whole portfolio in a one-time auction.")


def auction_route(month: date, origin: int, flowgate: bool, terms: RoutingTerms) -> Route:
    """For `aggregated` and `rolling`."""
    if flowgate:
        return Route(SETTLE, "A flowgate right has no path to offer.")
    if origin == MONTHLY_FORFEIT:
        return Route(SETTLE, "Forfeited in a monthly auction.")
    if month <= terms.day:
        return Route(SETTLE, "The month has begun.")
    covering = [slot for slot in terms.slots if slot.start <= month <= slot.end]
    if origin == SEQ1_FORFEIT:
        covering = [slot for slot in covering if not slot.long_term]
    in_time = [slot for slot in covering if slot.bids_open >= terms.earliest_open]
    if usable := [slot for slot in in_time if slot.takes_offers]:
        slot = min(usable, key=lambda slot: (not slot.long_term, slot.bids_open, slot.id))
        reason = "The next long-term auction that covers it." if slot.long_term else "Its monthly auction."
        return Route(OFFER, reason, slot.id)
    # A forfeit, or MW that were in time for one auction, still has its monthly auction to come.
    if any(not slot.long_term for slot in covering) or (covering and not in_time and origin == OWNED):
        return Route(SETTLE, "Its last auction has passed." if in_time else "Too late for its auctions.")
    if month <= terms.day + ONE_DAY:
        return Route(SETTLE, "The month begins with no auction known for it.")
    return Route(HELD, "Held until an auction that covers it is known.")


def kinds(pieces: Crrs, origins: IntArray) -> Iterator[tuple[date, int, bool, Crrs]]:
    """The pieces that share a route: (month, origin, whether flowgate rights, pieces)."""
    key = (months_of(pieces.start) * 4 + origins) * 2 + (pieces.hedge == FGR)
    for value in np.unique(key).tolist():
        alike = pieces[key == value]
        yield day_of(alike.start[0]).replace(day=1), value // 2 % 4, bool(value % 2), alike


def counterflow_value(obligation_mwh: FloatArray, prices: FloatArray) -> float:
    """MW × hours × price over the negatively priced obligations, as a positive amount."""
    return float(obligation_mwh @ np.maximum(0, -prices))


def scaled_below(tenths: IntArray, own: float, market: float, most: float) -> IntArray:
    """The MW to offer, so that `own` counter-flow value comes below the part `most` of the market's."""
    if own <= most * market * (1 + 1e-12):
        return tenths
    return np.floor(tenths * (most * market / own) * (1 - 1e-9)).astype(np.int64)


# The first release's name.
Terms = RoutingTerms
