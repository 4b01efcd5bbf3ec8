import csv
from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from django.db import DatabaseError, connection, transaction
from hypothesis import given
from hypothesis import strategies as st

from credit.drill.services.replay import replay_prices
from crr import services
from crr.ports import REPOSSESSOR
from crr.rules.arrays import MICROS
from crr.rules.blocks import OFF_PEAK, PEAK_WE, day_number
from crr.rules.book import OPT, Crrs
from crr.rules.prices import MISSING
from crr.rules.settlement import DayPrices, earnings
from crr.rules.totals import totals
from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.kernel.money import cents
from settlements.markets.checks import check_books
from tests.support.crr import crr, hold, load, real_files, rows_of, set_prices
from tests.support.markets import make_market

MON, TUE, WED, THU, FRI = (date(2025, 6, day) for day in range(2, 7))
AUTUMN = date(2025, 11, 2)


def settled(market):
    rows = rows_of(market, "crr-settlement")
    return {(row["operating_day"], row["participant"]): (row["amount"], row["unpriced_crrs"]) for row in rows}


def invoiced(market):
    return list(market.invoices.order_by("issued").values_list("issued", "amount"))


prices = st.one_of(st.integers(-(10**13), 10**13), st.integers(-50 * MICROS, 50 * MICROS))
terms = st.tuples(
    st.integers(1, 2),
    st.integers(0, 1),
    st.sampled_from([PEAK_WE, OFF_PEAK]),
    st.permutations(range(3)),
    st.integers(1, 10**7),
)


@given(
    st.lists(prices, min_size=75, max_size=75),
    st.sets(st.integers(0, 74), max_size=1),
    st.lists(terms, min_size=1, max_size=6),
)
def test_totals_agree_with_an_hour_by_hour_sum_in_fractions(cells, gaps, book):
    grid = np.array([MISSING if n in gaps else cell for n, cell in enumerate(cells)]).reshape(25, 3)
    endings = [1, 2, *range(2, 25)]
    expected = {owner: [Fraction(), 0] for owner, *_ in book}
    for owner, hedge, block, (source, sink, _), tenths in book:
        hours = [
            row
            for row, ending in zip(grid.tolist(), endings, strict=True)
            if (7 <= ending <= 22) == (block == PEAK_WE)
        ]
        if any(MISSING in (row[source], row[sink]) for row in hours):
            expected[owner][1] += 1
            continue
        for row in hours:
            spread = Fraction(row[sink] - row[source], MICROS)
            expected[owner][0] -= Fraction(tenths, 10) * (max(spread, 0) if hedge == OPT else spread)
    owner, hedge, block, paths, tenths = zip(*book, strict=True)
    source, sink, _ = zip(*paths, strict=True)
    day = day_number(AUTUMN)
    crrs = Crrs.of(
        owner=owner, hedge=hedge, block=block, source=source, sink=sink, tenths=tenths, start=day, end=day
    )

    found = totals(crrs.owner, crrs, earnings(crrs, DayPrices(AUTUMN, grid, None, MICROS)))

    assert {k: (t.amount, t.unpriced) for k, t in found.items()} == {
        k: (cents(a), n) for k, (a, n) in expected.items()
    }


def test_each_hedge_type_settles_by_its_own_rule_and_goes_on_the_dam_invoice(market):
    for owner, hedge in (("O", "OBL"), ("P", "OPT")):
        hold(market, owner, MON, MON, hedge=hedge, mw=2)
    hold(market, "F", MON, MON, source="LINE", hedge="FGR", mw=2)
    set_prices(market, MON, A=20, B=[25] * 12 + [10] * 12)  # 6 peak hours at +5, and 10 at −10
    set_prices(market, MON, "flowgate", LINE=[None] * 6 + ["1.5"] + [None] * 17)

    run_through(market, WED)

    assert settled(market) == {(MON, "O"): (140, 0), (MON, "P"): (-60, 0), (MON, "F"): (-3, 0)}
    assert sorted(invoiced(market)) == [(WED, -60), (WED, -3), (WED, 140)]
    [options] = market.crr_settlements.get(participant__code="P").explanation["parts"]
    assert (options["name"], options["value"], options["inputs"]["MWh settled"]) == (
        "Options",
        "-60.00",
        "32.0",
    )
    assert check_books(market) == []


def test_a_participants_day_is_rounded_once_half_away_from_zero(market):
    for _ in range(5):
        hold(market, "X", MON, MON, mw="0.1")
    set_prices(market, MON, A=0, B=[0] * 6 + ["0.01"] + [0] * 17)
    run_through(market, MON)
    assert settled(market) == {(MON, "X"): (Decimal("-0.01"), 0)}
    assert [row["amount"] for row in rows_of(market, "crr-detail")] == [Decimal("-0.001")] * 5


def test_an_unpriced_crr_settles_on_a_later_invoice_when_its_price_arrives(market):
    hold(market, "X", MON, MON)
    late = hold(market, "X", MON, MON, sink="C")
    set_prices(market, MON, A=20, B=21, C=[30] * 10 + [None] + [30] * 13)
    run_through(market, WED)
    assert settled(market) == {(MON, "X"): (-16, 1)}
    [day], book = services.unsettled_days(market), services.load_crrs(market)
    assert (day.day, book.id[day.lacking(book)].tolist()) == (MON, [late])

    set_prices(market, MON, C=30)
    run_through(market, THU)

    assert settled(market) == {(MON, "X"): (-176, 0)}
    assert invoiced(market) == [(WED, -16), (THU, -160)]
    assert services.unsettled_days(market) == []


def test_a_corrected_price_resettles_the_day_as_a_difference(market):
    hold(market, "X", MON, MON)
    set_prices(market, MON, A=20, B=21)
    run_through(market, WED)
    assert set_prices(market, MON, B="20.25").days_to_resettle == 1
    assert "the next close resettles them" in build("crr-settlement", market).warnings[0]

    run_through(market, FRI)

    assert settled(market) == {(MON, "X"): (-4, 0)}
    assert invoiced(market) == [(WED, -16), (THU, 12)]
    assert check_books(market) == []


def test_a_day_without_prices_waits_for_them(market):
    hold(market, "X", MON, TUE)
    set_prices(market, MON, A=1, B=2)
    with pytest.raises(UserError, match="DAM prices for 2025-06-03"):
        run_through(market, TUE)
    set_prices(market, TUE, A=1, B=3)
    run_through(market, TUE)
    assert settled(market) == {(MON, "X"): (-16, 0), (TUE, "X"): (-32, 0)}


def test_a_day_on_which_no_crr_has_hours_needs_no_prices(market):
    hold(market, "X", MON, FRI, block="PeakWE")
    run_through(market, MON)
    assert settled(market) == {}


def test_where_the_dam_did_not_run_crrs_settle_on_the_hourly_mean_of_real_time_prices(market):
    hold(market, "X", MON, MON, hedge="OPT", mw=10)
    load(market, "dam-outages", "date", "2025-06-02")
    with pytest.raises(UserError, match="real-time prices for 2025-06-02"):
        run_through(market, MON)
    set_prices(market, MON, "real_time", A=10, B=[0, 20, 10, "10.01"] * 24)
    run_through(market, MON)
    assert settled(market) == {(MON, "X"): (Decimal("-0.40"), 0)}  # 10 MW × 16 hours × $0.0025

    set_prices(market, MON, A=10, B=11)
    load(market, "dam-outages", "date,withdrawn", "2025-06-02,Y")
    run_through(market, TUE)
    assert settled(market) == {(MON, "X"): (-160, 0)}


@pytest.mark.parametrize(("rulebook", "option"), [("ercot-2026", 10), ("ercot-classic", 9)])
def test_with_no_dam_todays_rule_floors_an_option_in_each_interval(db, rulebook, option):
    market = make_market(MON, rulebook)
    hold(market, "OPT", MON, MON, hedge="OPT")
    hold(market, "OBL", MON, MON)
    hold(market, "GAP", MON, MON, sink="C", hedge="OPT")
    load(market, "dam-outages", "date", "2025-06-02")
    set_prices(market, MON, "real_time", A=10, B=[30, 22, 6, 18] * 24, C=[30, None, 6, 18] * 24)
    run_through(market, MON)
    assert settled(market) == {
        (MON, "OPT"): (-16 * option, 0),
        (MON, "OBL"): (-16 * 9, 0),
        (MON, "GAP"): (0, 1),
    }
    assert rows_of(market, "crr-detail", MON, participant="OPT")[0]["amount"] == -16 * option
    assert replay_prices(market, MON, MON, MON).owed[market.participants.get(code="OPT").pk] == -16 * option


def test_a_flowgate_right_is_unpriced_until_the_days_shadow_prices_arrive(market):
    hold(market, "X", MON, MON, source="LINE", hedge="FGR")
    set_prices(market, MON, A=1)
    run_through(market, MON)
    assert settled(market) == {(MON, "X"): (0, 1)}
    set_prices(market, MON, "flowgate", OTHER=5)
    run_through(market, TUE)
    assert settled(market) == {(MON, "X"): (0, 0)}


def test_a_purchase_settles_only_once_paid_for_and_then_from_its_start(market):
    purchase = crr(market, "X", MON, MON)
    batch = services.record_awards(market, "JUN", purchase, Crrs.of())
    services.schedule_batch(batch, MON)
    set_prices(market, MON, A=1, B=2)
    run_through(market, MON)
    assert settled(market) == {}
    services.grant_ownership(batch, purchase.owner.tolist(), TUE)
    run_through(market, TUE)
    assert settled(market) == {(MON, "X"): (-16, 0)}


def test_repossessed_crrs_settle_for_their_liquidation_and_not_for_their_owner(market):
    sent = []

    def note(held_for, operating_day, day, amount):
        sent.append((held_for, amount))

    pk = hold(market, "X", MON, MON)
    set_prices(market, MON, A=1, B=2)
    run_through(market, MON)
    services.end_crrs(market, [pk], date(2025, 6, 1))
    services.add_crrs(market, crr(market, "X", MON, MON), held_for=7)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(REPOSSESSOR.get(), "book_dam_amount", note)
        run_through(market, TUE)
    assert (sent, settled(market)) == ([(7, -16)], {(MON, "X"): (0, 0)})


def test_a_participant_sees_only_its_own_rows(market):
    for owner in "XY":
        hold(market, owner, MON, TUE)
    set_prices(market, MON, A=1, B=2)
    run_through(market, MON)
    party = market.counter_parties.get(code="X")
    for name in ("crr-settlement", "crr-detail", "crr-positions"):
        assert [row["participant"] for row in build(name, market, counter_party=party).records()] == ["X"]
        with pytest.raises(UserError, match="no participant 'Y'"):
            build(name, market, params={"participant": "Y"}, counter_party=party)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("UPDATE crr_crr SET mw = mw + 1 WHERE side = 'BUY'", "differs from its packed copy in: MW"),
        ("UPDATE crr_crr SET source_id = sink_id", "in: source"),
        ("UPDATE crr_crr SET owner_id = 0", "is gone from its owner's book"),
        ("DELETE FROM crr_crr WHERE side = 'BUY'", "is gone from its owner's book"),
        ("UPDATE crr_pack SET records = set_byte(records, 36, 99)", "differs from its packed copy in: MW"),
        ("DELETE FROM crr_reduction", "The reductions of CRR"),
        (
            'UPDATE crr_priceday SET "values" = set_byte("values", 0, 9)',
            "prices of 2025-06-02 have been altered",
        ),
        ("UPDATE crr_settlement SET amount = 1", "came to 1.00"),
    ],
)
def test_postgresql_refuses_an_edit_and_check_catches_one_made_with_triggers_off(market, damage, message):
    sale = crr(market, "X", MON, MON, mw=1).replace(id=hold(market, "X", MON, MON, mw=5))
    services.record_awards(market, "JUN", Crrs.of(), sale)
    set_prices(market, MON, A=1, B=2)
    run_through(market, MON)
    with connection.cursor() as cursor:
        with pytest.raises(DatabaseError), transaction.atomic():
            cursor.execute(damage)
        cursor.execute(f"SET LOCAL session_replication_role = replica; {damage}")
    assert any(message in problem.message for problem in check_books(market))


@pytest.mark.slow
def test_the_november_case_matches_to_the_cent(db):
    [case] = real_files("cases/crr-settlement-2025-11.csv")
    market = make_market(start=date(2025, 11, 1))
    run_import(market, "dam-prices", real_files("data/prices/*2025.xlsx"))
    run_import(market, "crr-awards", real_files("data/auctions/*MarketResults*Seq6*"))

    run_through(market, date(2025, 11, 3))

    rows = csv.DictReader(case.read_text().splitlines())
    expected = {
        (date.fromisoformat(r["operating_day"]), r["participant"]): Decimal(r["amount"]) for r in rows
    }
    found = {key: amount for key, (amount, _) in settled(market).items()}
    assert {key: a for key, a in found.items() if a} == {key: a for key, a in expected.items() if a}
    assert expected.keys() <= found.keys()
