from collections.abc import Sized
from datetime import date
from decimal import Decimal

from credit import services
from credit.models import PostedAdder
from credit.models.sources import MARKED_BLOCKS
from credit.rules.book import BLOCKS
from credit.rules.forward import ALL_HOURS, Mark
from credit.rules.inputs import INPUTS, validate
from credit.rules.terms import EVERY_TERM, NOT_COMPARED, label
from credit.services import adders, shadow, sources
from settlements.billing.models import Stream
from settlements.disputes.models import OperatorStatement
from settlements.disputes.shadow import reading
from settlements.files import columns as c
from settlements.files.importing import CREDIT, Import, Layout, Row, Table, import_kind
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO
from settlements.markets.imports.shared import introduce
from settlements.markets.services.points import POINT

_MOST_PRICE = 1_000_000

ESTIMATES = Layout(
    c.Code("reference", max_length=200),
    c.Code("counter_party"),
    c.Date("date"),
    c.Money("amount"),
    c.Text("description", default="", max_length=2000),
    c.Date("invoiced", optional=True),
)
DATED_INPUTS = Layout(
    c.Date("date"), c.Choice("term", INPUTS.keys()), c.Number("value"), c.Code("counter_party", optional=True)
)
DECLARED = Layout(
    c.Code("counter_party"),
    c.Date("date"),
    c.Number("load", aliases=["DEL"], optional=True, minimum=0, maximum=10_000_000),
    c.Number("generation", aliases=["DEG"], optional=True, minimum=0, maximum=10_000_000),
    c.Number("rtefl", optional=True, minimum=0, maximum=1),
    c.Number("rtefg", optional=True, minimum=0, maximum=1),
)
FUTURES = Layout(
    c.Date("date"),
    c.Date("start"),
    c.Number("price", minimum=-100_000, maximum=100_000),
    c.Date("end", optional=True),
    c.Choice("tou", MARKED_BLOCKS, aliases=["block"], optional=True),
    c.Integer("hour_ending", optional=True, minimum=1, maximum=24),
)
PROXIES = Layout(c.Code("point", aliases=["settlement_point"]), c.Code("proxy", aliases=["proxy_point"]))


def adder_layout(*, posted: bool) -> Layout:
    """ERCOT's file. A list of paths to work out need not have a posted adder."""
    return Layout(
        c.Date("TargetDate"),
        c.Code("Source"),
        c.Code("Sink"),
        c.Choice("TimeOfUse", BLOCKS, aliases=["tou"]),
        c.Date("StartDate", optional=True),
        c.Number("ACI99", aliases=["posted"], optional=not posted, minimum=-_MOST_PRICE, maximum=_MOST_PRICE),
        ignore=["ACP"],
    )


def path_of(row: Row) -> adders.Path:
    return adders.Path(row.TargetDate, row.Source, row.Sink, row.TimeOfUse)


_TERM_SPELLINGS = {term: term for term in EVERY_TERM} | {"FS": "collateral"}
_TERM_SPELLINGS |= {label(term): term for term in ("adte_max", "urta_max", "crr_limit")}
TERM_ROWS = Layout(
    c.Date("date"),
    c.Code("counter_party"),
    c.Choice("term", _TERM_SPELLINGS),
    c.Money("value", aliases=["amount"]),
)
TERM_COLUMNS = Layout(
    c.Date("date"),
    c.Code("counter_party"),
    *(c.Money(term, optional=True) for term in EVERY_TERM),
    ignore=NOT_COMPARED,
)
INVOICES = Layout(
    c.Code("participant"),
    c.Choice("stream", Stream.values),
    c.Date("issued"),
    c.Money("amount"),
    ignore=["invoice", "due", "paid"],
)


@import_kind("credit-estimates", ESTIMATES, roles=CREDIT, sealed=False, unique=["reference"])
def estimates(run: Import, table: Table) -> None:
    """Unbilled items that staff estimate, for OUT. Give a row again with `invoiced` to end it."""
    parties = {party.code: party for party in run.market.counter_parties.all()}
    for row in table.rows():
        with row.checked():
            party = row.find("counter_party", parties)
            estimate, new = services.record_estimate(
                party, row.reference, row.date, row.amount, row.description
            )
            ended = row.invoiced and services.end_estimate(estimate, row.invoiced)
            run.count("estimates recorded" if new else "estimates ended" if ended else "already on file")


@import_kind(
    "credit-inputs", DATED_INPUTS, roles=CREDIT, sealed=False, unique=["counter_party", "term", "date"]
)
def dated_inputs(run: Import, table: Table) -> None:
    """Terms of the 2026 rules, such as METERS, TRADER and NPE. Each overrides what would be computed."""
    parties, values = dict(run.market.counter_parties.values_list("code", "pk")), {}
    for row in table.rows():
        with row.checked("value" if row.counter_party or INPUTS[row.term].market_wide else "counter_party"):
            party = row.find("counter_party", parties)
            validate(row.term, row.value, for_market=party is None)
            values[party, row.term, row.date] = row.value
    _count(run, "inputs", values, *services.record_inputs(run.market, values))


@import_kind("declared-volumes", DECLARED, roles=CREDIT, sealed=False, unique=["counter_party", "date"])
def declared_volumes(run: Import, table: Table) -> None:
    """The daily load and generation that a new Counter-Party expects, in MWh, for IEL."""
    parties = dict(run.market.counter_parties.values_list("code", "pk"))
    values: dict[tuple[int | None, str, date], Decimal] = {}
    for row in table.rows():
        with row.checked():
            party = row.find("counter_party", parties)
            if row.load is None and row.generation is None:
                raise UserError("Give a load, a generation or both.")
            declared = {"DEL": row.load, "DEG": row.generation, "RTEFL": row.rtefl, "RTEFG": row.rtefg}
            values |= {(party, term, row.date): value or ZERO for term, value in declared.items()}
    _count(run, "inputs", values, *services.record_inputs(run.market, values))


@import_kind("futures", FUTURES, roles=CREDIT, sealed=False)
def futures(run: Import, table: Table) -> None:
    """The North Hub's futures marks, for RFAF and DFAF."""
    marks: dict[tuple[object, ...], Mark] = {}
    for row in table.rows():
        with row.checked():
            hours = row.tou or ALL_HOURS, row.hour_ending
            mark = Mark(row.date, row.start, row.end or row.start, *hours, row.price)
            sources.check_mark(mark)
            if (first := marks.setdefault(mark[:-1], mark)) != mark:
                raise UserError(f"An earlier row marks the same hours at {first.price.normalize():f}.")
    _count(run, "marks", marks, *sources.record_marks(run.market, marks.values()))


@import_kind("proxy-points", PROXIES, roles=CREDIT, sealed=False, unique=["point"])
def proxy_points(run: Import, table: Table) -> None:
    """The points whose prices stand in, for adders and PWA, where a point has none."""
    frame = table.frame
    table.reject(frame["point"] == frame["proxy"], "proxy", "{point} cannot be its own proxy")
    introduce(run, table, POINT, ["point", "proxy"])
    changed, _ = services.set_proxies(run.market, dict(frame.select("point", "proxy").iter_rows()))
    run.count("proxies set", changed)
    run.count("already on file", len(table) - changed)


@import_kind(
    "adders",
    adder_layout(posted=True),
    roles=CREDIT,
    sealed=False,
    writes=[PostedAdder],
    unique=["TargetDate", "Source", "Sink", "TimeOfUse", "StartDate"],
)
def posted_adders(run: Import, table: Table) -> None:
    """ERCOT's path-specific adders, as CSV or XML. Each replaces the computed one from its target date."""
    values = {
        (path_of(row), (row.StartDate or row.TargetDate).replace(day=1)): row.ACI99 for row in table.rows()
    }
    introduce(run, table, POINT, ["Source", "Sink"])
    new, corrected, _ = adders.record_adders(run.market, values)
    _count(run, "adders", values, new, corrected)


@import_kind(
    "operator-figures",
    TERM_ROWS,
    TERM_COLUMNS,
    INVOICES,
    *reading.LAYOUTS,
    roles=CREDIT,
    sealed=False,
    writes=[OperatorStatement],
)
def operator_figures(run: Import, table: Table) -> None:
    """The operator's credit terms, invoice amounts or statements, to compare with ours."""
    if table.layout in reading.LAYOUTS:
        reading.take_statements(run, table)
        return
    if table.layout is INVOICES:
        table.distinct("participant", "stream", "issued")
        frame = table.lookup("participant", dict(run.market.participants.values_list("code", "pk")))
        values = {
            row[:3]: row[3]
            for row in frame.select("participant_id", "stream", "issued", "amount").iter_rows()
        }
        _count(run, "invoices", values, *shadow.record_invoices(run.market, values))
        return
    wide = table.layout is TERM_COLUMNS
    terms = [term for term in EVERY_TERM if table.has(term)]
    if wide and not terms:
        table.fail("has neither `term` and `value` nor a column named after a term, such as `tpe`")
    table.distinct("counter_party", "date", *(() if wide else ["term"]))
    table.lookup("counter_party", dict(run.market.counter_parties.values_list("code", "pk")))
    values = {
        (row.counter_party_id, term, row.date): value
        for row in table.rows()
        for term, value in (row.filled(*terms) if wide else {row.term: row.value}).items()
    }
    _count(run, "figures", values, *shadow.record_figures(run.market, values))


def _count(run: Import, what: str, given: Sized, new: int, corrected: int) -> None:
    run.count(f"{what} recorded", new)
    run.count(f"{what} corrected", corrected)
    run.count("already on file", len(given) - new - corrected)
