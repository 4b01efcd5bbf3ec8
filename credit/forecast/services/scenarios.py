"""What a forecast supposes, and whether whoever asks may suppose it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any, Self

from credit.forecast.models import Forecast
from credit.forecast.rulebook import LONGEST
from settlements.billing.rulebook import ASSUME_PAID
from settlements.files.sources import SourceFile
from settlements.kernel.errors import UserError
from settlements.kernel.explain import plain
from settlements.kernel.money import dollars, require_amount
from settlements.kernel.rulebook import setting_named
from settlements.markets.models import CounterParty, Market, PriceDay
from settlements.markets.rulebook import OWN, SCOPE
from settlements.markets.services import rulebook_for

HIGHEST_SCALE = 1000
# The kinds whose every row names the party that it is about, and those that name nobody.
OWN_KINDS = ("collateral", "credit-inputs", "crr-holdings", "determinants", "payments", "statements")
PRICE_KINDS = ("as-prices", "dam-prices", "flowgate-prices", "rt-prices")


@dataclass(frozen=True)
class Scenario:
    files: Sequence[tuple[str, SourceFile]] = ()  # each with its import kind, in order
    replay: tuple[date, date] | None = None
    scale: Decimal | None = None
    settings: Mapping[str, str] = field(default_factory=dict)
    defaulters: Sequence[str] = ()
    market_loss: Decimal | None = None  # what an unnamed party leaves unpaid

    def __bool__(self) -> bool:
        return bool(self.in_words())

    def in_words(self) -> list[str]:
        return [
            *(f"{source.name} as {kind}" for kind, source in self.files),
            *([f"the prices of {self.replay[0]} to {self.replay[1]}"] if self.replay else []),
            *([f"prices × {self.scale.normalize():f}"] if self.scale is not None else []),
            *(f"{key} = {value}" for key, value in self.settings.items()),
            *(f"a default by {code}" for code in self.defaulters),
            *([f"a default of {dollars(self.market_loss)} by another party"] if self.market_loss else []),
        ]

    def to_json(self) -> dict[str, Any]:
        """All but the files."""
        return {key: plain(v) for key, v in vars(self).items() if key != "files" and (v or v == 0)}

    @classmethod
    def of(cls, forecast: Forecast) -> Self:
        kept = dict(forecast.scenario)
        kept |= {key: Decimal(kept[key]) for key in ("scale", "market_loss") if key in kept}
        if "replay" in kept:
            kept["replay"] = tuple(map(date.fromisoformat, kept["replay"]))
        files = forecast.files.order_by("pk")
        return cls([(one.kind, SourceFile(one.name, bytes(one.content))) for one in files], **kept)

    def plus(self, more: Self) -> Self:
        single = {key: getattr(more, key) for key in ("replay", "scale", "market_loss")}
        return replace(
            self,
            files=[*self.files, *more.files],
            settings={**self.settings, **more.settings},
            defaulters=[*self.defaulters, *more.defaulters],
            **{key: value for key, value in single.items() if value is not None},
        )


def check(market: Market, through: date, scenario: Scenario, reader: CounterParty | None = None) -> None:
    """Refuse what can be refused without opening a file. `reader` is a participant that asks."""
    if not 0 <= (through - market.business_date).days < LONGEST:
        raise UserError(
            f"A forecast runs from the open day, {market.business_date}, for up to {LONGEST} days; "
            f"not through {through}."
        )
    if reader:
        _check_for_participant(market, scenario)
    for kind, _ in scenario.files:
        from settlements.files.importing import find_kind  # loads Polars, which most commands do not need

        find_kind(kind)
    for key, value in scenario.settings.items():
        setting_named(key).parse(value)
        if key == ASSUME_PAID.key:
            raise UserError(f"In a forecast everyone pays on time, so {key} cannot be set. Try a default.")
    if scenario.scale is not None and not 0 <= scenario.scale <= HIGHEST_SCALE:
        raise UserError(f"Prices can be scaled by 0 to {HIGHEST_SCALE:,}, not by {scenario.scale}.")
    if scenario.market_loss is not None and require_amount(scenario.market_loss) <= 0:
        raise UserError("Another party's default must be for more than $0.")
    known = set(market.counter_parties.filter(code__in=scenario.defaulters).values_list("code", flat=True))
    if unknown := [code for code in scenario.defaulters if code not in known]:
        raise UserError(f"{market} has no Counter-Party {unknown[0]!r}.")
    if scenario.replay:
        first, last = scenario.replay
        if last < first:
            raise UserError(f"A replay runs forward, not from {first} to {last}.")
        kinds = (PriceDay.Kind.DAM, PriceDay.Kind.REAL_TIME)
        on_file = market.price_days.filter(kind__in=kinds, day__range=scenario.replay).exists()
        if not on_file and not any(kind in PRICE_KINDS for kind, _ in scenario.files):
            raise UserError(f"No prices are on file for {first} to {last}: import dam-prices first.")


def _check_for_participant(market: Market, scenario: Scenario) -> None:
    if scenario.defaulters:
        raise UserError(
            "What a named party's default would cost depends on its own books, so only staff can try one. "
            "Give the amount of a market loss instead."
        )
    if others := [key for key in scenario.settings if not key.startswith("credit.")]:
        raise UserError(f"A participant can try the settings that begin with credit., and not {others[0]}.")
    for kind, _ in scenario.files:
        if kind not in (*OWN_KINDS, *PRICE_KINDS):
            raise UserError(f"A participant's scenario can import {', '.join(OWN_KINDS + PRICE_KINDS)}.")
        # Moving one point's price, and watching a shared charge move, would give away who trades there.
        if kind in PRICE_KINDS and market.determinant_days.exists() and rulebook_for(market)[SCOPE] != OWN:
            raise UserError(
                "Charges here are shared by everyone's volumes, so a participant cannot try prices point by "
                "point. Scale or replay them instead."
            )
