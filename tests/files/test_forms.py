import gzip
import json
from datetime import date, time
from decimal import Decimal

import pytest

from settlements.files import columns as c
from settlements.files import limits
from settlements.files.layouts import Layout
from settlements.files.problems import BadFile
from settlements.files.reading.reader import read_tables
from settlements.files.sources import SourceFile
from tests.support.files import PAYMENTS, cells, read, workbook, zipped

CLEAN = "reference,date,amount,remark\nP1,2025-06-27,1234.50,Café\nP2,2025-06-30,-7.00,\n"
EXPECTED = [("P1", date(2025, 6, 27), Decimal("1234.50"), "Café"), ("P2", date(2025, 6, 30), -7, None)]
HEADER = ["reference", "date", "amount", "remark"]
SHEET = [HEADER, ["P1", date(2025, 6, 27), 1234.5, "Café"], ["P2", "6/30/2025", "(7.00)"]]
RECORDS = [dict(zip(HEADER, row)) for row in [["P1", "2025-06-27", 1234.5, "Café"], ["P2", "2025-06-30", -7]]]  # noqa: B905
XML = (
    '<?xml version="1.0" encoding="{}"?><n:all xmlns:n="urn:x"><n:made>today</n:made>'
    "<n:p><n:reference>P1</n:reference><date>2025-06-27</date><amount>1234.50</amount><remark>Café</remark></n:p>"
    '<n:p reference="P2" date="2025-06-30"><amount>-7</amount><remark/></n:p></n:all>'
)
FORMS = {
    **{
        name: CLEAN.encode(name)
        for name in ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"]
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "european": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "padded": CLEAN.replace(",", " , "),
    "quoted": "\n".join(",".join(f'"{cell}"' for cell in line.split(",")) for line in CLEAN.splitlines()),
    "quoted and padded": CLEAN.replace("Café", ' "Café" '),
    "header spelling": CLEAN.replace("reference,date,amount", " Reference,DATE ,Amount ($)"),
    "titles": 'Payments, "June"\nAs of,2025-07-01,by,a,person\n\n' + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "trailing commas": CLEAN.replace("\n", ",,\n"),
    "totals": CLEAN + "Total,,1227.50,",
    "short row": CLEAN.replace("-7.00,", "-7.00"),
    "pandas index": ",reference,date,amount,remark\n0,P1,2025-06-27,1234.5,Café\n1,P2,2025-06-30,-7.0,",
    "joined files": CLEAN.replace("P2", "\ufeffreference,date,amount,remark\nP2"),
    "zip": zipped({"a/x.CSV": CLEAN, "__MACOSX/._x.CSV": "\0", "README.txt": "hello"}),
    "zip in zip": zipped({"in.zip": zipped({"x.xlsx": workbook({"S": SHEET})})}),
    "gzip": gzip.compress(CLEAN.encode()),
    "workbook": workbook({"Notes": [["Read me"]], "S": [["Title"], [], *SHEET], "Empty": []}, corner=(2, 1)),
    "two sheets": workbook({"A": SHEET[:2], "Old": SHEET, "B": [HEADER, SHEET[2]]}, hidden=["Old"]),
    "api json": json.dumps(
        {"fields": [{"name": name} for name in HEADER], "data": [[r.get(n) for n in HEADER] for r in RECORDS]}
    ),
    "json objects": json.dumps(RECORDS),
    "json lines": "\n".join(map(json.dumps, RECORDS)),
    **{f"xml {name}": XML.format(name).encode(name) for name in ["utf-8", "utf-16", "iso-8859-1"]},
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_files_rows(form):
    assert cells(read(FORMS[form])) == EXPECTED


def formula(value):
    return lambda sheet, row, column: sheet.write_formula(row, column, "=A1/0", None, value)


REFUSALS = {
    "is empty": b" \n",
    "has no header row; expected the columns reference, date, amount": "P1,2025-06-27,1",
    "has a header that is not known: 'id', 'when', 'sum'; expected": "Title\nid,when,sum\nP1,2025-06-27,1",
    "sheet S: has a header that is not known: 'id', 'sum'": workbook({"S": [["id", "sum"], ["P1", 1]]}),
    "has a header that is not known: 'id'": '[{"id": 1}]',
    "row 1: the header has no column amount": "reference,date,sum\nP1,2025-06-27,1",
    "row 1, column remarks: is not a known column; write remark": CLEAN.replace("remark", "remarks"),
    "columns 3 and 4 both give amount": "reference,date,amount,Amount\nP1,2025-06-27,1,2",
    "row 2: has 4 cells where the header has 3": "reference,date,amount\nP1,2025-06-27,1,234.50",
    "row 3: has 4 cells where the header has 3": "reference,date,amount\nA,2025-06-27,1\nB,2025-06-27,1,234",
    "row 2: '234.50' is in a column with no header": "reference,date,amount,\nP1,2025-06-27,1,234.50",
    "row 2: a quotation mark is not closed": CLEAN.replace("Café", '"Café'),
    "row 4, column date: is empty": CLEAN + "Total,,1227.51,",
    "row 4, column reference: '--' has no letter or digit": CLEAN + "--,2025-06-27,1,",
    "mixes UTF-8 with another encoding": CLEAN.encode() + b"P3,2025-06-30,1,Caf\xe9",
    "neither UTF-8 nor Windows-1252": CLEAN.replace("Café", "Москва").encode("cp1251"),
    "is not a table": b"%PDF-1.7\0\xff\1\2",
    "old or password-protected workbook": b"\xd0\xcf\x11\xe0\xa1\xb1",
    "damaged or incomplete zip": zipped({"x.csv": CLEAN})[:-30],
    "no table in it": zipped({}),
    "f.csv/b.csv, row 2, column amount": zipped({"a.csv": CLEAN, "b.csv": CLEAN.replace("1234", "x")}),
    "sheet B, row 1: the header has no column amount": workbook({"A": SHEET, "B": [HEADER[:2], ["P", 1]]}),
    "sheet S, row 5, column remark: holds a spreadsheet's error": workbook(
        {"S": [HEADER, ["P1", date(2025, 6, 27), 1, formula("#DIV/0!")]]}, corner=(3, 2)
    ),
    "row 2, column amount: holds a formula that was never calculated": workbook(
        {"S": [HEADER, ["P1", date(2025, 6, 27), formula("")]]}
    ),
    "spreads over more than the limit": workbook(
        {"S": [*SHEET, [lambda s, r, n: s.write(1_000_000, 900, "x")]]}
    ),
    "sheet B: has no header row": workbook({"A": SHEET, "B": SHEET[1:]}),
    "row 5: stops in the middle of its last row": CLEAN + "P3,2025-06-30,1,\nP4,2025-06-30,12",
    "is XML with no rows; it says 'Not found'": "<error>Not found</error>",
    "is not valid JSON at line 1": '{"fields": [',
    "row 1: is not a list of 2 values": '{"fields": ["a", "b"], "data": [[1]]}',
    "gives one key twice": '[{"amount": 1, "amount": 2}]',
    "nested too deeply": "[" * 100_000,
    "is not valid XML": "<a><b></a>",
    "has a DOCTYPE": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>',
    "deeper than the limit of 32": "<a>" * 33,
    "inside more than 2 others": zipped({"a": zipped({"b": zipped({"c": zipped({"d": CLEAN})})})}),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_refusal_names_its_cause(message):
    with pytest.raises(BadFile) as refused:
        read(REFUSALS[message])
    assert message in str(refused.value)


@pytest.mark.parametrize(
    ("limit", "data"),
    [
        ("FILE_BYTES", CLEAN),
        ("ROWS", CLEAN),
        ("COLUMNS", CLEAN),
        ("COLUMNS", FORMS["api json"]),
        ("COLUMNS", FORMS["xml utf-8"]),
        ("SHEET_CELLS", FORMS["api json"]),
        ("SHEET_CELLS", CLEAN + "\n" * 100),
        ("UNZIPPED_BYTES", FORMS["zip"]),
        ("UNZIPPED_BYTES", FORMS["workbook"]),
        ("ARCHIVE_MEMBERS", FORMS["zip"]),
        ("DOCUMENT_BYTES", FORMS["api json"]),
    ],
    ids=lambda value: value if str(value).isupper() else "",
)
def test_a_file_beyond_a_limit_is_refused(monkeypatch, limit, data):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(BadFile, match="limit"):
        read(data)


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    text = "Title\n\nreference,date,amount\n\nP1,never,1\n\n\nP2,2025-06-27,x\n"
    for data in (
        text,
        text.replace("amount\n\n", "amount\n,,\n"),
        workbook({"S": [r.split(",") for r in text.split("\n")]}),
    ):
        with pytest.raises(BadFile) as refused:
            read(data)
        assert [(p.row, p.column) for p in refused.value.problems] == [(5, "date"), (8, "amount")]


def test_problems_beyond_the_first_hundred_are_counted():
    with pytest.raises(BadFile, match="and 480 more") as refused:
        read("reference,date,amount\n" + "P,2025-06-27,x\n" * 500)
    assert len(refused.value.problems) == 100


def test_a_named_encoding_is_used():
    assert cells(read(CLEAN.replace("Café", "Москва").encode("cp1251"), encoding="cp1251"))[0][3] == "Москва"


def test_a_workbooks_own_types_are_understood():
    layout = Layout(
        c.Code("id"), c.Date("day"), c.Hour("hour"), c.Percent("rate"), c.Money("amount"), c.Flag("on")
    )
    rows = [
        [column.name for column in layout.columns],
        [135158617, 45835, (time(1), "hh:mm"), (0.075, "0.00%"), 2992497089.61, True],
        ["007", date(2025, 6, 27), (1, "[h]:mm"), 7.5, 0.1 + 0.2, False],
        [1, "6/27/2025", (2 / 24, "[h]:mm"), ("7.5%", "0.0%"), "1,5", "N"],
    ]
    day, rate = date(2025, 6, 27), Decimal("7.5")
    assert cells(read(workbook({"S": rows}, corner=(1, 1)), layout)) == [
        ("135158617", day, 1, rate, Decimal("2992497089.61"), True),
        ("007", day, 24, rate, Decimal("0.30"), False),
        ("1", day, 2, rate, Decimal("1.50"), False),
    ]


def test_a_file_without_its_header_is_read_only_where_the_layout_allows():
    layout = Layout(*PAYMENTS.columns, headerless=True)
    table = read(CLEAN.partition("\n")[2], layout)
    assert cells(table) == EXPECTED
    assert table.frame["_row"].to_list() == [1, 2]


def test_the_layout_that_fits_best_is_chosen():
    short = Layout(c.Code("reference"), name="short")
    (table,) = read_tables(SourceFile("f", CLEAN.encode()), [short, PAYMENTS], print)
    assert table.layout is PAYMENTS


def test_identical_repeats_are_dropped_and_conflicting_ones_refused():
    table = read(CLEAN + 'P1,06/27/2025,"1,234.5",Café\n')
    assert table.distinct("reference").height == 2
    with pytest.raises(BadFile, match=r"row 4, column amount: 5\.00 conflicts with 1234\.50 in row 2"):
        read(CLEAN + "P1,2025-06-27,5,Café\n").distinct("reference")


def test_a_workbooks_numbers_keep_every_digit():
    layout = Layout(c.Code("id"), c.Date("day"), c.Float("factor"), c.Money("amount"), c.Percent("rate"))
    factors = [0.123456789012345, -4.2e-12, 1e-40, 0.5]
    rows = [["007", date(2025, 6, 27), factor, 1.1 * 3, (0.07 + 1e-17, "0%")] for factor in factors]
    book = workbook({"S": [["Title"], [column.name for column in layout.columns], *rows]}, corner=(2, 1))
    assert cells(read(book, layout)) == [("007", date(2025, 6, 27), f, Decimal("3.30"), 7) for f in factors]
