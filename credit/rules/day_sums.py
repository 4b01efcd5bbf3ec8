"""One operating day's determinants and prices, reduced to the few sums that credit needs of each QSE."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

import numpy as np

from credit.rules import computed as c
from settlements.energy.rules.catalog import CATALOG, DAM, POINT, RESERVES
from settlements.energy.rules.engine import Evaluation
from settlements.energy.rules.exact import Column
from settlements.energy.rules.inputs import PARTICIPANT, Inputs, Price
from settlements.energy.rules.prices import EnergyPrices
from settlements.energy.rules.series import Series
from settlements.markets.rules.arrays import MICROS, NONE, BoolArray, IntArray
from settlements.markets.rules.prices import INTERVALS, MISSING, Grid
from settlements.markets.rules.reserves import SERVICES

RTL_CHARGES = (
    *("RTEIAMT", "RTDCIMPAMT", "RTESOGAMT", "RTCCAMT", "RTOBLAMT", "RTOBLLOAMT"),
    *(f"RT{x}IMBAMT" for x in RESERVES),
)
MAKE_WHOLE = ("DAMWAMT", "LADAMWAMT")
GENERATED = ("RTMG", "RTMGSOGZ", "GSSPLITSCA")
ByQse = dict[int, dict[str, Decimal]]
_PLACE = (PARTICIPANT, POINT)
_MOST_NAMED = 5


class StandIns:
    """Credit cannot wait for a price as a bill does. `prices` has them all; `gaps` names the guesses."""

    def __init__(self, given: EnergyPrices) -> None:
        points, services = np.arange(len(given.codes)), np.arange(len(SERVICES))
        dam, real, weighted = (given.at(name, points) for name in ("DASPP", "RTSPP", "RTSPPEW"))
        mcpc, rtmcpc = (given.at(name, services) for name in ("MCPC", "RTMCPC"))
        self.codes, self.dam_ran = given.codes, given.dam_ran
        real = _or(real, weighted)
        self.no_dam, self.no_real, self.no_weighted = dam == MISSING, real == MISSING, weighted == MISSING
        self.no_mcpc, self.no_rtmcpc = mcpc == MISSING, rtmcpc == MISSING
        real = _or(real, np.repeat(_or(dam, 0), INTERVALS, axis=1))
        dam = _or(dam, real.reshape(len(points), given.hours, INTERVALS).sum(axis=2) // INTERVALS)
        mcpc = _or(mcpc, 0)
        self.prices = replace(
            given,
            daspp=Grid(points, dam.T),
            rtspp=Grid(points, real.T),
            rtsppew=Grid(points, _or(weighted, real).T),
            mcpc=Grid(services, mcpc.T),
            rtmcpc=Grid(services, _or(rtmcpc, np.repeat(mcpc, INTERVALS, axis=1)).T),
        )

    def gaps(self, determinants: Mapping[str, Series]) -> Iterator[tuple[int, tuple[str, ...], str]]:
        """A QSE, the terms that a missing price touches, and what was done about it."""
        neither = self.no_real & np.repeat(self.no_dam, INTERVALS, axis=1)
        awards = {name: one for name, one in determinants.items() if CATALOG[name].stream == DAM}
        awards = awards if self.dam_ran else {}
        load = {name: one for name, one in determinants.items() if name == "RTAML"}
        for missing, series, terms, text in (
            (neither, determinants, ("mce", "rtl"), "No price is on file at {}, so it counts as 0."),
            (neither, awards, ("dal",), "No price is on file at {}, so it counts as 0."),
            (self.no_real & ~neither, determinants, ("mce", "rtl"), "DAM prices stand in for RTSPP at {}."),
            (self.no_weighted & ~self.no_real, load, ("rtl",), "RTSPP stands in for RTSPPEW at {}."),
            (
                np.repeat(self.no_dam, INTERVALS, axis=1) & ~neither,
                awards,
                ("mce", "dal"),
                "Real-time prices stand in for DASPP at {}.",
            ),
        ):
            for who, codes in self._touched(missing, series).items():
                more = f" and {len(codes) - _MOST_NAMED:,} more" if len(codes) > _MOST_NAMED else ""
                yield who, terms, text.format(", ".join(sorted(codes)[:_MOST_NAMED]) + more)
        for x, service in RESERVES.items():
            place = SERVICES.index(x)
            for name in (f"PC{x}", f"PC{x}R", f"DA{x}OAWD", f"DA{x}O"):
                for who in set(awards[name].participant.tolist()) if name in awards else ():
                    terms = ("dal", "mce") if name.endswith("OAWD") else ("dal",)
                    if self.no_mcpc[place].any():
                        yield who, terms, f"{service} lacks DAM prices, which count as 0."
                    if "mce" in terms and self.no_rtmcpc[place].any():
                        yield who, ("mce",), f"DAM prices stand in for real-time ones of {service}."

    def _touched(self, missing: BoolArray, determinants: Mapping[str, Series]) -> dict[int, set[str]]:
        found: dict[int, set[str]] = defaultdict(set)
        for name, series in determinants.items() if missing.any() else ():
            if CATALOG[name].is_amount:
                continue
            used = np.repeat(series.values != 0, missing.shape[1] // series.periods, axis=1)
            for points in (series.point, series.sink):
                rows = (points != NONE) & (missing[points] & used).any(axis=1)
                for who, point in zip(series.participant[rows].tolist(), points[rows].tolist(), strict=True):
                    found[who].add(self.codes[point])
        return found


def _or(values: IntArray, others: IntArray | int) -> IntArray:
    return np.where(values == MISSING, others, values)


def by_qse(columns: Mapping[str, Column]) -> ByQse:
    found: ByQse = defaultdict(dict)
    for name, column in columns.items():
        column = column.by(PARTICIPANT)
        for who, row in zip(column.keys[PARTICIPANT].tolist(), column.values.tolist(), strict=True):
            found[who][name] = Decimal(sum(row)) / column.scale
    return found


def real_time_amounts(determinants: Mapping[str, Series], prices: EnergyPrices) -> ByQse:
    """RTL by charge type, rounded as the statement will be."""
    evaluation = Evaluation(Inputs(determinants, prices))
    return by_qse({name: evaluation[name].to_cents() for name in RTL_CHARGES})


def exposure_sums(
    determinants: Mapping[str, Series], prices: EnergyPrices, heads: Mapping[int, int]
) -> ByQse:
    """MCE's sums. A Counter-Party's trades net over its QSEs, and `heads` names the one that carries them."""
    inputs = Inputs(determinants, prices)
    of, rtspp, daspp = Evaluation(inputs), Price("RTSPP", inputs), Price("DASPP", inputs)
    split = of["NMRTETOT"].share(of["GSSPLITSCA"].positive(), of["GSSPLITTOT"])
    at_sites = Column(split.keys, split.values, split.scale)  # to a hundred-millionth of a MWh
    generation = at_sites.by(*_PLACE) + of["RTMG"].by(*_PLACE) + of["RTMGSOGZ"]
    trades = of["RTQQES"] - of["RTQQEP"]
    owners = np.array([heads.get(who, who) for who in trades.keys[PARTICIPANT].tolist()], np.int64)
    net = Column.summed({**trades.keys, PARTICIPANT: owners}, trades.values, trades.scale) / INTERVALS
    sold, paths, mean = of["DAES"] - of["DAEP"], of["RTOBL"] + of["RTOBLLO"], rtspp.hourly_mean()
    energy = (daspp.at(sold) - mean.at(sold)) * sold
    ptp = (daspp.spread(paths) - mean.spread(paths)) * paths
    reserves = Column.empty([PARTICIPANT], prices.hours)
    for x in RESERVES:
        real = prices.of_service(x, real_time=True).reshape(-1, INTERVALS).sum(axis=1)
        dart = Column({}, (prices.of_service(x) * INTERVALS - real)[None], MICROS * INTERVALS)
        reserves += of[f"DA{x}OAWD"] * dart
    return by_qse(
        {
            c.LOAD: rtspp * of["RTAML"],
            c.GENERATION: rtspp * generation,
            c.SOLD: rtspp * net.positive(),
            c.BOUGHT: rtspp * (-net).positive(),
            c.DART: energy.by(PARTICIPANT) + ptp.by(PARTICIPANT),
            c.DART_RESERVES: reserves,
        }
    )
