"""Text separated by commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections.abc import Sequence
from contextlib import suppress

import polars as pl

from settlements.files import limits
from settlements.files.layouts import Header, Layout, find_header
from settlements.files.problems import refusal
from settlements.files.reading.formats.grid import TextGrid, text_frame

DELIMITERS = ",;\t|"
_HEAD_BYTES = 128 * 1024
_BATCH = 100_000


def read_delimited(name: str, data: bytes, layouts: Sequence[Layout]) -> TextGrid:
    lines_in_all = data.count(b"\n")
    if lines_in_all > limits.ROWS:
        raise refusal(name, f"has more than the limit of {limits.ROWS:,} rows; split it")
    head = data[:_HEAD_BYTES].decode(errors="ignore").split("\n")[: limits.TITLE_ROWS]
    # The likeliest goes first, so that it wins where only one column is recognised.
    likeliest = sorted(DELIMITERS, key=lambda mark: -sum(mark in line for line in head))
    candidates = [(*_find(head, delimiter, layouts), delimiter) for delimiter in likeliest]
    header, lines, delimiter = max(candidates, key=lambda candidate: candidate[0].fit)
    if not header.complete:
        return TextGrid(header, pl.DataFrame(), 1)
    width = len(header.cells)
    if width > limits.COLUMNS:
        raise refusal(name, f"has more than the limit of {limits.COLUMNS:,} columns")
    if width * lines_in_all > max(limits.SHEET_CELLS, len(data) + 1):  # short rows are held at full width
        raise refusal(name, f"has short rows that fill out to over the limit of {limits.SHEET_CELLS:,} cells")
    stream = io.BytesIO(data)
    for _ in range(lines):
        stream.readline()
    body = stream.read()
    cells = _read_with_polars(body, delimiter, width)
    if cells is None:
        cells = _read_with_csv(name, body, delimiter, width, header.row + 1)
    if _is_cut_short(body, delimiter, width):
        cause = "stops in the middle of its last row; if the row is whole, end it with a line break"
        raise refusal(name, cause, row=header.row + cells.height)
    return TextGrid(header, cells, header.row + 1, commas_split=delimiter == ",")


def _find(head: list[str], delimiter: str, layouts: Sequence[Layout]) -> tuple[Header, int]:
    """The header under this delimiter, and the count of lines up to its end."""
    reader = csv.reader((f"{line}\n" for line in head), delimiter=delimiter, skipinitialspace=True)
    rows, ends = [], [0]
    with suppress(csv.Error):
        for cells in reader:
            rows.append(cells[: limits.COLUMNS + 1])
            ends.append(reader.line_num)
    header = find_header(rows, layouts)
    return header, ends[header.row]


def _is_cut_short(body: bytes, delimiter: str, width: int) -> bool:
    """An unfinished download ends, without a line break, in a row shorter than those before it."""
    *before, last = body[-4096:].split(b"\n")[-4:]
    mark = delimiter.encode()
    full = [line.count(mark) >= width - 1 for line in before]
    return bool(last.strip()) and last.count(mark) < width - 1 and full == [True] * 3


def _read_with_polars(body: bytes, delimiter: str, width: int) -> pl.DataFrame | None:
    """Polars' reading, for files so regular that no two readers could differ over them."""
    if body.startswith(b"\n"):
        return None
    if b'"' in body:
        mark = re.escape(delimiter) if delimiter != "\t" else r"\t"
        cell = rf'(?:"(?:[^"\n]|"")*"|[^"\n{mark}]*)'
        if not pl.Series([body]).cast(pl.String).str.contains(rf"\A(?:{cell}[\n{mark}])*{cell}\z").item():
            return None
    schema = {str(n): pl.String for n in range(width)}
    try:
        return pl.read_csv(body, has_header=False, separator=delimiter, schema=schema)
    except pl.exceptions.PolarsError:
        return None


def _read_with_csv(name: str, body: bytes, delimiter: str, width: int, first_row: int) -> pl.DataFrame:
    # Spaces after a closing quote are harmless, but a strict reader refuses them.
    body = re.sub(rb'(?m)" +(?=%b|$)' % re.escape(delimiter.encode()), b'"', body) if b'" ' in body else body
    text = io.TextIOWrapper(io.BytesIO(body), encoding="utf-8", newline="")
    frames, rows, row = [], [], first_row
    try:
        for cells in csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=True):
            if any(cell.strip() for cell in cells[width:]):
                cause = f"has {len(cells)} cells where the header has {width}"
                raise refusal(name, f"{cause}; a value that holds {delimiter!r} needs quotes", row=row)
            rows.append(cells[:width])
            row += 1
            if len(rows) == _BATCH:
                frames.append(text_frame(rows, width))
                rows = []
    except csv.Error as error:
        cause = "a cell is far too long, or " if "limit" in str(error) else ""
        raise refusal(name, f"{cause}a quotation mark is not closed or is out of place", row=row) from None
    return pl.concat([*frames, text_frame(rows, width)])
