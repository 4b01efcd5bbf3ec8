"""Finding a layout's columns under whatever stands above them."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass

from settlements.files.columns import Date, Layout, Numeric, Style, header_key

Cells = Sequence[str | None]

_FIGURE = re.compile(r"\W*\d[\d\WTZ]*")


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
    def reads_as_names(self) -> bool:
        """Whether its cells could be headers at all: none is a number or a date."""
        return any(self.cells) and not any(_FIGURE.fullmatch(cell[:300]) for cell in self.cells if cell)

    @property
    def fit(self) -> tuple[bool, int, int]:
        return self.complete, len(self.positions), -len(self.missing)

    def misspelt(self, cell: str) -> str | None:
        """The absent column that an unknown header is probably meant to be."""
        absent = {key: c.name for key, c in self.layout.by_header.items() if c.name not in self.positions}
        close = difflib.get_close_matches(header_key(cell), absent, n=1, cutoff=0.85)
        return absent[close[0]] if close else None


def find_header(rows: Sequence[Cells], layouts: Sequence[Layout]) -> Header:
    """The first row that is a whole header; failing that, the nearest miss, or else the first full row."""
    fullest = max(rows, key=lambda cells: sum(map(bool, cells)), default=())
    best = Header(layouts[0], 0, fullest, {})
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
