"""What differs between two runs of a day: their amounts, and the inputs that they read."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from settlements.energy.models import EnergyRun, ImportedLine
from settlements.energy.rules.catalog import INDICES
from settlements.energy.rules.periods import Period, periods_in
from settlements.energy.rules.series import Series
from settlements.energy.services.amounts import determinants_read
from settlements.energy.services.determinants import RUNS, load_determinants
from settlements.energy.services.issuing import amounts_of
from settlements.energy.services.prices import day_prices
from settlements.kernel.errors import UserError
from settlements.kernel.money import from_cents
from settlements.markets.models import Market
from settlements.markets.rules.arrays import price_of
from settlements.markets.rules.prices import MISSING
from settlements.markets.rules.reserves import SERVICES
from settlements.markets.services.points import load_points

WHOLE_DAY = Period(None, None, False)


class Difference(NamedTuple):
    participant: str  # empty for what is the whole market's
    name: str
    place: str
    period: Period
    before: Decimal | None
    after: Decimal | None


def find_run(market: Market, day: date, stream: str, name: str | None = None) -> EnergyRun:
    """`name` is a run, as in `final`, or one version of it, as in `final:2`. By default, the latest."""
    runs = list(market.energy_runs.filter(operating_day=day, stream=stream).order_by("-pk"))
    if not runs:
        raise UserError(f"No {stream} run for {day} has been computed.")
    kind, _, version = (name or "").lower().replace("-", "_").partition(":")
    if kind and kind not in RUNS:
        raise UserError(f"A run is one of {', '.join(RUNS)}, and may name a version, as in final:2.")
    for run in runs:
        if kind in ("", run.run) and version in ("", str(run.version)):
            return run
    known = ", ".join(f"{run.run}:{run.version}" for run in reversed(runs))
    raise UserError(f"There is no {stream} run {name} for {day}. There are: {known}.")


def run_before(run: EnergyRun) -> EnergyRun | None:
    """The last earlier one that issued statements."""
    same = run.market.energy_runs.filter(operating_day=run.operating_day, stream=run.stream)
    return same.filter(pk__lt=run.pk, statements__gt=0).order_by("pk").last()


def changed_amounts(
    before: EnergyRun, after: EnergyRun, participants: Collection[int] | None = None
) -> Iterator[Difference]:
    old, new = amounts_of(before, participants), amounts_of(after, participants)
    codes = dict(after.market.participants.values_list("pk", "code"))
    for who in sorted(old.keys() | new.keys(), key=codes.__getitem__):
        was, now = old.get(who, {}), new.get(who, {})
        for name in sorted(was.keys() | now.keys()):
            # A line that was imported for the day may come back by interval, so each length stands alone.
            for count in sorted({len(own[name]) for own in (was, now) if name in own}):
                a, b = (
                    own[name] if len(own.get(name, ())) == count else np.zeros(count, int)
                    for own in (was, now)
                )
                periods = periods_in(after.operating_day, count)
                for n in np.flatnonzero(a != b):
                    yield Difference(codes[who], name, "", periods[n], from_cents(a[n]), from_cents(b[n]))


def changed_inputs(
    before: EnergyRun, after: EnergyRun, participants: Collection[int] | None = None
) -> Iterator[Difference]:
    """With `participants`, other QSEs' quantities show only through the market's totals."""
    runs, codes = (before, after), dict(after.market.participants.values_list("pk", "code"))
    yield from _determinants(runs, codes, participants)
    yield from _prices(runs)
    old, new = (_lines(run, participants) for run in runs)
    for who, name in sorted(old.keys() | new.keys(), key=lambda key: (codes[key[0]], key[1])):
        if old.get((who, name)) != new.get((who, name)):
            yield Difference(codes[who], name, "", WHOLE_DAY, old.get((who, name)), new.get((who, name)))
    for name, text in after.inputs["settings"].items():
        if (was := Decimal(before.inputs["settings"].get(name, 0))) != Decimal(text):
            yield Difference("", name, "", WHOLE_DAY, was, Decimal(text))
    if before.inputs["dam_ran"] != after.inputs["dam_ran"]:
        yield Difference("", "DAM ran", "", WHOLE_DAY, *(Decimal(run.inputs["dam_ran"]) for run in runs))
    for name in sorted(before.totals.keys() & after.totals.keys()):
        a, b = ([Decimal(one) / run.totals[name][0] for one in run.totals[name][1]] for run in runs)
        for period, was, now in zip(periods_in(after.operating_day, len(a)), a, b, strict=True):
            if was != now:
                yield Difference("", name, "", period, was, now)


def _determinants(
    runs: tuple[EnergyRun, EnergyRun], codes: dict[int, str], participants: Collection[int] | None
) -> Iterator[Difference]:
    market, day, names = runs[1].market, runs[1].operating_day, determinants_read(runs[1].stream)
    if runs[0].inputs["batches"] == runs[1].inputs["batches"]:
        return
    old, new = (
        load_determinants(market, day, None, names, participants, run.inputs["batches"]) for run in runs
    )
    points = [*load_points(market).codes, ""]
    for name in sorted(old.keys() | new.keys()):
        nothing = Series.empty((old | new)[name].periods)
        both, periods = (old.get(name, nothing), new.get(name, nothing)), periods_in(day, nothing.periods)
        keys = sorted({key for one in both for key in one.keys()}, key=lambda key: (codes[key[0]], key))  # noqa: SIM118
        (a, had), (b, has) = (one.at(keys) for one in both)
        for row, n in np.argwhere(a != b):
            who, point, sink, *labels = keys[row]
            labelled = zip(INDICES, (points[point], points[sink], *labels), strict=True)
            place = ", ".join(f"{index} {label}" for index, label in labelled if label)
            was, now = _number(a[row, n], had[row, n]), _number(b[row, n], has[row, n])
            yield Difference(codes[who], name, place, periods[n], was, now)


def _prices(runs: tuple[EnergyRun, EnergyRun]) -> Iterator[Difference]:
    market, day = runs[1].market, runs[1].operating_day
    if runs[0].inputs["prices"] == runs[1].inputs["prices"]:
        return
    old, new = (day_prices(market, day, list(run.inputs["prices"].values())) for run in runs)
    meters = list(old.meters or new.meters)
    for name in sorted(old.versions.keys() | new.versions.keys()):
        places = SERVICES if name == "MCPC" else meters if name.startswith("RTRMPR") else new.codes
        a, b = (prices.at(name, np.arange(len(places))) for prices in (old, new))
        periods = periods_in(day, a.shape[1])
        for row, n in np.argwhere(a != b):
            was, now = (_number(one[row, n], one[row, n] != MISSING) for one in (a, b))
            yield Difference("", name, places[row], periods[n], was, now)


def _lines(run: EnergyRun, participants: Collection[int] | None) -> dict[tuple[int, str], Decimal]:
    lines = ImportedLine.objects.filter(pk__in=run.inputs["lines"])
    rows = lines.values_list("participant", "charge_type", "amount")
    return {(who, name): amount for who, name, amount in rows if participants is None or who in participants}


def _number(micros: int, given: bool) -> Decimal | None:
    return Decimal(f"{price_of(micros).normalize():f}") if given else None
