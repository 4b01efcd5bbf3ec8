"""The columns that a kind does not read may still be all that tells two rows apart."""

import re
from collections.abc import Sequence

import polars as pl

from settlements.files import limits
from settlements.files.problems import Problem, quoted
from settlements.files.reading.formats.grid import ROW, SHEET, TextGrid

_UNNAMED = re.compile(r"|Unnamed: [\d.]+")


def false_repeats(name: str, typed: pl.DataFrame, grids: Sequence[TextGrid]) -> list[Problem]:
    """A problem for each row that repeats an earlier one in all that is read, and differs elsewhere."""
    unread = {grid.sheet: _unread_columns(grid) for grid in grids}
    if not any(unread.values()):
        return []
    read = [column for column in typed.columns if column not in (ROW, SHEET)]
    alike = typed.filter(typed.select(read).is_duplicated())
    by_sheet = {grid.sheet: grid for grid in grids}

    def cells(sheet: str, row: int) -> dict[str, str]:
        values = by_sheet[sheet].cells.row(row - by_sheet[sheet].first_row)
        return {title: (values[position] or "").strip() for title, position in unread[sheet].items()}

    problems: list[Problem] = []
    for sheets, rows in alike.group_by(read, maintain_order=True).agg(SHEET, ROW).select(SHEET, ROW).rows():
        first = cells(sheets[0], rows[0])
        for sheet, row in zip(sheets[1:], rows[1:], strict=True):
            other = cells(sheet, row)
            if title := next((t for t in other if t in first and first[t] != other[t]), None):
                place = f"row {rows[0]}" + (f" of sheet {sheets[0]}" if sheets[0] != sheet else "")
                cause = (
                    f"{quoted(other[title])} is the only difference between this row and {place},"
                    " and the column is not"
                    " read; combine the rows, or remove the repeat"
                )
                problems.append(Problem(name, cause, sheet, row, title))
                if len(problems) == limits.PROBLEMS:
                    return problems
    return problems


def _unread_columns(grid: TextGrid) -> dict[str, int]:
    """Their positions by title. An unnamed column of whole numbers only counts rows, as pandas writes it."""
    used = {position for positions in grid.header.positions.values() for position in positions}
    titles: dict[str, int] = {}
    for position, cell in enumerate(grid.header.cells):
        if position in used:
            continue
        title = " ".join((cell or "").split())[:60]
        unnamed = _UNNAMED.fullmatch(title)
        if unnamed and grid.cells[str(position)].str.contains(r"^\s*(\d+(\.0)?)?\s*$").all():
            continue
        titles[str(position + 1) if unnamed or title in titles else title] = position
    return titles
