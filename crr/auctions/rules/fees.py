"""The option award fee."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

import numpy as np

from crr.rules.arrays import MICROS
from crr.rules.blocks import block_hours, day_number, day_of
from crr.rules.book import OPT, Crrs
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents
from settlements.kernel.months import each_month, month_end


def option_fees(purchases: Crrs, lowest: Decimal) -> Iterator[tuple[int, date, Figure]]:
    """(owner, delivery month, fee) for the options bought below `lowest`, in $/MWh."""
    cheap = purchases[(purchases.hedge == OPT) & (purchases.micros < float(lowest * MICROS))]
    for owner in np.unique(cheap.owner).tolist():
        own = cheap[cheap.owner == owner]
        for month in each_month(day_of(own.start.min()), day_of(own.end.max())):
            start = np.maximum(own.start, day_number(month))
            end = np.minimum(own.end, day_number(month_end(month)))
            part = own.replace(start=start, end=end)[start <= end]
            energy = (part.tenths * block_hours(part.block, part.start, part.end)).tolist()
            mwh = Decimal(sum(energy)).scaleb(-1)
            cost = Decimal(sum(map(int.__mul__, energy, part.micros.tolist()))).scaleb(-7)
            if fee := cents(lowest * mwh - cost):
                inputs = {"awards": len(part), "MWh": mwh, "lowest option bid": lowest, "their cost": cost}
                formula = "Σ max(0, lowest option bid − price) × MW × hours, rounded once"
                yield owner, month, Figure("Option award fee", fee, formula, inputs)
