"""A file's typed rows, and the ways to say what is wrong with them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

import polars as pl

from settlements.files import limits
from settlements.files.layouts import Layout
from settlements.files.problems import BadFile, Problem, quoted
from settlements.files.reading.formats.grid import ROW, SHEET
from settlements.kernel.errors import UserError
from settlements.store.references import Conflict


class Table:
    """`frame` has each column of the layout, and `_row` and `_sheet` to say where a row came from."""

    def __init__(self, name: str, layout: Layout, frame: pl.DataFrame, headers: Mapping[str, str]) -> None:
        self.name = name
        self.layout = layout
        self.frame = frame
        self.problems: list[Problem] = []
        self.false_repeats: list[Problem] = []  # rows that differ only in a column that is not read
        self.content: Any = None  # what a `Format` parsed
        self._headers = headers
        self._at: Mapping[str, Any] = {}  # the row that `rows` has reached

    def __len__(self) -> int:
        return self.frame.height

    def has(self, column: str) -> bool:
        """Whether the file itself has this optional column."""
        return column in self._headers

    def problem(self, row: Mapping[str, Any], column: str | None, cause: str) -> Problem:
        header = self._headers.get(column, column) if column else ""
        return Problem(self.name, cause, row.get(SHEET, ""), row.get(ROW), header)

    def _refusal(self, further: Sequence[Problem] = (), total: int = 0) -> BadFile:
        """The problems noted so far and the first of `total` `further` ones, each sheet's by row."""
        problems = [*self.problems, *further]
        sheets = list(dict.fromkeys(problem.sheet for problem in problems))
        problems.sort(key=lambda problem: (problem.row is None, sheets.index(problem.sheet), problem.row))
        return BadFile(problems, len(self.problems) + total)

    def check(self) -> None:
        """Refuse the file if any problem has been noted."""
        if self.problems:
            raise self._refusal()

    def fail(self, cause: str) -> NoReturn:
        """Refuse the file as a whole, or the row that `rows` has reached."""
        raise self._refusal([self.problem(self._at, None, cause)])

    @contextmanager
    def blaming(self, rows: pl.DataFrame, column: str | None) -> Iterator[None]:
        """Put a UserError down to `rows`, for a service that takes them all at once."""
        try:
            yield
        except BadFile:
            raise
        except UserError as error:
            self.reject_rows(rows, column, str(error).replace("{", "{{").replace("}", "}}"))
            raise

    def rows(self) -> Iterator["Row"]:
        """Each row in turn. The problems gathered by `Row.checked` are raised at the end."""
        for cells in self.frame.iter_rows(named=True):
            self._at = cells
            yield Row(self, cells)
            self._at = {}
            if len(self.problems) >= limits.PROBLEMS:
                break
        self.check()

    def reject(self, where: pl.Expr | pl.Series, column: str | None, cause: str) -> None:
        """Refuse the rows where a condition holds. `cause` may name their cells, as in "{mw} is too much"."""
        self.reject_rows(self.frame.filter(where), column, cause)

    def reject_rows(self, rows: pl.DataFrame, column: str | None, cause: str) -> None:
        """As `reject`, for rows picked from `frame` some other way, such as by a join."""
        if rows.height:
            first = rows.head(limits.PROBLEMS).iter_rows(named=True)
            problems = [self.problem(row, column, cause.format_map(row)) for row in first]
            raise self._refusal(problems, rows.height)

    def distinct(self, *keys: str) -> pl.DataFrame:
        """Drop rows that only repeat an earlier one, and refuse those that contradict it."""
        frame = self.frame
        if frame.select(pl.struct(keys).hash().n_unique()).item() == frame.height:
            return frame
        others = [name for name in frame.columns if name not in (*keys, ROW, SHEET)]
        frame = frame.unique([*keys, *others], keep="first", maintain_order=True)
        is_first = pl.struct(keys).is_first_distinct()
        clashes = frame.filter(~is_first)
        if clashes.height:
            pairs = clashes.head(limits.PROBLEMS).join(
                frame.filter(is_first), on=keys, suffix="_first", nulls_equal=True, maintain_order="left"
            )
            raise self._refusal(
                [self._clash(pair, keys, others) for pair in pairs.to_dicts()], clashes.height
            )
        self.frame = frame
        return frame

    def _clash(self, pair: dict[str, Any], keys: tuple[str, ...], others: list[str]) -> Problem:
        column = next(name for name in others if pair[name] != pair[f"{name}_first"])
        sheet = pair[f"{SHEET}_first"]
        place = f"row {pair[f'{ROW}_first']}" + (f" of sheet {sheet}" if sheet != pair[SHEET] else "")
        same = ", ".join(f"{key} {pair[key]}" for key in keys if pair[key] is not None)
        now, before = ("nothing" if v is None else v for v in (pair[column], pair[f"{column}_first"]))
        return self.problem(pair, column, f"{now} conflicts with {before} in {place}, for the same {same}")

    def lookup(self, column: str, ids: Mapping[str, int]) -> pl.DataFrame:
        """Add `<column>_id` from `ids`, and refuse the codes that it lacks."""
        found = pl.col(column).replace_strict(
            pl.Series(list(ids), dtype=pl.String), pl.Series(list(ids.values()), dtype=pl.Int64), default=None
        )
        self.frame = self.frame.with_columns(found.alias(f"{column}_id"))
        unknown = pl.col(column).is_not_null() & pl.col(f"{column}_id").is_null()
        self.reject(unknown, column, f"there is no {_noun(column)} {{{column}!r}}")
        return self.frame


class Row:
    """One row, with its cells as attributes."""

    __slots__ = ("_cells", "_table")

    def __init__(self, table: Table, cells: dict[str, Any]) -> None:
        self._table = table
        self._cells = cells

    def __getattr__(self, column: str) -> Any:
        try:
            return self._cells[column]
        except KeyError:
            raise AttributeError(column) from None

    def __getitem__(self, column: str) -> Any:
        return self._cells[column]

    def filled(self, *columns: str) -> dict[str, Any]:
        """Those of `columns` that hold a value."""
        return {column: self._cells[column] for column in columns if self._cells[column] is not None}

    def find(self, column: str, known: Mapping[str, Any]) -> Any:
        """What `known` holds under this cell's code; None for an empty cell."""
        code = self._cells[column]
        if code is not None and code not in known:
            self.fail(column, f"there is no {_noun(column)} {quoted(code)}")
        return known.get(code)

    def fail(self, column: str | None, cause: str) -> NoReturn:
        raise BadFile([self._table.problem(self._cells, column, cause)])

    @contextmanager
    def checked(self, column: str | None = None) -> Iterator[None]:
        """Note a UserError against this row and go on, so that one attempt shows every mistake."""
        try:
            yield
        except BadFile as error:
            self._table.problems += [p for p in error.problems if p not in self._table.problems]
        except UserError as error:
            if isinstance(error, Conflict):
                column = error.field if self._table.has(error.field) else column
            self._table.problems.append(self._table.problem(self._cells, column, str(error)))


def _noun(column: str) -> str:
    return "Counter-Party" if column == "counter_party" else column.replace("_", " ")
