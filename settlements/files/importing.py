"""How an app declares an import kind, in its `imports` module."""

import inspect
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.db.models import Model
from django.utils.module_loading import autodiscover_modules

from settlements.access.callers import ANALYSTS, CREDIT, SETTLEMENT
from settlements.files.columns import Choice, Column, Text
from settlements.files.layouts import Layout
from settlements.files.problems import unknown_name
from settlements.files.spellings.dates import DAY_FIRST, MONTH_FIRST
from settlements.files.spellings.numbers import COMMA, POINT
from settlements.files.table import Row, Table
from settlements.markets.models import Market
from settlements.store.copies import Rows

__all__ = [
    "ANALYSTS",
    "CREDIT",
    "SETTLEMENT",
    "Import",
    "ImportKind",
    "Kind",
    "Layout",
    "Row",
    "Table",
    "find_kind",
    "import_kind",
    "kinds",
    "other_layouts",
    "unread_table",
]  # fmt: skip

MOST_WARNINGS = 100

READING_OPTIONS = (
    Text(
        "encoding",
        optional=True,
        max_length=40,
        help="the text encoding, such as cp1250, if it is not detected",
    ),
    Choice(
        "decimal", {"point": POINT, "comma": COMMA}, optional=True, help="the decimal mark of its numbers"
    ),
    Choice("dates", [MONTH_FIRST, DAY_FIRST], optional=True, help="how to read 01/02/2025"),
)


@dataclass
class Import:
    """One run of one kind over its files."""

    market: Market
    options: Mapping[str, Any]
    user: Any = None  # None for the shell
    dry_run: bool = False
    counts: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    approver: Any = None  # the second person, once there is one
    rows_made: dict[str, list[int]] = field(default_factory=dict)

    def made(self, model: type[Model], rows: Iterable[Model | int]) -> None:
        """Note new rows, or their ids, for `undo_import`. Their app says how with `@undoes(model)`."""
        ids = (row if isinstance(row, int) else row.pk for row in rows)
        self.rows_made.setdefault(model._meta.label_lower, []).extend(ids)

    def count(self, what: str, number: int = 1) -> None:
        self.counts[what] += int(number)

    def warn(self, message: str) -> None:
        if len(self.warnings) < MOST_WARNINGS and message not in self.warnings:
            self.warnings.append(message)


Loader = Callable[[Import, Table], None]
Recount = Callable[[Mapping[str, int]], Mapping[str, int]]


@dataclass(frozen=True)
class ImportKind:
    name: str
    layouts: Sequence[Layout]
    own_options: Sequence[Column]
    load: Loader
    roles: frozenset[str] = SETTLEMENT
    sealed: bool = True
    validate: Loader | None = None
    unique: Sequence[str] = ()
    writes: Sequence[Rows] = ()
    locks: bool = True
    repeated: Recount | None = None

    @property
    def help(self) -> str:
        return " ".join((inspect.getdoc(self.load) or "").split("\n\n")[0].split())

    @property
    def options(self) -> list[Column]:
        return [*self.own_options, *READING_OPTIONS]


_KINDS: dict[str, ImportKind] = {}
_UNREAD: list[Layout] = []


def import_kind(
    name: str,
    *layouts: Layout,
    options: Sequence[Column] = (),
    roles: frozenset[str] = SETTLEMENT,
    sealed: bool = True,
    validate: Loader | None = None,
    unique: Sequence[str] = (),
    writes: Sequence[Rows] = (),
    locks: bool = True,
    repeated: Recount | None = None,
) -> Callable[[Loader], Loader]:
    """Register a function that is called for each file in turn, in one transaction with the market locked.

    `roles` may upload it. An upload is seen by other staff only if the kind says that it is not `sealed`.

    Before the lock is taken, every file is read, passed to `validate`, which must not query the books, and
    made distinct in its `unique` columns. A dry run is loaded into scratch books, so `writes` names the
    tables among BULK_MODELS that the kind writes. If it leaves one out, its dry runs take the lock.

    A kind that changes nothing which a close reads may say `locks=False`, and then guards its own rows.

    If a file that has been imported can never change anything again, `repeated` turns the counts of that
    import into those of a repeat. The same file, sent alone with the same options, is then not even read.
    """

    def register(load: Loader) -> Loader:
        _KINDS[name] = ImportKind(
            name, layouts, options, load, roles, sealed, validate, unique, writes, locks, repeated
        )
        return load

    return register


def unread_table(layout: Layout) -> None:
    """Make known a table that comes in archives and that no kind reads, so that it is passed over there."""
    _UNREAD.append(layout)


@cache
def _discover() -> None:
    autodiscover_modules("imports")


def kinds() -> dict[str, ImportKind]:
    _discover()
    return dict(sorted(_KINDS.items()))


def find_kind(name: str) -> ImportKind:
    if name not in kinds():
        raise unknown_name("import kind", name, kinds())
    return _KINDS[name]


def other_layouts(kind: ImportKind) -> list[Layout]:
    """The tables that an archive may hold beside this kind's own."""
    return [
        *(layout for other in kinds().values() if other is not kind for layout in other.layouts),
        *_UNREAD,
    ]


# The first release's name.
Kind = ImportKind
