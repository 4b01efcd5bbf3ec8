"""Giving repossessed CRRs back to their holder, under their own CRR IDs."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal

from crr.models import Batch, Crr, Reduction
from crr.rules.arrays import mw_of
from crr.rules.blocks import day_of
from crr.rules.book import Crrs
from crr.services.batches import announce, open_batch
from settlements.markets.models import Market
from settlements.store import insert_all

Reason = Reduction.Reason


def return_crrs(market: Market, ids: Collection[int], kept: Crrs, reason: str) -> None:
    """Undo the ending of these CRRs, but for the pieces of them in `kept`. The caller holds the lock."""
    # A base loading that listed them while they were gone was ended too, and now stands for its month.
    restated = Reduction.objects.filter(crr__in=ids, reason=Reason.RESTATED)
    copies: dict[int, list[Crr]] = defaultdict(list)
    for row in restated.filter(cause__reductions__reason=Reason.ENDED).select_related("cause").distinct():
        copies[row.crr_id] += [row.cause] if row.cause else []
    every = {*ids, *(copy.pk for found in copies.values() for copy in found)}

    cuts: dict[tuple[int, int, date, date], Decimal] = defaultdict(Decimal)
    endings = Reduction.objects.filter(crr__in=every, reason__in=(Reason.ENDED, Reason.RETURNED))
    for pk, owner, start, end, mw in endings.values_list("crr", "owner", "start", "end", "mw"):
        cuts[pk, owner, start, end] -= mw
    columns = (getattr(kept, name).tolist() for name in ("id", "owner", "start", "end", "tenths"))
    for pk, owner, first, last, tenths in zip(*columns, strict=True):
        if pk in every:
            start, end = day_of(first), day_of(last)
            cuts[pk, owner, start, end] += mw_of(tenths)
            for copy in (copy for copy in copies[pk] if copy.start <= end and start <= copy.end):
                cuts[copy.pk, owner, max(start, copy.start), min(end, copy.end)] += mw_of(tenths)

    rows = [
        Reduction(crr_id=pk, owner_id=owner, reason=Reason.RETURNED, start=start, end=end, mw=mw)
        for (pk, owner, start, end), mw in sorted(cuts.items())
        if mw
    ]
    if not rows:
        return
    span = min(row.start for row in rows), max(row.end for row in rows)
    batch = open_batch(market, Batch.Kind.RETURN, span, len(rows), origin=reason)
    for row in rows:
        row.batch = batch
    insert_all(rows)
    announce(market, *span, {row.owner_id for row in rows})
