from decimal import Decimal

import pytest

from settlements.files.reporting import build
from settlements.kernel.errors import UserError
from tests.support.access import browser_for
from tests.support.credit import CreditDesk
from tests.support.crr import hold
from tests.support.defaults import day

pytestmark = pytest.mark.django_db
TERMS = "date,counter_party,term,value"


@pytest.fixture
def desk():
    desk = CreditDesk("A B", payments__assume_paid="true")
    desk.bill("06-02", A=1000, B=10)
    desk.run("06-04")
    return desk


def differences(desk, **params):
    return [(row["term"], row["ours"], row["difference"]) for row in desk.report("shadow", **params)]


def test_differences_above_the_tolerance_come_largest_first_each_linked_to_its_explanation(desk):
    rows = [
        "2025-06-04,A,DALE,16005",
        "2025-06-04,A,OUT,1000",
        "2025-06-04,A,TPE,16100",
        "2025-06-04,B,ACL,-171",
    ]
    desk.load("operator-figures", *rows, header=TERMS)
    desk.load(
        "operator-figures",
        "A,DAM,2025-06-04,1020",
        "B,RTM,2025-06-03,7",
        header="participant,stream,issued,amount",
    )
    assert differences(desk, tolerance="1") == [
        ("tpe", 17_000, -900),
        ("DAM invoice", 1000, 20),
        ("RTM invoice", None, 7),
        ("dale", 16_000, 5),
    ]
    browser, (term, invoice, *_) = browser_for("credit-analyst"), desk.report("shadow")
    assert b"DALE" in browser.get(term["explanation"], follow=True).content
    assert desk.invoice("A").number.encode() in browser.get(invoice["explanation"], follow=True).content
    assert [row["term"] for row in build("shadow", desk.market, counter_party=desk.party("B")).records()] == [
        "RTM invoice",
        "acl",
    ]


def test_a_report_in_our_own_layout_imports_as_it_is_and_a_later_figure_corrects_it(desk):
    header, *rows = build("credit", desk.market).render("csv").decode().splitlines()
    desk.load("operator-figures", *rows, header=header)
    assert differences(desk) == []
    assert (
        "1 figures corrected" in desk.load("operator-figures", "2025-06-04,A,eal,17001", header=TERMS).summary
    )
    assert differences(desk) == [("eal", 17_000, 1)]


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        (TERMS, "2025-06-04,A,bogus,1", "is not one of"),
        (TERMS, "2025-06-04,Z,tpe,1", "no Counter-Party 'Z'"),
        ("date,counter_party", "2025-06-04,A", "named after a term"),
    ],
)
def test_figures_that_cannot_be_placed_are_refused(desk, header, row, message):
    with pytest.raises(UserError, match=message):
        desk.load("operator-figures", row, header=header)


@pytest.mark.parametrize("rulebook", ["ercot-classic", "ercot-2026"])
def test_one_book_is_shown_under_both_rulebooks_and_nothing_is_stored(rulebook):
    desk = CreditDesk("A AH", rulebook, payments__assume_paid="true")
    desk.bill("06-02", A=1000)
    hold(desk.market, "AH", day("07-01"), day("07-31"), price=-2)
    desk.run("06-04")
    both = {row["term"]: (row["ercot_classic"], row["ercot_2026"]) for row in desk.report("rulebooks")}
    assert [both[term] for term in ("dale", "fce", "ia")] == [
        (16_000, Decimal("1857.14")),  # 13 × 1,000 ÷ 7
        (352 * 12, 352 * 2),
        (None, 500_000),
    ]
    assert both["tpe"][rulebook == "ercot-2026"] == desk.credit()["tpe"]
    assert desk.market.credit_results.count() == 3
    with pytest.raises(UserError, match="only on the last closed day"):
        desk.report("rulebooks", "06-03")
