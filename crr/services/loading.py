"""The book, as arrays."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np

from crr.models import Reduction
from crr.rules.arrays import BoolArray
from crr.rules.blocks import day_number
from crr.rules.book import Crrs, Cuts, remaining
from crr.services.batches import COUNTING
from crr.services.packs import read_packs
from settlements.markets.models import Market
from settlements.store.binary import binary_rows

_IN_SPAN = "p.last >= %(first)s AND p.first <= %(last)s"
_CUT = np.dtype([("crr", ">i8"), ("start", ">i4"), ("end", ">i4"), ("tenths", ">i4")])
_CUTS = """
    SELECT string_agg(
        int8send(p.crr_id) || int4send(p.start - DATE '1970-01-01') || int4send(p."end" - DATE '1970-01-01')
        || int4send((p.mw * 10)::int), ''
    )
    FROM crr_reduction p JOIN crr_batch b ON b.id = p.batch_id
"""
VOIDED = (Reduction.Reason.VOIDED.value, Reduction.Reason.INVOICED.value)
_VOIDED = """
    SELECT crr_id FROM crr_reduction r JOIN crr_batch b ON b.id = r.batch_id
    WHERE b.market_id = %(market)s AND b.kind = 'voiding' AND r.reason = ANY(%(reasons)s::text[])
"""


def load_crrs(
    market: Market,
    as_of: date | None = None,
    first: date | None = None,
    last: date | None = None,
    owners: Iterable[int] | None = None,
    repossessed: bool = False,
) -> Crrs:
    """What is held on `as_of` (default: the open day), net of sales and endings.

    Rows that touch `first` to `last` are returned whole. Purchases not yet paid for are among them.
    """
    params = _params(market, as_of, first, last)
    where = COUNTING
    if owners is not None:
        where += " AND p.owner_id = ANY(%(owners)s::bigint[])"
        params["owners"] = [int(owner) for owner in owners]
    packs = read_packs(f"{where} AND {_IN_SPAN}{'' if repossessed else ' AND b.held_for = 0'}", params)
    parts = [_only(crrs, ~sale & _touching(crrs, params)) for crrs, sale in packs]
    if not parts:
        return Crrs.of()
    cuts = load_cuts(where, params)
    if len(cuts.crr):
        # Part by part, so that no more than two copies of a very large book are ever in memory.
        for index, part in enumerate(parts):
            left = remaining(part, cuts)
            parts[index] = _only(left, _touching(left, params))
    return Crrs.concat(parts)


def load_awards(
    market: Market,
    as_of: date | None = None,
    batches: Iterable[int] | None = None,
    first: date | None = None,
    last: date | None = None,
    hedge: int | None = None,
) -> tuple[Crrs, Crrs]:
    """Purchases and sales as they were awarded: those known on `as_of`, or those of `batches` on any day.

    Voided ones are left out.
    """
    params = _params(market, as_of, first, last)
    where = f"{COUNTING} AND b.kind = 'awards' AND {_IN_SPAN}"
    if batches is not None:
        where += " AND b.id = ANY(%(batches)s::bigint[])"
        params |= {"batches": [int(batch) for batch in batches], "as_of": as_of or date.max}
    # The batches asked for by name are for billing, where an award that was billed must stay as it was.
    params["reasons"] = list(VOIDED if batches is None else VOIDED[:1])
    voided = [pk for (pk,) in binary_rows(_VOIDED, params)]
    purchases, sales = [], []
    for crrs, sale in read_packs(where, params):
        touching = _touching(crrs, params) & ~np.isin(crrs.id, voided)
        if hedge is not None:
            touching &= crrs.hedge == hedge
        purchases.append(crrs[touching & ~sale])
        sales.append(crrs[touching & sale])
    return Crrs.concat(purchases), Crrs.concat(sales)


def load_cuts(where: str, params: dict[str, Any]) -> Cuts:
    """The reductions `p` of batches `b` that match."""
    [(packed,)] = binary_rows(f"{_CUTS} WHERE {where}", params)
    records = np.frombuffer(packed or b"", _CUT)
    return Cuts(*(records[name].astype(np.int64) for name in ("crr", "start", "end", "tenths")))


def _params(market: Market, as_of: date | None, first: date | None, last: date | None) -> dict[str, Any]:
    as_of = as_of or market.business_date
    return {"market": market.pk, "as_of": as_of, "first": first or date.min, "last": last or date.max}


def _only(crrs: Crrs, keep: BoolArray) -> Crrs:
    return crrs if keep.all() else crrs[keep]


def _touching(crrs: Crrs, params: dict[str, Any]) -> BoolArray:
    return (crrs.end >= day_number(params["first"])) & (crrs.start <= day_number(params["last"]))
