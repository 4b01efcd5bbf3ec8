"""Worked cases for today's rules. Monday 2 June 2025 has an M1 of 11."""

from datetime import date
from decimal import Decimal

import pytest

from credit.rules.eal_2026 import termination_days, transition_days
from settlements.jobs.services import run_due
from settlements.kernel.calendars import Calendars
from settlements.kernel.errors import UserError
from settlements.kernel.rulebook import Rulebook
from settlements.markets.services import change_setting
from tests.support.credit import CreditDesk, days, flat_prices, store_prices
from tests.support.crr import hold
from tests.support.defaults import day

pytestmark = pytest.mark.django_db
RULES = Rulebook("ercot-2026")
JULY = (day("07-01"), day("07-31"))  # 248 Off-peak hours
AUGUST = (day("08-01"), day("08-31"))
ADDERS = "TargetDate,Source,Sink,TimeOfUse,StartDate,ACI99"
AWARDS = "CRR_ID,AccountHolder,HedgeType,BidType,Source,Sink,StartDate,EndDate,TimeOfUse,MW,ShadowPricePerMWH"


def desk_2026(codes="A", start="06-02", **settings):
    return CreditDesk(codes, "ercot-2026", start, payments__assume_paid="true", **settings)


def statements(desk, first, last, amount, stream="RTM", code="A", run="initial"):
    rows = (f"{code},{stream},{on},{amount},{run}" for on in days(day(first), day(last)))
    desk.load("statements", *rows, header="participant,stream,operating_day,amount,run")


@pytest.mark.parametrize(
    ("on", "m1"),
    [
        (date(2025, 6, 2), 11),  # through Thursday 12 June
        (date(2025, 6, 4), 13),  # over two weekends
        (date(2025, 6, 9), 12),  # the banks are shut on 19 June
        (date(2025, 11, 24), 13),  # through 5 December, and ERCOT alone is shut the day after Thanksgiving
    ],
)
def test_m1_counts_calendar_days_through_eight_bank_days_and_adds_ercots_own_holidays(on, m1):
    assert termination_days(on, Calendars(), RULES) == m1


@pytest.mark.parametrize(
    ("meters", "added"), [(0, 0), (1, 3), (100_000, 3), (100_001, 4), (500_000, 5), (9_000_000, 8)]
)
def test_a_load_server_adds_the_days_to_move_its_meters(meters, added):
    assert transition_days(Decimal(meters), RULES) == added


def test_rtle_and_urta_extrapolate_the_latest_fourteen_days_of_initial_statements():
    desk = desk_2026("A1 A2")
    statements(desk, "05-14", "05-14", -90_000, code="A1")  # the fifteenth latest
    statements(desk, "05-15", "05-28", 1500, code="A1")
    statements(desk, "05-15", "05-21", -1000, code="A2")
    statements(desk, "05-29", "05-29", 90_000, code="A1")  # dated 3 June
    desk.given("06-01", METERS=250_000)
    desk.run("06-02")
    assert desk.terms("06-02", "m1 rtle urta") == [15, 15 * 1000, 9 * 1000]


@pytest.mark.slow
def test_a_day_with_no_statement_counts_as_nothing_so_that_old_statements_age_out():
    desk = desk_2026(start="2026-08-03")
    statements(desk, "2026-08-04", "2026-08-05", 7000)
    desk.run("2026-11-30")
    assert desk.terms("2026-08-10", "m1 rtle urta") == [11, 11_000, 9000]
    # The 14 days to 16 August hold both, and those to the 19th neither.
    assert desk.terms("2026-08-21", "urta") + desk.terms("2026-08-24", "urta rtle") == [9000, 0, 0]
    assert desk.terms("2026-11-30", "rtle_max urta_max eal") == [0, 0, 0]


def test_dale_divides_by_seven_days_and_forgets_older_ones():
    desk = desk_2026()
    statements(desk, "06-02", "06-03", 700, "DAM")
    desk.run("06-12")
    # The newest days issued are 3 June on the 5th, 9 June on the 11th and 10 June on the 12th.
    rows = [desk.credit(on) for on in ("06-05", "06-11", "06-12")]
    assert [row["dale"] / row["m1"] for row in rows] == [200, 100, 0]


def test_the_highest_rtle_takes_each_days_own_rfaf_and_m1():
    desk = desk_2026()
    statements(desk, "05-28", "05-28", 14 * 1000)
    desk.given("06-02", "", RFAF="1.5")
    desk.given("06-03", "", RFAF="1.1")
    desk.run("06-04")
    assert desk.terms("06-04", "rtle rtle_max") == [13_000, 16_500]
    desk.given("06-05", RFAF=2)  # its own factor outranks the market's
    desk.run("06-05")
    assert desk.terms("06-05", "rtle_max") == [2 * 13_000]


@pytest.mark.parametrize(
    ("on", "trader", "rtle_remembers", "urta_remembers"),
    [
        ("05-15", 0, False, True),
        ("05-16", 0, True, True),
        ("09-15", 0, True, True),
        ("09-16", 0, False, True),
        ("07-15", 1, False, False),
    ],
)
def test_look_backs_depend_on_the_season_and_on_being_a_pure_trader(
    on, trader, rtle_remembers, urta_remembers
):
    desk = desk_2026(start=on, credit__rtle__days=1)
    spike, calm = (date.fromordinal(day(on).toordinal() - back) for back in (35, 34))
    statements(desk, spike, spike, 1000)
    statements(desk, calm, calm, 0)
    desk.given(on, TRADER=trader)
    desk.run(on)
    assert [bool(term) for term in desk.terms(on, "rtle_max urta_max")] == [rtle_remembers, urta_remembers]


def test_dale_takes_the_latest_seven_days_of_issued_dam_statements_and_dfaf_scales_it():
    desk = desk_2026()
    statements(desk, "05-22", "05-22", 8000, "DAM")
    statements(desk, "05-23", "05-29", 200, "DAM")
    statements(desk, "05-30", "06-02", 5000, "DAM")  # not issued yet, so in OUT
    desk.given("06-01", "", DFAF="1.25")
    desk.run("06-02")
    assert desk.terms("06-02", "dale out eal") == [2200, 29_400, 2750 + 29_400]


def test_rtlcns_covers_unsettled_days_and_rtlf_the_latest_seven():
    desk = desk_2026()
    for on, rtl in {
        "01-02": 10,
        "05-26": 7000,
        "05-28": 1000,
        "05-30": 2000,
        "06-02": -500,
        "06-03": 9000,
    }.items():
        desk.given(on, RTL=rtl)
    statements(desk, "05-26", "05-28", 0)
    desk.run("06-02")
    assert desk.terms("06-02", "rtlcns rtlf eal") == [11 + 2200 - 450, 4275, 4275 + 1761]  # 1.5 × 2,850


def test_out_extrapolates_the_finals_and_true_ups_of_the_last_21_days():
    desk = desk_2026()
    statements(desk, "03-18", "03-18", 9999, run="final")  # dated 12 May, the 22nd day back
    statements(desk, "03-19", "03-20", 1000)
    statements(desk, "03-19", "03-19", 1030, run="final")
    statements(desk, "03-20", "03-20", 990, run="final")
    statements(desk, "2024-12-01", "2024-12-01", -2, run="true_up")
    desk.given("06-01", CARD=-100)
    desk.run("06-02")
    assert desk.figure("Final statements to come")["value"] == "550.00"
    assert desk.figure("True-Up statements to come")["value"] == "-360.00"
    assert desk.terms("06-02", "out") == [desk.invoice("A", "SETTLEMENT").amount + 550 - 360 - 100]


@pytest.mark.parametrize(
    ("codes", "trader", "eal"), [("A", 0, 50_000 + 300 - 100 + 7), ("A", 1, 7), ("AH", 0, -100 + 7)]
)
def test_a_trader_has_no_iel_ile_or_card_and_a_crrah_alone_has_only_out(codes, trader, eal):
    desk = desk_2026(codes)
    desk.details("A", initial_liability=50_000)
    desk.given("06-01", ILE=300, CARD=-100, TRADER=trader)
    desk.owe("06-02", 7)
    desk.run("06-02")
    assert desk.terms("06-02", "eal") == [eal]


@pytest.mark.slow
def test_iel_lasts_forty_days_from_the_first_activity_of_any_participant():
    desk = desk_2026("A1 A2", credit__calls="false")
    desk.details("A", initial_liability=50_000)
    statements(desk, "05-31", "05-31", 0, code="A2")  # invoiced on 5 June
    statements(desk, "06-02", "06-02", 0, "DAM", "A1")
    desk.run("07-10")
    assert desk.terms("07-09", "iel eal") + desk.terms("07-10", "iel eal") == [50_000, 50_000, 0, 0]


def test_an_idle_trader_has_a_least_mce_which_an_input_overrides():
    desk = desk_2026("A B CH")
    desk.given("06-02", TRADER=1)
    desk.given("06-02", "C", TRADER=1)  # it has no QSE
    change_setting(desk.market, "credit.mce.maf", "1.2", day("06-03"))
    desk.given("06-04", MCE=40_000)
    desk.run("06-04")
    assert desk.terms("06-02", "mce eal tpea") == [22_500, 0, 22_500]
    assert desk.terms("06-03", "mce") + desk.terms("06-04", "mce") == [27_000, 40_000]
    assert desk.terms("06-02", "mce", "B") + desk.terms("06-02", "mce", "C") == [0, 0]


@pytest.mark.parametrize(("codes", "ia"), [("A", 200_000), ("A AH", 500_000)])
def test_available_credit_is_collateral_less_110_per_cent_of_both_exposures(codes, ia):
    desk = desk_2026(codes)
    desk.details("A", unsecured_limit=9_000_000)
    desk.post("06-02", A=1_000_000)
    desk.owe("06-02", 40_000)
    desk.given("06-02", MCE=100_000)
    desk.run("06-02")
    left = 1_000_000 - 11 * (100_000 + ia) // 10
    assert desk.terms("06-02", "tpea tpes tpe aclc acld dam_limit") == [
        100_000,
        ia,
        100_000 + ia,
        left,
        left,
        left,
    ]
    with pytest.raises(UserError, match=f"at most \\${left:,}"):
        desk.post("06-03", A=-left - 1)


def test_with_no_unsecured_credit_the_independent_amount_alone_brings_a_call():
    desk = CreditDesk("A", "ercot-2026")
    desk.details("A", unsecured_limit=9_000_000)
    desk.post("06-02", A=150_000)
    desk.run("06-04")
    assert desk.terms("06-02", "aclc acld acl") == [0, 0, -70_000]
    assert desk.calls() == [("06-02", 50_000, "06-04", "missed")]


def test_a_corrected_input_recalculates_and_leaves_the_earlier_result_as_it_was():
    desk = desk_2026()
    desk.given("06-02", MCE=10)
    desk.run("06-02")
    desk.given("06-02", MCE=30)
    run_due(desk.market)
    assert desk.terms("06-02", "mce") + desk.terms(None, "mce") == [10, 30]


@pytest.mark.parametrize(
    ("party", "term", "value", "message"),
    [
        ("", "MCE", 1, "needs a Counter-Party"),
        ("Z", "MCE", 1, "no Counter-Party 'Z'"),
        ("A", "RFAF", -1, "factor from 0"),
        ("A", "TRADER", 2, "1 or 0"),
        ("A", "METERS", "1.5", "whole number"),
        ("A", "RTL", "1.005", "whole cents"),
        ("A", "NPE", -1, "from 0 up"),
        ("", "NPE", 1, "needs a Counter-Party"),
        ("A", "EAL", 1, "is not one of"),
    ],
)
def test_an_input_that_makes_no_sense_is_refused(party, term, value, message):
    with pytest.raises(UserError, match=message):
        desk_2026().given("06-02", party, **{term: value})


def test_statements_are_netted_on_a_daily_invoice_and_an_unpaid_one_is_uplifted_after_ninety_days():
    desk = CreditDesk("A B D", "ercot-2026", credit__calls="false")
    desk.activity(run="initial", A=100, B=300)
    desk.bill("06-02", D=700, B=-1000)
    desk.bill("05-30", "RTM", D=300)
    desk.run("06-06")
    invoice = desk.invoice("D", "SETTLEMENT")
    assert (invoice.issued, invoice.due, invoice.amount) == (day("06-04"), day("06-06"), 1000)
    assert desk.schedule() == [("2025-09-04", 1000, "planned")]
    assert desk.terms("06-06", "pul") == [250]


@pytest.fixture
def priced():
    """A year in which B is $2 above A but for a February $26 below, and C is always $5 above A."""
    desk = desk_2026("AH BH", "06-27", credit__adder__years=1)
    levels = {"A": 30, "B": lambda on: 4 if (on.year, on.month) == (2025, 2) else 32, "C": 35}
    store_prices(desk.market, flat_prices("2024-05-01", "06-27", **levels))
    return desk


def off_peak(desk, span, source, sink, **terms):
    hold(desk.market, "AH", *span, source, sink, block="Off-peak", **terms)


def test_obligations_are_charged_month_by_month_at_their_portfolios_worst_sample(priced):
    off_peak(priced, (JULY[0], AUGUST[1]), "A", "B")
    off_peak(priced, JULY, "A", "C", mw=3)
    priced.run("06-27")
    # July: (−26 + 3 × 5) ÷ 4 on 992 MWh. August: −26 on 248.
    assert priced.terms("06-27", "fce_obl tpes") == [2728 + 6448, 509_176]
    assert "PWA = -2.7500" in (july := priced.figure("FCEOBL / 2025-07")["inputs"])
    assert "set by windows ending = 2025-02-28" in july


def test_pwacp_takes_anyones_newest_award_and_the_lowest_on_a_tie(priced):
    def award(auction, *rows):
        lines = (
            f"{crr},{owner},OBL,BUY,A,C,07/01/2025,07/31/2025,Off-peak,1,{price}"
            for crr, owner, price in rows
        )
        priced.load("crr-awards", *lines, header=AWARDS, auction=auction)

    award("2025.JUL.Monthly.Auction", (2, "BH", -3), (3, "BH", -4))
    award("2025.2nd6.AnnualAuction.Seq1", (1, "AH", -9))
    priced.run("06-27")
    assert priced.terms("06-27", "fce_obl") == [248 * 4]


def test_an_option_earns_its_adder_to_the_end_of_next_month_and_never_costs(priced):
    off_peak(priced, (JULY[0], AUGUST[1]), "A", "C", hedge="OPT", mw=2)
    off_peak(priced, JULY, "A", "B", hedge="OPT")
    priced.run("06-27")
    assert priced.terms("06-27", "fce_opt tpes") == [-496 * 5, 500_000]
    assert "its mean = 5.0000" in priced.figure("2025-07 / Adder")["inputs"]


def test_the_newest_posted_adder_replaces_the_computed_one(priced):
    off_peak(priced, JULY, "A", "C", hedge="OPT")
    off_peak(priced, JULY, "A", "NEW", hedge="OPT")
    rows = [
        "04/09/2025,A,C,Off-peak,07/01/2025,9",
        "06/04/2025,A,C,OffPeak,07/01/2025,2",
        "09/03/2025,A,C,Off-peak,10/01/2025,7",
    ]
    priced.load("adders", *rows, "06/04/2025,A,NEW,Off-peak,08/01/2025,0.5", header=ADDERS)
    priced.run("06-27")
    assert priced.terms("06-27", "fce_opt no_history_crrs") == [-248 * 2.5, 0]


def test_a_market_may_let_a_posted_adder_expire():
    desk = desk_2026("AH", "06-26", credit__adder__posted_days=22)
    off_peak(desk, JULY, "A", "B", hedge="OPT")
    desk.load("adders", "06/04/2025,A,B,Off-peak,07/01/2025,2", header=ADDERS)
    desk.run("06-27")
    assert desk.terms("06-26", "fce_opt") + desk.terms("06-27", "fce_opt") == [-496, 0]


def test_a_path_with_no_history_is_left_out_of_pwa_earns_no_credit_and_is_reported(priced):
    off_peak(priced, JULY, "A", "B")
    off_peak(priced, JULY, "A", "NEW")
    off_peak(priced, JULY, "NEW", "C", hedge="OPT")
    priced.run("06-27")
    assert priced.terms("06-27", "fce_obl fce_opt no_history_mwh no_history_crrs crrs") == [
        496 * 26,
        0,
        496,
        2,
        3,
    ]
    assert "2 of 3 CRRs, 66.7% of the MWh" in priced.warnings("credit")

    priced.load("proxy-points", "NEW,A", header="point,proxy")
    priced.run("06-30")
    assert priced.terms("06-30", "fce_obl fce_opt no_history_crrs") == [496 * 13, -248 * 5, 0]


@pytest.mark.parametrize(("own_price", "fce"), [("true", 248 * 3), ("false", 0)])
def test_with_no_award_on_file_a_holding_may_stand_on_its_own_price(own_price, fce):
    desk = desk_2026("AH", "06-27", credit__pwacp__holdings=own_price)
    off_peak(desk, JULY, "A", "B", price=-3)
    desk.run("06-27")
    assert desk.terms("06-27", "fce_obl") == [fce]
