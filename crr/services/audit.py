"""Looking for damage. Each CRR is stored twice and prices have checksums, so a change to either shows."""

from collections.abc import Iterator

import polars as pl
from django.db import connection
from django.db.models import Count

from crr.models import Batch, Crr, Reduction
from crr.services.base_loadings import wrongly_ended_or_kept
from crr.services.loading import VOIDED
from crr.services.packs import read_packs
from crr.services.reductions import wrongly_reduced
from crr.services.rows import stored_rows
from crr.services.settlement import ITEM_KIND
from settlements.markets.models import Market
from settlements.markets.services.grids import GRID_COLUMNS, checksum
from settlements.store.binary import binary_rows

_TERMS = {
    "batch": "batch",
    "owner": "owner",
    "sale": "side",
    "hedge": "hedge type",
    "block": "block",
    "source": "source",
    "sink": "sink",
    "flowgate": "flowgate",
    "start": "start",
    "end": "end",
    "tenths": "MW",
    "micros": "price",
}
_OWNERS_AT_ONCE = 25


def damaged_crrs(market: Market) -> Iterator[str]:
    owners = list(market.participants.order_by("pk").values_list("pk", flat=True))
    for offset in range(0, len(owners), _OWNERS_AT_ONCE):
        yield from _rows_against_packs(market, owners[offset : offset + _OWNERS_AT_ONCE])
    endings = Reduction.objects.filter(
        batch__market=market, reason__in=(Reduction.Reason.ENDED, Reduction.Reason.RETURNED, *VOIDED)
    )
    counts: dict[int, int] = {}
    for rows in (Crr.objects.filter(market=market), endings):
        counts |= dict(rows.values_list("batch").annotate(Count("id")))
    for batch in market.crr_batches.exclude(kind=Batch.Kind.PRICES):
        if (found := counts.get(batch.pk, 0)) != batch.count:
            yield f"{batch} recorded {batch.count} rows, and {found} are on file."
    for crr in Crr.objects.filter(pk__in=wrongly_reduced(market) + wrongly_ended_or_kept(market)):
        yield f"The reductions of {crr} are not those of the sales and base loadings on file."


def _rows_against_packs(market: Market, owners: list[int]) -> Iterator[str]:
    params = {"market": market.pk, "as_of": market.business_date, "owners": owners}
    rows = stored_rows(market, "c.owner_id = ANY(%(owners)s)", params)
    parts = [
        pl.DataFrame({name: sale if name == "sale" else getattr(crrs, name) for name in ("id", *_TERMS)})
        for crrs, sale in read_packs("b.market_id = %(market)s AND p.owner_id = ANY(%(owners)s)", params)
    ]
    packed = pl.concat(parts) if parts else rows.select("id", *_TERMS).clear()
    both = rows.join(packed, on="id", how="full", suffix="_packed")
    differs = {name: pl.col(name).ne_missing(pl.col(f"{name}_packed")) for name in _TERMS}
    for row in both.filter(pl.any_horizontal(differs.values())).iter_rows(named=True):
        if row["id"] is None:
            yield f"The CRR recorded as row {row['id_packed']} is gone from its owner's book."
        elif row["id_packed"] is None:
            yield f"CRR {row['reference']} was never recorded for the owner that it has."
        else:
            terms = ", ".join(label for name, label in _TERMS.items() if row[name] != row[f"{name}_packed"])
            yield f"CRR {row['reference']} differs from its packed copy in: {terms}."


def damaged_prices(market: Market) -> Iterator[str]:
    queries = (
        f"SELECT 'The ' || kind || ' prices of ' || day, checksum, {GRID_COLUMNS} FROM crr_priceday"
        " WHERE market_id = %(market)s",
        f"SELECT 'The auction prices for ' || to_char(month, 'YYYY-MM ') || block, checksum, {GRID_COLUMNS}"
        " FROM crr_auctionpricesheet JOIN crr_batch b ON b.id = batch_id WHERE b.market_id = %(market)s",
    )
    for query in queries:
        rows = binary_rows(query, {"market": market.pk})
        yield from [f"{name} have been altered." for name, kept, *grid in rows if checksum(*grid) != kept]


def misbilled_settlements(market: Market) -> Iterator[str]:
    query = """
        SELECT p.code, operating_day, coalesce(settled, 0), coalesce(steps, 0), coalesce(billed, 0)
        FROM (
            SELECT participant_id, operating_day, sum(amount) FILTER (WHERE current) AS settled,
                   sum(difference) AS steps
            FROM crr_settlement WHERE market_id = %(market)s AND held_for = 0 GROUP BY 1, 2
        ) settled FULL JOIN (
            SELECT participant_id, operating_day, sum(amount) AS billed
            FROM billing_item WHERE market_id = %(market)s AND kind = %(kind)s GROUP BY 1, 2
        ) billed USING (participant_id, operating_day)
        JOIN markets_participant p ON p.id = participant_id
        WHERE coalesce(settled, 0) <> ALL (ARRAY[coalesce(steps, 0), coalesce(billed, 0)])
    """
    with connection.cursor() as cursor:
        cursor.execute(query, {"market": market.pk, "kind": ITEM_KIND})
        for code, day, settled, steps, billed in cursor.fetchall():
            yield f"{code}'s CRRs of {day} came to {settled}, in steps of {steps}, and {billed} is billed."
