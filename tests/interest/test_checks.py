import pytest
from django.db import connection

from settlements.markets.checks import check_books
from tests.support.interest import JUNE_2016, Pjm

pytestmark = pytest.mark.django_db


def first(table, condition="true"):
    return f"id = (SELECT min(id) FROM {table} WHERE {condition})"


@pytest.mark.slow
def test_check_finds_damage_to_each_kind_of_record():
    pjm = Pjm("2016-10-07", performance__holdback="0.25", interest__late_payments="true")
    pjm.load("ferc-rates", "quarter,annual_rate\n2016-Q4,3.5")
    pjm.load("performance", JUNE_2016)
    pjm.bill("2016-09", A=0)
    pjm.pay("A", "2016-10-15", 11111.11)
    pjm.run("2016-10-15")
    assert pjm.problems() == []
    damage = [
        ("interest_total", "charge", "charge > 0", {"performance instalments"}),
        ("interest_distribution", "held", "true", {"performance credits"}),
        (
            "interest_line",
            "amount",
            "part = 'credit'",
            {"performance credits", "performance lines", "billing month totals"},
        ),
        ("interest_monthtotal", "monthly_credit", "true", {"billing month totals"}),
        ("interest_interestcharge", "amount", "true", {"interest"}),
    ]
    with connection.cursor() as cursor:
        cursor.execute(
            "SET LOCAL session_replication_role = replica"
        )  # as someone who gets past the triggers
        for table, column, condition, checks in damage:
            cursor.execute(f"UPDATE {table} SET {column} = {column} + 9 WHERE {first(table, condition)}")
            assert {problem.check for problem in check_books(pjm.market)} == checks
            cursor.execute(f"UPDATE {table} SET {column} = {column} - 9 WHERE {first(table, condition)}")
