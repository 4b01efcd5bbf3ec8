from collections.abc import Iterator
from datetime import date
from decimal import Decimal

import polars as pl

from crr.auctions.imports import grid as grid
from crr.auctions.models import ALL_HOURS, Auction, Bid, Constraint, ShiftFactors
from crr.auctions.models.bidding import MOST_MW
from crr.auctions.models.calendar import NAME_LENGTH
from crr.auctions.rules.calendar import LONG_TERM, MONTHLY, SEQUENCES
from crr.auctions.services import limits
from crr.auctions.services.awards import claim_earlier_batches
from crr.auctions.services.bids import count_replacements, record_bids
from crr.auctions.services.calendar import record_auction
from crr.rules.blocks import BLOCKS
from crr.rules.book import HEDGES
from settlements.files import columns as c
from settlements.files.importing import CREDIT, SETTLEMENT, Import, Layout, Table, import_kind
from settlements.markets.imports.shared import introduce, named_codes
from settlements.markets.services.points import POINT
from settlements.store import require_same

KINDS = {"monthly": MONTHLY, "long_term": LONG_TERM, "annual": LONG_TERM}
MOST_PRICE = 100_000


def auction_column(optional: bool = False) -> c.Column:
    help = "Leave it out for the market's standing network." if optional else ""
    return c.Text("auction", max_length=NAME_LENGTH, optional=optional, help=help)


def _effective_column() -> c.Column:
    return c.Date("effective", optional=True, help="The first day on which it counts; else the open day.")


@import_kind(
    "auctions",
    Layout(
        auction_column(),
        c.Choice("kind", KINDS),
        c.Date("start"),
        c.Date("end"),
        c.Date("bids_open"),
        c.Date("bids_close"),
        c.Date("results_date"),
        c.Integer(
            "sequence",
            optional=True,
            minimum=1,
            maximum=SEQUENCES,
            help="By default, read from a name like Seq3.",
        ),
        c.Percent("capacity", optional=True, places=4, minimum=1, maximum=100, help="Per cent on offer."),
    ),
    Layout(
        c.Text("auction", max_length=NAME_LENGTH, aliases=["Auction Name"]),
        c.Choice("kind", KINDS, aliases=["Auction Type"]),
        c.Date("start", aliases=["CRR Effective Start Date"]),
        c.Date("end", aliases=["CRR Effective End Date"]),
        c.Date("bids_open", aliases=["Auction Bid Window Opens 12:01am", "Auction Bid Window Opens"]),
        c.Date(
            "bids_close",
            aliases=[
                "Credit Lock Date and Auction Bid Window Closes 5:00pm",
                "Credit Lock Date and Auction Bid Window Closes",
            ],
        ),
        c.Date("results_date", aliases=["Post Auction Results and Credit Released On or Before This Date"]),
        c.Percent(
            "capacity", optional=True, places=4, minimum=1, maximum=100, aliases=["Auction Capacity %"]
        ),
        name="ERCOT's CRR activity calendar",
        sheets=r"^\s*CRR Activity Calendar\s*$",
        ignore=[
            "Post Network Model",
            "Post Auction Notice and Credit Window Opens",
            "Post Path Specific Adders Report",
            "Auction Invoice Posted On or Before This Date",
            "CRR Ownership Assigned On or Before This Date 7:30pm",
        ],
    ),
    options=[
        c.Flag("revise", optional=True, help="Change the dates of auctions whose bids have not closed.")
    ],
    roles=SETTLEMENT,
    sealed=False,
    unique=["auction"],
)
def auctions(run: Import, table: Table) -> None:
    """The auction calendar."""
    added = []
    for row in table.rows():
        with row.checked():
            auction, outcome = record_auction(
                run.market,
                row.auction,
                row.kind,
                row.start,
                row.end,
                row.bids_open,
                row.bids_close,
                row.results_date,
                sequence=row.sequence if table.has("sequence") else None,
                share=row.capacity and row.capacity / 100,
                revise=bool(run.options.get("revise")),
                claim=False,
            )
            run.count(f"auctions {outcome}")
            if auction.closes_late:
                run.warn(auction.lateness)
            if outcome == "added":
                added.append((row, auction))
    run.made(Auction, [auction for _, auction in added])
    # Which auction earlier awards belong to must not depend on the order of these rows.
    for row, auction in added:
        with row.checked():
            claim_earlier_batches(auction)


@import_kind(
    "auction-limits",
    Layout(
        auction_column(),
        c.Code("counter_party"),
        c.Date("date"),
        c.Money("amount", minimum=0),
        c.Choice("kind", ["request", "raise"], default="request", help="A raise is the staff's decision."),
        c.Text("reason", optional=True),
    ),
    roles=CREDIT,
    sealed=False,
    unique=["auction", "counter_party", "date", "kind"],
)
def auction_limits(run: Import, table: Table) -> None:
    """Requests for auction credit limits, and limits that staff raise."""
    known = {auction.name: auction for auction in run.market.auctions.all()}
    parties = {party.code: party for party in run.market.counter_parties.all()}
    for row in table.rows():
        with row.checked():
            auction, party = row.find("auction", known), row.find("counter_party", parties)
            if row.kind == "raise":
                _, new = limits.raise_limit(auction, party, row.amount, row.date, row.reason or "")
            elif same_day := list(auction.limit_requests.filter(counter_party=party, date=row.date)):
                require_same(min(same_day, key=lambda one: one.amount != row.amount), {"amount": row.amount})
                new = False
            else:
                _, new = limits.request_limit(auction, party, row.amount, row.date)
            run.count(f"{row.kind}s {'recorded' if new else 'already on file'}")


@import_kind(
    "constraints",
    Layout(
        c.Text("constraint"),
        c.Float("limit", minimum=0, maximum=MOST_MW, help="MW."),
        c.Float(
            "reverse_limit", optional=True, minimum=0, maximum=MOST_MW, help="By default, the same as limit."
        ),
        c.Month("month", optional=True, help="Else every month."),
        c.Choice("tou", BLOCKS, optional=True, help="Else every block."),
        auction_column(optional=True),
        _effective_column(),
    ),
    roles=SETTLEMENT,
    sealed=False,
    unique=["auction", "constraint", "month", "tou", "effective"],
)
def constraints(run: Import, table: Table) -> None:
    """The limits of the network on which auctions are cleared here. A row holds from its effective day."""
    from crr.auctions.services.network import save_constraints

    _refuse_misspelt_constraints(run, table)
    for auction, effective, rows in _by_network(run, table):
        given = [
            Constraint(
                name=row["constraint"],
                month=row["month"],
                tou=row["tou"] or "",
                limit=row["limit"],
                reverse_limit=row["limit"] if row["reverse_limit"] is None else row["reverse_limit"],
            )
            for row in rows.iter_rows(named=True)
        ]
        with table.blaming(rows, "effective" if effective else "auction"):
            changed = save_constraints(run.market, auction, given, effective)
        run.count("limits recorded", changed)
        run.count("limits already on file", len(given) - changed)


@import_kind(
    "shift-factors",
    Layout(
        c.Text("constraint"),
        c.Code("point", aliases=["settlement_point"]),
        c.Float("factor", aliases=["shift_factor"], minimum=-10, maximum=10),
        auction_column(optional=True),
        _effective_column(),
    ),
    roles=SETTLEMENT,
    sealed=False,
    writes=[ShiftFactors],
    unique=["auction", "constraint", "point", "effective"],
)
def shift_factors(run: Import, table: Table) -> None:
    """The MW that flow on each constraint for a MW put in at each point. Name every point at least once."""
    from crr.auctions.services.network import save_shift_factors

    _refuse_misspelt_constraints(run, table)
    table.lookup("point", introduce(run, table, POINT, ["point"]))
    for auction, effective, rows in _by_network(run, table):
        given = {
            str(name): (part["point_id"].to_numpy(), part["factor"].to_numpy())
            for (name,), part in rows.select("constraint", "point_id", "factor").group_by("constraint")
        }
        with table.blaming(rows, "effective" if effective else "auction"):
            changed = save_shift_factors(run.market, auction, dict(sorted(given.items())), effective)
        run.count("constraints' shift factors recorded", changed)
        run.count("constraints' shift factors already on file", len(given) - changed)


@import_kind(
    "auction-bids",
    Layout(
        auction_column(),
        c.Code("reference", help="The participant's reference, unique in each auction."),
        c.Code("participant", aliases=["AccountHolder"]),
        c.Choice("side", Bid.Side.values, aliases=["BidType"], default=Bid.Side.BUY.value),
        c.Choice("hedge_type", HEDGES),
        c.Code("source", optional=True),
        c.Code("sink", optional=True),
        c.Code("flowgate", optional=True),
        c.Choice("tou", {**{name: name for name in (*BLOCKS, ALL_HOURS)}, "24-Hours": ALL_HOURS}),
        c.Date("start", optional=True, help="The first day of a month; by default, the auction's start."),
        c.Date("end", optional=True, help="The last day of a month; by default, the auction's end."),
        c.Number("mw", places=1, minimum=Decimal("0.1"), maximum=MOST_MW),
        c.Number("price", minimum=-MOST_PRICE, maximum=MOST_PRICE, help="$/MWh."),
        c.Code(
            "crr",
            optional=True,
            aliases=["CRR_ID"],
            help="The CRR offered; by default, the oldest on the path.",
        ),
    ),
    roles=SETTLEMENT,
    sealed=True,
    writes=[Bid],
    unique=["auction", "participant", "reference"],
)
def auction_bids(run: Import, table: Table) -> None:
    """Sealed bids and offers for auctions that are cleared here."""
    for auction, rows in _by_auction(run, table):
        assert auction is not None
        before = count_replacements(auction)
        with table.blaming(rows, "auction"):
            new = record_bids(auction, rows, table.reject_rows)
        if again := count_replacements(auction) - before:
            run.warn(
                f"{again:,} of the bids and offers for {auction} had been withdrawn, and are placed again."
            )
        run.count("bids and offers recorded", new)
        run.count("bids and offers already on file", len(rows) - new)


def _refuse_misspelt_constraints(run: Import, table: Table) -> None:
    """Limits and factors are matched by name, so a typo would take flow off its line."""
    limited = run.market.network_constraints.values_list("name", flat=True)
    loaded = run.market.shift_factors.values_list("constraint", flat=True)
    named_codes(table, ["constraint"], sorted({*limited, *loaded}))


def _by_network(run: Import, table: Table) -> Iterator[tuple[Auction | None, date | None, pl.DataFrame]]:
    """The earlier days come first, as each day's rows are laid over theirs."""
    for auction, rows in _by_auction(run, table):
        days = rows.partition_by("effective", as_dict=True)
        for (day,) in sorted(days, key=lambda key: (key[0] or run.market.business_date, key[0] is None)):
            yield auction, day, days[day,]


def _by_auction(run: Import, table: Table) -> Iterator[tuple[Auction | None, pl.DataFrame]]:
    known = {auction.name: auction for auction in run.market.auctions.all()}
    frame = table.lookup("auction", {name: auction.pk for name, auction in known.items()})
    for (name,), rows in frame.group_by("auction", maintain_order=True):
        yield known.get(name), rows
