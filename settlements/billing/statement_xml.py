"""ERCOT's settlement statement as XML, which `statements` and `operator-figures` both read."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import polars as pl

from settlements.billing.services.statements import CHARGE_TYPE_RULE, LAST_VERSION, STREAMS, is_charge_type
from settlements.files import columns as c
from settlements.files import limits
from settlements.files.importing import Import, Layout, Table
from settlements.files.problems import quoted, refusal
from settlements.files.reading.values import dtype_of
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, cents, dollars, require_amount, total
from settlements.markets.rules.hours import hour_endings

_RUNS = {"RESET": "resettlement", "TRUE": "true_up", "FINAL": "final", "INIT": "initial"}
_DATE, _NUMBER, _COUNT = c.Date(""), c.Number("", places=6), c.Integer("", minimum=1, maximum=LAST_VERSION)


@dataclass(frozen=True)
class Stated:
    """One of the operator's statements. A line has one amount for the day, or one for each of its periods."""

    account: str
    stream: str
    operating_day: date
    run: str
    version: int
    lines: dict[str, list[Decimal]]
    issued: date | None = None
    channel: int | None = None
    number: str = ""


def _parse(name: str, data: bytes, warn: Callable[[str], None]) -> c.Parsed | None:
    if not (re.match(rb"\s*<", data) and b"AccountSection" in data):
        return None
    try:
        root = _tree(data)
        stated = [_statement(one) for one in root.iter() if one.find("AccountSection") is not None]
    except UserError as fault:
        raise refusal(name, str(fault)) from None
    rows = [
        (
            one.account,
            one.stream,
            one.operating_day,
            total(amounts),
            one.run,
            code or None,
            one.version,
            one.issued,
        )
        for one in stated
        for code, amounts in one.lines.items()
    ]
    return c.Parsed(stated, [(n, *row) for n, row in enumerate(rows, 1)]) if stated else None


ERCOT_XML = c.Format(
    "ERCOT's statement as XML",
    _parse,
    *(c.Code("participant"), c.Code("stream"), c.Date("operating_day"), c.Money("amount")),
    *(c.Code("run"), c.Code("charge_type"), c.Integer("version"), c.Date("issued")),
)


def account_codes(run: Import) -> dict[str, str]:
    """Participants' codes by AccountID, which is a code or else a customer ID."""
    known = list(run.market.participants.values_list("code", "customer_id"))
    return {str(customer): code for code, customer in known if customer} | {code: code for code, _ in known}


def as_table(run: Import, table: Table, layout: Layout) -> None:
    """Give the XML's lines the columns and types of `layout`."""
    given = table.frame.with_columns(pl.col("participant").replace(account_codes(run)))
    table.frame = given.with_columns(
        (pl.col(one.name) if one.name in given.columns else pl.lit(None)).cast(dtype_of(one)).alias(one.name)
        for one in layout.columns
    )


def _tree(data: bytes) -> Element:
    def refuse_doctype(*_: Any) -> None:
        raise UserError("has a DOCTYPE, which is not accepted")

    if len(data) > limits.DOCUMENT_BYTES:
        raise UserError("is too large for a statement")
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")
    parser.StartElementHandler = lambda tag, _: builder.start(tag.rpartition(":")[2], {})
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, refuse_doctype
    try:
        parser.Parse(data.lstrip(), True)
    except expat.ExpatError as error:
        raise UserError(f"is not valid XML: {error}") from None
    return builder.close()


def _text(parent: Element, path: str) -> str:
    return (parent.findtext(path) or "").strip()


def _value(parent: Element, path: str, column: c.Column | None = None, needed: bool = True) -> Any:
    tag = path.rpartition("/")[2]
    if not (text := _text(parent, path)):
        if needed:
            raise UserError(f"has a {parent.tag} with no {tag}")
        return None
    try:
        return column.parse(text, c.Style()) if column else text
    except ValueError as cause:
        raise UserError(f"{tag} {quoted(text)} {cause}") from None


def _statement(root: Element) -> Stated:
    day = _value(root, "AccountSection/OperatingDay", _DATE)
    market = re.sub(r"\W", "", _value(root, "AccountSection/MarketType")).upper()
    if (stream := {"DAYAHEAD": "DAM", "REALTIME": "RTM", "RT": "RTM"}.get(market, market)) not in STREAMS:
        raise UserError(f"MarketType {quoted(market)} is neither DAM nor RTM")
    channel = _value(root, "AccountSection/Channel", _COUNT, needed=False)
    lines: dict[str, list[Decimal]] = {}
    billed = []
    for charge in root.iterfind("DataSection/ChargeType"):
        code = re.sub(r"BILLAMT(QSETOT)?$|AMTQSETOT$", "AMT", _value(charge, "AmountCode").upper())
        if not is_charge_type(code):
            raise UserError(CHARGE_TYPE_RULE)
        if code in lines:
            raise UserError(f"gives the charge type {code} twice")
        details = _current(charge, code, channel)
        lines[code] = _amounts(charge, code, day, stream, require_amount(_value(details, "Amount", _NUMBER)))
        billed.append(_value(details, "BillAmount", _NUMBER, needed=False))
    whole = _value(root, "Summary/CurrentDollars/StatementTotal", _NUMBER, needed=not lines)
    net = _value(root, "Summary/CurrentDollars/NetAmount", _NUMBER, needed=False)
    if lines:
        _require_sum("its charge types", total(map(total, lines.values())), "StatementTotal", whole)
    if lines and None not in billed:
        _require_sum("its BillAmounts", total(billed), "NetAmount", net)
    return Stated(
        _value(root, "AccountSection/AccountID"),
        stream,
        day,
        *_run(root, stream, channel or 1),
        lines or {"": [require_amount(whole)]},
        _value(root, "AccountSection/BatchDate", _DATE, needed=False),
        channel,
        _text(root, "AccountSection/StatementID")[:200],
    )


def _require_sum(what: str, found: Decimal, name: str, stated: Decimal | None) -> None:
    if stated is not None and cents(found) != cents(stated):
        raise UserError(f"{what} add up to {dollars(found)}, but its {name} is {dollars(stated)}")


def _named_run(text: str) -> str | None:
    return next((run for word, run in _RUNS.items() if word in text.upper()), None)


def _run(root: Element, stream: str, channel: int) -> tuple[str, int]:
    """The type names the run. The channel counts the day's runs of every type."""
    run = _named_run(_text(root, "AccountSection/StatementType"))
    if run is None or (stream == "DAM" and run != "resettlement"):
        run = "initial" if channel == 1 else "resettlement"
    if run in ("initial", "resettlement"):
        return run, channel if run == "initial" else max(channel - 1, 1)
    earlier = [_named_run(_text(one, "PrevStatementType")) for one in root.iterfind("Summary/History")]
    return run, 1 + earlier.count(run)


def _current(charge: Element, code: str, channel: int | None) -> Element:
    """A later run repeats the details of those before it."""
    every = charge.findall("BillingDetails")
    for fitting in (
        [one for one in every if _text(one, "Activity").lower().startswith("curr")],
        [one for one in every if _text(one, "SaveChannel") == str(channel)],
        every,
    ):
        if len(fitting) == 1:
            return fitting[0]
    raise UserError(f"{code} does not have one BillingDetails that is current")


def _amounts(charge: Element, code: str, day: date, stream: str, amount: Decimal) -> list[Decimal]:
    if not (intervals := charge.findall(".//Interval")):
        return [amount]
    values = [require_amount(_value(one, "IntervalValue", _NUMBER)) for one in intervals]
    _require_sum(f"the intervals of {code}", total(values), "Amount", amount)
    numbers = [_value(one, "NUM", _COUNT, needed=False) for one in intervals]
    times = [re.search(r"(\d\d?):(\d\d)", _text(one, "IntervalEnding")) for one in intervals]
    ends = [(int(time[1]) * 60 + int(time[2]) or 1440) if time else None for time in times]
    hours = hour_endings(day)
    for per_hour in (1, 4):
        if per_hour == 1 and not any(ends) and stream == "RTM" and len(values) != len(hours):
            continue
        clock = [(hour - 1) * 60 + 60 // per_hour * n for hour in hours for n in range(1, per_hour + 1)]
        if places := _by_number(clock, ends, numbers) or _by_time(clock, ends):
            placed = dict(zip(places, values, strict=True))
            return [placed.get(place, ZERO) for place in range(len(clock))]
    raise UserError(
        f"the intervals of {code} repeat, or are not among those of the {len(hours)} hours of {day}"
    )


def _by_number(clock: list[int], ends: Sequence[int | None], numbers: Sequence[int | None]) -> list[int]:
    """NUM counts the day's periods, if it lists them all or agrees with the times."""
    places = [number - 1 for number in numbers if number and number <= len(clock)]
    if len(set(places)) < len(ends):
        return []
    whole_day = len(places) == len(clock) and all((end or 0) % clock[0] == 0 for end in ends)
    agrees = all(end in (None, clock[place]) for end, place in zip(ends, places, strict=True))
    return places if whole_day or agrees else []


def _by_time(clock: list[int], ends: Sequence[int | None]) -> list[int]:
    """A time that comes twice is in the repeated hour the second time."""
    places: list[int] = []
    for end in ends:
        if not (free := [place for place, own in enumerate(clock) if own == end and place not in places]):
            return []
        places.append(free[0])
    return places
