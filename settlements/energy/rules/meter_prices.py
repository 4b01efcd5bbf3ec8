"""A meter's price, from the dispatch runs of one interval (Nodal Protocols 6.6.3.1)."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from settlements.kernel.errors import UserError

FLOOR = Decimal(-251)
LEAST_WEIGHT = Decimal("0.001")  # MW, so that a meter with no base points takes the time-weighted mean


class Dispatch(NamedTuple):
    seconds: int  # of the run that fall within the interval
    lmp: Decimal  # at the meter's bus
    base_points: Sequence[Decimal]  # of the meter's resources; charging is negative
    adder: Decimal = Decimal(0)  # for reliability deployments


def meter_price(runs: Sequence[Dispatch], charging: bool = False) -> Decimal:
    """RTRMPR, or for `charging` RTRMPRESR. It is not rounded."""
    if not (seconds := sum(run.seconds for run in runs)):
        raise UserError("A meter's price needs at least one dispatch run in the interval.")
    sign = -1 if charging else 1
    weights = [
        run.seconds
        * max(LEAST_WEIGHT, sum((max(Decimal(0), sign * mw) for mw in run.base_points), Decimal(0)))
        for run in runs
    ]
    mean = sum(weight * run.lmp for weight, run in zip(weights, runs, strict=True)) / sum(weights, Decimal(0))
    return max(FLOOR, mean + sum((run.seconds * run.adder for run in runs), Decimal(0)) / seconds)
