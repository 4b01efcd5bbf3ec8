"""From a file to typed tables, or to the list of what is wrong with it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from settlements.files import limits
from settlements.files.columns import Format, Style
from settlements.files.layouts import Header, Layout, looks_like_data
from settlements.files.problems import BadFile, Problem, quoted, refusal
from settlements.files.reading import archives, bundles, unread, values
from settlements.files.reading.encodings import to_utf8
from settlements.files.reading.formats.delimited import read_delimited
from settlements.files.reading.formats.documents import read_json, read_xml
from settlements.files.reading.formats.grid import ROW, SHEET, TextGrid
from settlements.files.reading.formats.workbook import read_workbook
from settlements.files.sources import SourceFile
from settlements.files.spellings.dates import DAY_FIRST
from settlements.files.table import Table

Warn = Callable[[str], None]

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_NO_RECORDS = re.compile(r"no[ _-]?records\.txt$", re.IGNORECASE)  # how ERCOT marks an empty posting
_PADDING = " \t\n\r\u00a0\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"


@dataclass(frozen=True)
class Hints:
    """The user's options for what cannot be detected from a file."""

    encoding: str | None = None
    decimal: str | None = None
    dates: str | None = None


NO_HINTS = Hints()


def read_tables(
    source: SourceFile,
    layouts: Sequence[Layout],
    warn: Warn,
    hints: Hints = NO_HINTS,
    *,
    partly: bool = False,
    others: Sequence[Layout] = (),
) -> Iterator[Table]:
    """A table for each file in `source`. A workbook's sheets of one layout make one table.

    With `partly`, a few unreadable rows are left out and put in the table's `problems`, for the caller to
    raise once it has checked the rest. An archive's files that are `others`, or no table, are passed over.
    """
    for table in _wanted(source, layouts, others, hints, warn):
        if table.problems and not (partly and len(table)):
            raise BadFile(table.problems)
        yield table


def _wanted(
    source: SourceFile, layouts: Sequence[Layout], others: Sequence[Layout], hints: Hints, warn: Warn
) -> Iterator[Table]:
    passed: list[tuple[str, list[TextGrid]]] = []
    found, twin = False, ""
    twins_rows: list[pl.DataFrame] = []
    formats = [layout for layout in layouts if isinstance(layout, Format)]
    for file in archives.unpack(source, warn):
        if (parsed := _parsed(file, formats, hints, warn)) is not None:
            found = True
            yield parsed
            continue
        if (
            twin
            and twin == archives.twin_key(file.name, ".xml")
            and _repeats(file, twins_rows, layouts, hints)
        ):
            warn(f"{file.name}: left out, as the same table is given as CSV")
            continue
        twin, twins_rows = archives.twin_key(file.name, ".csv"), []
        grids = _grids(file, layouts, hints, warn)
        if file is not source and all(
            bundles.is_unrelated(grid.header) or bundles.suits_another(grid.header, others) for grid in grids
        ):
            passed.append((file.name, grids))
            continue
        for table in _tables(file.name, grids, layouts, hints, warn):
            found = True
            twins_rows.append(table.frame)
            yield table
    for name, grids in passed:
        # With nothing better in the archive, a table that has the columns needed is the one meant.
        if not found and any(grid.header.complete for grid in grids):
            yield from _tables(name, grids, layouts, hints, warn)
        else:
            warn(f"{name}: left out, as it is not a table of this kind")
    sheets = [(name, grid) for name, grids in passed for grid in grids]
    if found or any(grid.header.complete for _, grid in sheets):
        return
    if not any(_NO_RECORDS.search(name) for name, _ in passed):
        if not sheets:
            raise refusal(passed[0][0], "is empty")
        raise _no_header(*max(sheets, key=lambda pair: pair[1].header.fit), layouts)


def _parsed(file: SourceFile, formats: Sequence[Format], hints: Hints, warn: Warn) -> Table | None:
    if not formats or file.data.startswith((*archives.ZIP, _OLD_WORKBOOK)):
        return None
    data = to_utf8(file, hints.encoding, warn)
    for layout in formats:
        if parsed := layout.parse(file.name, data, warn):
            names = [column.name for column in layout.columns]
            frame = pl.DataFrame(parsed.rows, [ROW, *names], orient="row", infer_schema_length=None)
            frame = frame.with_columns(pl.lit("").alias(SHEET))
            table = Table(file.name, layout, frame, {name: name for name in names})
            table.content = parsed.content
            return table
    return None


def _tables(
    name: str, grids: list[TextGrid], layouts: Sequence[Layout], hints: Hints, warn: Warn
) -> Iterator[Table]:
    grids = _usable(name, grids, layouts, warn)
    for layout in dict.fromkeys(grid.header.layout for grid in grids):
        yield _table(name, [grid for grid in grids if grid.header.layout is layout], hints, warn)


def _repeats(file: SourceFile, rows: list[pl.DataFrame], layouts: Sequence[Layout], hints: Hints) -> bool:
    """An XML file named as the CSV before it is its copy, unless it reads well and says something else."""
    if not rows:
        return True
    unheard: list[str] = []
    try:
        grids = _grids(file, layouts, hints, unheard.append)
        tables = list(_tables(file.name, grids, layouts, hints, unheard.append))
    except BadFile:
        return True
    return any(table.problems for table in tables) or bundles.same_rows(rows, [t.frame for t in tables])


def _grids(file: SourceFile, layouts: Sequence[Layout], hints: Hints, warn: Warn) -> list[TextGrid]:
    if file.data.startswith(archives.ZIP):
        return read_workbook(file, layouts, warn)
    if file.data.startswith(_OLD_WORKBOOK):
        raise refusal(file.name, "is an old or password-protected workbook; save it as plain XLSX or CSV")
    data = to_utf8(file, hints.encoding, warn)
    if not data or data.isspace():
        return []
    if re.match(rb'\s*(\{\s*["}]|\[\s*[\[{\]])', data):
        return [read_json(file.name, data, layouts, warn)]
    if re.match(rb"\s*<[?!A-Za-z]", data):
        return [read_xml(file.name, data, layouts)]
    return [read_delimited(file.name, data, layouts)]


def _usable(name: str, grids: list[TextGrid], layouts: Sequence[Layout], warn: Warn) -> list[TextGrid]:
    """The sheets that have a header. Notes are passed over, but not what looks like more data."""
    if not grids:
        raise refusal(name, "is empty")
    usable = [grid for grid in grids if grid.header.complete]
    if not usable:
        nearest = max(grids, key=lambda grid: grid.header.fit)
        raise _no_header(name, nearest, layouts)
    for grid in grids:
        if grid.header.complete:
            continue
        found, missing = len(grid.header.positions), len(grid.header.missing)
        first = next((cells for cells in grid.cells.head(limits.TITLE_ROWS).rows() if any(cells)), ())
        carries_on = len(first) == usable[0].cells.width > 2 and looks_like_data(
            first, usable[0].header.layout
        )
        if found > max(missing, 1) or carries_on:
            raise _no_header(name, grid, layouts)
        warn(f"{name}: left out sheet {grid.sheet}, which does not have the columns needed")
    return usable


def _no_header(name: str, grid: TextGrid, layouts: Sequence[Layout]) -> BadFile:
    header = grid.header
    found = ", ".join(quoted(cell.strip()) for cell in header.cells[:20] if cell)
    if not header.positions:
        expected = "; or ".join(str(layout) for layout in layouts)
        unknown = f"has a header that is not known: {found}"
        cause = unknown if header.reads_as_names else "has no header row"
        return refusal(name, f"{cause}; expected the columns {expected}", grid.sheet)
    cause = f"the header has no column {', '.join(header.missing)}; it has {found}; expected {header.layout}"
    return refusal(name, cause, grid.sheet, header.row)


def _table(name: str, grids: list[TextGrid], hints: Hints, warn: Warn) -> Table:
    layout = grids[0].header.layout
    for unknown in dict.fromkeys(", ".join(_check_header(name, grid)) for grid in grids):
        if unknown:
            warn(f"{name}: left out columns that are not used: {unknown}")
    text = pl.concat(_text(name, grid) for grid in grids)
    if text.height > limits.ROWS:
        raise refusal(name, f"has more than the limit of {limits.ROWS:,} rows; split it")
    headers = {key: _header_as_written(grid.header, key) for grid in grids for key in grid.header.positions}
    given = Style(hints.decimal, hints.dates, grids[0].commas_split, grids[0].workbook)
    styles = values.styles_of(text, layout.columns, given)
    if values.ends_in_totals(text, layout.columns, styles):
        warn(f"{name}: left out row {text[ROW][-1]}, which is the total of the rows above it")
        text = text.head(-1)
    if not hints.dates and any(style.order == DAY_FIRST for style in styles.values()):
        warn(f"{name}: its dates are day first, and were read so")

    typed, problems, total = [], [], 0
    for column in layout.columns:
        cells = text[column.name]
        series, causes = values.convert(cells, column, styles[column.name])
        typed.append(series)
        needed = column.required and not column.may_be_empty
        if causes or (needed and cells.null_count()):
            bad = text.with_row_index("_index").filter(cells.is_in(list(causes)).fill_null(needed))
            total += bad.height
            for index, sheet, row, cell in (
                bad.select("_index", SHEET, ROW, column.name).head(limits.PROBLEMS).rows()
            ):
                cause = "is empty" if cell is None else f"{quoted(cell)} {causes[cell]}"
                problems.append((index, Problem(name, cause, sheet, row, headers[column.name])))
    table = Table(name, layout, pl.DataFrame([*typed, text[ROW], text[SHEET]]), headers)
    if problems:
        table.problems = [problem for _, problem in sorted(problems, key=lambda pair: pair[0])]
        if total >= limits.PROBLEMS:
            raise BadFile(table.problems, total)
        table.frame = table.frame.filter(~pl.int_range(pl.len()).is_in([index for index, _ in problems]))
    if not layout.repeats:
        table.false_repeats = unread.false_repeats(name, table.frame, grids)
    return table


def _header_as_written(header: Header, name: str) -> str:
    return " ".join(str(header.cells[header.positions[name][0]]).split())


def _check_header(name: str, grid: TextGrid) -> list[str]:
    """The headers that will be left out. A misspelt optional column would lose its values."""
    header = grid.header
    for cell in header.unknown:
        if meant := header.misspelt(cell):
            cause = f"is not a known column; write {meant} if that is meant, or remove it"
            raise refusal(name, cause, grid.sheet, header.row, cell)
    used = {position: key for key, positions in header.positions.items() for position in positions}
    faults = [
        Problem(name, cause, grid.sheet, row, _header_as_written(header, used[position]))
        for row, position, cause in sorted(grid.faults)
        if position in used
    ]
    if faults:
        raise BadFile(faults)
    return [quoted(cell) for cell in header.unknown[:20]]


def _text(name: str, grid: TextGrid) -> pl.DataFrame:
    """The layout's columns as trimmed text, without blank rows or repeats of the header."""
    header = grid.header
    used = {str(position) for positions in header.positions.values() for position in positions}
    cells = grid.cells.with_columns(_trimmed(grid.cells[position]) for position in used)
    blank = pl.all_horizontal(pl.col(sorted(used)).is_null())
    repeat = pl.all_horizontal(pl.col(at).eq_missing(str(header.cells[int(at)]).strip()) for at in used)
    cells = cells.with_row_index(ROW, grid.first_row).filter(~blank & ~repeat)
    for key, (first, *others) in header.positions.items():
        for other in others:
            if not cells[str(first)].equals(cells[str(other)]):
                cause = f"columns {first + 1} and {other + 1} both give {key}, and they differ; remove one"
                raise refusal(name, cause, grid.sheet, header.row)
    if not grid.workbook:
        _check_overflow(name, grid, cells)
    return cells.select(
        ROW,
        pl.lit(grid.sheet).alias(SHEET),
        *(
            (
                pl.col(str(header.positions[key][0])) if key in header.positions else pl.lit(None, pl.String)
            ).alias(key)
            for key in (column.name for column in header.layout.columns)
        ),
    )


def _trimmed(cells: pl.Series) -> pl.Series:
    """Most columns need no trimming, and one search of the whole shows that quickly."""
    if cells.str.join("").str.contains(r"[\s\u200b\u200e\u200f\ufeff]").item():
        cells = cells.str.strip_chars(_PADDING)
    return cells.replace("", None) if cells.str.len_bytes().min() == 0 else cells


def _check_overflow(name: str, grid: TextGrid, cells: pl.DataFrame) -> None:
    """A value beyond the last named column is the end of one that a stray delimiter has cut in two."""
    last = max(position for position, cell in enumerate(grid.header.cells) if cell and cell.strip())
    for position in range(last + 1, len(grid.header.cells)):
        spilt = cells.filter(pl.col(str(position)).str.strip_chars() != "")
        if spilt.height:
            cause = (
                f"{quoted(spilt[str(position)][0])} is in a column with no header; a value may need quotes"
            )
            raise refusal(name, cause, row=spilt[ROW][0])
