"""Proving that each stored run balances in every interval, and that its statements say what it holds."""

import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby

import numpy as np

from settlements.billing.models import Statement, StatementLine
from settlements.energy.models import EnergyRun
from settlements.energy.rules.catalog import DAM, RESERVES
from settlements.energy.rules.periods import periods_in
from settlements.energy.rules.stored import Cents, unpack_amounts
from settlements.kernel.money import dollars, from_cents, to_cents
from settlements.markets.models import Market
from settlements.markets.rules.arrays import IntArray
from settlements.markets.rules.hours import hour_endings

# What must net to zero: the charge that shares it out comes first.
_REAL_TIME = (
    "LARTRNAMT",
    "RTEIAMT",
    "RTDCIMPAMT",
    "RTCCAMT",
    "BLTRAMT",
    "RTESOGAMT",
    "RTOBLAMT",
    "RTOBLLOAMT",
)
_DAY_AHEAD = {
    "make-whole": ("LADAMWAMT", "DAMWAMT"),
    **{service: (f"DA{x}AMT", f"PC{x}AMT", f"DAPC{x}OAMT") for x, service in RESERVES.items()},
}


def audit_runs(market: Market) -> Iterator[str]:
    runs = (
        market.energy_runs.defer("totals").order_by("operating_day", "stream", "pk").iterator(chunk_size=100)
    )
    for _, same_day in groupby(runs, lambda run: (run.operating_day, run.stream)):
        standing: dict[int, Cents] = {}
        for run in same_day:
            yield from _read_statements(run, standing)
            if lacking := set(run.participants) - standing.keys():
                yield f"{run} has no amounts for {len(lacking)} of its participants."
            elif run.inputs["totals"] is None:
                yield from _imbalances(run, [standing[who] for who in run.participants])


def _read_statements(run: EnergyRun, standing: dict[int, Cents]) -> Iterator[str]:
    lines: dict[int, dict[str, int]] = defaultdict(dict)
    found = StatementLine.objects.filter(statement__computed__run=run)
    for pk, name, amount in found.values_list("statement", "charge_type", "amount"):
        lines[pk][name] = to_cents(amount)
    rows = run.computed.values_list("participant", "statement", "layout", "values")
    if len(rows) != run.statements:
        yield f"{run} issued {run.statements} statements, but {len(rows)} are on file."
    for who, pk, layout, packed in rows:
        try:
            standing[who] = unpack_amounts(layout, bytes(packed))
        except (zlib.error, ValueError, IndexError):
            yield f"{Statement.objects.get(pk=pk)} has amounts by interval that cannot be read."
            continue
        added = {name: int(cents.sum()) for name, cents in standing[who].items()}
        for name in sorted(added.keys() | lines[pk].keys()) if added != lines[pk] else ():
            if (stated := lines[pk].get(name, 0)) != added.get(name, 0):
                yield (
                    f"{Statement.objects.get(pk=pk)} has {dollars(from_cents(stated))} for {name}, but its "
                    f"amounts by interval come to {dollars(from_cents(added.get(name, 0)))}."
                )


def _imbalances(run: EnergyRun, amounts: list[Cents]) -> Iterator[str]:
    hours, pools = (
        len(hour_endings(run.operating_day)),
        _DAY_AHEAD if run.stream == DAM else {"real time": _REAL_TIME},
    )
    for title, names in pools.items():
        net = _added(amounts, names, hours)
        if run.stream != DAM:
            by_hour = net + (run.inputs["crrs"] or 0)
            quarters = [np.sign(by_hour) * ((abs(by_hour) + 3 - n) // 4) for n in range(4)]
            net = _added(amounts, names, hours * 4) + np.column_stack(quarters).ravel()
        net = net + run.unallocated.get(names[0], 0)
        if len(off := np.flatnonzero(net)):
            more = f", and is out in {len(off) - 1} more periods" if len(off) > 1 else ""
            when = periods_in(run.operating_day, len(net))[off[0]]
            yield f"{run}: {title} nets to {dollars(from_cents(net[off[0]]))} in {when}{more}."


def _added(amounts: list[Mapping[str, IntArray]], names: tuple[str, ...], periods: int) -> IntArray:
    rows = [own[name] for own in amounts for name in names if len(own.get(name, ())) == periods]
    return np.sum(rows, axis=0) if rows else np.zeros(periods, np.int64)
