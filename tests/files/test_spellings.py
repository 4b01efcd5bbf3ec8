from datetime import date
from decimal import Decimal

import pytest

from settlements.files import columns as c
from settlements.files.layouts import Layout
from settlements.files.problems import BadFile
from tests.support.files import read


def values(column, *texts, delimiter=",", **hints):
    lines = [f"id{delimiter}x", *(f'{n}{delimiter}"{text}"' for n, text in enumerate(texts))]
    return read("\n".join(lines), Layout(c.Code("id"), column), **hints).frame["x"].to_list()


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("1234.5", "1234.50"),
        ("$1,234.50", "1234.50"),
        ("(1,234.50)", "-1234.50"),
        ("($1,234.50)", "-1234.50"),
        ("$ (1,234.50)", "-1234.50"),
        ("-$1,234.50", "-1234.50"),
        ("$-1,234.50", "-1234.50"),
        ("1234.50-", "-1234.50"),
        ("−1234.50", "-1234.50"),
        ("+.5", "0.50"),
        ("1.234,50", "1234.50"),
        ("1\u202f234,50", "1234.50"),
        ("1'234.50", "1234.50"),
        ("12,34,567.00", "1234567"),
        ("1,234", "1234"),
        ("1234.50 USD", "1234.50"),
        ("2.5E+06", "2500000"),
        (" $ -  ", "0"),
        ("0.30000000000000004", "0.30"),
        ("2992497089.610000134", "2992497089.61"),
        ("999999999999999.99", "999999999999999.99"),
    ],
)
def test_an_amount_is_read_exactly(text, amount):
    assert values(c.Money("x"), text) == [Decimal(amount)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *(
            (text, "is not a number")
            for text in ["abc", "NaN", "inf", "1,23,4", "(-5)", "--5", "-", "5%", "€5", "1_0"]
        ),
        ("1.005", "has more than 2 decimals"),
        ("1e30", "is too large"),
        ("1.23457E+11", "lost digits"),
        ("", "is empty"),
    ],
)
def test_what_is_not_an_exact_amount_is_refused(text, cause):
    with pytest.raises(BadFile, match=f"f.csv, row 2, column x: .*{cause}"):
        values(c.Money("x"), text)


def test_one_clear_number_settles_the_decimal_mark_of_its_column():
    assert values(c.Number("x"), "1.234", "0,5", delimiter=";") == [1234, Decimal("0.5")]
    assert values(c.Number("x"), "1.234", "0.5", delimiter=";") == [Decimal("1.234"), Decimal("0.5")]
    assert values(c.Number("x"), "1,234", "0,5") == [Decimal("1.234"), Decimal("0.5")]


def test_another_column_settles_the_decimal_mark():
    table = read("mw;price\n1.234;0,5", Layout(c.Number("mw"), c.Float("price")))
    assert table.frame.row(0)[:2] == (1234, 0.5)


@pytest.mark.parametrize(
    ("text", "delimiter"), [("1.500", ";"), ("1,500", ";"), ("1,500", ","), ("1.500", "\t")]
)
def test_a_number_that_reads_two_ways_needs_the_option(text, delimiter):
    with pytest.raises(BadFile, match="--decimal"):
        values(c.Number("x"), text, delimiter=delimiter)
    assert values(c.Number("x"), text, delimiter=delimiter, decimal=text[1]) == [Decimal("1.5")]


def test_two_decimal_marks_in_one_column_are_refused():
    with pytest.raises(BadFile, match=r"row 4, column x: '1,23' does not fit the decimal point"):
        values(c.Money("x"), "1.25", "7.5", "1,23")


def test_bounds_hold_for_every_spelling():
    with pytest.raises(BadFile) as refused:
        values(c.Money("x", minimum=0), "-1", "(2.00)", "0")
    assert [(p.row, p.cause) for p in refused.value.problems] == [
        (2, "'-1' is below 0"),
        (3, "'(2.00)' is below 0"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        *["2025-12-03", "2025/12/3", "20251203", "12/03/2025", "12/3/2025", "12/3/25", "12-03-2025"],
        *["3-Dec-25", "03DEC2025", "3 December 2025", "Dec. 3rd, 2025", "Wednesday, December 3, 2025"],
        *[
            "2025-12-03 00:00:00",
            "2025-12-03T00:00:00.000Z",
            "2025-12-03T23:00-06:00",
            "12/3/2025 12:00:00 AM",
        ],
    ],
)
def test_a_date_is_read(text):
    assert values(c.Date("x"), text) == [date(2025, 12, 3)]


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (["2025-02-30"], "not a date on the calendar"),
        (["0025-01-01"], "outside the years"),
        (["45835"], "is not a date"),
        (["2025-06-27T03:00:00Z"], "a time in UTC"),
        (["01.02.2025"], "--dates"),
        (["25/06/27"], "--dates"),
        (["13/02/2025", "01/02/2025"], "--dates"),
        (["13/02/2025", "14/02/2025", "02/15/2025"], "--dates"),
    ],
)
def test_a_doubtful_date_is_refused(texts, cause):
    with pytest.raises(BadFile, match=cause):
        values(c.Date("x"), *texts)


def test_day_first_dates_are_read_when_proven_or_declared():
    warnings = []
    assert values(c.Date("x"), "01/02/2025", "13/02/2025", "14/02/2025", warnings=warnings)[0] == date(
        2025, 2, 1
    )
    assert "day first" in warnings[0]
    assert values(c.Date("x"), "01.02.2025", "13.02.2025")[0] == date(2025, 2, 1)
    assert values(c.Date("x"), "01/02/2025", dates="day-first") == [date(2025, 2, 1)]


@pytest.mark.parametrize(
    "text", ["2025-07", "202507", "7/2025", "JUL_2025", "Jul-25", "July 2025", "07/01/2025"]
)
def test_a_month_is_read_as_its_first_day(text):
    assert values(c.Month("x"), text) == [date(2025, 7, 1)]


def test_a_month_that_may_be_day_first_is_refused():
    with pytest.raises(BadFile, match="could be a day of January"):
        values(c.Month("x"), "01/07/2025")


def test_hours_ending():
    texts = ["01:00", "1", "1:00:00", "HE02", "1:00 PM", "24:00", "24:00:00", "25", "7.0"]
    assert values(c.Hour("x"), *texts) == [1, 1, 1, 2, 13, 24, 24, 25, 7]


@pytest.mark.parametrize("text", ["00:00", "26", "01:15", "12:00 AM"])
def test_what_is_no_hour_ending_is_refused(text):
    with pytest.raises(BadFile, match="is not an hour ending"):
        values(c.Hour("x"), text)


def test_flags_choices_and_defaults():
    assert values(c.Flag("x", default=False), "Y", "n", "TRUE", "False", "") == [
        True,
        False,
        True,
        False,
        False,
    ]
    assert values(c.Choice("x", ["Off-peak", "PeakWD"]), "OffPeak", "peak wd") == ["Off-peak", "PeakWD"]
    assert values(c.Percent("x"), "7.5%", "7.5") == [Decimal("7.5")] * 2


def test_codes_keep_their_zeros_and_lose_only_what_pandas_added():
    assert values(c.Code("x"), "007", "135158617.0", "1.10", "NA") == ["007", "135158617", "1.10", "NA"]
    with pytest.raises(BadFile, match="lost digits"):
        values(c.Code("x"), "1.35E+08")
