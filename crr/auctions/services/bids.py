"""Sealed bids and offers, one at a time or by the hundred thousand."""

import io
from collections.abc import Callable
from typing import Any

import polars as pl
from django.db import connection, transaction
from django.db.models import Exists, Model, OuterRef

from crr.auctions.models import ALL_HOURS, Auction, Bid
from crr.auctions.rulebook import LOWEST_OPTION_BID
from crr.auctions.services.grids import branch_names
from crr.rules.arrays import MICROS, NONE, TENTHS
from crr.rules.blocks import BLOCKS
from crr.rules.book import HEDGES, Crrs
from settlements.kernel.errors import UserError
from settlements.markets.models import Participant, Role
from settlements.markets.services import lock, rulebook_for
from settlements.markets.services.points import FLOWGATE, POINT, ensure_points, load_points

SCHEMA: dict[str, Any] = {
    **dict.fromkeys(("participant", "reference", "side", "hedge_type", "tou", "crr"), pl.String),
    **dict.fromkeys(("source", "sink", "flowgate"), pl.String),
    "start": pl.Date,
    "end": pl.Date,
    "mw": pl.Decimal(38, 1),
    "price": pl.Decimal(38, 6),
}
_LINKS = ("participant", "source", "sink", "flowgate")

# (rows, column, cause): refuses those rows, if there are any. The cause may name their cells.
Reject = Callable[[pl.DataFrame, str, str], None]


@transaction.atomic
def record_bids(auction: Auction, bids: pl.DataFrame, reject: Reject) -> int:
    """Store the rows of `bids` that are not on file, and say how many. They have the columns of SCHEMA.

    A withdrawn bid no longer counts as on file, so its reference may be used again, on any terms.
    """
    market = lock(auction.market)
    bids = bids.with_columns(pl.col("start").fill_null(auction.start), pl.col("end").fill_null(auction.end))
    for fault, column, cause in bid_faults(auction):
        reject(bids.filter(fault), column, cause)
    new = _not_on_file(auction, bids, reject)
    if new.is_empty():
        return 0
    _require_not_closed(auction)
    if auction.closes_late:
        raise UserError(f"{auction.lateness} It takes no bids: revise its dates, or import its results.")

    leaving = market.participants.filter(counter_party__terminated__lte=auction.results_date)
    buying = pl.col("participant").is_in([one.code for one in leaving]) & (pl.col("side") == "BUY")
    reject(new.filter(buying), "participant", "{participant} is terminated, and takes no new positions")

    if named := set(new["flowgate"].drop_nulls()):
        lines = market.network_constraints.filter(name__in=named).values_list("name", flat=True)
        ensure_points(market, {*lines, *named.intersection(branch_names(auction))}, FLOWGATE)
    holders = market.participants.exclude(role=Role.QSE).values_list("code", "id")
    points, gates = (load_points(market, kind) for kind in (POINT, FLOWGATE))
    known = {
        "participant": (dict(holders), "CRR Account Holder {participant!r}"),
        "source": (dict(zip(points.codes, points.ids, strict=True)), "settlement point {source!r}"),
        "sink": (dict(zip(points.codes, points.ids, strict=True)), "settlement point {sink!r}"),
        "flowgate": (dict(zip(gates.codes, gates.ids, strict=True)), "flowgate or constraint {flowgate!r}"),
    }
    for column, (ids, what) in known.items():
        codes, keys = pl.Series(list(ids), dtype=pl.String), pl.Series(list(ids.values()), dtype=pl.Int64)
        found = pl.col(column).replace_strict(codes, keys, default=None)
        reject(new.filter(pl.col(column).is_not_null() & found.is_null()), column, f"there is no {what}")
        new = new.with_columns(found.alias(f"{column}_id"))
    columns = [f"{name}_id" if name in _LINKS else name for name in SCHEMA]
    rows = new.select(columns).with_columns(
        pl.col("crr").fill_null(""), auction_id=auction.pk, withdrawn=False
    )
    copy_frame(Bid, rows)
    return len(new)


def copy_frame(model: type[Model], rows: pl.DataFrame) -> None:
    """Store rows whose columns are named as the table's, with no work in Python for each."""
    names = ", ".join(f'"{name}"' for name in rows.columns)
    statement = f"COPY {model._meta.db_table} ({names}) FROM STDIN CSV"
    with connection.cursor() as cursor, connection.wrap_database_errors, cursor.copy(statement) as copy:
        copy.write(rows.write_csv(include_header=False))


@transaction.atomic
def place_bid(auction: Auction, participant: Participant, reference: str, **terms: Any) -> Bid:
    """One bid or offer, made today. `terms` are the other columns of SCHEMA."""

    def reject(rows: pl.DataFrame, column: str, cause: str) -> None:
        for row in rows.iter_rows(named=True):
            raise UserError(f"The bid is refused. {column}: {cause.format_map(row)}.")

    if lock(auction.market).business_date < auction.bids_open:
        raise UserError(f"The bids of {auction} open on {auction.bids_open}.")
    given = {name: None if value == "" else value for name, value in terms.items()}
    row = dict.fromkeys(SCHEMA) | given | {"participant": participant.code, "reference": reference}
    record_bids(auction, pl.DataFrame([row], SCHEMA), reject)
    return auction.bids.get(participant=participant, reference=reference, withdrawn=False)


@transaction.atomic
def withdraw_bid(bid: Bid) -> Bid:
    lock(bid.auction.market)
    if not bid.withdrawn:
        _require_not_closed(bid.auction)
        bid.withdrawn = True
        bid.save(update_fields=["withdrawn"])
    return bid


def count_replacements(auction: Auction) -> int:
    """The bids in force whose reference a withdrawn one had before."""
    withdrawn = auction.bids.filter(withdrawn=True)
    if not withdrawn.exists():
        return 0
    earlier = withdrawn.filter(participant=OuterRef("participant"), reference=OuterRef("reference"))
    return auction.bids.filter(Exists(earlier), withdrawn=False).count()


def stored_bids(auction: Auction) -> pl.DataFrame:
    """All of an auction's bids, in an order that does not depend on how they arrived."""
    columns = [f"{name}.code" if name in _LINKS else f'b."{name}"' for name in SCHEMA]
    query = f"""
        SELECT b.id, b.withdrawn::int, b.participant_id, participant.counter_party_id, {", ".join(columns)}
        FROM auctions_bid b JOIN markets_participant participant ON participant.id = b.participant_id
        LEFT JOIN crr_point source ON source.id = b.source_id LEFT JOIN crr_point sink ON sink.id = b.sink_id
        LEFT JOIN crr_point flowgate ON flowgate.id = b.flowgate_id
        WHERE b.auction_id = %s
    """
    text = io.BytesIO()
    with connection.cursor() as cursor, cursor.copy(f"COPY ({query}) TO STDOUT CSV", [auction.pk]) as copy:
        text.writelines(copy)
    schema = dict.fromkeys(("id", "withdrawn", "owner", "counter_party"), pl.Int64) | SCHEMA
    if not text.tell():
        return pl.DataFrame(schema=schema)
    bids = pl.read_csv(text.getvalue(), has_header=False, schema=schema)
    return bids.with_columns(pl.col("crr").replace("", None)).sort("participant", "reference")


def as_crrs(auction: Auction, bids: pl.DataFrame) -> Crrs:
    """Stored bids as the CRRs that they ask for, each with its bid's id."""

    def numbers(column: str, names: Any) -> pl.Expr:
        codes, places = pl.Series(list(names), dtype=pl.String), pl.int_range(len(names), eager=True)
        return pl.col(column).replace_strict(codes, places, default=NONE)

    points, gates = (load_points(auction.market, kind).codes for kind in (POINT, FLOWGATE))
    columns = bids.select(
        "id",
        "owner",
        numbers("source", points),
        numbers("sink", points),
        numbers("flowgate", gates),
        pl.col("start", "end").cast(pl.Int32),
        hedge=numbers("hedge_type", HEDGES),
        block=numbers("tou", (*BLOCKS, ALL_HOURS)),
        tenths=(pl.col("mw") * TENTHS).cast(pl.Int64),
        micros=(pl.col("price") * MICROS).cast(pl.Int64),
    )
    return Crrs.of(**{column.name: column.to_numpy() for column in columns})


def bid_faults(auction: Auction) -> list[tuple[pl.Expr, str, str]]:
    lowest = rulebook_for(auction.market, auction.bids_open)[LOWEST_OPTION_BID]
    source, sink, gate, start, end = map(pl.col, ("source", "sink", "flowgate", "start", "end"))
    on_gate, buying = pl.col("hedge_type") == "FGR", pl.col("side") == "BUY"
    cheap = buying & (pl.col("hedge_type") != "OBL") & (pl.col("price").cast(pl.Float64) < float(lowest))
    span = auction.start, auction.end
    sold = f"is outside the auction's months, {auction.start} to {auction.end}"
    return [
        (~on_gate & source.is_null(), "source", "is needed for an obligation or an option"),
        (~on_gate & sink.is_null(), "sink", "is needed for an obligation or an option"),
        (~on_gate & gate.is_not_null(), "flowgate", "is only for a flowgate right"),
        (on_gate & gate.is_null(), "flowgate", "is needed for a flowgate right"),
        (on_gate & (source.is_not_null() | sink.is_not_null()), "source", "a flowgate right has no path"),
        (source == sink, "sink", "{sink} is also the source"),
        (pl.col("mw") <= 0, "mw", "{mw} is below 0.1"),
        (cheap, "price", f"{{price}} is too low: option bids start at ${lowest}"),
        (buying & pl.col("crr").is_not_null(), "crr", "only an offer names a CRR"),
        (~start.is_between(*span), "start", f"{{start}} {sold}"),
        (~end.is_between(*span), "end", f"{{end}} {sold}"),
        (start.dt.day() != 1, "start", "{start} is not the first day of a month"),
        (end != end.dt.month_end(), "end", "{end} is not the last day of a month"),
        (end < start, "end", "{end} is before the start"),
    ]


def _not_on_file(auction: Auction, bids: pl.DataFrame, reject: Reject) -> pl.DataFrame:
    key = ["participant", "reference"]
    stored = stored_bids(auction).filter(pl.col("withdrawn") == 0).select(*SCHEMA)
    again = bids.join(stored, on=key, suffix="_stored", maintain_order="left")
    for column in [name for name in SCHEMA if name not in key]:
        # The stored value is not quoted back: bids are sealed, and staff may be the ones importing.
        cause = f"{{participant}}'s bid {{reference}} is already on file with another {column}"
        reject(again.filter(pl.col(column).ne_missing(pl.col(f"{column}_stored"))), column, cause)
    return bids.join(stored, on=key, how="anti", maintain_order="left")


def _require_not_closed(auction: Auction) -> None:
    if auction.market.business_date > auction.bids_close or auction.cleared_here:
        raise UserError(f"The bids of {auction} closed on {auction.bids_close}.")
