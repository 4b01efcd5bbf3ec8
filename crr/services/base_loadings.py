"""A base loading is its holders' whole book for a month, so it ends the older CRRs that it leaves out.

What the loadings on file imply is worked out afresh and set against the stored reductions. So loadings and
awards may arrive in any order, and one that replaces a loading of its own auction can give CRRs back.
"""

from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal

import polars as pl
from django.db import transaction
from django.db.models import Sum

from crr.models import BaseLoading, Batch, Reduction
from crr.rules.arrays import mw_of
from crr.rules.blocks import day_of
from crr.rules.book import auction_stage
from crr.services.batches import announce, open_batch
from crr.services.loading import load_crrs
from crr.services.rows import stored_rows
from settlements.kernel.months import month_end
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.store import copy_rows

Reason = Reduction.Reason


@transaction.atomic
def record_base_loading(
    market: Market,
    month: date,
    auction: str,
    owners: Collection[int],
    references: Collection[str],
    *,
    whole_market: bool = False,
    batch: Batch | None = None,
    origin: str = "",
) -> tuple[int, int, int]:
    """Note what a loading lists, once its new rows are on file as `batch`.

    Counts the CRRs that it ends, those that it gives back, and those that stay as their holder is not named.
    """
    lock(market)
    listed = {
        "owners": sorted(owners),
        "references": "\n".join(sorted(references)),
        "whole_market": whole_market,
    }
    loadings = _loadings(market, month)
    same = [loading for loading in loadings if loading.batch.stage == auction_stage(auction)]
    if not batch and same and all(getattr(same[-1], name) == value for name, value in listed.items()):
        loading = same[-1]
    else:
        span = (month, month_end(month))
        batch = batch or open_batch(market, Batch.Kind.BASE_LOADING, span, 0, auction=auction, origin=origin)
        loadings.append(loading := BaseLoading.objects.create(batch=batch, **listed))
    rows = _candidates(market, month)
    before = _held(market, month)
    changes = _changes(market, month, rows, loadings)
    _apply(market, month, changes, loading.batch)
    after = _held(market, month) if changes.height else before
    ended, back = (
        changes.filter(pl.col("id").is_in(list(ids)))["reference"].n_unique()
        for ids in (before - after, after - before)
    )
    unnamed = ~pl.col("owner").is_in(loading.owners) & pl.col("id").is_in(list(after))
    return ended, back, rows.filter(unnamed & _left_out(loading))["reference"].n_unique()


def end_if_left_out(batch: Batch) -> None:
    """A new batch's CRRs may be older than a loading that is on file."""
    newer = BaseLoading.objects.filter(
        batch__market=batch.market,
        batch__stage__gt=batch.stage,
        batch__first__lte=batch.last,
        batch__last__gte=batch.first,
    )
    for month in sorted(set(newer.values_list("batch__first", flat=True))):
        rows = _candidates(batch.market, month, batch)
        _apply(
            batch.market, month, _changes(batch.market, month, rows, _loadings(batch.market, month)), batch
        )


def count_left_out(batch: Batch) -> int:
    """How many of a batch's CRRs lack a month that a loading leaves them out of."""
    omitted = Reduction.objects.filter(batch__market=batch.market, reason=Reason.OMITTED, crr__batch=batch)
    return omitted.values("crr").distinct().count()


def wrongly_ended_or_kept(market: Market) -> list[int]:
    """The CRRs that are ended though no loading leaves them out, or the reverse."""
    months = set(BaseLoading.objects.filter(batch__market=market).values_list("batch__first", flat=True))
    return [
        pk
        for month in sorted(months)
        for pk in _changes(market, month, _candidates(market, month), _loadings(market, month))["id"]
    ]


def _loadings(market: Market, month: date) -> list[BaseLoading]:
    found = BaseLoading.objects.filter(batch__market=market, batch__first=month)
    return list(found.select_related("batch").order_by("pk"))


def _held(market: Market, month: date) -> set[int]:
    return set(load_crrs(market, date.max, month, month_end(month)).id.tolist())


def _candidates(market: Market, month: date, batch: Batch | None = None) -> pl.DataFrame:
    """The month's purchases and holdings, each with its stage: 0 for a holding of no known auction.

    A liquidation's CRRs, and those won from one, have IDs of ours that no loading could list.
    """
    batches = [batch] if batch else market.crr_batches.filter(first__lte=month_end(month), last__gte=month)
    stages = {
        each.pk: 0 if each.kind == Batch.Kind.HOLDINGS and not each.auction else each.stage
        for each in batches
        if each.kind != Batch.Kind.TRANSFER
    }
    where = (
        "c.batch_id = ANY(%(batches)s::bigint[]) AND c.side = 'BUY'"
        " AND c.start <= %(last)s AND c.end >= %(first)s"
    )
    rows = stored_rows(market, where, {"batches": list(stages), "first": month, "last": month_end(month)})
    return rows.with_columns(
        stage=pl.col("batch").replace_strict(stages, default=None, return_dtype=pl.Int32)
    )


def _left_out(loading: BaseLoading) -> pl.Expr:
    """The rows that are older than `loading` and are not in it, whoever holds them."""
    stage, own = pl.col("stage"), loading.batch
    # A list of holdings has no date of its own, and two loadings of one auction have the same.
    by_arrival = (stage == 0) | ((stage == own.stage) & (pl.col("edition") > 0))
    older = pl.when(by_arrival).then(pl.col("batch") < own.pk).otherwise(stage < own.stage)
    return older & ~pl.col("reference").is_in(loading.references.split("\n"))


def _changes(
    market: Market, month: date, rows: pl.DataFrame, loadings: Sequence[BaseLoading]
) -> pl.DataFrame:
    """The rows whose stored reductions are not what the loadings imply. `change` tenths are to come off."""
    verdicts: dict[int, pl.Series] = {}  # by stage: for each holder, an auction's latest loading holds
    for loading in loadings:
        named = pl.col("owner").is_in(loading.owners) | loading.whole_market
        earlier = verdicts.get(loading.batch.stage, False)
        verdict = pl.when(named).then(_left_out(loading)).otherwise(earlier)
        verdicts[loading.batch.stage] = rows.select(verdict).to_series()
    stored = Reduction.objects.filter(
        batch__market=market,
        reason__in=(Reason.OMITTED, Reason.RELISTED),
        start__range=(month, month_end(month)),
    )
    taken = {pk: int(mw * 10) for pk, mw in stored.values_list("crr").annotate(Sum("mw"))}
    due = pl.when(pl.any_horizontal(verdicts.values())).then("tenths").otherwise(0)
    change = due - pl.col("id").replace_strict(taken, default=0, return_dtype=pl.Int64)
    return rows.with_columns(change=change).filter(pl.col("change") != 0).sort("id")


def _apply(market: Market, month: date, changes: pl.DataFrame, batch: Batch) -> None:
    def reduction(
        pk: int, owner: int, start: int, end: int, tenths: int
    ) -> tuple[int | str | date | Decimal, ...]:
        span = max(day_of(start), month), min(day_of(end), month_end(month))
        return (
            batch.pk,
            pk,
            owner,
            Reason.OMITTED.value if tenths > 0 else Reason.RELISTED.value,
            *span,
            mw_of(tenths),
        )

    if changes.height:
        rows = changes.select("id", "owner", "start", "end", "change").iter_rows()
        fields = ["batch", "crr", "owner", "reason", "start", "end", "mw"]
        copy_rows(Reduction, fields, (reduction(*row) for row in rows))
        announce(market, month, month_end(month), changes["owner"].unique().to_list())
