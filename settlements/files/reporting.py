"""How an app declares a report, in its `reports` module, and how one is built."""

import datetime
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.db import connection, transaction
from django.utils.module_loading import autodiscover_modules

from settlements.files import writers as standard
from settlements.files.columns import Column
from settlements.files.parameters import parse_parameters
from settlements.files.problems import unknown_name
from settlements.kernel.errors import UserError
from settlements.markets.models import CounterParty, Market


@dataclass
class Request:
    market: Market
    date: datetime.date | None = None
    params: Mapping[str, Any] = field(default_factory=dict)
    counter_party: CounterParty | None = None  # who is asking; None for the operator's staff
    warnings: list[str] = field(default_factory=list)

    @property
    def day(self) -> datetime.date:
        """The date asked for, or else the last closed day."""
        if day := self.date or self.market.last_closed:
            return day
        raise UserError(f"No day of {self.market} is closed yet: close one with `gridsettle run`.")

    def warn(self, message: str) -> None:
        self.warnings.append(message)


@dataclass(frozen=True)
class Scope:
    """What a Counter-Party may see of a report: the rows whose `column` holds one of its `codes`."""

    name: str
    column: str = ""
    codes: Callable[[CounterParty], Iterable[str]] | None = None


STAFF = Scope("staff only")
PUBLIC = Scope("public")
SELF = Scope("narrowed by the report itself")


def by_counter_party(column: str = "counter_party") -> Scope:
    return Scope("own rows", column, lambda party: [party.code])


def by_participant(column: str = "participant") -> Scope:
    return Scope("own rows", column, lambda party: party.participants.values_list("code", flat=True))


Columns = Sequence[Column | str]
Rows = Callable[[Request], Iterable[Mapping[str, Any] | Sequence[Any]]]
Writer = Callable[["ReportResult"], bytes]


@dataclass(frozen=True)
class Report:
    name: str
    rows: Rows
    columns: Columns | Callable[[Request], Columns]
    parameters: Sequence[Column]
    scope: Scope
    date: str  # what --date means; empty if it has no bearing
    writers: Mapping[str, Writer]

    @property
    def help(self) -> str:
        return " ".join((inspect.getdoc(self.rows) or "").split("\n\n")[0].split())

    @property
    def formats(self) -> list[str]:
        return list({**standard.WRITERS, **self.writers})

    @property
    def staff_only(self) -> bool:
        return self.scope is STAFF

    def require_format(self, format: str) -> None:
        if format not in self.formats:
            raise UserError(f"Report {self.name} comes as {', '.join(self.formats)}; not as {format}.")


@dataclass(frozen=True)
class ReportResult:
    report: Report
    request: Request
    columns: list[str]
    rows: list[tuple[Any, ...]]

    @property
    def warnings(self) -> list[str]:
        return self.request.warnings

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]

    def render(self, format: str) -> bytes:
        self.report.require_format(format)
        if format in self.report.writers:
            return self.report.writers[format](self)
        return standard.WRITERS[format](self.report.name, self.columns, self.rows)

    def filename(self, format: str) -> str:
        parts = [self.request.market.code, self.report.name, self.request.date]
        return "-".join(str(part) for part in parts if part) + (".txt" if format == "table" else f".{format}")

    def content_type(self, format: str) -> str:
        return standard.CONTENT_TYPES.get(format, "application/octet-stream")


_REPORTS: dict[str, Report] = {}


def report(
    name: str,
    *,
    columns: Columns | Callable[[Request], Columns],
    parameters: Sequence[Column] = (),
    scope: Scope = STAFF,
    date: str = "",
    writers: Mapping[str, Writer] | None = None,
) -> Callable[[Rows], Rows]:
    """Register a function that yields rows, as mappings or in the order of `columns`."""

    def register(rows: Rows) -> Rows:
        _REPORTS[name] = Report(name, rows, columns, parameters, scope, date, writers or {})
        return rows

    return register


@cache
def _discover() -> None:
    autodiscover_modules("reports")


def reports() -> dict[str, Report]:
    _discover()
    return dict(sorted(_REPORTS.items()))


def find_report(name: str) -> Report:
    if name not in reports():
        raise unknown_name("report", name, reports())
    return _REPORTS[name]


def build(
    name: str,
    market: Market,
    *,
    date: datetime.date | None = None,
    params: Mapping[str, Any] | None = None,
    counter_party: CounterParty | None = None,
) -> ReportResult:
    """The report as the staff see it, or as `counter_party` may."""
    found = find_report(name)
    if counter_party and (found.staff_only or counter_party.market_id != market.pk):
        raise UserError(f"Report {name} of {market} is for the operator's staff only.")
    request = Request(market, date, counter_party=counter_party)
    request.params = parse_parameters(f"Report {name}", found.parameters, params or {}, request.warn)
    if date and not found.date:
        request.warn(f"Report {name} does not depend on a date, so the one given was not used.")
    own_transaction = not connection.in_atomic_block
    with transaction.atomic():
        if own_transaction:  # all its queries see the books at one moment, without holding up a close
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        market.refresh_from_db(fields=["business_date"])
        declared = found.columns(request) if callable(found.columns) else found.columns
        columns = [Column(column) if isinstance(column, str) else column for column in declared]
        rows = [_shown(columns, row) for row in found.rows(request)]
    names = [column.name for column in columns]
    if counter_party and found.scope.codes:
        position, codes = names.index(found.scope.column), set(found.scope.codes(counter_party))
        rows = [row for row in rows if row[position] in codes]
    return ReportResult(found, request, names, rows)


def _shown(columns: list[Column], row: Mapping[str, Any] | Sequence[Any]) -> tuple[Any, ...]:
    cells = [row.get(column.name) for column in columns] if isinstance(row, Mapping) else row
    return tuple(
        None if cell is None or cell == "" else column.show(cell)
        for column, cell in zip(columns, cells, strict=True)
    )


# The first release's name.
Result = ReportResult
