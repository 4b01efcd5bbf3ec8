import re
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from settlements.banking.rules.bai2 import read_bai2
from settlements.banking.rules.camt import read_camt
from settlements.banking.rules.mentions import Mentions
from settlements.banking.rules.statements import Unreadable
from settlements.files.problems import BadFile
from settlements.jobs.services import run_through
from settlements.markets.checks import check_books
from tests.support.bank_files import bai2, camt, detail, ntry, take
from tests.support.crr import SHARED, rows_of
from tests.support.effort import examples
from tests.support.markets import make_market, make_participant

DAY = date(2025, 6, 2)
BAI2 = bai2(DAY, (800, "B1", "WIRE FROM ACME"), (-25.5, "B2", "FEE"), opening=100)
BATCH = ntry(DAY, 30, "B3", detail("ACME", 10), detail("BOLT", 20))
CAMT = camt(DAY, ntry(DAY, -5, "B2", detail("FEE")), BATCH, balances=(100, 125))


def amounts(sheets):
    return [str(line.amount) for sheet in sheets for line in sheet.lines]


def sample(path, dollars=True):
    if not (SHARED / path).exists():
        pytest.skip(f"There is no sample at ../shared/{path}")
    text = (SHARED / path).read_text()
    return re.sub(r'(?<=[,">])(GBP|CAD|EUR|SEK|CHF|JPY)(?=[,"<])', "USD", text) if dollars else text


@pytest.mark.parametrize(
    ("name", "count", "credits", "debits"),
    [
        ("moj-citi", 1, "0.01", "0"),
        ("moj-svb_us", 2, "13959.96", "0"),  # its two summaries of credits
        ("moov-sample1", 17, "3200.00", "3200.00"),
        ("moov-sample2", 4, "309500.00", "0"),
    ],
)
def test_the_bai2_samples_load_once_with_their_own_totals(db, name, count, credits, debits):
    market, text = make_market(), sample(f"data/bank/{name}.bai2")
    take(market, text)
    assert take(market, text).counts["already on file"] == count
    run_through(market, DAY)
    found = [row["amount"] for row in rows_of(market, "bank-entries")]
    assert len(found) == count
    assert (sum(x for x in found if x > 0), -sum(x for x in found if x < 0)) == (
        Decimal(credits),
        Decimal(debits),
    )
    assert rows_of(market, "bank-reconciliation")[-1]["amount"] == 0
    assert check_books(market) == []


@pytest.mark.parametrize("name", ["v2.minimal", "v8"])
def test_the_camt_samples_load_once_their_balances_agree(db, name):
    market, path = make_market(), f"data/bank/genkgo-camt053.{name}.xml"
    with pytest.raises(BadFile, match="is in EUR"):
        take(market, sample(path, dollars=False))
    with pytest.raises(
        BadFile, match=r"opens at 18\.15 .* 8\.85, which gives 27\.00, but it closes at -27\.00"
    ):
        take(market, sample(path))
    take(market, sample(path).replace("DBIT", "CRDT"))
    assert [row["amount"] for row in rows_of(market, "bank-entries")] == [Decimal("8.85")]


def test_two_statements_of_one_day_are_both_read():
    assert amounts(read_camt(sample("data/bank/genkgo-camt053.v2.multi.statement.xml"))) == ["8.85", "-7.00"]


def test_the_sample_wire_is_xones_payment(db):
    market = make_market()
    make_participant(market, "XONE")
    take(market, sample("cases/files/payment.bai2"))
    run_through(market, date(2025, 6, 4))
    booked = market.payments.values_list("participant__code", "amount", "date", "taken").get()
    assert booked == ("XONE", 800, date(2025, 6, 4), date(2025, 6, 4))


def test_fields_and_text_run_on_into_continuations():
    text = BAI2.replace("16,195,80000,Z,B1,,WIRE FROM", "16,195,80000/\n88,Z,B1/\n88,,WIRE, FROM\n88,")
    text = text.replace(",4/", ",7/").replace(",8/", ",11/").replace(",1,6/", ",1,9/")
    line = read_bai2(text, print)[0].lines[0]
    assert (line.amount, line.reference, line.text) == (800, "B1", "WIRE, FROM ACME")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BAI2.replace("80000,Z", "80001,Z"), "row 6: the control total of account 000111 is 1,800.00"),
        (BAI2.replace(",1,8/", ",1,9/"), "should have 9 records, but has 8"),
        (BAI2.rpartition("\n")[0], "is cut off"),
        (BAI2.replace("USD", "CAD"), "is in CAD"),
        (BAI2.replace("BANK,1,", "BANK,4,"), "marked as a test"),
        (
            CAMT.replace("<Ntry>", "<TxsSummry><TtlNtries><Sum>36</Sum></TtlNtries></TxsSummry><Ntry>", 1),
            "is 36",
        ),
        (CAMT.replace("5.00", "5.001", 2), "not an amount in dollars and cents"),
        (f"<!DOCTYPE x>{CAMT}", "DOCTYPE"),
        (CAMT[:-9], "not valid XML"),
        ("date,amount,currency\n2025-06-02,5,EUR", "row 2, column currency: the entry is in EUR"),
        ("date,amount,balance\n2025-06-02,5,15\n2025-06-02,5,21", "row 3, column balance"),
    ],
)
def test_a_file_that_does_not_add_up_is_refused_whole(db, text, cause):
    market = make_market()
    with pytest.raises(BadFile, match=cause):
        take(market, text)
    assert not market.bank_statements.exists()


def test_a_batch_is_divided_only_by_details_that_add_up_to_it():
    assert amounts(read_camt(CAMT)) == ["-5.00", "10.00", "20.00"]
    [[line]] = (sheet.lines for sheet in read_camt(camt(DAY, BATCH.replace("20.00", "21.00"), kind="052")))
    assert (line.amount, line.mixed) == (30, True)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("inv m-000012.", [12]),
        ("M000012", [12]),
        ("M-0000 12", [12]),
        ("AM-000012 M-0000123", []),
        ("10.01", []),
    ],
)
def test_an_invoice_is_found_however_the_bank_punctuates_it(text, found):
    assert Mentions(text).numbered({"M000012": 12, "1001": 1001}) == found


def test_a_code_is_a_whole_word():
    known = {code: code for code in ("ACME", "ACME-Q", "A")}
    assert Mentions("a wire from acme-q").coded(known) == ["ACME-Q"]
    assert Mentions("wire from A").coded(known) == ["A"]


CENTS = st.integers(-(10**12), 10**12).filter(bool).map(lambda cents: Decimal(cents).scaleb(-2))


@settings(max_examples=examples(40), derandomize=True, deadline=None)
@given(st.lists(st.tuples(CENTS, st.from_regex(r"[A-Z][A-Z0-9,]{0,30}", fullmatch=True)), max_size=5), CENTS)
def test_what_is_written_is_read_back(entries, opening):
    balances = opening, opening + sum(amount for amount, _ in entries)
    first = read_bai2(bai2(DAY, *((x, "R", text) for x, text in entries), opening=opening), pytest.fail)
    second = read_camt(
        camt(DAY, *(ntry(DAY, x, "R", detail(text)) for x, text in entries), balances=balances)
    )
    for [sheet] in (first, second):
        assert [(line.amount, line.text) for line in sheet.lines] == entries
        assert (sheet.opening, sheet.closing) == balances


@settings(max_examples=examples(300), derandomize=True, deadline=None)
@given(st.booleans(), st.integers(0, 2000), st.integers(0, 6), st.text("0189,/\n-.<>DVS٣\x01 ", max_size=4))
def test_a_damaged_file_is_refused_or_keeps_its_total(xml, at, cut, put):
    text = CAMT if xml else BAI2
    text = text[: at % len(text)] + put + text[at % len(text) + cut :]
    with suppress(Unreadable):
        [sheet] = read_camt(text) if xml else read_bai2(text, lambda _: None)
        assert sheet.net == 25 if xml else sum(abs(line.amount) for line in sheet.lines) == Decimal("825.50")
