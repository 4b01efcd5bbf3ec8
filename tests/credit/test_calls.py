from decimal import Decimal

import pytest

from crr.auctions.models import AuctionLimit
from crr.auctions.services.calendar import record_auction
from settlements.defaults.services import choose_form, record_missed_call
from settlements.kernel.errors import UserError
from settlements.markets.services import change_setting, set_holiday
from tests.support.credit import CreditDesk
from tests.support.defaults import day

pytestmark = pytest.mark.django_db


def covered(amount=1000, **settings):
    desk = CreditDesk(**settings)
    desk.post(desk.market.start, A=amount)
    return desk


def test_a_warning_goes_out_once_when_tpe_reaches_ninety_per_cent_and_again_after_it_has_cleared():
    desk = covered(600)
    desk.details("A", unsecured_limit=400)
    desk.owe("06-02", "899.99")
    desk.owe("06-03", "0.01", invoiced="06-05")
    desk.owe("06-06", "100.01")
    desk.run("06-06")
    sent = [(row["date"], row["tpe"], row["ended"]) for row in desk.report("credit-warnings")]
    assert sent == [(day("06-03"), 900, day("06-05")), (day("06-06"), 1000, None)]
    assert desk.calls() == []
    assert desk.party("A").notices.filter(kind="credit-warning").count() == 2


def test_a_call_is_due_on_the_second_bank_business_day_and_is_met_by_posting():
    desk = covered(start="06-17")
    desk.owe("06-17", 1300)
    desk.post("06-20", A=300)
    desk.run("06-23")
    assert desk.calls() == [("06-17", 300, "06-20", "met")]  # the banks are shut on 19 June
    assert not desk.market.breaches.exists()
    assert "$300.00" in desk.party("A").notices.get(kind="collateral-call").subject


def test_a_call_is_met_when_exposure_falls_back():
    desk = covered()
    desk.owe("06-02", 1300, invoiced="06-03")
    desk.run("06-05")
    assert desk.calls() == [("06-02", 300, "06-04", "met")]


def test_a_further_rise_is_called_separately_and_does_not_put_off_the_first_call():
    desk = covered()
    desk.owe("06-02", 1300)
    desk.owe("06-03", 50)
    desk.post("06-04", A=300)
    desk.run("06-04")
    assert desk.calls() == [("06-02", 300, "06-04", "met"), ("06-03", 50, "06-05", "open")]


def test_a_missed_call_is_a_breach_and_raises_the_collateral_required():
    desk = covered()
    desk.owe("06-02", 1300)
    desk.post("06-03", A=100)
    desk.run("06-05")
    breach = desk.market.breaches.get()
    assert (breach.date, breach.amount, breach.cured_on) == (day("06-04"), 200, None)
    assert desk.calls() == [("06-02", 300, "06-04", "missed"), ("06-05", 130, "06-09", "open")]
    assert desk.terms("06-05", "tpe acl") == [1300, -200]

    desk.post("06-06", A=330)
    desk.run("06-09")
    assert [status for *_, status in desk.calls()] == ["cured", "met"]
    assert desk.market.breaches.get().cured_on == day("06-06")


def test_in_a_shadow_book_calls_are_shown_but_never_breach():
    desk = covered(payments__assume_paid="true")
    desk.owe("06-02", 1300)
    desk.run("06-10")
    assert desk.calls() == [("06-02", 300, "06-04", "open")]
    assert not desk.market.breaches.exists()


def test_collateral_may_leave_only_as_far_as_acl_stays_at_zero():
    desk = covered()
    desk.owe("06-02", 700)
    desk.run("06-02")
    with pytest.raises(UserError, match=r"may withdraw at most \$300\.00"):
        desk.post("06-03", A="-300.01")
    desk.post("06-03", A=-300)
    desk.run("06-03")
    assert desk.terms("06-03", "collateral acl") == [700, 0]


def test_a_withdrawal_imported_ahead_is_judged_on_its_own_day():
    desk = covered()
    desk.post("06-04", A=-500)
    desk.owe("06-03", 700)
    desk.run("06-04")
    assert desk.terms("06-04", "collateral") == [1000]
    assert "may withdraw at most $300.00" in desk.market.collateral_movements.get(amount=-500).refusal


def test_after_a_late_payment_collateral_must_stay_at_110_per_cent_of_tpe():
    desk = covered(50_000)
    desk.bill("06-02", A=1000)  # left unpaid on 10 June, and drawn from collateral
    desk.run("06-11")
    assert desk.terms("06-11", "tpe collateral") == [16_000, 49_000]
    with pytest.raises(UserError, match=r"at most \$31,400\.00.*keep collateral of \$17,600\.00"):
        desk.post("06-12", A=-31_401)


def breaches(desk):
    found = desk.market.breaches.filter(kind="collateral_call").order_by("date")
    return [(f"{one.date:%m-%d}", one.amount, one.cured_on and f"{one.cured_on:%m-%d}") for one in found]


def drawn_on():
    """1,000 is held and 300 is called on 9 June. On the 10th an invoice draws 200."""
    desk = covered(credit__dale__days=0, breach__ladder_factors=1)
    desk.bill("06-02", A=200)
    desk.owe("06-09", 1100)
    desk.owe("06-11", 200)  # TPE stays at 1,300 when the invoice drops out
    return desk


def test_a_call_is_met_by_posting_what_it_asked_and_a_draw_in_between_is_a_new_call():
    desk = drawn_on()
    desk.post("06-11", A=300)
    desk.post("06-12", A=200)
    desk.run("06-12")
    assert desk.calls() == [("06-09", 300, "06-11", "met"), ("06-10", 200, "06-12", "met")]
    assert breaches(desk) == []


def test_after_a_draw_a_missed_call_is_late_only_by_what_was_not_posted():
    desk = drawn_on()
    desk.post("06-10", A=100)
    desk.post("06-11", "surety_bond", A="199.99")
    desk.run("06-11")
    assert desk.calls() == [("06-09", 300, "06-11", "missed"), ("06-10", 200, "06-12", "open")]
    assert breaches(desk) == [("06-11", Decimal("0.01"), None)]


@pytest.mark.slow
def test_one_unmet_call_is_one_late_payment_however_much_is_added_to_it():
    desk = covered()
    desk.owe("06-02", 1300)
    desk.run("06-20")
    assert desk.calls() == [("06-02", 300, "06-04", "missed"), ("06-05", 130, "06-09", "missed")]
    assert breaches(desk) == [("06-04", 300, None)]

    desk.post("06-23", A=300)  # what was added is still overdue
    desk.post("06-24", A=130)
    desk.run("06-24")
    assert [status for *_, status in desk.calls()] == ["cured", "cured"]
    assert breaches(desk) == [("06-04", 300, "06-24")]


def test_a_call_missed_after_the_earlier_one_was_met_is_a_second_late_payment():
    desk = covered()
    desk.owe("06-02", 1300)
    desk.post("06-06", A=300)
    desk.run("06-20")
    assert breaches(desk) == [("06-04", 300, "06-06"), ("06-09", 130, None)]
    assert [amount for _, amount, *_ in desk.calls()] == [300, 130, 65]


@pytest.mark.parametrize(("key", "value"), [("credit.calls", "false"), ("credit.frequency", "never")])
def test_calls_already_made_can_be_met_when_no_more_go_out(key, value):
    desk = covered()
    desk.owe("06-02", 1300)
    desk.run("06-05")
    change_setting(desk.market, key, value)
    desk.owe("06-06", 5000)
    desk.post("06-06", A=430)
    desk.run("06-10")
    assert desk.calls() == [("06-02", 300, "06-04", "cured"), ("06-05", 130, "06-09", "met")]
    assert breaches(desk) == [("06-04", 300, "06-06")]


def test_a_warning_ends_when_no_more_go_out_and_none_follows_it():
    desk = covered()
    desk.owe("06-02", 950, invoiced="06-04")
    desk.owe("06-05", 2000)
    desk.run("06-02")
    change_setting(desk.market, "credit.calls", "false")
    desk.run("06-05")
    assert [row["ended"] for row in desk.report("credit-warnings")] == [day("06-04")]
    assert desk.calls() == []


@pytest.mark.parametrize(("posted", "status", "late"), [("06-05", "met", 0), ("06-06", "cured", 1)])
@pytest.mark.parametrize("rulebook", ["ercot-classic", "ercot-2026"])
def test_a_call_is_not_missed_on_a_bank_holiday_added_after_it_was_made(rulebook, posted, status, late):
    desk = covered(rulebook=rulebook, credit__ia__other=0)
    desk.owe("06-02", 1300)
    desk.run("06-03")
    set_holiday(desk.market, "bank", day("06-04"))
    desk.post(posted, A=300)
    desk.run("06-06")
    assert desk.calls()[0] == ("06-02", 300, "06-04", status)
    assert breaches(desk) == [("06-05", 300, "06-06")] * late


@pytest.mark.parametrize(
    ("rulebook", "posted", "due", "status"),
    [
        ("ercot-2026", "11-28", "11-28", "met"),
        ("ercot-2026", "12-01", "11-28", "cured"),
        ("ercot-classic", "12-01", "12-01", "met"),
    ],
)
def test_today_a_call_falls_due_on_a_day_when_only_the_banks_are_open(rulebook, posted, due, status):
    desk = covered(rulebook=rulebook, start="11-25", credit__ia__other=0)  # the Tuesday before Thanksgiving
    desk.owe("11-25", 1300)
    desk.post(posted, A=300)
    desk.run("12-01")
    assert desk.calls()[0] == ("11-25", 300, due, status)
    assert breaches(desk) == [("11-28", 300, "12-01")] * (status == "cured")


def locked(collateral, lock, tpea):
    """Under today's rules, with a TPES of 600,000."""
    desk = covered(collateral, codes="AH", rulebook="ercot-2026", credit__ia__crrah=600_000)
    dates = map(day, ("07-01", "07-31", "05-28", "05-30", "06-18"))
    auction, _ = record_auction(desk.market, "JUL", "monthly", *dates)
    AuctionLimit.objects.create(
        auction=auction, counter_party=desk.party("A"), date=day("05-30"), amount=lock, explanation={}
    )
    desk.owe("06-02", tpea)
    return desk


def test_today_a_call_counts_the_auction_lock():
    desk = locked(2_000_000, lock=800_000, tpea=900_000)
    desk.run("06-02")
    assert desk.terms("06-02", "tpe lock") == [1_500_000, 800_000]
    assert desk.calls() == [("06-02", 300_000, "06-04", "open")]
    assert "$800,000.00 locked" in desk.party("A").notices.get(kind="collateral-call").body


@pytest.mark.parametrize(
    ("collateral", "aclc", "acld", "called"),
    [(2_000_000, 740_000, 440_000, []), (1_450_000, 190_000, 0, []), (1_449_999, 189_999, 0, [1])],
)
def test_bilateral_exposure_comes_out_of_both_limits_and_is_called(collateral, aclc, acld, called):
    desk = locked(collateral, lock=300_000, tpea=500_000)
    desk.given("06-02", NPE=50_000)
    desk.run("06-02")
    assert desk.terms("06-02", "npe tpe aclc acld") == [50_000, 1_100_000, aclc, acld]
    assert [amount for _, amount, *_ in desk.calls()] == called
    with pytest.raises(UserError, match=f"at most \\${acld:,}"):
        desk.post("06-03", A=-acld - 1)


@pytest.mark.parametrize(
    ("collateral", "lock", "tpea", "warned"),
    [
        (2_000_000, 400_000, 900_000, 1),  # 90% of the remainder
        (2_000_000, 400_000, 899_999, 0),
        (700_000, 0, 80_000, 0),  # TPE is 97% of collateral, but neither part has reached 90%
        (666_666, 0, 0, 1),
    ],
)
def test_todays_warning_watches_tpes_against_collateral_and_tpea_against_the_remainder(
    collateral, lock, tpea, warned
):
    desk = locked(collateral, lock, tpea)
    desk.run("06-02")
    assert len(desk.report("credit-warnings")) == warned


def on_level(level, **held):
    """TPE is 1,100,000, and the late payments were in May."""
    desk = CreditDesk("A", "ercot-2026")
    for kind, amount in held.items():
        desk.post("06-02", kind, A=amount)
    desk.owe("06-02", 900_000)
    for late in range(1, level + 1):
        record_missed_call(desk.party("A"), day(f"05-0{late}"), f"L{late}", Decimal(1))
    return desk


@pytest.mark.parametrize(
    ("level", "held", "called", "in_form"),
    [
        (1, {"surety_bond": 1_200_000}, 10_000, 0),
        (2, {"surety_bond": 2_000_000, "letter_of_credit": 1_000_000, "cash": 200_000}, 65_000, 65_000),
        (2, {"letter_of_credit": 1_265_000}, 0, 0),
        (3, {"letter_of_credit": 2_000_000, "cash": 20_000}, 200_000, 200_000),
        (3, {"surety_bond": 1_000_000, "cash": 20_000}, 300_000, 200_000),
        (3, {"surety_bond": 1_100_000, "cash": 220_000}, 0, 0),
    ],
)
def test_a_late_payment_level_is_met_only_in_its_form(level, held, called, in_form):
    desk = on_level(level, **held)
    desk.run("06-02")
    found = [(row["amount"], row["short_in_form"]) for row in desk.report("collateral-calls")]
    assert found == [(called, in_form)] * bool(called)


def test_a_call_for_cash_is_not_met_by_a_letter_and_the_cash_cannot_leave():
    desk = on_level(2, letter_of_credit=2_000_000, cash=1_000_000)
    desk.run("06-02")
    choose_form(desk.market.breaches.latest("date"), "cash")
    desk.post("06-04", "letter_of_credit", A=265_000)
    desk.run("06-04")
    assert desk.calls() == [("06-03", 265_000, "06-05", "open")]
    assert "must be in cash." in desk.party("A").notices.get(kind="collateral-call").body

    desk.post("06-05", A=265_010)
    desk.run("06-05")
    assert desk.calls() == [("06-03", 265_000, "06-05", "met")]
    with pytest.raises(UserError, match=r"at most \$10\.00 of that kind.*\$1,265,000\.00 in cash"):
        desk.post("06-06", A=-11)
    desk.post("06-06", "letter_of_credit", A=-2_000_000)
    desk.run("06-06")
    assert desk.terms("06-06", "collateral") == [1_530_010]
