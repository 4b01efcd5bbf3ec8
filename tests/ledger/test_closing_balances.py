import random
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal as D

import pytest
from django.db import DatabaseError, connection, transaction

from settlements.jobs.services import run_through
from settlements.ledger.services import balance, balances, post, write_closing_balances
from settlements.markets.checks import check_books
from tests.support.access import Api
from tests.support.markets import make_market

pytestmark = pytest.mark.django_db


def june(number):
    return date(2025, 6, number)


def move(market, day, amount, to="cash", source="other"):
    post(market, day, "test", "", {to: D(amount), source: -D(amount)})


def stored(market):
    rows = market.closing_balances.filter(account__code="cash").order_by("date")
    return [(day.day, amount) for day, amount in rows.values_list("date", "balance")]


def execute(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


@pytest.fixture
def market():
    """Closed through the 5th, with one journal that is dated ahead."""
    market = make_market()
    for number, amount in ((2, 10), (4, 5), (4, 1), (9, 100)):
        move(market, june(number), amount)
    run_through(market, june(5))
    return market


def test_a_close_writes_balances_only_for_days_with_entries(market):
    assert stored(market) == [(2, 10), (4, 16)]
    run_through(market, june(9))
    assert stored(market) == [(2, 10), (4, 16), (9, 116)]


def test_balances_do_not_read_the_entries_of_closed_days(market):
    execute("SET CONSTRAINTS ALL IMMEDIATE; SET LOCAL session_replication_role = replica")
    execute("DELETE FROM ledger_entry WHERE abs(amount) < 100")
    assert (balances(market, through=june(3))["cash"], balance(market, "cash")) == (10, 116)
    assert Api("viewer").rows("accounts", code="cash")[0]["balance"] == "116.00"


def test_a_journal_dated_on_a_closed_day_counts_at_once_and_is_closed_again(market):
    move(market, june(3), 1000)
    assert [balances(market, through=june(number))["cash"] for number in (2, 3, 5)] == [10, 1010, 1016]
    assert check_books(market) == []
    run_through(market, june(6))
    assert stored(market) == [(2, 10), (3, 1010), (4, 1016)]


@pytest.mark.parametrize("seed", range(3))
def test_balances_equal_the_sum_of_entries_in_any_order_of_posting_and_closing(seed):
    draw, markets = random.Random(seed), [make_market(), make_market(code="N")]
    posted, open_day = [], june(2)
    for _ in range(60):
        market = draw.choice(markets)
        if draw.random() < 0.3:
            write_closing_balances(market, open_day)
            open_day += timedelta(draw.randint(0, 1))
        else:
            day, amount = open_day + timedelta(draw.choice([-4, -1, 0, 0, 0, 3])), draw.randint(1, 99)
            to, source = draw.sample(["a:1", "a:2", "a_3", "b"], 2)
            move(market, day, amount, to, source)
            posted += [(market, day, to, amount), (market, day, source, -amount)]
        through, expected = draw.choice([None, open_day + timedelta(draw.randint(-6, 3))]), Counter()
        for owner, day, code, amount in posted:
            if owner == market and day <= (through or day):
                expected[code] += amount
        assert balances(market, through=through) == dict(expected)
        narrowed = balances(market, prefix="a:", codes=["a:1", "b"], through=through)
        assert narrowed == {code: amount for code, amount in expected.items() if code == "a:1"}
    assert [check_books(market) for market in markets] == [[], []]


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        (
            "UPDATE {} SET balance = 11 WHERE balance = 10",
            "closed 2025-06-02 at $11.00, but its entries give $10",
        ),
        ("DELETE FROM {} WHERE balance = 16", "has entries on 2025-06-04, but no closing balance"),
        ("UPDATE {} SET date = date - 1 WHERE balance = 16", "for 2025-06-03, but no entries on that day"),
    ],
)
def test_a_change_to_closing_balances_is_refused_or_else_found(market, statement, message):
    statement = statement.format("ledger_closingbalance")
    with pytest.raises(DatabaseError, match="Cannot"), transaction.atomic():
        execute(statement)
    execute(f"SET LOCAL session_replication_role = replica; {statement}")
    [problem] = check_books(market)
    assert problem.check == "closing balances"
    assert message in problem.message
