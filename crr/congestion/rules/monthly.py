"""A month's balancing account (Protocols 7.9.3.4 to 7.9.3.6), and its auction revenue (7.5.6.4)."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import numpy as np

from crr.rules.blocks import block_hours, day_number
from crr.rules.book import Crrs
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO
from settlements.kernel.months import month_end

NO_ZONE = ""


@dataclass(frozen=True)
class Balance:
    opening: Decimal  # CRRBAFBBAL
    income: Decimal
    shortfall: Decimal  # CRRSAMTTOT
    refund: Decimal
    surplus: Decimal
    closing: Decimal  # CRRBAF


def balance(opening: Decimal, income: Decimal, shortfall: Decimal, cap: Decimal) -> Balance:
    """A resettled month opens with the fund less its own earlier part, which later months may have spent.

    So `opening` can be below 0 or above the cap. The closing balance never is.
    """
    refund = max(ZERO, min(income + opening, shortfall))
    surplus = max(ZERO, income - refund - (cap - opening))
    return Balance(
        opening, income, shortfall, refund, surplus, max(ZERO, opening + income - refund - surplus)
    )


def explain_balance(one: Balance, rent: Decimal, settings: Mapping[str, object]) -> Figure:
    fund, income = {"CRRBAFBBAL": one.opening}, {"income": one.income}
    parts = [
        Figure(
            "Income",
            one.income,
            "CRRBACRTOT + CRRFEETOT",
            {"CRRBACRTOT": rent, "CRRFEETOT": one.income - rent},
        ),
        Figure(
            "Refund",
            one.refund,
            "min(income + CRRBAFBBAL, CRRSAMTTOT)",
            {**income, **fund, "CRRSAMTTOT": one.shortfall},
        ),
        Figure(
            "Surplus",
            one.surplus,
            "max(0, income − refund − (FUNDCAP − CRRBAFBBAL))",
            {**income, "refund": one.refund, **fund},
            settings,
        ),
    ]
    return Figure("CRRBAF", one.closing, "CRRBAFBBAL + income − refund − surplus", fund, parts=parts)


def cost_by_zone(crrs: Crrs, month: date, zones: Mapping[int, str]) -> dict[str, Decimal]:
    """Price × MW × the month's hours, exactly. A path is zonal if both its ends lie in one zone."""
    first, last = day_number(month), day_number(month_end(month))
    hours = block_hours(crrs.block, np.maximum(crrs.start, first), np.minimum(crrs.end, last))
    columns = (crrs.source, crrs.sink, hours * crrs.tenths, crrs.micros)
    found: dict[str, int] = defaultdict(int)
    for source, sink, energy, micros in zip(*(column.tolist() for column in columns), strict=True):
        zone = zones.get(source, NO_ZONE)
        found[zone if zone == zones.get(sink) else NO_ZONE] += energy * micros
    return {zone: Decimal(value).scaleb(-7) for zone, value in found.items()}
