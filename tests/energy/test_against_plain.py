"""The engine against the formulas written out one interval at a time, in fractions."""

import random
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from itertools import groupby, product
from math import floor

import pytest

from settlements.energy.rules.catalog import CATALOG, RESERVES, Sign
from settlements.energy.rules.engine import Part, compute, finish
from tests.support.charges import Sheet

QSES, NODES, ZONES = ("Q3", "Q1", "Q4", "Q2"), ("N1", "N2"), ("Z1", "Z2")
POINTS = (*NODES, *ZONES, "HUB")
UNITS = [("Q1", "N1", "U1", "X"), ("Q1", "N1", "U2", "X"), ("Q2", "N1", "U3", "X"), ("Q3", "N2", "U4", "Y")]
METERS = [("Q1", "N1", "X", "B1"), ("Q2", "N1", "X", "B2"), ("Q3", "N2", "Y", "B3")]
OFFERS = "DALSL DASUO DASUCAP DAMEO DAMECAP DAAIEC SUFLAG DAMWENEFLAG PCRUR PCNSR"


def cents(amount):
    return (1 if amount > 0 else -1) * floor(abs(amount) * 100 + Fraction(1, 2))


def split(pool, weights):
    whole = sum(weights.values())
    if not whole:
        return {}
    exact = {who: abs(pool) * Fraction(weight) / whole for who, weight in weights.items()}
    order = sorted(exact, key=lambda who: (floor(exact[who]) - exact[who], who))
    lucky = order[: abs(pool) - sum(map(floor, exact.values()))]
    return {who: (floor(share) + (who in lucky)) * (1 if pool > 0 else -1) for who, share in exact.items()}


class Made:
    """A random day. Coarse numbers make ties and half cents common; fine and huge ones pass 64 bits."""

    def __init__(self, seed, hours, places, size):
        self.rng, self.hours, self.places, self.size = random.Random(seed), hours, places, size
        self.sheet, self.values = Sheet(hours, fee="0.555"), {}
        for name, codes in (
            ("DASPP", POINTS),
            ("MCPC", RESERVES),
            ("RTSPP", POINTS),
            ("RTSPPEW", ZONES),
            ("RTRMPR", ("B1", "B2", "N1")),
            ("RTRMPRESR", ("N1",)),
        ):
            for code in codes:
                values = [self.number(-1) for _ in range(hours * (4 if name.startswith("RT") else 1))]
                self.sheet.price(name, **{code: values})
                self.values[name, code] = list(map(Fraction, values))
        for who in QSES:
            for name, point in product(("DAES", "DAEP", "RTQQES", "RTQQEP", "RTDCIMP"), POINTS):
                self.put(0.25, who, name, point)
            for name, zone in product(("RTAML", "RTAMLESRNW", "RTMGSOGZ"), ZONES):
                self.put(0.6, who, name, zone)
            for name, source, sink in product(("RTOBL", "RTOBLLO", "SSQ"), POINTS, POINTS):
                self.put(0.05, who, name, source, sink)
            for x, name in product(RESERVES, ("PC{}", "DA{}OAWD", "DA{}O", "DASA{}Q")):
                self.put(0.5, who, name.format(x))
            for name in ("BLTRAMT", "RTESOGAMT", "RUCMWAMT"):
                self.put(0.3, who, name)
        for who, node, unit, site in UNITS:
            self.put(1, who, "GSSPLITSCA", node, resource=unit, site=site)
            for name in ("DAESR", "RTMG", "MEBL", "MEBR"):
                self.put(0.8, who, name, node, resource=unit)
            for name in OFFERS.split():
                self.put(0.9, who, name, resource=unit)
        for name, (who, node, site, bus) in product(("MEB", "MEBC"), METERS):
            self.put(0.8, who, name, node, site=site, bus=bus)

    def number(self, low):
        steps = self.size * 10**self.places
        return Decimal(self.rng.randint(low * steps // 3, steps)).scaleb(-self.places)

    def put(self, chance, who, name, point=None, sink=None, **labels):
        if self.rng.random() < chance:
            kind = CATALOG[name]
            low, sign = -(kind.sign is Sign.EITHER), -1 if kind.sign is Sign.NEGATIVE else 1
            values = [
                (1 if kind.unit == "flag" else sign * self.number(low)) * (self.rng.random() < 0.75)
                for _ in range(self.hours * kind.per_hour)
            ]
            self.sheet.put(who, name, values, point, sink, **labels)
            self.values[(name, who, *filter(None, (point, sink)), *labels.values())] = list(
                map(Fraction, values)
            )

    def at(self, period):
        return lambda *key: self.values[key][period] if key in self.values else 0

    def paths(self, name, who):
        return [key[2:] for key in self.values if key[:2] == (name, who)]


def plain_day_ahead(day):
    out = defaultdict(int)
    for who, node, unit, _ in UNITS:
        for on, run in groupby(range(day.hours), lambda h: day.at(h)("DAESR", who, node, unit) > 0):  # noqa: B023
            gap, started, awards = 0, False, {}
            for h in run if on else ():
                v, key = day.at(h), (who, unit)
                awards[h] = award = v("DAESR", who, node, unit)
                if v("SUFLAG", *key) and not started:
                    gap, started = gap + min(v("DASUO", *key), v("DASUCAP", *key)), True
                if v("DAMWENEFLAG", *key):
                    gap += min(v("DAMEO", *key), v("DAMECAP", *key)) * v("DALSL", *key)
                    gap += v("DAAIEC", *key) * (award - v("DALSL", *key))
                gap -= v("DASPP", node) * award + sum(v("MCPC", x) * v(f"PC{x}R", *key) for x in RESERVES)
            for h, award in awards.items():
                out["DAMWAMT", who, h] += cents(-max(0, gap) * award / sum(awards.values()))
    for h in range(day.hours):
        v, bought = day.at(h), dict.fromkeys(QSES, 0)
        for who in QSES:
            for p in POINTS:
                out["DAESAMT", who, h] += cents(-v("DASPP", p) * v("DAES", who, p))
                out["DAEPAMT", who, h] += cents(v("DASPP", p) * v("DAEP", who, p))
                bought[who] += v("DAEP", who, p)
            for j, k in day.paths("RTOBL", who):
                out["DARTOBLAMT", who, h] += cents((v("DASPP", k) - v("DASPP", j)) * v("RTOBL", who, j, k))
                bought[who] += v("RTOBL", who, j, k)
            for j, k in day.paths("RTOBLLO", who):
                spread = max(0, v("DASPP", k) - v("DASPP", j))
                out["DARTOBLLOAMT", who, h] += cents(spread * v("RTOBLLO", who, j, k))
        for who, share in split(-sum(out["DAMWAMT", who, h] for who in QSES), bought).items():
            out["LADAMWAMT", who, h] = share
        for x in RESERVES:
            for who in QSES:
                award = v(f"PC{x}", who) or sum(v(f"PC{x}R", who, unit[2]) for unit in UNITS)
                out[f"PC{x}AMT", who, h] = cents(-v("MCPC", x) * award)
                out[f"DAPC{x}OAMT", who, h] = cents(-v("MCPC", x) * v(f"DA{x}OAWD", who))
            paid = sum(out[f"PC{x}AMT", who, h] + out[f"DAPC{x}OAMT", who, h] for who in QSES)
            owed = {who: v(f"DA{x}O", who) - v(f"DASA{x}Q", who) for who in QSES}
            for who, share in split(-paid, owed).items():
                out[f"DA{x}AMT", who, h] = share
    return out


def plain_imbalance(day, i, who, p):
    v, hourly = day.at(i), day.at(i // 4)

    def meter(name, *codes):
        return next((v(name, code) for code in codes if (name, code) in day.values), v("RTSPP", p))

    scheduled = hourly("DAEP", who, p) - hourly("DAES", who, p) + v("RTQQEP", who, p) - v("RTQQES", who, p)
    scheduled += sum(v("SSQ", who, j, k) * ((k == p) - (j == p)) for j, k in day.paths("SSQ", who))
    value = v("RTSPP", p) * scheduled / 4
    if p in ZONES:
        value += v("RTSPPEW", p) * (v("RTMGSOGZ", who, p) - v("RTAML", who, p) + v("RTAMLESRNW", who, p))
    for _, _, unit, site in (one for one in UNITS if one[:2] == (who, p)):
        value += meter("RTRMPR", p) * v("RTMG", who, p, unit)
        value += meter("RTRMPRESR", p) * (v("MEBL", who, p, unit) + v("MEBR", who, p, unit))
        read = {m[3]: v("MEB", *m) + v("MEBC", *m) for m in METERS if m[2] == site}
        output = {u[2]: max(0, v("GSSPLITSCA", *u)) for u in UNITS if u[3] == site}
        if sum(read.values()) > 0 and output[unit]:
            earned = sum(meter("RTRMPR", bus, p) * mwh for bus, mwh in read.items())
            value += earned * output[unit] / sum(output.values())
    return cents(-value)


def plain_real_time(day):
    out = defaultdict(int)
    for h in range(day.hours):
        hourly, intervals = day.at(h), range(4 * h, 4 * h + 4)
        for who in QSES:
            out["RUCMWAMT", who, h] = cents(hourly("RUCMWAMT", who))
            for name in ("RTOBL", "RTOBLLO"):
                for j, k in day.paths(name, who):
                    mean = sum(day.at(i)("RTSPP", k) - day.at(i)("RTSPP", j) for i in intervals) / 4
                    mean = max(0, mean) if name == "RTOBLLO" else mean
                    out[f"{name}AMT", who, h] += cents(-mean * hourly(name, who, j, k))
        ptp = sum(out["RTOBLAMT", who, h] + out["RTOBLLOAMT", who, h] for who in QSES)
        for i, pool in split(ptp, dict.fromkeys(intervals, 1)).items():
            v, load = day.at(i), {}
            for who in QSES:
                spreads = [
                    (v("RTSPP", k) - v("RTSPP", j), v("SSQ", who, j, k)) for j, k in day.paths("SSQ", who)
                ]
                own = {
                    "RTEIAMT": sum(plain_imbalance(day, i, who, p) for p in POINTS),
                    "RTDCIMPAMT": sum(cents(-v("RTSPP", p) * v("RTDCIMP", who, p) / 4) for p in POINTS),
                    "RTCCAMT": sum(cents(spread * mw / 4) for spread, mw in spreads),
                    "BLTRAMT": cents(v("BLTRAMT", who)),
                    "RTESOGAMT": cents(v("RTESOGAMT", who)),
                }
                out |= {(name, who, i): amount for name, amount in own.items()}
                pool += sum(own.values())
                load[who] = max(0, sum(v("RTAML", who, zone) for zone in ZONES))
                out["ESACAMT", who, i] = cents(Fraction("0.555") * load[who])
            out |= {("LARTRNAMT", who, i): share for who, share in split(-pool, load).items()}
    return out


def cells(sheet, amounts):
    codes = {pk: code for code, pk in sheet.ids.items()}
    return {
        (name, codes[who], period): value
        for name, column in amounts.charges.items()
        for who, row in zip(column.keys["participant"].tolist(), column.values.tolist(), strict=True)
        for period, value in enumerate(row)
        if value
    }


CASES = [(23, 0, 3), (25, 2, 1), (24, 6, 900_000)]
MORE = list(product((23, 25), (0, 1, 3, 6), (2, 5000)))


@pytest.mark.parametrize(
    ("hours", "places", "size"), [*CASES, *(pytest.param(*case, marks=pytest.mark.slow) for case in MORE)]
)
def test_the_engine_agrees_however_it_is_sharded(hours, places, size):
    day = Made(f"{hours}/{places}/{size}", hours, places, size)
    sheet, codes = day.sheet, {pk: code for code, pk in day.sheet.ids.items()}
    for stream, plain in (("DAM", plain_day_ahead), ("RTM", plain_real_time)):
        whole = sheet.settle(stream)
        assert cells(sheet, whole) == {key: value for key, value in plain(day).items() if value}
        for shards in ([[3, 1], [4, 2]], [[4], [3], [2], [1]]):
            parts = [Part.from_json(compute(stream, sheet.inputs(own), own).to_json()) for own in shards]
            again = finish(stream, parts, codes)
            assert cells(sheet, again) == cells(sheet, whole)
            assert (again.warnings, again.unallocated) == (whole.warnings, whole.unallocated)
