"""Reading a file of trial CRRs or bids. It is no import kind, as nothing is stored."""

from collections.abc import Callable

import polars as pl

from credit.screening.files import SUBMISSIONS
from crr.auctions.models import ALL_HOURS
from crr.auctions.services.bids import bid_faults
from crr.imports.crrs import AWARDS, HOLDINGS, check_terms
from crr.rules.arrays import NONE, TENTHS
from crr.rules.blocks import BLOCKS
from crr.rules.book import HEDGES
from settlements.files.importing import find_kind
from settlements.files.reading.reader import read_tables
from settlements.files.sources import SourceFile
from settlements.files.table import Table
from settlements.kernel.errors import UserError
from settlements.markets.imports.shared import micros, numbered
from settlements.markets.models import CounterParty, Market
from settlements.markets.services.points import FLOWGATE, POINT, load_points


def read_trades(source: SourceFile, warn: Callable[[str], None]) -> Table:
    layouts = [AWARDS, HOLDINGS, *find_kind("auction-bids").layouts, SUBMISSIONS]
    tables = [table for table in read_tables(source, layouts, warn) if len(table)]
    if len(tables) != 1:
        raise UserError(f"{source.name} must hold one table of CRRs or bids, with at least one row.")
    return tables[0]


def as_columns(table: Table, market: Market, party: CounterParty | None) -> tuple[CounterParty, str]:
    """Add the columns of `Crrs`. Gives whose they are, and what the file calls its MW."""
    names = _as_crrs(table) if table.layout in (AWARDS, HOLDINGS) else _as_bids(table, market)
    return _number(table, names, market, party), names["mw"]


def party_named(table: Table, column: str, market: Market) -> CounterParty:
    """That of the first row's participant."""
    code = table.frame[column][0]
    if not (party := market.counter_parties.filter(participants__code=code).first()):
        raise UserError(f"{table.name}: there is no participant {code!r}.")
    return party


def _as_crrs(table: Table) -> dict[str, str]:
    """Adds the columns of `Crrs` that need no books, and gives the file's names for the others."""
    original = pl.col("OriginalCRR_ID") if table.layout is AWARDS else pl.lit(None, pl.String)
    table.frame = table.frame.with_columns(pl.col("BidType").fill_null(False), OriginalCRR_ID=original)
    check_terms(table)
    return {"owner": "AccountHolder", "source": "Source", "sink": "Sink", "flowgate": "Flowgate", "mw": "MW"}


def _as_bids(table: Table, market: Market) -> dict[str, str]:
    auctions, parts = {auction.name: auction for auction in market.auctions.all()}, []
    table.reject(~pl.col("auction").is_in(list(auctions)), "auction", "there is no auction {auction!r}")
    table.check()
    for (name,), rows in table.frame.group_by("auction", maintain_order=True):
        auction = auctions[name]
        parts.append(
            rows.with_columns(pl.col("start").fill_null(auction.start), pl.col("end").fill_null(auction.end))
        )
        for fault, column, cause in bid_faults(auction):
            table.reject_rows(parts[-1].filter(fault), column, cause)
    bids, whole_day = pl.concat(parts), pl.col("tou") == ALL_HOURS
    blocks = [bids.filter(whole_day).with_columns(tou=pl.lit(block)) for block in BLOCKS]
    table.frame = pl.concat([bids.filter(~whole_day), *blocks]).with_columns(
        pl.col("start", "end").cast(pl.Int32),
        hedge=numbered("hedge_type", {name: number for number, name in enumerate(HEDGES)}),
        block=numbered("tou", {name: number for number, name in enumerate(BLOCKS)}),
        tenths=(pl.col("mw") * TENTHS).cast(pl.Int32),
        micros=micros("price"),
        sale=pl.col("side") == "SELL",
        original="crr",
    )
    return {"owner": "participant", **{name: name for name in ("source", "sink", "flowgate", "mw")}}


def _number(table: Table, names: dict[str, str], market: Market, party: CounterParty | None) -> CounterParty:
    """Another party's participant is refused in the same words as one that does not exist."""
    party = party or party_named(table, names["owner"], market)
    points, gates = (load_points(market, kind).numbers for kind in (POINT, FLOWGATE))
    known = {
        "owner": (dict(party.participants.values_list("code", "pk")), f"is not one of {party}'s own"),
        "source": (points, "is not a settlement point here"),
        "sink": (points, "is not a settlement point here"),
        "flowgate": (gates, "is not a flowgate here"),
    }
    numbers = {name: numbered(names[name], ids) for name, (ids, _) in known.items()}
    for name, (_, cause) in known.items():
        table.reject(pl.col(names[name]).is_not_null() & (numbers[name] == NONE), names[name], cause)
    table.check()
    table.frame = table.frame.with_columns(**{name: one.fill_null(NONE) for name, one in numbers.items()})
    return market.counter_parties.get(pk=party.pk)
