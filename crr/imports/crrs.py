"""Auction awards and holdings."""

import re
from collections.abc import Mapping
from datetime import date

import polars as pl

from crr import services
from crr.imports.on_file import drop_rows_on_file, warn_of_sales
from crr.imports.shared import AUCTION, BLOCK, auction_of
from crr.models import Batch, Crr, Pack, Reduction
from crr.rules.arrays import MICROS, TENTHS
from crr.rules.blocks import block_hours
from crr.rules.book import FGR, OBL, OPT, Crrs, auction_stage
from crr.services.base_loadings import count_left_out, record_base_loading
from crr.services.status import with_status
from crr.services.voiding import void_crrs
from settlements.files import columns as c
from settlements.files.importing import SETTLEMENT, Import, Layout, Table, import_kind
from settlements.files.spellings.dates import parse_month
from settlements.kernel.money import LARGEST, dollars
from settlements.kernel.months import month_end
from settlements.markets.imports.shared import (
    introduce,
    micros,
    named_codes,
    numbered,
    price_column,
    require_plausible_dates,
)
from settlements.markets.models import Role
from settlements.markets.services import ensure_participants
from settlements.markets.services.points import FLOWGATE, POINT

MOST_MW = 1_000_000
MOST_MWH = 1_000_000_000  # about two years of all ERCOT's load
_MONTHS = "JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC"
_SIDES = {"BUY": False, "SELL": True}
_HEDGES = {"OBL": OBL, "OPT": OPT, "FGR": FGR, "obligation": OBL, "option": OPT, "flowgate": FGR}
_UNUSED = ("CRRType", "Bid24Hour", "NumberOfHours", "MWh")

_TERMS = (
    c.Code("CRR_ID"),
    c.Code("AccountHolder"),
    c.Choice("HedgeType", _HEDGES),
    c.Code("Source", optional=True),
    c.Code("Sink", optional=True),
    BLOCK,
    c.Number("MW", places=1, maximum=MOST_MW),
    c.Code("Flowgate", optional=True),
)
_SPAN = (c.Date("StartDate"), c.Date("EndDate"))
_HELD_PRICE = price_column("ShadowPricePerMWH", default="0")

AWARDS = Layout(
    *_TERMS,
    *_SPAN,
    c.Choice("BidType", _SIDES),
    price_column("ShadowPricePerMWH"),
    c.Code("OriginalCRR_ID", optional=True),
    c.Text("Auction", optional=True),
    ignore=_UNUSED,
)
HOLDINGS = Layout(
    *_TERMS, *_SPAN, _HELD_PRICE, c.Choice("BidType", _SIDES, optional=True), name="holdings", ignore=_UNUSED
)
BASE_LOADING = Layout(*_TERMS, _HELD_PRICE, name="base loading")


def _validate_awards(run: Import, table: Table) -> None:
    named = pl.col("Auction").fill_null(auction_of(run, table))
    original = pl.when("BidType").then("OriginalCRR_ID").fill_null("")
    table.frame = table.frame.with_columns(named, original.alias("OriginalCRR_ID"))
    check_terms(table)


def _repeated_awards(counts: Mapping[str, int]) -> dict[str, int]:
    """A CRR stays on file for good, even once it is void."""
    rows = ("CRRs recorded", "sales recorded", "CRRs already on file")
    found = {what: 0 for what in counts if what.endswith((" created", " recorded"))}
    on_file = sum(counts.get(what, 0) for what in rows)
    return found | {"CRRs already on file": on_file} if on_file else found


@import_kind(
    "crr-awards",
    AWARDS,
    options=[AUCTION],
    roles=SETTLEMENT,
    sealed=False,
    validate=_validate_awards,
    repeated=_repeated_awards,
    writes=[Crr, Pack, Reduction],
)
def crr_awards(run: Import, table: Table) -> None:
    """An auction's purchases and sales: ERCOT's Common_MarketResults."""
    _number(run, table)
    rows = drop_rows_on_file(run, table, edition=0)
    run.count("CRRs recorded", int((~rows["sale"]).sum()))
    run.count("sales recorded", int(rows["sale"].sum()))
    for awards in rows.partition_by("Auction"):
        batch = _record(run, table, Batch.Kind.AWARDS, awards, awards["Auction"][0])
        batch.refresh_from_db(fields=["effective"])
        if batch.effective:
            run.count(f"awards that count from {batch.effective} and will be invoiced", awards.height)
            if not batch.auction:
                run.warn(
                    f"{table.name}: names no auction, and was matched to the one whose results are due on"
                    f" {batch.effective}; opening positions need an --auction that is not on the calendar"
                )
            continue
        run.count("awards held as opening positions", awards.height)
        if not batch.auction:
            run.warn(f"{table.name}: names no auction; awards that should be invoiced need --auction")
    warn_of_sales(run, table, rows)


def _validate_holdings(run: Import, table: Table) -> None:
    if table.layout is BASE_LOADING:
        month = _month_of(run, table)
        table.frame = table.frame.with_columns(StartDate=month, EndDate=month_end(month))
    else:
        table.reject(pl.col("BidType"), "BidType", "a sale is not a holding; import this file as crr-awards")
        if run.options["month"]:
            run.warn(f"{table.name}: gives its own dates, so --month was not used")
        if run.options.get("whole_market"):
            table.fail("is a list of holdings, and --whole-market is only for a base loading")
    table.frame = table.frame.with_columns(BidType=False, OriginalCRR_ID=pl.lit(""))
    check_terms(table)


@import_kind(
    "crr-holdings",
    HOLDINGS,
    BASE_LOADING,
    options=[
        c.Month(
            "month", optional=True, help="the month of a base loading, where the file's name does not give it"
        ),
        AUCTION,
        c.Flag(
            "whole_market",
            default=False,
            help="a base loading also ends the month's CRRs of holders that it does not name",
        ),
    ],
    roles=SETTLEMENT,
    sealed=False,
    validate=_validate_holdings,
    writes=[Crr, Pack, Reduction],
)
def crr_holdings(run: Import, table: Table) -> None:
    """CRRs already held and paid for: ERCOT's Common_BaseLoading, or a list with their dates."""
    kind, auction, edition = Batch.Kind.HOLDINGS, run.options["auction"] or "", 0
    if table.layout is BASE_LOADING:
        month, auction = _month_of(run, table), auction_of(run, table)
        kind, edition = Batch.Kind.BASE_LOADING, auction_stage(auction)
    _number(run, table)
    rows = drop_rows_on_file(run, table, edition)
    run.count("CRRs recorded", rows.height)
    batch = _record(run, table, kind, rows, auction) if rows.height else None
    if table.layout is BASE_LOADING:
        _end_those_left_out(run, table, month, auction, batch)


def _end_those_left_out(run: Import, table: Table, month: date, auction: str, batch: Batch | None) -> None:
    table.check()  # a row that could not be read would count as left out
    ended, back, spared = record_base_loading(
        run.market,
        month,
        auction,
        table.frame["owner"].unique().to_list(),
        table.frame["reference"].to_list(),
        whole_market=bool(run.options.get("whole_market")),
        batch=batch,
        origin=table.name,
    )
    if ended:
        run.count(f"CRRs ended for {month:%Y-%m}, as they are left out", ended)
    if back:
        run.count(f"CRRs held again for {month:%Y-%m}", back)
    if spared:
        run.warn(
            f"{table.name}: {spared:,} older CRRs of holders that it does not name stay for {month:%Y-%m};"
            " if it is the whole market's book, import it again with --whole-market"
        )


@import_kind(
    "crr-voids",
    Layout(c.Code("CRR_ID"), c.Text("reason")),
    roles=SETTLEMENT,
    sealed=False,
    writes=[Reduction],
    unique=["CRR_ID"],
)
def crr_voids(run: Import, table: Table) -> None:
    """CRRs or sales that were imported by mistake. Each is void for all its days."""
    known = Crr.objects.filter(market=run.market, reference__in=table.frame["CRR_ID"].to_list())
    unknown = ~pl.col("CRR_ID").is_in(list(known.values_list("reference", flat=True)))
    table.reject(unknown, "CRR_ID", "there is no CRR {CRR_ID!r}")
    seized = with_status(known).filter(status__in=("repossessed", "forfeited"))
    taken = pl.col("CRR_ID").is_in(list(seized.values_list("reference", flat=True)))
    table.reject(taken, "CRR_ID", "CRR {CRR_ID} has been repossessed, so only its liquidation disposes of it")
    for rows in table.frame.partition_by("reason"):
        voided, billed = void_crrs(run.market, rows["CRR_ID"].to_list(), rows["reason"][0])
        run.count("CRRs voided", len(voided))
        if len(voided) < rows.height:
            run.count("CRRs void already", rows.height - len(voided))
        for reference in billed:
            run.warn(f"{table.name}: the award of CRR {reference} has been billed, and that amount stands")


def _month_of(run: Import, table: Table) -> date:
    if month := run.options["month"]:
        return month
    named = re.findall(rf"(?<![a-z])({_MONTHS})[_ .-]?(\d{{4}})(?!\d)", table.name, re.IGNORECASE)
    monthly = re.findall(rf"(\d{{4}})\.({_MONTHS})\.Monthly", table.name, re.IGNORECASE)
    if found := [(name, year) for year, name in monthly] + named:
        return parse_month(" ".join(found[-1]))
    table.fail("has no StartDate and EndDate, and its name gives no month such as JUL_2025; give --month")


def check_terms(table: Table) -> None:
    """Refuse impossible terms, and add those columns of `Crrs` that need no books."""
    right = pl.col("HedgeType") == FGR
    require_plausible_dates(table, "StartDate", "EndDate")
    table.reject(
        pl.col("EndDate") < pl.col("StartDate"), "EndDate", "{EndDate} is before the start, {StartDate}"
    )
    table.reject(pl.col("MW") <= 0, "MW", "{MW} is not above 0")
    for end in ("Source", "Sink"):
        table.reject(~right & pl.col(end).is_null(), end, "is empty")
    table.reject(~right & (pl.col("Source") == pl.col("Sink")), "Sink", "{Sink} is also the source")
    table.reject(right & pl.col("Flowgate").is_null(), "Flowgate", "is empty; a flowgate right needs one")
    table.reject(~right & pl.col("Flowgate").is_not_null(), "Flowgate", "is only for hedge type FGR")
    table.frame = table.frame.with_columns(pl.when(~right).then(pl.col("Source", "Sink")))
    table.distinct("CRR_ID")
    table.frame = table.frame.with_columns(
        reference="CRR_ID",
        sale="BidType",
        original="OriginalCRR_ID",
        hedge="HedgeType",
        block=BLOCK.name,
        start=pl.col("StartDate").cast(pl.Int32),
        end=pl.col("EndDate").cast(pl.Int32),
        tenths=(pl.col("MW") * TENTHS).cast(pl.Int32),
        micros=micros("ShadowPricePerMWH"),
    )
    _refuse_oversize(table)


def _number(run: Import, table: Table) -> None:
    """Add the holders' and points' numbers, and create those that are new."""
    codes = named_codes(
        table, ["AccountHolder"], list(run.market.participants.values_list("code", flat=True))
    )
    holders, created = ensure_participants(run.market, codes, Role.CRRAH)
    run.count("account holders created", created)
    points = introduce(run, table, POINT, ["Source", "Sink"])
    flowgates = introduce(run, table, FLOWGATE, ["Flowgate"])
    table.frame = table.frame.with_columns(
        owner=numbered("AccountHolder", {code: holder.pk for code, holder in holders.items()}),
        source=numbered("Source", points),
        sink=numbered("Sink", points),
        flowgate=numbered("Flowgate", flowgates),
    )


def _refuse_oversize(table: Table) -> None:
    """Each term may be within its range, and their product still be more than any market holds."""
    hours = block_hours(*(table.frame[name].to_numpy() for name in ("block", "start", "end")))
    rows = table.frame.with_columns(_mwh=pl.col("tenths") * pl.Series(hours) / TENTHS)
    cause = f"CRR {{CRR_ID}} comes to {{_mwh:,.0f}} MWh, and the most is {MOST_MWH:,}; check its MW and dates"
    table.reject_rows(rows.filter(pl.col("_mwh") > MOST_MWH), "MW", cause)
    cost = pl.col("_mwh") * pl.col("micros").abs() / MICROS
    costliest = (cost.sum().over("AccountHolder") > float(LARGEST)) & (
        cost == cost.max().over("AccountHolder")
    )
    cause = (
        f"{{AccountHolder}}'s CRRs cost more than the books' largest amount, {dollars(LARGEST)};"
        " CRR {CRR_ID} costs the most"
    )
    table.reject_rows(rows.filter(costliest), "ShadowPricePerMWH", cause)


def _record(run: Import, table: Table, kind: str, rows: pl.DataFrame, auction: str) -> Batch:
    rows = rows.sort("reference")  # PostgreSQL fills its index of CRR IDs far faster in order
    terms = ("owner", "hedge", "block", "source", "sink", "flowgate", "start", "end", "tenths", "micros")
    crrs = Crrs.of(**{name: rows[name].to_numpy() for name in terms})
    entries = services.NewCrrs(crrs, rows["sale"].to_numpy(), rows["reference"], rows["original"])
    batch = services.record_crrs(run.market, kind, entries, auction=auction, origin=table.name)[0]
    run.made(Batch, [batch])
    if left_out := count_left_out(batch):
        run.count("CRRs that a newer base loading leaves out of its month", left_out)
    return batch
