from dataclasses import dataclass, field

import polars as pl

from settlements.files.layouts import Header

ROW, SHEET = "_row", "_sheet"


@dataclass
class TextGrid:
    """The text under a header: a column for each position, named "0", "1" and so on."""

    header: Header
    cells: pl.DataFrame
    first_row: int
    sheet: str = ""
    commas_split: bool = True
    workbook: bool = False
    faults: list[tuple[int, int, str]] = field(default_factory=list)  # row, position, cause


def text_frame(rows: list[list[str | None]] | list[list[str]], width: int) -> pl.DataFrame:
    columns = {str(n): [row[n] if n < len(row) else None for row in rows] for n in range(width)}
    return pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.String))


# The first release's name.
Grid = TextGrid
