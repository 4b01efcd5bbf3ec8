"""Statement lines, and rows that only look like repeats."""

from datetime import date
from decimal import Decimal

import pytest

from settlements.files.problems import BadFile
from settlements.files.services import SourceFile, run_import
from settlements.jobs.services import run_through
from tests.support.access import Api
from tests.support.files import imported, workbook
from tests.support.markets import make_market, make_participant

HEADER = "participant,stream,operating_day,amount,charge_type\n"
LINES = HEADER + "Q,DAM,2025-06-02,10000,DAEPAMT\nQ,DAM,2025-06-02,10000,DARUAMT\n"
TOTAL = HEADER + "Q,DAM,2025-06-02,20000,\n"


@pytest.fixture
def market(db):
    market = make_market()
    make_participant(market, "Q")
    return market


def test_lines_add_up_and_a_later_run_bills_the_difference(market):
    imported(market, "statements", LINES + "Q,DAM,2025-06-02,10000,DARUAMT\n")
    run_through(market, date(2025, 6, 4))
    assert market.invoices.get().amount == 20000
    assert "DARUAMT" in str(market.items.get().explanation)
    final = "Q,DAM,2025-06-02,9000,DAEPAMT,final\nQ,DAM,2025-06-02,-0.01,DAESAMT,final\n"
    imported(market, "statements", HEADER.replace("\n", ",run\n") + final)
    run_through(market, date(2025, 6, 5))
    assert market.invoices.latest("issued").amount == Decimal("-11000.01")


@pytest.mark.parametrize("first", [LINES, TOTAL])
@pytest.mark.parametrize("again", [LINES, TOTAL])
def test_a_statement_given_again_changes_nothing(market, first, again):
    imported(market, "statements", first)
    log = imported(market, "statements", again)
    assert log.counts["already on file"] == log.rows
    assert market.statements.get().amount == 20000


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Q,DAM,2025-06-02,20000,DAESAMT", "with no DAESAMT line"),
        ("Q,DAM,2025-06-02,15000,DAEPAMT\nQ,DAM,2025-06-02,5000,DARUAMT", "10000.00 for DAEPAMT, not 15000"),
        ("Q,DAM,2025-06-02,10000,", "with amount 20000.00, not 10000.00"),
        ("Q,DAM,2025-06-03,1,A\nQ,DAM,2025-06-03,1,", "its total or its lines, not both"),
        ("Q,DAM,2025-06-03,1,A\nQ,DAM,2025-06-03,2,A", "conflicts with 1.00"),
        ("Q,DAM,2025-06-03,9000000000000,A\nQ,DAM,2025-06-03,9000000000000,B", "too large"),
    ],
)
def test_lines_that_contradict_are_refused(market, rows, message):
    imported(market, "statements", LINES)
    with pytest.raises(BadFile, match=message):
        imported(market, "statements", HEADER + rows)
    assert market.statements.count() == 1


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("20000,Total", "Total would be added to the other lines"),
        ("10000,SUB-TOTAL:", "SUB-TOTAL: would be added to the other lines"),
        ("20000,Net amount", "Net amount would be added to the other lines"),
        ("20000,DAM total", "DAM total would be added to the other lines"),
        ("10000,daepamt", "also has daepamt in other capitals"),
    ],
)
@pytest.mark.parametrize("place", [0, 2])
def test_no_amount_of_a_statement_is_counted_twice(market, row, message, place):
    rows = LINES.splitlines()[1:]
    rows.insert(place, f"Q,DAM,2025-06-02,{row}")
    with pytest.raises(BadFile, match=f"row {place + 2}, column charge_type: .*{message}"):
        imported(market, "statements", HEADER + "\n".join(rows))
    assert not market.statements.exists()


def test_a_line_that_only_sounds_like_a_total_is_kept(market):
    others = "Q,DAM,2025-06-02,7,Net metering\nQ,DAM,2025-06-03,5,Total\nQ,DAM,2025-06-04,3,daepamt\n"
    imported(market, "statements", LINES + others + "Q,DAM,2025-06-05,2,\n")
    assert [one.amount for one in market.statements.order_by("operating_day")] == [20007, 5, 3, 2]


def test_the_api_records_and_lists_lines(market):
    api = Api("settlement-analyst")
    given = {"participant": "Q", "stream": "DAM", "operating_day": "2025-06-02", "amount": "3"}
    assert api.post("statements", **given, lines={"A": "1", "B": "1"}).status_code == 400
    for _ in range(2):
        assert api.post("statements", **given, lines={"A": "1", "B": "2"}).status_code == 201
    assert api.post("statements", **given, lines={"A": "2", "B": "1"}).status_code == 409
    lines = api.rows("statement-lines")
    assert [(line["charge_type"], line["amount"]) for line in lines] == [("A", "1.00"), ("B", "2.00")]


@pytest.mark.parametrize(
    ("kind", "header", "row", "column"),
    [
        ("statements", "participant,stream,operating_day,amount", "Q,DAM,2025-06-02,10", "resource"),
        ("payments", "reference,participant,date,amount", "W,Q,2025-06-02,10", "bank"),
        ("defaults", "reference,counter_party,date", "D,Q,2025-06-02", "case"),
        ("operator-figures", "participant,stream,issued,amount", "Q,DAM,2025-06-04,10", "invoice"),
    ],
)
def test_rows_that_differ_only_in_an_unread_column_are_refused(market, kind, header, row, column):
    with pytest.raises(
        BadFile, match=f"row 4, column {column}: 'y' is the only difference between this row and row 2"
    ):
        imported(market, kind, f"{header},{column}\n{row},x\n\n{row},y\n")
    assert imported(market, kind, f"{header},{column}\n{row},x\n{row}, x\n").status == "done"


def test_an_unread_column_tells_rows_apart_across_sheets(market):
    header, row = ["participant", "stream", "operating_day", "amount", "unit"], ["Q", "DAM", "2025-06-02", 1]
    book = workbook({"A": [["Title"], header, [*row, "x"]], "B": [header, [*row, "y"]]})
    with pytest.raises(BadFile, match=r"sheet B, row 2, column unit: .* and row 3 of sheet A"):
        run_import(market, "statements", [SourceFile("s.xlsx", book)])


@pytest.mark.parametrize("title", ["", "Unnamed: 0"])
def test_a_row_count_tells_no_rows_apart_but_other_unnamed_columns_do(market, title):
    text = f"{title},participant,stream,operating_day,amount\n0,Q,DAM,2025-06-02,1\n1,Q,DAM,2025-06-02,1\n"
    with pytest.raises(BadFile, match="column 1: 'b'"):
        imported(market, "statements", text.replace("\n0,", "\na,").replace("\n1,", "\nb,"))
    assert imported(market, "statements", text).counts == {"statements recorded": 1}
