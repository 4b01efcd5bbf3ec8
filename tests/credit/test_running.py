import pytest
from django.db import DatabaseError, connection, transaction
from django.test.utils import CaptureQueriesContext

from credit.services import Moment, assess
from settlements.jobs.services import run_due
from settlements.jobs.services.days import ask_to_close
from settlements.jobs.services.execution import perform
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from settlements.markets.services import change_setting
from tests.support.access import browser_for
from tests.support.billing import post_collateral
from tests.support.credit import CreditDesk, flat_prices, store_prices
from tests.support.crr import hold
from tests.support.defaults import day

pytestmark = pytest.mark.django_db
JULY = (day("07-01"), day("07-31"))


def invoiced(**settings):
    """A owes $1,000 on an invoice of 4 June, which has closed."""
    desk = CreditDesk("A B", **settings)
    desk.post("06-02", A=50_000)
    desk.bill("06-02", A=1000)
    desk.run("06-04")
    return desk


def test_credit_is_calculated_on_business_days_and_a_weekend_shows_fridays():
    desk = CreditDesk(start="06-06")
    desk.run("06-09")
    assert [result.date for result in desk.market.credit_results.order_by("date")] == [
        day("06-06"),
        day("06-09"),
    ]
    assert desk.credit("06-08")["date"] == day("06-06")
    with pytest.raises(UserError, match="2025-06-11 is not closed"):
        desk.credit("06-11")


def test_a_payment_recalculates_its_counter_party_alone_and_both_results_are_kept():
    desk = invoiced()
    desk.pay("06-05", A=400)
    assert "still queued" in desk.warnings("credit")
    run_due(desk.market)
    assert desk.terms(None, "date out acl") == [day("06-05"), 600, 33_400]
    assert desk.terms("06-04", "date out acl") == [day("06-04"), 1000, 33_000]
    assert desk.terms(None, "date", "B") == [day("06-04")]
    assert desk.warnings("credit") == ""


def test_a_market_may_count_an_invoice_through_its_payment_day_between_closes_too():
    desk = invoiced(credit__same_day_payments="false")
    desk.pay("06-05", A=400)
    desk.pay("06-04", A=100)
    run_due(desk.market)
    assert desk.terms(None, "out") == [900]


def test_collateral_and_crrs_recalculate_too_and_share_one_run():
    desk = invoiced()
    desk.post("06-05", A=7)
    hold(desk.market, "B", *JULY)
    run_due(desk.market)
    assert desk.terms(None, "collateral") + desk.terms(None, "fce", "B") == [50_007, 3_520]
    assert desk.market.credit_runs.filter(closing=False).count() == 1


@pytest.mark.parametrize("ahead", [False, True])
def test_a_rule_that_changes_on_the_open_day_recalculates_everyone(ahead):
    desk = CreditDesk("A B")
    desk.bill("06-02", A=1000, B=500)
    if ahead:
        change_setting(desk.market, "credit.dale.days", "10", day("06-05"))
    desk.run("06-04")
    change_setting(desk.market, "credit.dale.days", "10")
    desk.pay("06-05", A=400)
    run_due(desk.market)
    shown = browser_for("credit-analyst").get("/admin/exposure/").context["watched"]
    assert [(one.result.tpe, one.result.run.settings["credit.dale.days"]) for one in shown] == [
        (10_600, "10"),
        (5500, "10"),
    ]
    assert desk.terms("06-04", "dale", "B") == [8000]


def test_a_rule_dated_later_recalculates_nobody_yet():
    desk = invoiced()
    change_setting(desk.market, "credit.dale.days", "10", day("06-06"))
    run_due(desk.market)
    assert not desk.market.credit_runs.filter(closing=False).exists()


def test_a_run_keeps_the_settings_that_it_used():
    run = invoiced(credit__dale__days=10).market.credit_runs.last()
    assert (run.settings["credit.dale.days"], run.settings["credit.adte.days"]) == ("10", "40")


def test_a_result_cannot_be_changed():
    desk = invoiced()
    with pytest.raises(DatabaseError), transaction.atomic():
        desk.market.credit_results.update(acl=0)


def test_a_change_since_yesterday_is_traced_term_by_term():
    desk = invoiced()
    changes = {
        row["figure"].rpartition(" / ")[2]: row for row in desk.report("credit-changes", counter_party="A")
    }
    moved = {name: row["change"] for name, row in changes.items()}
    assert (
        moved.items()
        >= {
            "ACL": -16_000,
            "TPE": 16_000,
            "DALE": 16_000,
            "OUT": 0,
            "Unpaid invoices": 1000,
            "Unbilled DAM statements": -1000,
        }.items()
    )
    assert "FCE" not in moved and "Collateral" not in moved
    assert changes["Unpaid invoices"]["causes"] == "M-000001: 1000.00 is new"
    assert changes["ACL"]["since"] == day("06-03")


def booked(**settings):
    desk = CreditDesk("AH BH CH DH E", start="06-27", **settings)
    store_prices(desk.market, flat_prices("06-20", "06-27", A=30, B=lambda on: on.day))
    for n, owner in enumerate(["AH", "AH", "BH", "CH", "DH", "DH"]):
        hold(desk.market, owner, *JULY, hedge=["OBL", "OPT"][n % 2], mw=n + 1, price=n)
    return desk


def test_a_market_split_into_parts_gets_the_same_results_and_calls():
    found = []
    for size in (1000, 2):
        with transaction.atomic():
            desk = booked(credit__part_size=size)
            desk.run("06-27")
            found.append((desk.report("credit"), desk.calls(), desk.market.credit_runs.count()))
            transaction.set_rollback(True)
    assert found[0][:2] == found[1][:2] and found[0][1]
    assert (found[0][2], found[1][2]) == (1, 3)


def test_collateral_that_arrives_between_the_parts_of_a_close_is_not_lost():
    desk = booked(credit__part_size=2)
    desk.run("06-29")
    perform(ask_to_close(desk.market, day("06-30")).pk)
    for part in desk.market.jobs.filter(kind="credit-part", status="pending"):
        perform(part.pk)
    post_collateral(desk.market.counter_parties.get(code="E"), day("06-30"), 5)
    desk.run("06-30")
    assert desk.terms("06-30", "date collateral", "E") == [day("06-30"), 0]
    assert desk.terms(None, "date collateral", "E") == [day("07-01"), 5]


@pytest.mark.parametrize("rulebook", ["ercot-classic", "ercot-2026"])
def test_the_number_of_queries_does_not_grow_with_the_market(rulebook):
    desk = booked(rulebook=rulebook)
    desk.run("06-27")
    parties, counts = list(desk.market.counter_parties.order_by("code")), []
    for some in (parties[:1], parties):
        moment = Moment.now(desk.market)
        with CaptureQueriesContext(connection) as queries:
            assess(moment, some)
        counts.append(len(queries))
    assert counts[0] == counts[1] <= 35


@pytest.mark.parametrize(
    ("table", "damage", "message"),
    [
        ("credit_result", "tpe = tpe + 1", "TPE disagrees with its own terms"),
        ("credit_result", "cover = cover + 1", "ACL is not its cover less its TPE"),
        (
            "credit_result",
            """terms = terms || '{"dale": "1.00"}'""",
            "DALE is 1.00, but its explanation gives",
        ),
        ("credit_result", "collateral = 1", "the ledger held"),
        ("credit_call", "amount = amount + 1", "does not match its credit result"),
        ("credit_call", "status = 'met'", "does not agree with the date"),
    ],
)
def test_check_finds_tampering(table, damage, message):
    desk = CreditDesk()
    desk.owe("06-02", 100)
    desk.run("06-02")
    with connection.cursor() as cursor:
        cursor.execute(f"SET LOCAL session_replication_role = replica; UPDATE {table} SET {damage}")
    assert message in " ".join(map(str, check_books(desk.market)))
