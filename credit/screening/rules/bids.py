"""What a QSE submits for one hour of the DAM, and what makes it well formed."""

import re
from datetime import date
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from settlements.kernel.errors import UserError
from settlements.markets.rules.hours import hour_endings

ENERGY_BID, ENERGY_OFFER = "energy_bid", "energy_offer"
THREE_PART, STORAGE = "three_part_offer", "storage_offer"
PTP, LINKED_PTP = "ptp_bid", "linked_ptp"
OBLIGATION, SELF_ARRANGED, ANCILLARY_OFFER = "reserve_obligation", "self_arranged", "ancillary_offer"
MOST_STEPS = 100
MOST_MW, MOST_PRICE = 1_000_000, 1_000_000


class Kind(NamedTuple):
    label: str
    needs: tuple[str, ...]
    may_have: tuple[str, ...] = ()
    curve: bool = False
    priced: bool = True


KINDS = {
    ENERGY_BID: Kind("Energy bid", ("point",), curve=True),
    ENERGY_OFFER: Kind("Energy-only offer", ("point",), curve=True),
    THREE_PART: Kind("Three-part offer", ("point",), ("resource", "configuration"), curve=True),
    STORAGE: Kind("Storage offer", ("point",), ("resource",), curve=True),
    PTP: Kind("PTP bid", ("point", "sink")),
    LINKED_PTP: Kind("PTP linked to an option", ("point", "sink")),
    OBLIGATION: Kind("Reserve obligation not self-arranged", ("service",), priced=False),
    SELF_ARRANGED: Kind("Self-arranged reserve", ("service",), priced=False),
    ANCILLARY_OFFER: Kind("Ancillary-only offer", ("service",), curve=True, priced=False),
}
PLACES = ("point", "sink", "service", "resource", "configuration")
Step = tuple[Decimal, Decimal | None]  # MW and price
_places = attrgetter(*PLACES)
_STEP = re.compile(r"\s*(-?\d+(?:\.\d{1,3})?)\s*(?:@\s*(-?\d+(?:\.\d{1,2})?)\s*)?", re.ASCII)


class Bid(NamedTuple):
    """A bid, an offer or an obligation. A bid's steps are points of a curve, and an offer's are segments."""

    participant: str
    reference: str
    operating_day: date
    hour_ending: int
    kind: str
    steps: tuple[Step, ...]
    point: str = ""
    sink: str = ""
    service: str = ""
    resource: str = ""
    configuration: str = ""
    repeated_hour: bool = False

    @property
    def mw(self) -> Decimal:
        if len(self.steps) == 1:
            return self.steps[0][0]
        amounts = [mw for mw, _ in self.steps]
        return max(amounts) if self.kind == ENERGY_BID else sum(amounts, Decimal(0))

    @property
    def pool(self) -> str:
        """What it shares with others of its Counter-Party and day: a path's CRRs, or a combined cycle."""
        if not (self.sink or self.configuration):
            return ""
        what = (self.point, self.sink) if self.sink else (self.resource,)
        return repr((self.hour_ending, self.repeated_hour, *what))


def validate(bid: Bid) -> None:
    if (kind := KINDS.get(bid.kind)) is None:
        raise UserError(f"There is no kind {bid.kind!r}. Use one of {', '.join(KINDS)}.")
    if hour_endings(bid.operating_day).count(bid.hour_ending) <= bid.repeated_hour:
        repeated = "repeated " if bid.repeated_hour else ""
        raise UserError(f"{bid.operating_day} has no {repeated}hour ending {bid.hour_ending}.")
    _check_places(bid.kind, *map(bool, _places(bid)))
    if bid.configuration and not bid.resource:
        raise UserError("A configuration needs a resource, which names its combined cycle.")
    if bid.sink and bid.sink == bid.point:
        raise UserError("The sink must differ from the point, which is the source.")
    if not 1 <= len(bid.steps) <= (MOST_STEPS if kind.curve else 1):
        count = f"from 1 to {MOST_STEPS} quantities" if kind.curve else "one quantity"
        raise UserError(f"The kind {bid.kind} takes {count}, not {len(bid.steps)}.")
    for mw, price in bid.steps:
        if mw <= 0 and bid.kind != SELF_ARRANGED:
            raise UserError(f"The MW must be above 0, not {mw}.")
        if price is None and kind.priced:
            raise UserError(f"The kind {bid.kind} needs a price.")
        if abs(mw) > MOST_MW or (price and abs(price) > MOST_PRICE):
            raise UserError(f"The MW cannot be beyond {MOST_MW:,}, nor the price beyond {MOST_PRICE:,}.")


@cache
def _check_places(kind: str, *given: bool) -> None:
    needs, may_have = KINDS[kind].needs, KINDS[kind].may_have
    for name, is_given in zip(PLACES, given, strict=True):
        if name in needs and not is_given:
            raise UserError(f"The kind {kind} needs a {name}.")
        if is_given and name not in needs + may_have:
            raise UserError(f"The kind {kind} takes no {name}.")


def curve_text(steps: tuple[Step, ...]) -> str:
    """The same text however the numbers were typed."""
    return ", ".join([_text(mw) if price is None else f"{_text(mw)}@{_text(price)}" for mw, price in steps])


def _text(number: Decimal) -> str:
    return f"{number.normalize():f}" if number else "0"


def parse_curve(text: str) -> tuple[Step, ...]:
    steps = []
    for part in text.split(","):
        if not (found := _STEP.fullmatch(part)):
            raise UserError("Write the curve as 10@200, 20@50.25: MW to 3 decimals, and prices to 2.")
        steps.append((Decimal(found[1]), Decimal(found[2]) if found[2] else None))
    return tuple(steps)
