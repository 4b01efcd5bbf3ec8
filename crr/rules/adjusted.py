"""Holders' totals after deration and refunds, by charge type and by hour."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from crr.rules.arrays import TENTHS, IntArray, run_starts
from crr.rules.book import FGR, OBL, OPT, Crrs
from crr.rules.deration import dollars_of
from crr.rules.hourly import Hourly, Terms, by_hour
from crr.rules.settlement import DayPrices, Earnings
from crr.rules.totals import LARGEST_SHOWN, Adjustment, HolderTotal
from settlements.kernel.money import ZERO, cents

# By hedge type, and whether it is with refund. The protocols no longer have flowgate rights.
DAM_NAMES = {
    (OBL, False): "DAOBLAMT",
    (OPT, False): "DAOPTAMT",
    (FGR, False): "DAFGRAMT",
    (OBL, True): "DAOBLRAMT",
    (OPT, True): "DAOPTRAMT",
}
NO_DAM_NAMES = {key: name.replace("DA", "NDRT", 1) for key, name in DAM_NAMES.items()}


def adjust(
    totals: Mapping[int, HolderTotal],
    party: IntArray,
    crrs: Crrs,
    earned: Earnings,
    prices: DayPrices,
    terms: Terms,
    real_time: bool,
) -> dict[int, HolderTotal]:
    if not len(crrs):
        return {}
    hourly = by_hour(party, crrs, prices, earned.unpriced, terms)
    order, names = np.argsort(party, kind="stable"), NO_DAM_NAMES if real_time else DAM_NAMES
    found = {}
    for rows in np.split(order, run_starts(party[order])[1:]):
        one = int(party[rows[0]])
        hedges, refundable = crrs.hedge[rows], hourly.refundable[rows]
        owed = {}
        for (hedge, with_refund), name in names.items():
            if len(alike := rows[(hedges == hedge) & (refundable == with_refund)]):
                owed[name] = earned.owed(earned.units[alike].sum()) + taken_from(alike, crrs, hourly)
        parts = _deration(rows, crrs, hourly, terms), _refund(rows[refundable], crrs, hourly, terms)
        found[one] = replace(
            totals[one],
            adjustments=[part for part in parts if part],
            by_type={name: str(amount) for name, amount in rounded_once(owed).items()},
            hours={"unit": hourly.unit, "credits": hourly.credits[one], "charges": hourly.charges[one]},
        )
    return found


def taken_from(rows: IntArray, crrs: Crrs, hourly: Hourly) -> Fraction:
    """What deration and refunds add to these CRRs' amounts."""
    cut, tenths = hourly.cut[rows], crrs.tenths[rows].astype(np.int64)
    if cut.max(initial=0) * float(tenths.sum()) >= 2.0**62:
        cut, tenths = cut.astype(object), tenths.astype(object)
    unused = (hourly.unused.get(row, Fraction()) for row in rows[hourly.refundable[rows]].tolist())
    return sum(unused, dollars_of(tenths @ cut) / TENTHS)


def rounded_once(amounts: Mapping[str, Fraction]) -> dict[str, Decimal]:
    """Each in cents, such that they add up to their exact sum, rounded."""
    found, running, before = {}, Fraction(), ZERO
    for name, amount in amounts.items():
        running += amount
        found[name] = cents(running) - before
        before += found[name]
    return found


def _deration(rows: IntArray, crrs: Crrs, hourly: Hourly, terms: Terms) -> Adjustment | None:
    notes = [f"Some deration is left out, for lack of {terms.lacking}."] if terms.lacking else []
    hit = rows[hourly.cut[rows].any(axis=1)]
    if not len(hit) and not notes:
        return None
    if terms.deration and terms.deration.assumed[np.append(crrs.sink[hit], crrs.source[hit])].any():
        notes.append('A node with no resource category on file was priced as "other".')
    largest = hit[np.lexsort((crrs.id[hit], -hourly.cut[hit, 0] * crrs.tenths[hit].astype(float)))]
    return Adjustment(
        "Deration",
        taken_from(hit, crrs, hourly),
        "Σ MW × min(DRPR, max(0, price − HVPR)), over each CRR's hours",
        len(hit),
        {
            int(crrs.id[row]): dollars_of(hourly.cut[row]) * int(crrs.tenths[row]) / TENTHS
            for row in largest[:LARGEST_SHOWN]
        },
        " ".join([*notes, "The crr-deration report has every hour, with its constraints."]),
    )


def _refund(rows: IntArray, crrs: Crrs, hourly: Hourly, terms: Terms) -> Adjustment | None:
    if not len(rows):
        return None
    own = crrs[rows]
    keys = zip(*(column.tolist() for column in (own.owner, own.hedge, own.source, own.sink)), strict=True)
    unknown = len(set(keys) - terms.used.keys())
    largest = sorted(rows.tolist(), key=lambda row: -abs(hourly.unused.get(row, Fraction())))[:LARGEST_SHOWN]
    return Adjustment(
        "MW with refund that were not used",
        taken_from(rows, crrs, hourly),
        "Σ price × max(0, MW held − MW used), over each path's hours",
        len(rows),
        {int(crrs.id[row]): hourly.unused[row] for row in largest if hourly.unused.get(row)},
        f"No actual use is on file for {unknown} of their paths, which counts as 0 MW." if unknown else "",
    )
