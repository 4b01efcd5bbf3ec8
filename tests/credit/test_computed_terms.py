"""Today's terms, from files of determinants, prices and futures. Monday 3 August 2026 has an M1a of 11."""

from datetime import date
from decimal import Decimal

import pytest

from credit.services import Moment, assess, day_sums
from settlements.jobs.services import Day, run_due
from settlements.kernel.errors import UserError
from settlements.store.snapshot import scratch_books
from tests.support.credit import CreditDesk, days
from tests.support.energy import price, put

pytestmark = pytest.mark.django_db
TOTALS = "name,operating_day,value"


def aug(day):
    return date(2026, 8, day)


def open_desk(codes="A", rulebook="ercot-2026", **settings):
    return CreditDesk(codes, rulebook, "2026-08-03", **{"market__scope": "own", **settings})


def real_time(desk, day, **levels):
    price(desk.market, day, "RTSPP", **levels)
    price(desk.market, day, "RTSPPEW", **{code: level for code, level in levels.items() if code[0] == "L"})


def now(desk, party="A"):
    desk.market.refresh_from_db()
    return assess(Moment.now(desk.market), [desk.market.counter_parties.get(code=party)])[0]


def test_from_a_meter_file_to_tpe():
    desk = open_desk()
    rows = (f"A,RTAML,2026-08-03,{hour},{n},LZ_A,25" for hour in range(1, 25) for n in (1, 2, 3, 4))
    real_time(desk, aug(3), LZ_A=40)
    real_time(desk, aug(10), LZ_A=50)
    desk.load("determinants", *rows, header="participant,name,operating_day,hour_ending,interval,point,value")
    desk.load("market-totals", "RTAMLTOT,2026-08-03,120000", "SYSLOAD,2026-08-10,12000", header=TOTALS)
    desk.given(aug(1), METERS=250_000)
    desk.run(aug(10))
    # 2,400 MWh at $40 are $96,000. Until they are stated, they count 1.1 times, and 1.5 times that in RTLF.
    assert desk.terms(aug(3), "rtl rtlcns rtlf mce tpe") == [96_000, 105_600, 158_400, 0, 464_000]
    # On the 10th its share of 2% is 240 MWh at $50. The highest RTLE is Saturday's: 16 × 96,000 ÷ 14.
    expected = {
        **{"rtl": "12000", "rtlcns": "13200", "rtlf": "19800", "mce": "34285.71", "rtle_max": "109714.29"},
        **{"urta_max": "61714.29", "out": "96000", "eal": "267428.58", "tpe": "467428.58"},
    }
    row = desk.credit(aug(10))
    assert {name: row[name] for name in expected} == {name: Decimal(v) for name, v in expected.items()}
    assert desk.figure("Days of MCE / 2026-08-03")["inputs"] == (
        "L × RTSPP = 96000.00; determinants of A = determinants.csv"
    )
    assert "13 of the 14 days have no determinants" in desk.figure("TPEA / MCE")["note"]
    assert "Inputs are missing for 1 " in desk.warnings("credit")


def test_the_mce_example_nets_trades_over_the_counter_partys_qses():
    desk, day = open_desk("A1 A2", credit__rtle__days=1), date(2026, 7, 29)
    real_time(desk, day, LZ_A=40, N=30, HB_A=35, HB_B=20)
    price(desk.market, day, "DASPP", LZ_A="41.5", N=32, HB_A=35, HB_B=21)
    price(desk.market, day, "MCPC", RU=8)
    price(desk.market, day, "RTMCPC", RU=5)
    put(desk.market, day, "A1", "RTAML", 25, "LZ_A")
    put(desk.market, day, "A2", "RTMG", 10, "N")
    put(desk.market, day, "A2", "MEB", "2.5", "N", site="S", bus="B")
    put(desk.market, day, "A2", "GSSPLITSCA", 3, "N", site="S", resource="R")
    put(desk.market, day, "A1", "RTQQEP", 35, "HB_A")
    put(desk.market, day, "A2", "RTQQES", 10, "HB_A")
    put(desk.market, day, "A2", "DAES", {0: 500}, "N")
    put(desk.market, day, "A1", "DAEP", {0: 1000}, "LZ_A")
    desk.given(aug(1), "", RFAF="1.2")
    desk.run(aug(3))
    terms = [Decimal(desk.figure(f"MCE {term}")["value"]) for term in "abcd"]
    assert [*terms, *desk.terms(aug(3), "mce")] == [192_000, 252_000, 14_400, -500, 302_400]

    put(desk.market, day, "A1", "RTOBL", {0: 100}, "HB_A", "HB_B")  # −14 in the DAM, and −15 in real time
    put(desk.market, day, "A2", "DARUOAWD", {0: 10})
    assert now(desk).assessment.figure.find("MCE d").value == -500 + 100 + 30


def test_the_rtl_example_and_what_stands_in_for_missing_inputs():
    desk = open_desk("A B", market__scope="whole", credit__rtlf__days=1)
    for day, share in ((date(2026, 7, 20), 4), (date(2026, 7, 27), 2)):
        real_time(desk, day, LZ_A=10)
        put(desk.market, day, "A", "RTAML", share, "LZ_A")
        put(desk.market, day, "B", "RTAML", 100 - share, "LZ_A")
    price(desk.market, aug(3), "DASPP", LZ_A=45)
    put(desk.market, aug(3), "A", "DAEP", {0: 200}, "LZ_A")
    desk.run(aug(3))
    rtl = desk.figure("RTLF / RTL of 2026-08-03")
    assert Decimal(rtl["value"]) == (192 - 200) * 45
    assert (
        "No system load is on file" in rtl["note"] and "DAM prices stand in for RTSPP at LZ_A" in rtl["note"]
    )

    for change, expected in (
        (lambda: real_time(desk, aug(3), LZ_A=50), (192 - 200) * 50),
        (lambda: desk.load("market-totals", "SYSLOAD,2026-08-03,12000", header=TOTALS), 2000),
        (lambda: put(desk.market, aug(3), "A", "RTAML", 3, "LZ_A"), (288 - 200) * 50),
        (lambda: desk.given(aug(3), RTL=7), 7),
    ):
        change()
        run_due(desk.market)
        assert desk.credit()["rtl"] == expected


def test_load_comes_from_a_fortnight_before_if_last_weeks_is_not_settled():
    desk = open_desk(billing__rtm_statement_days="10,55,180")
    for day, mwh in ((date(2026, 7, 20), 4), (date(2026, 7, 27), 2)):
        real_time(desk, day, LZ_A=10)
        put(desk.market, day, "A", "RTAML", mwh, "LZ_A")
    real_time(desk, aug(3), LZ_A=10)
    desk.run(aug(3))
    assert desk.terms(aug(3), "rtl") == [4 * 96 * 10]


@pytest.mark.parametrize(("rulebook", "out"), [("ercot-2026", [8000, 8000]), ("ercot-classic", [4000, 8000])])
def test_unbilled_dam_takes_in_tomorrow_under_todays_rules_alone(rulebook, out):
    desk = open_desk(rulebook=rulebook)
    for day in (aug(3), aug(4), aug(6)):
        price(desk.market, day, "DASPP", LZ_A=40)
        put(desk.market, day, "A", "DAEP", {0: 100}, "LZ_A")
    desk.run(aug(4))
    assert [desk.credit(aug(day))["out"] for day in (3, 4)] == out
    if rulebook == "ercot-2026":
        assert desk.terms(aug(3), "udaa") == [8000]


def test_make_whole_is_no_part_of_unbilled_dam():
    desk = open_desk()
    for day in (aug(3), aug(4)):
        price(desk.market, day, "DASPP", N=30)
        put(desk.market, day, "A", "DAES", {0: 100}, "N")
        put(desk.market, day, "A", "DAESR", {0: 100}, "N", resource="R")
        for name, value in {"DASUO": 5000, "DASUCAP": 5000, "SUFLAG": 1, "DAMWENEFLAG": 1}.items():
            put(desk.market, day, "A", name, {0: value}, resource="R")
    desk.run(aug(3))
    assert Decimal(desk.figure("Unbilled DAM statements")["value"]) == -5000
    assert desk.terms(aug(3), "udaa") == [-6000]


def test_declared_volumes_and_futures_give_iel_and_the_factors():
    desk = open_desk()
    desk.given(aug(1), METERS=250_000)
    desk.load("declared-volumes", "A,2026-08-01,2400,0.1", header="counter_party,date,load,rtefl")
    desk.run(aug(3))
    assert desk.terms(aug(3), "iel rfaf") == [0, 1]
    assert "HB_HUBAVG has no such prices" in desk.figure("IEL / RTAEP")["note"]

    for day in days(date(2026, 7, 16), aug(3)):
        price(desk.market, day, "RTSPP", HB_HUBAVG=35 if day.day > 27 or day.month == 8 else 99, HB_NORTH=40)
        price(desk.market, day, "DASPP", HB_NORTH=48)
    run_due(desk.market)
    assert desk.terms(None, "iel rfaf dfaf") == [403_200, 1, 1]
    weeks = [f"2026-08-04,{aug(3 + 7 * n)},{aug(9 + 7 * n)},{45 + 15 * n}" for n in range(3)]
    desk.load("futures", *weeks, header="date,start,end,price")
    run_due(desk.market)
    assert desk.terms(None, "rfaf dfaf missing_inputs") == [Decimal("1.5"), Decimal("1.25"), 0]
    desk.given(aug(4), DFAF=2)
    desk.run(aug(4))  # the marks now end a day short
    assert desk.terms(aug(4), "rfaf dfaf") == [1, 2]
    assert "2026-08-24 have no futures mark" in desk.figure("/ RFAF / Forward price")["note"]


@pytest.mark.parametrize(
    ("kind", "header", "rows", "message"),
    [
        ("futures", "date,start,end,price", ["2026-08-03,2026-08-09,2026-08-05,40"], "before it starts"),
        ("futures", "date,start,price", ["2026-08-03,2025-08-09,40"], "delivery that ended"),
        (
            "futures",
            "date,start,price",
            ["2026-08-03,2026-08-09,40", "2026-08-03,2026-08-09,41"],
            "same hours",
        ),
        ("declared-volumes", "counter_party,date,load", ["A,2026-08-03,"], "a load, a generation or both"),
        ("declared-volumes", "counter_party,date,load,rtefl", ["A,2026-08-03,5,10"], "rtefl"),
    ],
)
def test_a_bad_file_is_refused_whole(kind, header, rows, message):
    desk = open_desk()
    with pytest.raises(UserError, match=message):
        desk.load(kind, *rows, header=header)
    assert not desk.market.futures_marks.exists() and not desk.market.credit_inputs.exists()


def test_kept_sums_are_used_and_change_no_result(monkeypatch):
    desk = open_desk("A1 A2 B", market__scope="whole")
    for day in (date(2026, 7, 27), aug(3), aug(4)):
        real_time(desk, day, LZ_A=["40.01", 37, 21, 33] * 24)
        price(desk.market, day, "DASPP", LZ_A=41)
        put(desk.market, day, "A2", "DAEP", "7.3", "LZ_A")
    for code, mwh in (("A1", "1.234567"), ("B", 3)):
        put(desk.market, date(2026, 7, 27), code, "RTAML", mwh, "LZ_A")
    desk.run(aug(3))
    with monkeypatch.context() as patched:
        patched.setattr(day_sums.DailySums, "_work_out", None)
        kept = now(desk)
    stamps = set(desk.market.credit_day_sums.values_list("stamp", flat=True))
    with scratch_books(desk.market) as copy:
        copy.determinant_batches.filter(day=aug(3)).update(withdrawn=True)
        assert day_sums.DailySums(Moment.now(copy)).keep() == 1
    assert set(desk.market.credit_day_sums.values_list("stamp", flat=True)) == stamps
    desk.market.credit_day_sums.all().delete()
    afresh = now(desk)
    assert kept.terms["mce"] and kept.terms["rtl"] and kept.terms == afresh.terms
    assert kept.assessment.figure.to_json() == afresh.assessment.figure.to_json()


def test_card_takes_the_last_two_months_revenue_at_the_latest_shares():
    desk = CreditDesk("A B", "ercot-2026", "2026-07-31", payments__assume_paid="true")
    real_time(desk, date(2026, 7, 31), LZ_A=0)
    for code, mwh in (("A", 6), ("B", 4)):
        put(desk.market, date(2026, 7, 31), code, "RTAML", mwh, "LZ_A")
    pools = (f"2026-{month},CRRNZREV,{value}" for month, value in (("07", 9), ("08", 500_000), ("09", 100)))
    desk.load("crr-pools", *pools, header="month,name,value")
    desk.run(aug(10))

    def card_on(month):
        moment = Moment.of(Day(desk.market, date(2026, month, 1)), closing=True)
        return [one.terms["card"] for one in assess(moment, desk.market.counter_parties.order_by("code"))]

    assert [card_on(9), card_on(10), card_on(11)] == [[-300_000, -200_000], [-300_060, -200_040], [-60, -40]]
    desk.given(aug(11), CARD=-5)
    desk.given(aug(11), "B", TRADER=1)
    assert card_on(9) == [-5, 0]
