"""The shapes in which determinants come: a row for each value, or a row for each day."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from settlements.energy.rules.catalog import INDICES
from settlements.energy.rules.validity import LARGEST
from settlements.files import columns as c
from settlements.files.importing import Layout
from settlements.markets.imports.moments import Timestamp
from settlements.markets.models import MarketTotal

DAY, HOUR, INTERVAL, REPEATED, VALUE = "operating_day", "hour_ending", "interval", "repeated_hour", "value"
START, END = "interval_start", "interval_end"
KEYS = ("participant", "name", DAY, "run", "version", *INDICES)
RUNS = MarketTotal.Run.values
_LAST_VERSION = 1_000_000

_WHOSE = (
    c.Code("participant", aliases=("qse",), optional=True, help="needed here, or as an option"),
    c.Code("name", aliases=("determinant",), optional=True, help="needed here, or as an option"),
)
_WHERE = (
    c.Code("point", aliases=("source", "SettlementPoint", "SettlementPointName", "load_zone"), optional=True),
    *(c.Code(index, optional=True) for index in INDICES[1:]),
    c.Choice("run", RUNS, optional=True, help="initial if empty"),
    c.Integer("version", optional=True, minimum=1, maximum=_LAST_VERSION, help="1 if empty"),
)
_DAY = c.Date(DAY, aliases=("date", "day", "DeliveryDate", "trade_date", "usage_date"))

# Each fills the column that it is filed under. Every command has a --version of its own.
DEFAULTS = {
    "participant": c.Code("participant", optional=True, help="for a file that has no such column"),
    "name": c.Code("name", optional=True, help="likewise the determinant, such as RTAML"),
    "point": c.Code("point", optional=True, help="likewise the settlement point"),
    "resource": c.Code("resource", optional=True, help="likewise the resource"),
    "run": c.Choice("run", RUNS, optional=True, help="likewise the run"),
    "version": c.Integer(
        "as_version", optional=True, minimum=1, maximum=_LAST_VERSION, help="likewise the version"
    ),
}
OPTIONS = (
    *DEFAULTS.values(),
    c.Choice("unit", ["MWh", "kWh"], optional=True, help="of meter readings; MWh unless the header says kWh"),
    c.Choice(
        "midnight", ["first", "last"], optional=True, help="whether column 00:00 begins or ends the day"
    ),
)


def _value(name: str, aliases: Iterable[str], optional: bool = False, may_be_empty: bool = True) -> c.Number:
    return c.Number(
        name,
        aliases=tuple(aliases),
        optional=optional,
        may_be_empty=may_be_empty,
        minimum=-LARGEST,
        maximum=LARGEST,
    )


_VALUE = _value(VALUE, ("quantity", "reading", "MWh", "kWh", "MW"))
LONG = Layout(
    *_WHOSE,
    _DAY,
    c.Hour(HOUR, aliases=("hour", "HE", "DeliveryHour")),
    _VALUE,
    c.Integer(INTERVAL, aliases=("DeliveryInterval",), optional=True, minimum=1, maximum=4),
    c.Flag(REPEATED, aliases=("DSTFlag", "RepeatedHourFlag"), default=False),
    *_WHERE,
    ignore=("unit", "file", "sheet", "row", "import"),  # of the report, which can be read back in
)
BY_START = Layout(
    *_WHOSE,
    Timestamp(START, exact=True),
    _VALUE,
    Timestamp(END, aliases=("interval_ending",), exact=True, optional=True),
    *_WHERE,
    name="by start",
)
BY_END = Layout(
    *_WHOSE, Timestamp(END, aliases=("interval_ending",), exact=True), _VALUE, *_WHERE, name="by end"
)


class Slot(NamedTuple):
    """What a column's header says. Hour 0 is the column 00:00."""

    hour: int
    interval: int | None = None
    repeated: bool = False


class Wide(Layout):
    """A row for each day. `spellings` has each column's headers; those that every day has are required."""

    def __init__(self, name: str, spellings: Mapping[Slot, list[str]], always: Iterable[int]) -> None:
        self.slots = {headers[0]: slot for slot, headers in spellings.items()}
        needed = set(always)
        values = (
            _value(headers[0], headers[1:], optional=slot.repeated or slot.hour not in needed)
            for slot, headers in spellings.items()
        )
        super().__init__(*_WHOSE, _DAY, *_WHERE, *values, name=name, ignore=("total", "daily_total"))

    def __str__(self) -> str:
        return f"{DAY}, {self.name}, [{', '.join(column.name for column in (*_WHOSE, *_WHERE))}]"


def _numbers(number: int, *prefixes: str) -> list[str]:
    return [f"{prefix}{number:0{width}d}" for prefix in (*prefixes, "") for width in (1, 2, 3)]


def _times(minutes: int) -> list[str]:
    hour, minute = divmod(minutes, 60)
    twelve = f"{(hour - 1) % 12 + 1}:{minute:02d} {'PM' if 12 <= hour < 24 else 'AM'}"
    times = [f"{hour:0{width}d}:{minute:02d}{seconds}" for seconds in ("", ":00") for width in (2, 1)]
    return times + ([twelve] if hour < 24 else [])


def _hour(hour: int) -> list[str]:
    prefixes = ("HE", "H", "hour", "hour ending", "hr")
    times = _times(hour * 60)
    return [*_numbers(hour, *prefixes), *times, *(f"HE {time}" for time in times)]


def _again(headers: Iterable[str]) -> list[str]:
    return [f"{header}{mark}" for header in headers for mark in ("R", "X", "B", " DST", " repeated")]


_QUARTERS = [Slot(hour, interval) for hour in range(1, 26) for interval in (1, 2, 3, 4)]
_CLOCK = {slot: _times(15 * number) for number, slot in enumerate(_QUARTERS[:96], 1)}
HOURS = Wide(
    "HE1 to HE24",
    {**{Slot(hour): _hour(hour) for hour in (*range(1, 26), 0)}, Slot(2, None, True): _again(_hour(2))},
    always=(1, *range(4, 24)),
)
NUMBERED = Wide(
    "INT1 to INT96",
    {slot: _numbers(number, "INT", "I", "interval", "IE") for number, slot in enumerate(_QUARTERS, 1)},
    always=range(1, 24),
)
TIMES = Wide(
    "00:15 to 24:00",
    _CLOCK
    | {Slot(0, 4): _times(0)}
    | {slot._replace(repeated=True): _again(_CLOCK[slot]) for slot in _QUARTERS[3:8]},
    always=(1, *range(4, 24)),
)
LAYOUTS = (LONG, BY_START, BY_END, HOURS, NUMBERED, TIMES)
