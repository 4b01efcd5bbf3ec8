import io
import zipfile

import xlsxwriter

from settlements.files import columns as c
from settlements.files.layouts import Layout
from settlements.files.reading.reader import Hints, read_tables
from settlements.files.services import SourceFile, run_import

PAYMENTS = Layout(c.Code("reference"), c.Date("date"), c.Money("amount"), c.Text("remark", optional=True))


def read(data, layout=PAYMENTS, name="f.csv", warnings=None, **hints):
    """The one table in `data`."""
    source = SourceFile(name, data.encode() if isinstance(data, str) else data)
    (table,) = read_tables(source, [layout], ([] if warnings is None else warnings).append, Hints(**hints))
    return table


def cells(table):
    return table.frame.drop("_row", "_sheet").rows()


def imported(market, kind, text, **details):
    return run_import(market, kind, [SourceFile(f"{kind}.csv", text.encode())], **details)


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


def workbook(sheets, corner=(0, 0), hidden=()):
    """A cell is a value, a (value, number format) pair, or a function of (sheet, row, column)."""
    out = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "m/d/yy", "strings_to_formulas": False}
    with xlsxwriter.Workbook(out, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name in hidden:
                sheet.hide()
            for r, row in enumerate(rows, corner[0]):
                for n, cell in enumerate(row, corner[1]):
                    if callable(cell):
                        cell(sheet, r, n)
                    elif isinstance(cell, tuple):
                        sheet.write(r, n, cell[0], book.add_format({"num_format": cell[1]}))
                    else:
                        sheet.write(r, n, cell)
    return out.getvalue()
