"""A day's determinants and prices in memory, for the pure engine. A value is for every period, or a list."""

from collections import defaultdict
from decimal import Decimal

import numpy as np

from settlements.energy.rules import engine
from settlements.energy.rules.catalog import CATALOG
from settlements.energy.rules.inputs import Inputs
from settlements.energy.rules.prices import EnergyPrices
from settlements.energy.rules.series import Series
from settlements.markets.rules.arrays import NONE
from settlements.markets.rules.point_types import PointTypes
from settlements.markets.rules.prices import MISSING, Grid
from settlements.markets.rules.reserves import SERVICES
from tests.support.energy import by_period


class Sheet:
    def __init__(self, hours=24, fee="0", dam_ran=True):
        self.hours, self.fee, self.dam_ran = hours, Decimal(fee), dam_ran
        self.ids, self.points, self.meters = {}, {}, {}
        self.rows, self.quotes = defaultdict(list), defaultdict(dict)

    def put(self, participant, name, value, point=None, sink=None, **labels):
        values = by_period(value, self.hours * CATALOG[name].per_hour)
        places = {
            index: self.points.setdefault(code, len(self.points)) if code else NONE
            for index, code in (("point", point), ("sink", sink))
        }
        who = self.ids.setdefault(participant, len(self.ids) + 1)
        self.rows[name].append(Series.of(who, values, **places, **labels).only(values != MISSING))
        return self

    def price(self, name, **values):
        known = self.meters if name.startswith("RTRMPR") else self.points
        for code, value in values.items():
            number = SERVICES.index(code) if name == "MCPC" else known.setdefault(code, len(known))
            self.quotes[name][number] = by_period(value, self.hours * (4 if name.startswith("RT") else 1))
        return self

    def inputs(self, participants=None):
        grids = {
            name.lower(): Grid(np.array(sorted(own)), np.array([own[n] for n in sorted(own)]).T)
            for name, own in self.quotes.items()
        }
        codes = list(self.points)
        prices = EnergyPrices(
            self.hours, codes, PointTypes.of(codes, {}), meters=self.meters, dam_ran=self.dam_ran, **grids
        )
        series = {name: Series.joined(rows) for name, rows in self.rows.items()}
        for name in series.keys() - engine.SITE_WIDE if participants else ():
            series[name] = series[name].of_participants(participants)
        return Inputs(series, prices, {"LAFF": self.fee})

    def settle(self, stream, shards=(None,), **options):
        parts = [engine.compute(stream, self.inputs(own), own) for own in shards]
        return engine.finish(stream, parts, {pk: code for code, pk in self.ids.items()}, **options)

    def amounts(self, stream, name, period=0, **options):
        """By participant's code, as text."""
        column = self.settle(stream, **options).charges[name]
        codes = {pk: code for code, pk in self.ids.items()}
        cents = zip(column.keys["participant"].tolist(), column.values[:, period].tolist(), strict=True)
        return {codes[who]: f"{Decimal(value).scaleb(-2)}" for who, value in cents}
