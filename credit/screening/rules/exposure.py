"""The credit exposure of one submission, before any CRR is matched or another configuration compared."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from credit.screening import rulebook as rb
from credit.screening.rules import bids
from credit.screening.rules.bids import Bid
from credit.screening.rules.history import History, percentile
from settlements.kernel.money import ZERO
from settlements.kernel.rulebook import Rulebook, Setting

ANY_PRICE = Decimal("Infinity")


class Factors(NamedTuple):
    e1: Decimal
    e2: Decimal
    e3: Decimal


class Working:
    """An unrounded exposure, with all that went into it."""

    __slots__ = (
        "bid",
        "days",
        "enough",
        "factors",
        "fewest",
        "formula",
        "history",
        "inputs",
        "rules",
        "settings",
        "short",
        "value",
    )

    def __init__(self, bid: Bid, history: History, factors: Factors, rules: Rulebook) -> None:
        self.bid, self.history, self.factors, self.rules = bid, history, factors, rules
        self.inputs: dict[str, Any] = {}
        self.settings: dict[str, str] = {}
        self.days = self.fewest = rules[rb.DAYS]  # `fewest` are the days of prices behind any percentile
        self.enough = min(rules[rb.FEWEST_DAYS], self.days)
        self.short = False  # a stand-in was used
        self.value, self.formula = _FORMULAS[bid.kind](self)

    @property
    def steps(self) -> list[tuple[Decimal, Decimal]]:
        return [(mw, price or ZERO) for mw, price in self.bid.steps]

    @property
    def note(self) -> str:
        if self.fewest == self.days:
            return ""
        found = f"Prices for this hour are on file for {self.fewest} of the {self.days} days."
        return f"{found} That is too few, so a cautious figure stands in." if self.short else found

    def setting(self, setting: Setting[Decimal]) -> Decimal:
        self.settings[setting.key] = self.rules.text(setting)
        return self.rules[setting]

    def factor(self, name: str) -> Decimal:
        value: Decimal = getattr(self.factors, name)
        self.inputs[name] = str(value)
        return value

    def at(self, rank: Setting[int], what: str, sample: Sequence[int]) -> Decimal | None:
        """The percentile, or None if the sample is too short to trust."""
        if (days := len(sample)) < self.days:
            self.fewest = min(self.fewest, days)
        if days < self.enough:
            self.short = True
            return None
        value = percentile(sample, percent := self.rules[rank])
        self.inputs[f"P{percent} of {what}"] = f"{value:f}"
        return value

    def cost(self, rank: Setting[int], what: str, sample: Sequence[int]) -> Decimal:
        """A figure that raises exposure. Short history gives the worst seen, and at least the stand-in."""
        if (value := self.at(rank, what, sample)) is None:
            value = max(self.setting(rb.STAND_IN), percentile(sample or [0], 100))
            self.inputs[f"stand-in for {what}"] = f"{value:f}"
        return value

    def clearing(self, rank: Setting[int]) -> Decimal:
        """A DAM price to compare with. With short history any price is taken to clear."""
        value = self.at(rank, "DAM prices", self._day_ahead())
        return ANY_PRICE if value is None else value

    def revenue(self, rank: Setting[int]) -> Decimal:
        """A DAM price that an offer earns. Short history earns nothing, or the lowest negative price seen."""
        sample = self._day_ahead()
        if (value := self.at(rank, "DAM prices", sample)) is None:
            value = min(ZERO, percentile(sample or [0], 0))
            self.inputs["stand-in for DAM prices"] = f"{value:f}"
        return value

    def mw_up_to(self, price: Decimal) -> Decimal:
        mw = sum((mw for mw, asked in self.steps if asked <= price), Decimal(0))
        self.inputs["MW taken to clear"] = str(mw)
        return mw

    def _day_ahead(self) -> list[int]:
        return self.history.energy.day_ahead(self.bid.point, self.bid.hour_ending)


def _energy_bid(w: Working) -> tuple[Decimal, str]:
    usual, e1 = w.clearing(rb.BID), w.factor("e1")

    def exposure(step: tuple[Decimal, Decimal]) -> Decimal:
        mw, price = step
        low = min(usual, price)
        return mw * max(ZERO, low + e1 * (price - low)) if price > 0 else ZERO

    worst = max(w.steps, key=exposure)
    w.inputs["MW"], w.inputs["price"] = map(str, worst)
    return exposure(worst), "MW × max(0, A + e1 × (price − A)) at the worst point; A = min(percentile, price)"


def _energy_offer(w: Working) -> tuple[Decimal, str]:
    bid = w.bid
    loss = w.cost(rb.SPREAD, "real-time above DAM", w.history.energy.rises(bid.point, bid.hour_ending))
    cleared, value = w.mw_up_to(w.clearing(rb.OFFER_CLEARS)), w.revenue(rb.OFFER_VALUE)
    w.inputs["MW"] = str(bid.mw)
    earned = cleared * value * (w.factor("e2") if value > 0 else 1)
    formula = "MW × e3 × real-time above DAM − MW taken to clear × DAM price, × e2 if that is positive"
    return bid.mw * w.factor("e3") * loss - earned, formula


def _resource_offer(w: Working) -> tuple[Decimal, str]:
    cleared = w.mw_up_to(w.clearing(rb.RESOURCE_CLEARS))
    return -cleared * w.revenue(rb.RESOURCE_VALUE), "−MW taken to clear × DAM price"


def _ptp(w: Working) -> tuple[Decimal, str]:
    bid, [(mw, price)] = w.bid, w.steps
    sample = w.history.energy.reversals(bid.point, bid.sink, bid.hour_ending)
    loss = w.cost(rb.SPREAD, "real-time source above sink", sample)
    w.inputs["MW"], w.inputs["price"] = str(mw), str(price)
    w.setting(rb.MATCHED)
    formula = "MW × (max(0, price) + source above sink) − share × max(0, price) × MW matched"
    return mw * (max(ZERO, price) + loss), formula


def _linked_ptp(w: Working) -> tuple[Decimal, str]:
    [(mw, price)] = w.steps
    w.inputs["MW"], w.inputs["price"] = str(mw), str(price)
    return w.setting(rb.LINKED) * mw * max(ZERO, price), "share × MW × max(0, price)"


def _reserve(w: Working) -> tuple[Decimal, str]:
    bid = w.bid
    w.inputs["MW"] = str(bid.mw)
    if bid.kind == bids.SELF_ARRANGED and bid.mw >= 0:
        return ZERO, "0, as only a negative self-arrangement buys anything"
    price = w.cost(rb.RESERVE, "DAM prices", w.history.reserves.day_ahead(bid.service, bid.hour_ending))
    return abs(bid.mw) * price, "abs(MW) × the service's price"


def _ancillary_offer(w: Working) -> tuple[Decimal, str]:
    bid = w.bid
    w.inputs["MW"] = str(bid.mw)
    loss = w.cost(rb.SPREAD, "real-time above DAM", w.history.reserves.rises(bid.service, bid.hour_ending))
    return bid.mw * loss, "MW × real-time above DAM"


_FORMULAS: dict[str, Callable[[Working], tuple[Decimal, str]]] = {
    bids.ENERGY_BID: _energy_bid,
    bids.ENERGY_OFFER: _energy_offer,
    bids.THREE_PART: _resource_offer,
    bids.STORAGE: _resource_offer,
    bids.PTP: _ptp,
    bids.LINKED_PTP: _linked_ptp,
    bids.OBLIGATION: _reserve,
    bids.SELF_ARRANGED: _reserve,
    bids.ANCILLARY_OFFER: _ancillary_offer,
}


def relief(price: Decimal | None, matched: Decimal, rules: Rulebook) -> Decimal:
    """What comes off a PTP bid for the MW that its Counter-Party's CRRs match."""
    return rules[rb.MATCHED] * max(ZERO, price or ZERO) * matched


def largest(configurations: Iterable[Decimal]) -> Decimal:
    """A combined cycle's exposure, from each configuration's."""
    return max(configurations, key=lambda value: (abs(value), value), default=ZERO)
