"""A report's rows as a terminal table, CSV, JSON or XLSX. Users' text stays text in each."""

import csv
import io
import json
import math
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from rich.cells import cell_len

Rows = Sequence[Sequence[Any]]

SHEET_ROWS = 1_048_575  # under the header
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")

CONTENT_TYPES = {
    "table": "text/plain; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "pdf": "application/pdf",
    "xml": "application/xml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def as_text(value: Any) -> str:
    """ISO dates and plain numbers."""
    match value:
        case None:
            return ""
        case bool():
            return "true" if value else "false"
        case Decimal():
            return f"{value if value else abs(value):f}"
        case float():
            return as_text(Decimal(str(value))) if math.isfinite(value) else ""
        case date():
            return value.isoformat()
    return str(value)


def csv_cell(value: Any) -> str:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    text = as_text(value)
    if isinstance(value, str) and re.match(r"\s*[-=+@]|[\t\r]", text) and not re.fullmatch(r"-[\d.]*", text):
        return f"'{text}"
    return text


class _Lines(list[str]):
    def write(self, line: str) -> None:
        self.append(line.removesuffix("\r\n") + "\n")


def csv_lines(rows: Iterable[Sequence[Any]]) -> bytes:
    """The writer quotes only the line breaks that it ends rows with, so it is given both."""
    lines = _Lines()
    csv.writer(lines, lineterminator="\r\n").writerows([csv_cell(value) for value in row] for row in rows)
    return "".join(lines).encode()


def write_csv(name: str, columns: Sequence[str], rows: Rows) -> bytes:
    return csv_lines([columns, *rows])


def json_value(value: Any) -> Any:
    """Amounts go as decimal strings, which no reader turns into floats by accident."""
    return value if value is None or isinstance(value, bool | int) else as_text(value)


def write_json(name: str, columns: Sequence[str], rows: Rows) -> bytes:
    records = (dict(zip(columns, map(json_value, row), strict=True)) for row in rows)
    lines = ",\n".join(f"  {json.dumps(record, ensure_ascii=False)}" for record in records)
    return (f"[\n{lines}\n]\n" if rows else "[]\n").encode()


def write_table(name: str, columns: Sequence[str], rows: Rows) -> bytes:
    """Never wrapped or cut short, whatever the terminal's width: half a number is a wrong number."""
    lines = [list(columns), *([_display_text(value) for value in row] for row in rows)]
    widths = [max(cell_len(line[n]) for line in lines) for n in range(len(columns))]
    numeric = [any(_is_number(row[n]) for row in rows) for n in range(len(columns))]
    lines.insert(1, ["-" * width for width in widths])

    def padded(cell: str, width: int, to_right: bool) -> str:
        padding = " " * (width - cell_len(cell))
        return padding + cell if to_right else cell + padding

    return "".join("  ".join(map(padded, line, widths, numeric)).rstrip() + "\n" for line in lines).encode()


def _display_text(value: Any) -> str:
    return f"{value:,f}" if isinstance(value, Decimal) and value else _CONTROL.sub(" ", as_text(value))


def _is_number(value: Any) -> bool:
    return isinstance(value, Decimal | float | int) and not isinstance(value, bool)


def write_xlsx(name: str, columns: Sequence[str], rows: Rows) -> bytes:
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        formats: dict[str, Any] = {}

        def style(code: str) -> Any:
            if code not in formats:
                formats[code] = book.add_format({"num_format": code})
            return formats[code]

        for page, first in enumerate(range(0, len(rows) or 1, SHEET_ROWS), 1):
            sheet = book.add_worksheet(name[:31] if page == 1 else f"{name[:26]} {page}")
            part = rows[first : first + SHEET_ROWS]
            for n, column in enumerate(columns):
                width = max([len(column), *(len(_display_text(row[n])) for row in part[:1000])])
                sheet.set_column(n, n, min(width + 4, 60))
                sheet.write_string(0, n, column, bold)
            for number, row in enumerate(part, 1):
                for n, value in enumerate(row):
                    _write_cell(sheet, number, n, value, style)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(part), len(columns) - 1)
    return out.getvalue()


def _write_cell(sheet: Any, row: int, column: int, value: Any, style: Callable[[str], Any]) -> None:
    text = as_text(value)
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, date) and not isinstance(value, datetime):
        sheet.write_datetime(row, column, value, style("yyyy-mm-dd"))
    elif text and _is_number(value) and len(text.replace(".", "").strip("-0")) <= 15:  # what a cell can hold
        places = len(text.partition(".")[2])
        sheet.write_number(row, column, float(value), style(f"#,##0.{'0' * places}" if places else "0"))
    elif text:
        sheet.write_string(row, column, text)


WRITERS: dict[str, Callable[[str, Sequence[str], Rows], bytes]] = {
    "table": write_table,
    "csv": write_csv,
    "json": write_json,
    "xlsx": write_xlsx,
}
