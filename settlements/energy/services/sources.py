"""What is on file for an operating day, as a run records it, and loading just that again."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, TypedDict

import numpy as np

from settlements.billing.models import Statement
from settlements.energy.models import EnergyRun
from settlements.energy.rulebook import FORMULA_SETTINGS
from settlements.energy.rules.catalog import DAM, RTM
from settlements.energy.rules.engine import names_read
from settlements.energy.rules.inputs import SERVICE_PRICES, Inputs
from settlements.energy.services.amounts import crr_cents, determinants_for, determinants_read
from settlements.energy.services.prices import NAMES, day_prices
from settlements.energy.services.totals import Cells, holding, total_cells
from settlements.jobs.services import Day
from settlements.markets.models import Market
from settlements.markets.rulebook import OWN, SCOPE
from settlements.markets.services import rulebook_for
from settlements.markets.services.prices import outage_days
from settlements.store import fetch

_BATCHES = """
    SELECT b.id, b.rank, d.name, sum(d.count) FROM energy_determinantbatch b
    JOIN energy_determinant d ON d.batch_id = b.id
    WHERE b.market_id = %(market)s AND b.day = %(day)s AND NOT b.withdrawn
    GROUP BY b.id, d.name ORDER BY b.rank, b.version, b.id
"""
_SIZES = """
    SELECT participant_id, sum(count) FROM energy_determinant
    WHERE batch_id = ANY(%(batches)s::bigint[]) AND name = ANY(%(names)s::text[]) GROUP BY 1 ORDER BY 1
"""


class Read(TypedDict):
    """Everything that a run reads, fit for JSON. Equal records give equal amounts."""

    batches: list[int]
    lines: list[int]  # imported ones
    totals: Cells | None  # None in a whole market
    imported: list[int]  # participants with DAM awards only, whose RTM statement is an imported total
    prices: dict[str, int]
    dam_ran: bool
    crrs: list[int]
    settings: dict[str, str]


@dataclass
class Sources:
    today: Day
    day: date

    @property
    def market(self) -> Market:
        return self.today.market

    def read(self, stream: str, rank: int) -> Read:
        """What a run of this rank would read now."""
        names, own = names_read(stream), self.today.rules[SCOPE] == OWN
        if stream == DAM and not self._dam_ran:
            names = set()
        batches = list({pk: None for pk, place, name, _ in self._batches if place <= rank and name in names})
        lines: dict[Any, int] = holding((row[1:] for row in self._lines if row[0] == stream), rank)
        prices = names | ({"MCPC"} if names & SERVICE_PRICES.keys() else set())
        by_crrs = stream == RTM and batches and not (own or self._dam_ran)
        return {
            "batches": batches,
            "lines": sorted(lines.values()),
            "totals": total_cells(self.market, self.day, stream, rank) if own else None,
            "imported": self._imported(stream, batches),
            "prices": {name: pk for name, pk in self._prices.items() if name in prices},
            "dam_ran": self._dam_ran,
            "crrs": crr_cents(self.market, self.day) if by_crrs else [],
            "settings": {name: text for name, text in self._settings.items() if name in names},
        }

    def size(self, stream: str, batches: Collection[int]) -> int:
        names = determinants_read(stream)
        return sum(count for pk, _, name, count in self._batches if pk in batches and name in names)

    @cached_property
    def runs(self) -> list[EnergyRun]:
        runs = self.market.energy_runs.filter(operating_day=self.day)
        return list(runs.defer("totals", "unallocated", "warnings").order_by("pk"))

    @cached_property
    def _batches(self) -> list[tuple[Any, ...]]:
        return fetch(_BATCHES, market=self.market.pk, day=self.day)

    @cached_property
    def _lines(self) -> list[tuple[Any, ...]]:
        lines = self.market.imported_lines.filter(operating_day=self.day, withdrawn=False).order_by("pk")
        rows = lines.values_list("stream", "participant", "charge_type", "run", "version", "pk")
        return [(stream, (who, name), *rest) for stream, who, name, *rest in rows]

    @cached_property
    def _prices(self) -> dict[str, int]:
        current = self.market.price_days.filter(day=self.day, current=True, kind__in=NAMES)
        return {NAMES[kind]: pk for kind, pk in current.values_list("kind", "pk")}

    @cached_property
    def _dam_ran(self) -> bool:
        return not outage_days(self.market, self.day, self.day)

    @cached_property
    def _settings(self) -> dict[str, str]:
        rules = rulebook_for(self.market, self.day)
        return {name: str(rules[setting]) for name, setting in FORMULA_SETTINGS.items()}

    def _imported(self, stream: str, batches: list[int]) -> list[int]:
        if stream == DAM or not batches:
            return []
        computed = next((run.participants for run in reversed(self.runs) if run.stream == stream), [])
        beside = [who for own, (who, _), *_ in self._lines if own == stream]
        sizes = sizes_by_participant(stream, batches)
        others = sizes.keys() - {*computed, *beside}
        stated = Statement.objects.filter(participant__in=others, operating_day=self.day, stream=stream)
        if self.day < self.market.start:  # one that has moved in with its lines is carried on
            stated = stated.filter(lines=None)
        return sorted(set(stated.filter(withdrawn=None).values_list("participant", flat=True)))


def sizes_by_participant(stream: str, batches: Collection[int]) -> dict[int, int]:
    return dict(fetch(_SIZES, batches=list(batches), names=list(determinants_read(stream))))


def load_inputs(
    market: Market, day: date, stream: str, read: Read, participants: Collection[int] | None = None
) -> Inputs:
    """The values that `read` names, whatever has been corrected or undone since."""
    determinants: Mapping[str, Any] = determinants_for(market, day, stream, read["batches"], participants)
    if left_out := read["imported"]:
        determinants = {
            name: one.take(~np.isin(one.participant, left_out)) for name, one in determinants.items()
        }
    prices = replace(day_prices(market, day, list(read["prices"].values())), dam_ran=read["dam_ran"])
    return Inputs(determinants, prices, {name: Decimal(text) for name, text in read["settings"].items()})
