"""The columns that a kind of file has, and finding them under whatever stands above them."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from settlements.files.columns import Column, Date, Numeric, Style, fold

Cells = Sequence[str | None]

_UNIT = re.compile(r"[(\[]\s*(\$|usd|%|mwh?|\$/mwh?|optional)\s*[)\]]\s*$", re.IGNORECASE)


def header_key(cell: str | None) -> str:
    return fold(_UNIT.sub("", (cell or "")[:300]))


class Layout:
    """`ignore` names headers known to be of no use. `headerless` admits a file that has lost its header, if
    its columns are in the order declared. If any sheets' names match `sheets`, only those are read.
    """

    def __init__(
        self,
        *columns: Column,
        name: str = "",
        ignore: Iterable[str] = (),
        headerless: bool = False,
        sheets: str | None = None,
    ) -> None:
        self.columns = columns
        self.name = name
        self.ignore = {header_key(header) for header in ignore}
        self.headerless = headerless
        self.sheets = sheets
        self.by_header = {header_key(h): column for column in columns for h in (*column.aliases, column.name)}

    def __str__(self) -> str:
        required = [column.name for column in self.columns if column.required]
        optional = [column.name for column in self.columns if not column.required]
        return ", ".join(required + ([f"[{', '.join(optional)}]"] if optional else []))


@dataclass(frozen=True)
class Header:
    """One row, taken as the header of one layout."""

    layout: Layout
    row: int  # counted from 1; 0 where the file has no header
    cells: Cells
    positions: dict[str, list[int]]

    @classmethod
    def of(cls, layout: Layout, row: int, cells: Cells) -> "Header":
        positions: dict[str, list[int]] = {}
        for position, cell in enumerate(cells):
            if cell and (column := layout.by_header.get(header_key(cell))):
                positions.setdefault(column.name, []).append(position)
        return cls(layout, row, cells, positions)

    @property
    def missing(self) -> list[str]:
        return [c.name for c in self.layout.columns if c.required and c.name not in self.positions]

    @property
    def complete(self) -> bool:
        return bool(self.positions) and not self.missing

    @property
    def unknown(self) -> list[str]:
        known = {"", *self.layout.by_header, *self.layout.ignore}
        return [cell.strip() for cell in self.cells if cell and header_key(cell) not in known]

    @property
    def fit(self) -> tuple[bool, int, int]:
        return self.complete, len(self.positions), -len(self.missing)

    def misspelt(self, cell: str) -> str | None:
        """The absent column that an unknown header is probably meant to be."""
        absent = {key: c.name for key, c in self.layout.by_header.items() if c.name not in self.positions}
        close = difflib.get_close_matches(header_key(cell), absent, n=1, cutoff=0.85)
        return absent[close[0]] if close else None


def find_header(rows: Sequence[Cells], layouts: Sequence[Layout]) -> Header:
    """The first row that is a whole header; failing that, the nearest miss."""
    best = Header(layouts[0], 0, (), {})
    for number, cells in enumerate(rows, 1):
        header = _best_fit([Header.of(layout, number, cells) for layout in layouts])
        if header.complete:
            return header
        if header.positions and header.fit > best.fit:
            best = header
    first = next((cells for cells in rows if any(cells)), ())
    for layout in layouts:
        if layout.headerless and looks_like_data(first, layout):
            positions = {column.name: [n] for n, column in enumerate(layout.columns[: len(first)])}
            return Header(layout, 0, [column.name for column in layout.columns[: len(first)]], positions)
    return best


def _best_fit(headers: list[Header]) -> Header:
    """A long layout that lacks a column must not pass for a short one, which would leave values out."""
    best = max(headers, key=lambda header: header.fit)
    longer = (header for header in headers if header.positions.keys() > best.positions.keys())
    return next(longer, best)


def looks_like_data(cells: Cells, layout: Layout) -> bool:
    if any(cells[len(layout.columns) :]) or any(column.required for column in layout.columns[len(cells) :]):
        return False
    for column, cell in zip(layout.columns, cells, strict=False):
        text = (cell or "").strip()
        if not text and column.required:
            return False
        if text and isinstance(column, Date | Numeric):  # how they are spelt is judged over the whole file
            if not any(character.isdigit() for character in text):
                return False
        elif text:
            try:
                column.parse(text, Style())
            except ValueError:
                return False
    return True
