"""Corrected readings, recorded so that a chosen run bills them and no later one undoes them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from settlements.billing.rules import RUNS
from settlements.energy.rules.catalog import CATALOG, INDICES, RTM
from settlements.energy.rules.periods import Period, periods_in
from settlements.energy.rules.series import Series, overlay
from settlements.energy.rules.validity import fault_in
from settlements.energy.services.determinants import (
    RANKS,
    RESETTLEMENT,
    load_determinants,
    next_version,
    periods_of,
    record_determinants,
)
from settlements.kernel.errors import UserError
from settlements.markets.models import Market, Participant
from settlements.markets.rules.arrays import MICROS, NONE
from settlements.markets.rules.hours import hour_endings
from settlements.markets.services.points import load_points

WRITTEN = "[DAY] NAME HOUR[R][:INTERVAL] VALUE [point=CODE ...], as in RTAML 14:2 24.5"
_WRITTEN = re.compile(
    r"(?:(\d{4}-\d\d-\d\d)\s+)?(\w+)\s+(\d\d?)([Rr])?(?::(\d))?\s+(-?\d{1,9}(?:\.\d{1,6})?)"
    rf"((?:\s+(?:{'|'.join(INDICES)})=\S+)*)"
)


class Corrected(NamedTuple):
    """The right value of one reading. An index is needed only where it tells several rows apart."""

    operating_day: date | None
    name: str
    hour_ending: int
    interval: int | None
    repeated_hour: bool
    value: Decimal
    point: str = ""
    sink: str = ""
    resource: str = ""
    site: str = ""
    bus: str = ""

    @property
    def period(self) -> Period:
        return Period(self.hour_ending, self.interval, self.repeated_hour)

    def __str__(self) -> str:
        """As `parse_corrected` reads it."""
        when = f"{self.hour_ending}{'R' * self.repeated_hour}{f':{self.interval}' if self.interval else ''}"
        places = "".join(f" {index}={code}" for index in INDICES if (code := getattr(self, index)))
        return f"{self.operating_day or ''} {self.name} {when} {self.value.normalize():f}{places}".strip()


def parse_corrected(text: str) -> list[Corrected]:
    """Readings on separate lines, or with semicolons between them."""
    found = []
    for line in filter(None, map(str.strip, re.split(r"[;\n]", text))):
        try:
            if not (match := _WRITTEN.fullmatch(line)):
                raise ValueError(line)
            day = date.fromisoformat(match[1]) if match[1] else None
        except ValueError:
            raise UserError(f"{line!r} is not a corrected reading. Write {WRITTEN}.") from None
        when = int(match[3]), int(match[5]) if match[5] else None, bool(match[4])
        places: dict[str, Any] = dict(pair.split("=", 1) for pair in match[7].split())
        found.append(Corrected(day, match[2].upper(), *when, Decimal(match[6]), **places))
    return found


def as_series(
    market: Market, day: date, readings: Iterable[tuple[Participant, Corrected]]
) -> dict[str, Series]:
    """By name. Of two values for one reading, the later holds."""
    rows, codes = defaultdict(list), [*load_points(market).codes, ""]
    for who, one in readings:
        if one.name not in CATALOG:
            raise UserError(f"There is no determinant {one.name}.")
        if CATALOG[one.name].hourly != (one.interval is None):
            raise UserError(
                f"{one.name} {'is hourly, and takes no' if one.interval else 'needs an'} interval."
            )
        periods = periods_in(day, periods_of(one.name, day))
        if one.period not in periods:
            raise UserError(f"{day} has no {one.period}.")
        point, sink, resource, site, bus = _place(market, day, who, one, codes)
        if unknown := {point, sink} - set(codes):
            raise UserError(f"There is no settlement point {min(unknown)}.")
        path = {key: codes.index(code) if code else NONE for key, code in (("point", point), ("sink", sink))}
        cell = np.arange(len(periods)) == periods.index(one.period)
        labels = {"resource": resource, "site": site, "bus": bus}
        row = Series.of(who.pk, cell * int(one.value * MICROS), given=cell, **path, **labels)
        if fault := fault_in(one.name, row, len(hour_endings(day))):
            raise UserError(fault)
        rows[one.name].append(row)
    return {name: overlay(own) for name, own in rows.items()}


def runs_made(market: Market, day: date) -> list[str]:
    made = set(market.energy_runs.filter(operating_day=day, stream=RTM).values_list("run", flat=True))
    return [run for run in RUNS if run in made]


def standing_rank(market: Market, day: date, stream: str) -> int:
    """The rank up to which a resettlement reads today."""
    made = runs_made(market, day)
    return RANKS[made[-1]] + 1 if made and stream == RTM else RANKS[RESETTLEMENT]


def record_corrected(
    market: Market, day: date, changes: Mapping[str, Series], stream: str, run: str, origin: str
) -> list[int]:
    """Returns the batch that `run` of `stream` reads. Later runs on file get the values too."""
    to_come = [one for one in RUNS if one not in runs_made(market, day)]
    if stream != RTM and to_come:
        run = to_come[0]  # the DAM reads it at once, while real time waits for its next run
    rank = standing_rank(market, day, RTM) if run == RESETTLEMENT else RANKS[run]
    later = market.determinant_batches.filter(day=day, withdrawn=False, rank__gt=rank)
    batches = []
    for own, name in [(rank, run), *sorted(set(later.values_list("rank", "run")))]:
        # Version 1 of a scheduled run is left for its own meter data, which may be still to come.
        version = max(next_version(market, day, name), 1 if name == RESETTLEMENT else 2)
        batches.append(record_determinants(market, day, changes, name, version, origin, rank=own).batch)
    return [batch.pk for batch in batches[:1] if batch]


def _place(market: Market, day: date, who: Participant, one: Corrected, codes: list[str]) -> tuple[str, ...]:
    """The row on file that it names; or, with none, a new one."""
    held = load_determinants(market, day, None, [one.name], [who.pk]).get(one.name)
    places = [(codes[key[1]], codes[key[2]], *key[3:]) for key in (held.keys() if held else ())]
    asked = tuple(getattr(one, index) for index in INDICES)
    fitting = [place for place in places if all(a in ("", b) for a, b in zip(asked, place, strict=True))]
    if len(fitting) > 1 and asked not in fitting:
        listed = (
            " ".join(f"{i}={v}" for i, v in zip(INDICES, own, strict=True) if v) for own in fitting[:10]
        )
        raise UserError(f"Say which {one.name} of {who} is meant: {'; '.join(listed)}.")
    return fitting[0] if len(fitting) == 1 else asked
