from decimal import Decimal

import pytest

from settlements.kernel.errors import UserError
from settlements.markets.services import change_setting
from tests.support.access import Api
from tests.support.credit import CreditDesk, days, flat_prices, store_prices
from tests.support.crr import hold
from tests.support.defaults import day

pytestmark = pytest.mark.django_db


def shadow_desk(codes="A", *args, **settings):
    """Invoices count as paid on their due dates, and calls never breach."""
    return CreditDesk(codes, *args, payments__assume_paid="true", **settings)


def statements(desk, first, last, amount, stream="RTM", code="A", run="initial"):
    rows = (f"{code},{stream},{on},{amount},{run}" for on in days(day(first), day(last)))
    desk.load("statements", *rows, header="participant,stream,operating_day,amount,run")


def test_adte_is_forty_days_of_the_mean_initial_statement_on_the_two_latest_invoices():
    desk = shadow_desk()
    # Invoiced on the Thursdays 5, 12 and 19 June.
    for first, last, amount in (("05-23", "05-26", 9000), ("05-27", "06-02", 1000), ("06-03", "06-09", 2000)):
        statements(desk, first, last, amount)
    desk.run("06-19")
    assert desk.terms("06-04", "adte adte_max") == [0, 0]
    assert desk.terms("06-05", "adte") == [40 * 9000]
    assert desk.terms("06-12", "adte") == [Decimal("156363.64")]  # 40 × 43,000 ÷ 11
    assert desk.terms("06-19", "adte adte_max out eal") == [40 * 1500, 360_000, 21_000, 381_000]


@pytest.mark.slow
def test_the_highest_adte_is_remembered_for_sixty_days():
    desk = shadow_desk(credit__adte__invoices=1)
    statements(desk, "05-26", "05-26", 5000)  # ADTE from 5 June through Wednesday 11 June
    statements(desk, "05-27", "07-28", 100)
    desk.run("08-11")
    assert desk.terms("08-08", "adte adte_max") == [4000, 200_000]
    assert desk.terms("08-11", "adte adte_max") == [4000, 4000]


@pytest.mark.slow
def test_an_old_sale_does_not_hide_what_another_participant_is_buying_now():
    desk = CreditDesk("ASELLER ABUYER")
    statements(desk, "06-02", "06-02", -50_000, "DAM", "ASELLER")
    statements(desk, "07-14", "07-21", 10_000, "DAM", "ABUYER")
    desk.run("07-21")
    assert desk.terms("07-21", "dale out tpe") == [160_000, 80_000, 240_000]
    assert desk.calls()


@pytest.mark.slow
def test_a_participant_that_stops_ages_out_of_dale_adte_and_then_the_highest_adte():
    desk = shadow_desk()
    statements(desk, "06-02", "06-02", 10, "DAM")  # invoiced on 4 June; the seventh issue date is the 12th
    statements(desk, "05-26", "05-26", 100)  # invoiced on 5 June, so in ADTE through the 18th
    desk.run("08-18")
    assert desk.terms("06-12", "dale") + desk.terms("06-13", "dale") == [160, 0]
    assert desk.terms("06-18", "adte") + desk.terms("06-19", "adte") == [4000, 0]
    assert desk.terms("08-15", "adte_max") + desk.terms("08-18", "adte_max eal") == [4000, 0, 0]


@pytest.mark.slow
def test_past_issue_dates_are_those_of_the_rules_that_held_then():
    desk = shadow_desk()
    statements(desk, "05-26", "05-26", 100)  # invoiced on Thursday 5 June
    change_setting(desk.market, "billing.rtm_weekday", "Monday", day("06-10"))
    desk.run("06-23")  # the next issue dates are 16 and 23 June, and not the 9th
    assert desk.terms("06-20", "adte") + desk.terms("06-23", "adte") == [4000, 0]


def test_adte_and_dale_are_worked_for_each_participant_and_summed():
    desk = shadow_desk("A1 A2")
    statements(desk, "05-24", "05-26", 300, code="A1")
    statements(desk, "05-26", "05-26", -100, code="A2")
    statements(desk, "06-02", "06-03", 50, "DAM", "A1")
    statements(desk, "06-03", "06-03", 10, "DAM", "A2")
    desk.run("06-05")
    assert desk.terms("06-05", "adte dale") == [40 * 200, 16 * 60]


def test_dale_takes_the_seven_latest_dam_invoices_and_leaves_crr_amounts_out():
    desk = shadow_desk()
    statements(desk, "06-02", "06-02", 99_999, "DAM")
    statements(desk, "06-03", "06-10", 100, "DAM")
    statements(desk, "06-11", "06-13", 1000, "DAM")
    hold(desk.market, "A", day("06-02"), day("06-13"))
    store_prices(desk.market, flat_prices("06-02", "06-13", A=50, B=20))
    desk.run("06-13")
    # Seven invoices from 5 to 13 June hold nine statements: Friday's to Sunday's share one.
    assert desk.terms("06-13", "dale") == [16 * 1800 // 9]
    assert desk.figure("Unbilled CRR amounts")["value"] == "960.00"
    assert desk.figure("Unbilled DAM statements")["value"] == "2000.00"


@pytest.mark.slow
def test_iel_takes_part_until_sixty_days_after_the_first_invoice():
    desk = shadow_desk()
    desk.details("A", initial_liability=70_000)
    statements(desk, "06-04", "06-04", 0, "DAM")  # invoiced on 6 June
    desk.run("08-05")
    assert desk.terms("06-02", "iel eal") == desk.terms("08-04", "iel eal") == [70_000, 70_000]
    assert desk.terms("08-05", "iel eal") == [0, 0]


def test_once_iel_has_dropped_out_a_net_seller_has_a_negative_eal():
    desk = shadow_desk(credit__iel_days=7, credit__adte__lookback_days=5)
    statements(desk, "05-26", "05-26", -100)
    desk.run("06-16")
    assert desk.terms("06-11", "adte_max out eal") == [-4000, -100, -100]
    assert desk.terms("06-16", "adte_max out eal tpe") == [-4000, 0, -4000, 0]


def test_an_invoice_counts_through_the_day_it_is_paid_and_not_the_day_after():
    desk = CreditDesk(credit__calls="false")
    desk.bill("06-02", A=1000)
    desk.pay("06-05", A=400)
    desk.pay("06-09", A=600)
    desk.run("06-10")
    outs = [desk.credit(on)["out"] for on in ("06-02", "06-04", "06-05", "06-06", "06-09", "06-10")]
    assert outs == [1000, 1000, 1000, 600, 600, 0]


def test_final_differences_are_in_out_from_their_date_but_initial_statements_only_once_invoiced():
    desk = shadow_desk(billing__rtm_statement_days="1,5,180")
    statements(desk, "06-02", "06-02", 1000)
    statements(desk, "06-02", "06-02", 1250, run="final")  # dated Saturday 7 June
    desk.run("06-13")
    outs = [desk.credit(on)["out"] for on in ("06-04", "06-05", "06-09", "06-12", "06-13")]
    assert outs == [0, 1000, 1250, 1250, 250]
    assert desk.terms("06-13", "adte") == [40_000]


def test_a_staff_estimate_counts_from_its_date_until_it_is_invoiced():
    desk = shadow_desk()
    desk.owe("06-03", 500, invoiced="06-05")
    desk.run("06-05")
    assert [desk.credit(on)["out"] for on in days(day("06-02"), day("06-05"))] == [0, 500, 500, 0]


def test_an_estimate_is_ended_by_giving_it_again_and_cannot_be_changed():
    desk, header = shadow_desk(), "reference,counter_party,date,amount,invoiced"
    desk.load("credit-estimates", "E,A,2025-06-02,5", header=header)
    with pytest.raises(UserError, match="already on file with amount"):
        desk.load("credit-estimates", "E,A,2025-06-02,6", header=header)
    with pytest.raises(UserError, match="cannot have been invoiced"):
        desk.load("credit-estimates", "E,A,2025-06-02,5,2025-06-01", header=header)
    assert (
        "1 estimates ended"
        in desk.load("credit-estimates", "E,A,2025-06-02,5,2025-06-03", header=header).summary
    )


@pytest.mark.parametrize(("lien", "tpe"), [("true", 3_520 - 5_000), ("false", 3_520)])
def test_only_a_first_priority_lien_lets_receivables_offset_exposure(lien, tpe):
    desk = shadow_desk("AH", start="06-27")
    desk.details("A", first_priority_lien=lien, unsecured_limit=10_000)
    desk.post("06-27", A=2_000)
    desk.owe("06-27", -5_000)
    hold(desk.market, "AH", day("07-01"), day("07-31"))
    desk.run("06-27")
    assert desk.terms("06-27", "tpe acl crr_limit dam_limit") == [
        tpe,
        12_000 - tpe,
        0,
        (12_000 - tpe) * 9 // 10,
    ]


def uplift_desk(rulebook, amount):
    """D left `amount` unpaid on 2 June, and A has a quarter of the activity."""
    desk = shadow_desk("A B D", rulebook)
    desk.activity(A=100, B=300)
    desk.declare("D", "06-02", amount)
    return desk


def test_pul_is_the_share_of_the_sets_planned_within_a_year():
    desk = uplift_desk("ercot-classic", 100_000_000)
    desk.run("06-02")
    # Sets of $2,500,000 from 1 December 2025, at least 30 days apart: six or seven fall within the year.
    within = sum(amount for issued, amount, _ in desk.schedule() if issued <= "2026-06-02")
    assert 15_000_000 <= within <= 17_500_000
    assert desk.terms("06-02", "pul eal") == [within / 4] * 2
    assert desk.terms("06-02", "pul", "D") == [0]


def test_pul_does_not_tell_others_whose_short_payment_it_is_until_the_default_is_declared():
    desk = CreditDesk("A B QUIET", credit__calls="false")
    desk.activity(A=100, B=300)
    desk.bill("06-02", QUIET=1000, B=-1000)
    desk.run("06-10")
    api = Api("participant", desk.party("A"))

    def readable():
        result = api.get("credit-results/latest", counter_party="A").json()
        pages = [api.get(f"credit-results/{result['id']}{more}") for more in ("", "/changes")]
        assert [page.status_code for page in pages] == [200, 200]
        rows = [desk.report(name, counter_party="A") for name in ("credit-explanation", "credit-changes")]
        return " ".join([*(page.text for page in pages), str(rows)])

    assert desk.terms("06-10", "pul") == [250]
    text = readable()
    assert "Other short payments" in text
    assert not [word for word in (desk.case("Q")["default"], "Default ", "1000.00") if word in text]
    desk.declare("Q", "06-11")
    desk.run("06-11")
    assert "Default D-Q" in readable()


def test_pul_adds_a_quarter_of_what_a_bankruptcy_plan_repays_after_a_year():
    desk = uplift_desk("ercot-classic", 1_000_000)
    desk.load(
        "repayment-plans",
        "R,D,2025-06-02,2025-12-01,100000,bankruptcy",
        "R,D,2025-06-02,2027-01-04,800000,bankruptcy",
    )
    desk.run("06-02")
    assert desk.terms("06-02", "pul") == [(100_000 + 800_000 / 4) / 4]


@pytest.mark.parametrize("amount", [100_000_000, 2_000_000_000])
def test_todays_pul_adds_a_quarter_of_later_uplift_up_to_five_years_of_it(amount):
    desk = uplift_desk("ercot-2026", amount)
    desk.run("06-02")
    year, five = (
        sum(one for issued, one, _ in desk.schedule() if issued <= end)
        for end in ("2026-06-02", "2030-06-02")
    )
    assert ((amount - year) / 4 > five) == (amount > 100_000_000)
    assert desk.terms("06-02", "pul tpea eal") == [(year + min((amount - year) / 4, five)) / 4] * 2 + [0]


@pytest.mark.slow
def test_a_pjm_market_shows_what_is_owed_against_cover_on_its_billing_days_and_makes_no_calls():
    desk = CreditDesk("A", "pjm")
    desk.post("06-02", A=100)
    desk.bill("06-10", "RTM", A=700)
    desk.bill("07-01", "RTM", A=50)
    desk.run("07-09")
    assert [result.date for result in desk.market.credit_results.all()] == [day("07-08")]
    assert desk.terms("07-08", "adte out tpe acl") == [0, 750, 750, -650]
    assert desk.calls() == []
