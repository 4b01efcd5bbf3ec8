"""Which of an archive's files are the tables wanted."""

from collections.abc import Sequence

import polars as pl

from settlements.files.layouts import Header, Layout
from settlements.files.reading.formats.grid import ROW, SHEET


def suits_another(header: Header, others: Sequence[Layout]) -> bool:
    """Whether it is a whole header of another layout, which explains it better than the one wanted."""
    for layout in others:
        rival = Header.of(layout, header.row, header.cells)
        if rival.complete and (len(rival.unknown), False) < (len(header.unknown), not header.complete):
            return True
    return False


def is_unrelated(header: Header) -> bool:
    """A near miss, or rows that have lost their header, are a fault to report and not another table."""
    if not header.positions:
        return header.reads_as_names or len(header.cells) < 2
    return not header.complete and len(header.positions) <= len(header.missing)


def same_rows(first: Sequence[pl.DataFrame], second: Sequence[pl.DataFrame]) -> bool:
    """Whether two files' typed rows agree, in any order, in the columns that the second fills."""
    if [frame.schema for frame in first] != [frame.schema for frame in second]:
        return False
    for one, other in zip(first, second, strict=True):
        filled = [c.name for c in other.drop(ROW, SHEET) if c.null_count() < max(len(c), 1)]
        if not one.select(filled).sort(filled).equals(other.select(filled).sort(filled)):
            return False
    return True
