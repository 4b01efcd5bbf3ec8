"""XLSX workbooks. Calamine reads the values; a look at the XML finds what it would silently skip."""

import posixpath
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from xml.etree.ElementTree import Element, ParseError

import fastexcel
import polars as pl
from defusedxml import DefusedXmlException, ElementTree

from settlements.files import limits
from settlements.files.columns import Percent
from settlements.files.layouts import Header, Layout, find_header
from settlements.files.problems import refusal
from settlements.files.reading.archives import open_zip, read_member
from settlements.files.reading.formats.grid import TextGrid
from settlements.files.sources import SourceFile

_DAMAGED = "is a damaged workbook; open it and save it again"
_CELL = r"<(?:\w+:)?c\s"
_PLACE = re.compile(r"""\br=["']([A-Z]+)(\d+)["']""")
_ERROR = rf"""{_CELL}[^>]*\bt=["']e["'][^>]*>"""
_UNCALCULATED = rf"{_CELL}[^>]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v\s*/>|<v></v>)?</c>"


@dataclass(frozen=True)
class _Sheet:
    name: str
    part: str
    hidden: bool


class _Workbook:
    def __init__(self, source: SourceFile) -> None:
        self.source = source
        self.archive = open_zip(source)
        if "xl/workbook.xml" not in self.archive.namelist():
            raise refusal(source.name, "is not an XLSX workbook; save it as XLSX or CSV")

    def part(self, path: str) -> bytes:
        return read_member(self.source, self.archive, self.archive.getinfo(path))

    def tree(self, path: str) -> Element:
        return ElementTree.fromstring(self.part(path))

    def check_shared_parts(self) -> None:
        """Calamine trusts the sizes that a workbook declares, and sets memory aside for them."""
        for member in self.archive.infolist():
            if member.filename.lower().endswith(("sharedstrings.xml", "styles.xml")):
                xml = read_member(self.source, self.archive, member)
                counts = re.findall(rb"""uniqueCount\s*=\s*["']\+?0*(\d{1,30})""", xml)
                if any(int(count) > len(xml) for count in counts):
                    raise refusal(self.source.name, _DAMAGED)

    def sheets(self) -> Iterator[_Sheet]:
        links = {link.get("Id"): link for link in self.tree("xl/_rels/workbook.xml.rels")}
        for sheet in self.tree("xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
            link = links[next((value for key, value in sheet.items() if key.endswith("}id")), "")]
            if link.attrib["Type"].endswith("/worksheet"):
                part = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")
                yield _Sheet(sheet.attrib["name"], part, sheet.get("state", "visible") != "visible")

    def percent_styles(self) -> list[str]:
        if "xl/styles.xml" not in self.archive.namelist():
            return []
        styles = self.tree("xl/styles.xml")
        formats = {"9", "10"} | {
            form.get("numFmtId")
            for form in styles.iterfind("{*}numFmts/{*}numFmt")
            if "%" in re.sub(r'"[^"]*"|\\.', "", form.get("formatCode", ""))
        }
        cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        return [str(number) for number, style in cell_styles if style.get("numFmtId") in formats]


def read_workbook(
    source: SourceFile, layouts: Sequence[Layout], warn: Callable[[str], None]
) -> list[TextGrid]:
    """A grid for each sheet that has anything on it."""
    try:
        book = _Workbook(source)
        book.check_shared_parts()
        sheets = list(book.sheets())
        patterns = [layout.sheets for layout in layouts if layout.sheets]
        named = [sheet for sheet in sheets if any(re.search(p, sheet.name, re.IGNORECASE) for p in patterns)]
        values = fastexcel.read_excel(source.data)
        grids = []
        for sheet in named or sheets:
            if sheet.hidden:
                warn(f"{source.name}: left out the hidden sheet {sheet.name}")
            elif grid := _read_sheet(book, values, sheet, layouts):
                grids.append(grid)
        return grids
    except (fastexcel.FastExcelError, ParseError, DefusedXmlException, LookupError, UnicodeError):
        raise refusal(source.name, _DAMAGED) from None


def _read_sheet(
    book: _Workbook, values: fastexcel.ExcelReader, sheet: _Sheet, layouts: Sequence[Layout]
) -> TextGrid | None:
    xml = pl.Series([book.part(sheet.part).decode()])
    _check_extent(book.source.name, sheet.name, xml)
    loaded = values.load_sheet(sheet.name, header_row=None, skip_rows=0, dtypes="string")
    if not loaded.width:
        return None
    cells = loaded.to_polars()
    cells.columns = [str(n) for n in range(cells.width)]
    header = find_header(cells.head(limits.TITLE_ROWS).rows(), layouts)
    grid = TextGrid(header, cells, header.row + 1, sheet.name, workbook=True)
    if header.complete:
        if _has_long_numbers(xml):
            exact = values.load_sheet(sheet.name, header_row=None, skip_rows=0, dtypes="float")
            grid.cells = pl.DataFrame(list(map(_in_full, cells, exact.to_polars())))
        _check_errors_and_percentages(book, grid, xml)
    grid.cells = grid.cells.slice(header.row)
    return grid


def _has_long_numbers(xml: pl.Series) -> bool:
    """Whether any has more than the nine decimals that Calamine keeps when it gives a number as text."""
    long = _matches(xml, r">\s*-?[0-9]*(?:\.[0-9]{10,}|\.?[0-9]*[eE][-+]?[0-9]+)\s*<").unique()
    return any(number != round(number, 9) for number in map(_float, long))


def _float(match: str) -> float:
    try:
        return float(match[1:-1])
    except ValueError:  # text such as E5
        return 0.0


def _in_full(text: pl.Series, exact: pl.Series) -> pl.Series:
    cut = (text.str.contains(r"^-?[0-9.]+$") & (text.cast(pl.Float64, strict=False) != exact)).arg_true()
    if not len(cut):
        return text
    written = [repr(n) if abs(n) < 1e-30 else f"{Decimal(repr(n)):f}" for n in exact.gather(cut)]
    return text.clone().scatter(cut, written)


def _matches(xml: pl.Series, pattern: str) -> pl.Series:
    return xml.str.extract_all(pattern)[0]


def _check_extent(name: str, sheet: str, xml: pl.Series) -> None:
    """A sheet is held as a full rectangle, so one stray cell far away could take all the memory there is."""
    if not xml.str.contains(r"""\br\s*=\s*["'](?:[A-Za-z]{2,}[0-9]|[A-Za-z]?[0-9]{7})""").item():
        return
    places = _matches(xml, r"""\br\s*=\s*["'][A-Za-z]*[0-9]+["'](?:[^>]*[^/>])?>""")
    letters = places.str.extract("""["']([A-Za-z]+)""").drop_nulls().unique()
    width = max((_position(text.upper()) + 1 for text in letters), default=1)
    height = places.str.extract("([0-9]+)").cast(pl.Float64).max()
    if width > limits.COLUMNS or (isinstance(height, float) and width * height > limits.SHEET_CELLS):
        cause = (
            f"spreads over more than the limit of {limits.COLUMNS:,} columns or {limits.SHEET_CELLS:,} cells"
        )
        raise refusal(name, cause, sheet)


def _check_errors_and_percentages(book: _Workbook, grid: TextGrid, xml: pl.Series) -> None:
    """Errors and uncalculated formulas would read as blanks, and a cell showing 7.5% as 0.075."""
    uncalculated = _matches(xml, _UNCALCULATED)
    faults = {
        "holds a spreadsheet's error, such as #N/A": _matches(xml, _ERROR),
        "holds a formula that was never calculated; open the workbook and save it again": uncalculated.filter(
            ~uncalculated.str.contains('t="str"')
        ),
    }
    rates = _rate_positions(grid.header)
    styles = book.percent_styles() if rates else []
    percents = _matches(xml, rf'{_CELL}[^>]*\bs="(?:{"|".join(styles)})"[^>]*>') if styles else pl.Series()
    if not (len(percents) or any(len(tags) for tags in faults.values())):
        return
    # Calamine's first column is the first that holds anything.
    filled = _matches(xml, rf"{_CELL}[^>]*[^/>]><[^/]").str.extract(r"""\br=["']([A-Z]+)""").drop_nulls()
    left = min((_position(letters) for letters in filled.unique()), default=0)
    for cause, tags in faults.items():
        grid.faults += [(row, at - left, cause) for row, at in _places(tags) if row >= grid.first_row]
    shown_as_percent = (
        _places(percents.filter(~percents.str.contains('t="(s|str|inlineStr)"'))) if styles else []
    )
    for position in rates:
        rows = [row - 1 for row, at in shown_as_percent if at - left == position]
        cell = pl.col(str(position))
        is_fraction = pl.int_range(pl.len()).is_in(rows) & cell.str.contains(r"^-?[0-9.]+$")
        grid.cells = grid.cells.with_columns(pl.when(is_fraction).then(cell + "e2").otherwise(cell))


def _rate_positions(header: Header) -> list[int]:
    rates = (column for column in header.layout.columns if isinstance(column, Percent))
    return [position for column in rates for position in header.positions.get(column.name, ())]


def _places(tags: pl.Series) -> list[tuple[int, int]]:
    return [(int(found[2]), _position(found[1])) for tag in tags if (found := _PLACE.search(tag))]


def _position(letters: str) -> int:
    number = 0
    for letter in letters[:8]:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
