"""A file of submissions, which the import, the command and a participant's upload all read alike."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from credit.screening.rules.bids import KINDS, PLACES, Bid
from credit.screening.services.screening import Malformed, screen
from credit.screening.services.storing import ACCEPTED, REJECTED, Outcome
from settlements.files import columns as c
from settlements.files import limits
from settlements.files.problems import BadFile
from settlements.files.reading.formats.grid import ROW, SHEET
from settlements.files.reading.reader import read_tables
from settlements.files.sources import AnyFile, load
from settlements.files.table import Table
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, total
from settlements.markets.models import CounterParty, Market
from settlements.markets.rules.reserves import ERCOT_NAMES, SERVICES

SUBMISSIONS = c.Layout(
    c.Code("reference", help="Rows with the same reference are the steps of one curve."),
    c.Code("participant", aliases=["qse"]),
    c.Date("operating_day", aliases=["delivery_date", "date"]),
    c.Hour("hour_ending", aliases=["hour"]),
    c.Choice("kind", list(KINDS)),
    c.Number("mw", places=3, digits=7),
    c.Number("price", places=2, digits=7, optional=True),
    c.Code("point", aliases=["source", "settlement_point"], optional=True),
    c.Code("sink", optional=True),
    c.Choice("service", dict(zip(SERVICES + ERCOT_NAMES, SERVICES * 2, strict=True)), optional=True),
    c.Code("resource", optional=True),
    c.Code("configuration", optional=True, help="Of the combined cycle that `resource` names."),
    c.Flag("repeated_hour", aliases=["dst_flag"], default=False),
)
COLUMNS = (*Bid._fields[:5], "status", "exposure", "left", "reason")
Warn = Callable[[str], None]


def screen_files(
    market: Market, files: Sequence[AnyFile], warn: Warn, dry_run: bool, only: CounterParty | None = None
) -> list[Outcome]:
    tables = [table for file in files for table in read_tables(load(file), [SUBMISSIONS], warn)]
    if not any(len(table) for table in tables):
        raise UserError("There is no submission in the file.")
    return screen_tables(market, tables, warn, dry_run, only)


def screen_tables(
    market: Market,
    tables: Sequence[Table],
    warn: Warn,
    dry_run: bool = False,
    only: CounterParty | None = None,
) -> list[Outcome]:
    found = [(table, *one) for table in tables for one in _bids(table, warn)]
    origins = [f"{table.name[-255:]}, row {row}" for table, _, row, _ in found]
    try:
        outcomes = screen(market, [bid for _, bid, _, _ in found], origins, dry_run=dry_run, only=only)
    except Malformed as error:
        problems = []
        for place, cause in list(error.causes.items())[: limits.PROBLEMS]:
            table, _, row, sheet = found[place]
            problems.append(table.problem({ROW: row, SHEET: sheet}, None, cause))
        raise BadFile(problems, len(error.causes)) from None
    if short := sum(one.stand_in for one in outcomes):
        warn(f"For {short:,} of these the price history is too short, so a cautious figure stands in.")
    return outcomes


def _bids(table: Table, warn: Warn) -> list[tuple[Bid, int, str]]:
    """Each submission with its first row and sheet, in that order."""
    frame = table.frame
    frame = frame.with_columns(frame[name].fill_null("") for name in PLACES)
    steps = zip(zip(frame["mw"].to_list(), frame["price"].to_list(), strict=True))  # a row has one
    columns = [steps if name == "steps" else frame[name].to_list() for name in Bid._fields]
    bids = map(Bid._make, zip(*columns, strict=True))
    found: dict[tuple[Any, ...], tuple[Bid, int, str]] = {}
    repeats = 0
    for bid, row, sheet in zip(bids, frame[ROW].to_list(), frame[SHEET].to_list(), strict=True):
        if (key := bid[:3]) not in found:
            found[key] = bid, row, sheet
            continue
        first, first_row, first_sheet = found[key]
        if bid._replace(steps=first.steps) != first:
            cause = f"row {first_row} has this reference too, and only MW and price may differ"
            table.problems.append(table.problem({ROW: row, SHEET: sheet}, "reference", cause))
        elif bid.steps[0] in first.steps:
            repeats += 1
        else:
            found[key] = first._replace(steps=first.steps + bid.steps), first_row, first_sheet
    table.check()
    if repeats:
        warn(f"{table.name}: {repeats:,} rows only repeat an earlier one, and were passed over.")
    return list(found.values())


def counts(outcomes: Sequence[Outcome]) -> Counter[str]:
    return Counter(
        one.status if one.new or one.status == REJECTED else f"already {one.status}" for one in outcomes
    )


def summary(outcomes: Sequence[Outcome], dry_run: bool) -> str:
    added = total(one.exposure for one in outcomes if one.new and one.status == ACCEPTED)
    lacking = total(one.exposure for one in outcomes if one.status == REJECTED)
    parts = ", ".join(f"{count:,} {what}" for what, count in counts(outcomes).items())
    text = f"{parts}. The accepted add {dollars(added)} of exposure."
    text += f" The rejected would add {dollars(lacking)}." if lacking else ""
    return f"Dry run, and nothing is stored: {text}" if dry_run else text


def as_row(one: Outcome) -> tuple[Any, ...]:
    return (*one.bid[:5], one.status, one.exposure, one.left, one.reason)
