import io
from datetime import date
from decimal import Decimal

import pytest
from pypdf import PdfReader

from settlements.files.problems import BadFile
from settlements.files.reporting import build
from settlements.files.services import SourceFile, submit_import
from settlements.jobs.services import run_due, run_through
from settlements.kernel.errors import UserError
from tests.support.files import imported
from tests.support.markets import make_market

pytestmark = pytest.mark.django_db

NAME = "<b>Żółć</b> **Энергия** {nb} 東"
HISTORY = {
    "counter-parties": f"code,name\nA,{NAME}\nB,\n",
    "participants": "code,role,counter_party\nQA,QSE,A\nQB,QSE,B\n",
    "collateral": "reference,counter_party,date,amount,kind\n"
    "C1,A,6/2/2025,5000,\nC2,A,6/5/2025,700,Surety Bond\n",
    "statements": "participant,stream,operating_day,amount\n"
    'QA,DAM,6/2/2025,"$1,000.10"\nQB,dam,6/2/2025,(400.00)\n',
    "payments": "reference,participant,date,amount,invoice\nP1,QA,6/9/2025,1200.10,M-000001\n",
}


@pytest.fixture
def market():
    market = make_market()
    for kind, text in HISTORY.items():
        imported(market, kind, text)
    return market


@pytest.fixture
def closed(market):
    run_through(market, date(2025, 6, 11))
    return market


def lines(name, market, **details):
    return build(name, market, **details).render("csv").decode().splitlines()


def test_a_history_is_imported_run_imported_again_and_reported(closed):
    for kind in ("collateral", "statements", "payments"):
        log = imported(closed, kind, HISTORY[kind])
        assert log.counts["already on file"] == log.rows
    # Monday's day is invoiced on the 2nd Business Day after, and is due 4 Bank Business Days later.
    assert lines("invoices", closed) == [
        "invoice,participant,stream,issued,due,amount,paid",
        "M-000001,QA,DAM,2025-06-04,2025-06-10,1000.10,1000.10",
        "M-000002,QB,DAM,2025-06-04,2025-06-10,-400.00,-400.00",
    ]
    assert dict(build("trial-balance", closed).rows) == {
        "cash": Decimal("5800.10"),
        "collateral:cash:A": -5000,
        "collateral:surety_bond:A": -700,
        "instruments": 700,
        "operator:congestion_rent": Decimal("-600.10"),
        "participant:QA": 0,
        "participant:QB": 0,
        "prepaid:QA": -200,
    }
    assert lines("payments", closed)[1] == "P1,QA,2025-06-09,1200.10,M-000001,2025-06-09,200.00,"
    assert (
        lines("statements", closed)[1] == "QA,DAM,2025-06-02,1000.10,initial,1000.10,M-000001,1,,2025-06-04"
    )
    assert lines("collateral-movements", closed)[2] == "C2,A,2025-06-05,700.00,surety_bond,2025-06-05,,"


def test_reports_for_a_date_show_the_books_as_they_were(closed):
    assert [row[-1] for row in build("invoices", closed, date=date(2025, 6, 9)).rows] == [
        Decimal("1000.10"),
        0,
    ]
    assert build("invoices", closed, date=date(2025, 6, 3)).rows == []
    assert lines("collateral", closed, date=date(2025, 6, 4))[1:] == [
        "A,5000.00,0.00,0.00,5000.00",
        "B,0.00,0.00,0.00,0.00",
    ]


def test_the_general_ledger_adds_up_to_the_trial_balance(closed):
    totals = {}
    for entry in build("general-ledger", closed).records():
        totals[entry["account"]] = totals.get(entry["account"], 0) + (entry["debit"] or -entry["credit"])
    assert totals == dict(build("trial-balance", closed).rows)
    cash = build("general-ledger", closed, params={"from": "2025-06-11", "account": "cash"}).records()
    assert [entry["credit"] for entry in cash] == [400]


def test_a_counter_party_cannot_reach_anothers_invoice(closed):
    party = closed.counter_parties.get(code="B")
    assert [row[0] for row in build("invoice-lines", closed, counter_party=party).rows] == ["M-000002"]
    with pytest.raises(UserError, match="There is no invoice M-000001"):
        build("invoices", closed, counter_party=party, params={"invoice": "M-000001"})


def test_an_invoices_pdf_shows_a_name_as_it_was_written(closed):
    first, second = (
        page.extract_text() for page in PdfReader(io.BytesIO(build("invoices", closed).render("pdf"))).pages
    )
    assert "<b>Żółć</b> **Энергия** {nb} [U+6771]" in first
    assert "Please pay $1,000.10 by 2025-06-10" in first
    assert "M-000001, page 1" in first
    assert "owes you $400.00, to be paid on 2025-06-11" in second


@pytest.mark.parametrize(
    ("kind", "row", "message"),
    [
        ("payments", "P1,QA,6/9/2025,5,M-000001", "row 2, column amount: Payment P1 is already on file"),
        ("payments", "P2,QX,6/9/2025,5,", "row 2, column participant: there is no participant 'QX'"),
        ("payments", "P2,QA,6/9/2025,5,7", "row 2, column invoice: There is no invoice 7"),
        ("payments", "P2,QA,6/9/2025,-5,", "row 2, column amount: '-5' is below 0"),
        ("payments", "P2,QA,6/9/2025,10000000000000,", "row 2, column amount: .* is too large"),
        ("statements", "QA,DAM,6/3/2025,-10000000000000", "row 2, column amount: .* is too large"),
        ("collateral", "C1,A,6/3/2025,5000,", "row 2, column date: .* already on file"),
        ("collateral", "C3,B,6/2/2025,-1,", "Withdrawal C3 of .* is refused"),
        ("statements", "QA,DAM,6/2/2025,1", "row 2, column amount: .* already on file with amount 1000.10"),
        ("statements", "QX,DAM,6/2/2025,1", "row 2, column participant: there is no participant 'QX'"),
    ],
)
def test_a_row_that_contradicts_the_books_is_refused(market, kind, row, message):
    with pytest.raises(BadFile, match=f"^{kind}.csv.*{message}"):
        imported(market, kind, f"{HISTORY[kind].splitlines()[0]}\n{row}\n")
    assert (market.payments.count(), market.collateral_movements.count(), market.statements.count()) == (
        1,
        2,
        2,
    )


def test_an_uploaded_withdrawal_waits_for_a_second_person(market, admin_user):
    file = SourceFile("c.csv", b"reference,counter_party,date,amount\nW1,A,2025-06-20,-1250\n")
    log = submit_import(market, "collateral", [file], admin_user)
    run_due(market)
    log.refresh_from_db()
    assert log.status == "held"
    assert ["1,250.00" in action for action in log.approvals] == [True]
    assert market.collateral_movements.count() == 2
