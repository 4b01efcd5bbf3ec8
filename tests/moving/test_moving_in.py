"""Settled history, open invoices, opening balances and earlier late payments."""

from decimal import Decimal

import pytest

from settlements.billing.services.corrections import record_correction
from settlements.defaults.services.bases import Bases
from settlements.files.problems import BadFile
from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import run_due, run_through
from settlements.kernel.errors import UserError
from settlements.markets.services import rulebook_for
from tests.support.access import Api, approve
from tests.support.credit import CreditDesk
from tests.support.defaults import Desk, day
from tests.support.markets import make_market

pytestmark = pytest.mark.django_db
RUNS = "participant,stream,operating_day,amount,run,version,charge_type,settled"
INVOICES = "invoice,participant,stream,issued,due,amount,paid"
BALANCES = "account,amount"


def term(desk, name):
    return desk.report("credit")[0][name]


def undo(desk, log):
    header = "reference,date,kind,target,reason"
    desk.load("corrections", f"U{log.pk},2025-06-02,undo_import,{log.pk},wrong file", header=header)


def test_settled_history_is_never_billed_and_counts_on_the_calendars_invoices():
    desk = CreditDesk()
    desk.load("counter-parties", "A,999999", header="code,initial_liability")
    # 3 March was invoiced on the 13th, so IEL has dropped out. The latest two RTM invoices hold 6 to 19 May.
    rows = ["A,RTM,2025-03-03,1", "A,RTM,2025-04-14,5000", "A,RTM,2025-05-10,100", "A,RTM,2025-05-19,300"]
    log = desk.load("statements", *rows, "A,DAM,2025-05-28,50", settled="true")
    desk.run("06-02")
    assert (log.warnings, desk.report("invoices")) == ([], [])
    assert [term(desk, name) for name in ("iel", "adte", "adte_max", "dale", "out")] == [
        0,
        8000,
        200_000,
        800,
        0,
    ]
    bases = Bases(desk.market, day("06-02"), rulebook_for(desk.market))
    assert [bases.gross(day(first), day(first), ()) for first in ("04-01", "05-01")] == [
        {"A": 5000},
        {"A": 450},
    ]


def test_later_runs_and_versions_bill_their_difference_whatever_the_order_of_the_files():
    desk = Desk("A")
    desk.load("statements", "A,RTM,2024-12-05,135,true_up", "A,RTM,2025-05-01,507,initial,2", header=RUNS)
    desk.load("statements", "A,RTM,2024-12-05,120,final,,,true", header=RUNS)
    desk.load("statements", "A,RTM,2024-12-05,100", "A,RTM,2025-05-01,500", settled="true")
    desk.run("06-05")
    assert [row["amount"] for row in desk.report("invoice-lines")] == [15, 7]
    assert sorted(row["billed"] for row in desk.report("statements")) == [7, 15, 20, 100, 500]


def test_old_unmarked_statements_warn_with_their_total_and_can_still_be_marked():
    desk = Desk("A B")
    old = ["A,DAM,2025-05-01,1000", "A,RTM,2025-03-01,200", "A,RTM,2025-03-01,230,final"]
    [warning] = desk.load("statements", *old, "A,DAM,2025-05-30,9", header=RUNS).warnings
    assert "3 statements" in warning and "$1,230.00" in warning and "--settled" in warning
    desk.bill("05-01", B=40)
    again = desk.load("statements", *old, header=RUNS, settled="true")
    assert again.counts["statements marked as settled"] == 3
    desk.run("06-05")
    assert desk.totals("invoices", "amount") == {"A": 9, "B": 40}


def test_crr_days_come_as_statement_lines_and_stay_out_of_dale():
    desk = CreditDesk()
    lines = [
        "A,DAM,2025-05-29,100,,,DAEPAMT",
        "A,DAM,2025-05-29,-30,,,DAOBLAMT",
        "A,DAM,2025-05-20,-5,,,CRR,Y",
    ]
    desk.load("statements", *lines, header=RUNS)
    assert set(desk.load("statements", *lines, header=RUNS).counts.items()) >= {("already on file", 3)}
    desk.run("06-02")
    assert (desk.totals("invoices", "amount"), term(desk, "dale")) == ({"A": 70}, 1600)


def test_open_invoices_are_paid_drawn_on_and_short_paid_like_any_other():
    desk = Desk("A B C D")
    desk.post("06-02", B=100)
    rows = [
        f"OLD-{who},{who},DAM,2025-05-28,2025-06-03,{amount},{paid}"
        for who, amount, paid in (("A", 1000, 400), ("B", 300, 0), ("C", -900, 0), ("D", 70, 70))
    ]
    desk.load("open-invoices", *rows, header=INVOICES)
    desk.pay("06-03", "OLD-A", A=600)
    desk.run("06-04")
    assert desk.paid() == {"A": 1000, "B": 100, "C": -700, "D": 70}
    assert desk.case("B")["outstanding"] == 200
    assert desk.load("open-invoices", *rows, header=INVOICES).counts == {"already on file": 4}


def test_the_numbers_go_on_from_the_earlier_books():
    desk = Desk("A")
    log = desk.load("open-invoices", "M-000041,A,UPLIFT,2025-05-01,2025-05-08,10", header=INVOICES)
    assert "1 invoices are past due, with $10.00 unpaid" in log.warnings[0]
    desk.bill("05-29", A=5)
    desk.run("06-02")
    assert [row["invoice"] for row in desk.report("invoices")] == ["M-000041", "M-000042"]


def test_rows_that_cannot_be_right_are_refused_and_nothing_is_kept():
    desk, good = Desk("A B"), "1,A,DAM,2025-05-28,2025-06-03,10"
    for row, cause in (
        ("2,B,DAM,2025-06-02,2025-06-06,10", "issued before M began"),
        ("2,B,DAM,2025-05-28,2025-06-03,10,11", "must lie between 0 and the amount"),
        ("2,B,DAM,2025-05-28,2025-06-03,-10,5", "with its sign"),
        ("2,B,DAM,2025-05-28,2025-06-04,10", "are due on 2025-06-03"),
        ("2,B,RTM,2025-05-28,2025-05-27,10", "before it was issued"),
        ("2,A,DAM,2025-05-28,2025-06-03,10", "give the two as one"),
    ):
        with pytest.raises(BadFile, match=cause):
            desk.load("open-invoices", good, row, header=INVOICES)
    for row, cause in (
        ("prepaid:A,5", "so it is negative"),
        ("prepaid:Z,-5", "no participant 'Z'"),
        ("collateral:gold:A,-5", "no kind of collateral"),
        ("fund:held,-5", "fund-deposits"),
        ("petty,5", "There is no account"),
    ):
        with pytest.raises(BadFile, match=cause):
            desk.load("opening-balances", "cash,1", row, header=BALANCES)
    assert desk.report("invoices") == desk.report("trial-balance") == []


@pytest.mark.parametrize(
    ("kind", "header", "name", "cause"),
    [
        ("expected-totals", "name,amount", "credit", "There is no total 'credit'"),
        ("expected-totals", "name,amount", "participant:Z", "There is no participant 'Z'"),
        ("opening-balances", "account,amount", "participant:Z", "There is no participant 'Z'"),
    ],
)
def test_an_unknown_total_is_named_though_good_rows_follow_it(kind, header, name, cause):
    desk = Desk("A B")
    with pytest.raises(BadFile, match=f"row 3.*{cause}"):
        desk.load(kind, "participant:A,1", f"{name},2", "participant:B,3", header=header)
    assert not desk.market.expected_totals.exists()


def test_a_trial_balance_ties_out_once_its_invoices_have_come_and_a_credit_pays_the_next():
    desk = Desk("A B")
    rows = ["cash,1250", "prepaid:A,-50", "collateral:cash:B,-1000", "operator:congestion_rent,-500"]
    desk.load("opening-balances", *rows, "participant:B,300", header="account,balance")
    desk.load("expected-totals", "invoices_receivable,300", "credits,-50", header="name,amount")
    off = {"invoices_receivable": -300, "opening": 300, "participant:B": -300}
    assert (
        desk.totals("moving-in", "difference", by="name", expected=300) | {"opening": desk.balance("opening")}
        == off
    )
    desk.load("open-invoices", "X,B,DAM,2025-05-30,2025-06-05,400,100", header=INVOICES)
    assert desk.warnings("moving-in") == ""
    desk.bill("05-29", A=80)
    desk.run("06-02")
    assert desk.paid() == {"A": 50, "B": 100}
    assert [desk.balance(name) for name in ("cash", "opening", "collateral:cash:B")] == [1250, 0, -1000]


def test_earlier_late_payments_count_for_a_year():
    desk = CreditDesk()
    desk.post("06-02", A=10**6)
    desk.load("late-payments", "A,2025-05-01", "A,2024-06-01", header="counter_party,date")
    desk.load("open-invoices", "X,A,DAM,2025-05-28,2025-06-03,10", header=INVOICES)
    desk.run("06-03")
    assert [(row["count"], row["factor"]) for row in desk.report("breaches")] == [
        (1, Decimal("1.1")),
        (2, Decimal("1.15")),
        (2, Decimal("1.15")),
    ]
    with pytest.raises(BadFile, match="set without this earlier one"):
        desk.load("late-payments", "A,2025-04-01", header="counter_party,date")


@pytest.mark.slow
def test_each_import_of_a_move_can_be_undone():
    desk = Desk("A")
    balances = ["cash,60", "A,-50", "collateral:cash:A,-10"]
    for log in (
        desk.load("open-invoices", "X,A,DAM,2025-05-28,2025-06-03,-10", header=INVOICES),
        desk.load("opening-balances", *balances, header=BALANCES),
        desk.load(
            "earlier-lines",
            "1,A,DAM,2025-05-29,7",
            header="reference,participant,source,operating_day,amount",
        ),
        desk.load("late-payments", "A,2025-05-01,9", header="counter_party,date,amount"),
    ):
        undo(desk, log)
    desk.run("06-04")
    assert desk.totals("trial-balance", "balance", by="account") == {}
    assert desk.totals("moving-in", "amount", by="name") == {}
    desk.load("opening-balances", "cash,5", "A,-5", header=BALANCES)
    desk.run("06-05")
    assert desk.balance("prepaid:A") == -5


@pytest.mark.slow
def test_the_api_takes_settled_statements_and_asks_a_second_person_for_balances():
    desk, analyst = Desk("A"), Api("settlement-analyst")
    row = {"participant": "A", "stream": "DAM", "operating_day": "2025-05-01", "amount": "5", "settled": True}
    assert analyst.post("statements", **row).status_code == 201
    asked = analyst.post("opening-balances", account="cash", amount="12.50")
    assert desk.balance("cash") == 0
    approve(asked)
    desk.run("06-02")
    assert (desk.balance("cash"), desk.report("invoices")) == (Decimal("12.50"), [])


def test_todays_rules_read_settled_history_for_their_highest_values_and_means():
    desk = CreditDesk(rulebook="ercot-2026")
    desk.load("counter-parties", "A,999999", header="code,initial_liability")
    rows = ["A,RTM,2025-04-01,100", "A,RTM,2025-04-01,130,final", "A,RTM,2025-05-05,14000"]
    rows += ["A,RTM,2024-11-25,50,final", "A,RTM,2024-11-25,48,true_up"]
    desk.load("statements", *rows, header=RUNS, settled="true")
    desk.run("06-02")
    # 5 May has left the latest 14 days, but not the look-back. OUT is 55 × 30 − 180 × 2.
    assert [term(desk, name) for name in ("iel", "urta", "urta_max", "out")] == [0, 0, 9000, 1290]
    assert desk.report("invoices") == []


@pytest.mark.parametrize(("tpe", "late"), [(900, 0), (901, 1)])
def test_the_first_close_judges_excess_cash_by_the_last_tpe_of_the_earlier_books(tpe, late):
    desk = Desk("A", "ercot-2026")
    desk.load("opening-balances", "collateral:cash:A,-1000", header=BALANCES)
    desk.load("operator-figures", f"2025-05-30,A,{tpe}", header="date,counter_party,tpe")
    desk.load("open-invoices", "X,A,SETTLEMENT,2025-05-29,2025-06-02,100", header=INVOICES)
    desk.run("06-02")
    assert (desk.paid(), len(desk.report("breaches"))) == ({"A": 100}, late)


def test_the_ordinary_reports_of_another_market_can_be_imported_as_they_are():
    desk = Desk("A B")
    desk.bill("06-02", A=100, B=-90)
    desk.bill("06-03", A=7)
    desk.pay("06-03", A=30)
    desk.run("06-04")
    new = make_market(day("06-05"), code="NEW", settings={"credit.frequency": "never"})
    for report, kind in (
        *(("counter-parties",) * 2, ("participants",) * 2, ("statements",) * 2),
        *(("invoices", "open-invoices"), ("trial-balance", "opening-balances")),
    ):
        run_import(new, kind, [SourceFile("old.csv", build(report, desk.market).render("csv"))])
    assert build("moving-in", new).warnings == []
    run_through(new, day("06-05"))
    found = [(row["invoice"], row["amount"], row["paid"]) for row in build("invoices", new).records()]
    assert found == [("M-000001", 100, 30), ("M-000002", -90, 0), ("NEW-000001", 7, 0)]


def test_settled_history_that_is_undone_bills_nothing_and_can_come_again():
    desk = CreditDesk()
    desk.post("06-02", A=10**7)
    rows = ["A,RTM,2025-03-20,{},initial", "A,RTM,2025-05-19,{},initial", "A,DAM,2025-05-20,{},,,CRR"]
    wrong = desk.load("statements", *(row.format(9000) for row in rows), header=RUNS, settled="true")
    desk.load("statements", "A,RTM,2025-03-20,95,final", header=RUNS, settled="true")
    desk.run("06-02")
    undo(desk, wrong)
    desk.run("06-03")
    assert (term(desk, "adte"), term(desk, "out")) == (0, 0)
    desk.load("statements", *(row.format(90) for row in rows), header=RUNS, settled="true")
    desk.run("06-05")
    assert (term(desk, "adte"), desk.report("invoices")) == (3600, [])
    assert desk.totals("moving-in", "amount", by="name")["settled_lines"] == 90


def test_late_payments_that_were_undone_count_for_nothing_and_can_come_again():
    desk, header = Desk("A"), "counter_party,date,amount"
    undo(desk, desk.load("late-payments", "A,2025-03-03,9", "A,2025-05-01,9", header=header))
    for outcome in ("late payments recorded", "already on file"):
        log = desk.load("late-payments", "A,2025-04-01,5", "A,2025-05-01,7", header=header)
        assert log.counts == {outcome: 2}
    standing = desk.market.breaches.filter(waived_on=None).order_by("date")
    assert list(standing.values_list("amount", "count")) == [(5, 1), (7, 2)]


def test_a_late_payment_that_was_waived_stays_waived():
    desk, header = Desk("A"), "counter_party,date,amount"
    desk.load("late-payments", "A,2025-05-01,9", header=header)
    record_correction(desk.market, "W1", "waive_breach", "A/earlier-2025-05-01", "The bank's fault")
    desk.load("late-payments", "A,2025-05-01,9", header=header)
    assert not desk.market.breaches.filter(waived_on=None).exists()
    undo(desk, desk.load("late-payments", "A,2025-05-02,9", header=header))
    with pytest.raises(UserError, match="already waived"):
        record_correction(desk.market, "W2", "waive_breach", "A/earlier-2025-05-02", "Again")


def test_undoing_late_payments_tells_each_party_only_of_its_own():
    desk, rows = Desk("A B"), ("A,2025-05-01,111", "B,2025-05-02,222")
    undo(desk, desk.load("late-payments", *rows, header="counter_party,date,amount"))
    told = dict(desk.market.notices.filter(kind="breach").values_list("counter_party__code", "body"))
    assert [("$111.00" in told[code], "$222.00" in told[code]) for code in "AB"] == [
        (True, False),
        (False, True),
    ]


def test_a_settled_version_that_holds_again_is_not_billed():
    desk = Desk("A")
    second = desk.load("statements", "A,DAM,2025-05-01,507,initial,2", header=RUNS, settled="true")
    desk.run("06-02")
    desk.load("statements", "A,DAM,2025-05-01,500", settled="true")
    desk.run("06-03")
    undo(desk, second)
    desk.run("06-05")
    assert desk.report("invoices") == []


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("open-invoices", f"{INVOICES}\nX,A,DAM,2025-05-28,2025-06-03,-900,-100"),
        (
            "earlier-lines",
            "reference,participant,source,operating_day,amount,settled\n"
            "1,A,DAM,2025-05-29,-800,false\n2,A,DAM,2025-05-29,-5,true",
        ),
    ],
)
def test_uploads_of_open_invoices_and_lines_to_bill_need_a_second_person(kind, text):
    market, approver = Desk("A").market, Api("approver")
    Api("settlement-analyst").upload(kind, text)
    run_due(market)
    assert not market.items.exists()
    [proposal] = approver.rows("proposals")
    assert "$800.00 owed by the operator" in proposal["acts"][0]
    approver.post(f"proposals/{proposal['id']}/approve")
    run_due(market)
    assert market.items.exists()
