"""Changing the book: awards, holdings, transfers and endings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from django.db import connection, transaction

from crr.models import Batch, Crr
from crr.ports import AUCTION_CALENDAR
from crr.rules.arrays import BoolArray, IntArray
from crr.rules.blocks import day_of
from crr.rules.book import Crrs
from crr.services.batches import announce, open_batch
from crr.services.packs import write_packs
from crr.services.reductions import match_reductions
from crr.signals import batch_recorded
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import Market
from settlements.markets.services import lock


@dataclass(frozen=True)
class NewCrrs:
    """Rows for the book. With no `references`, each is given a CRR ID of ours."""

    crrs: Crrs
    sale: BoolArray | None = None
    references: Any = None  # a sequence of strings, or a polars Series
    originals: Any = None


@transaction.atomic
def record_crrs(market: Market, kind: str, entries: NewCrrs, **details: Any) -> tuple[Batch, IntArray]:
    """Add one batch of rows that are not on file yet. Returns it, and the rows' ids in order."""
    import polars as pl

    from crr.services.base_loadings import end_if_left_out
    from crr.services.numbering import next_references
    from crr.services.rows import copy_in, table_rows

    lock(market)
    count = len(entries.crrs)
    crrs = entries.crrs.replace(id=_reserve_ids(count))
    sale = np.zeros(count, bool) if entries.sale is None else entries.sale
    batch = open_batch(market, kind, (day_of(crrs.start.min()), day_of(crrs.end.max())), count, **details)
    names = pl.DataFrame({"id": crrs.id}).select(
        reference=next_references(market, count)
        if entries.references is None
        else pl.Series(entries.references),
        original=pl.lit("") if entries.originals is None else pl.Series(entries.originals),
    )
    copy_in(table_rows(batch, crrs, sale, names, batch.stage if kind == Batch.Kind.BASE_LOADING else 0))
    write_packs(batch, crrs, sale)
    reduced = match_reductions(batch)
    end_if_left_out(batch)
    if kind == Batch.Kind.AWARDS:
        AUCTION_CALENDAR.get().claim_batch(batch)
        batch_recorded.send(Batch, batch=batch)
    announce(market, batch.first, batch.last, reduced.union(np.unique(crrs.owner).tolist()))
    return batch, crrs.id


def record_awards(market: Market, auction: str, purchases: Crrs, sales: Crrs) -> Batch | None:
    """Record an auction cleared here. A sale's `id` is that of the CRR sold. None if nothing was awarded."""
    crrs = Crrs.concat([purchases, sales])
    if not len(crrs):
        return None
    sold = references_of(sales.id.tolist())
    originals = [""] * len(purchases) + [sold[pk] for pk in sales.id.tolist()]
    entries = NewCrrs(crrs, np.arange(len(crrs)) >= len(purchases), originals=originals)
    return record_crrs(market, Batch.Kind.AWARDS, entries, auction=auction)[0]


def add_crrs(market: Market, crrs: Crrs, held_for: int = 0, reason: str = "") -> IntArray:
    """Issue CRRs that continue ended ones, for a liquidation or a new owner. Returns their ids in order."""
    if not len(crrs):
        return crrs.id
    return record_crrs(market, Batch.Kind.TRANSFER, NewCrrs(crrs), held_for=held_for, origin=reason)[1]


@transaction.atomic
def end_crrs(market: Market, ids: Iterable[int], last_day: date, reason: str = "") -> None:
    """Leave nothing of these CRRs after `last_day`, which may lie before they start."""
    lock(market)
    chosen = (
        'FROM crr_crr WHERE market_id = %(market)s AND id = ANY(%(ids)s::bigint[]) AND "end" >= %(first)s'
    )
    listed = "{" + ",".join(map(str, ids)) + "}"
    params: dict[str, Any] = {"market": market.pk, "ids": listed, "first": last_day + ONE_DAY}
    with connection.cursor() as cursor:
        cursor.execute(
            f'SELECT count(*), greatest(min(start), %(first)s), max("end"),'
            f" array_agg(DISTINCT owner_id) {chosen}",
            params,
        )
        count, first, last, owners = cursor.fetchone()
        if not count:
            return
        batch = open_batch(market, Batch.Kind.ENDING, (first, last), count, origin=reason)
        cursor.execute(
            'INSERT INTO crr_reduction (batch_id, crr_id, owner_id, reason, start, "end", mw)'
            f""" SELECT %(batch)s, id, owner_id, 'ended', greatest(start, %(first)s), "end", mw {chosen}""",
            params | {"batch": batch.pk},
        )
    announce(market, first, last, owners)


def references_of(ids: Sequence[int]) -> dict[int, str]:
    """The CRR ID of each row."""
    with connection.cursor() as cursor:
        query = f"SELECT id, reference FROM {Crr._meta.db_table} WHERE id = ANY(%s::bigint[])"
        cursor.execute(query, ["{" + ",".join(map(str, ids)) + "}"])
        return dict(cursor.fetchall())


def _reserve_ids(count: int) -> IntArray:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT string_agg(nextval((SELECT pg_get_serial_sequence('crr_crr', 'id')::regclass))::text,"
            " ' ') FROM generate_series(1, %s)",
            [count],
        )
        return np.fromstring(cursor.fetchone()[0], np.int64, sep=" ")


# The first release's name.
Entries = NewCrrs
