"""Where energy meets the rest of the books, on days that are not as they should be."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from settlements.energy.services.activity import monthly_activity
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.markets.services import departures
from tests.support.corrections import correct
from tests.support.crr import hold, load
from tests.support.energy import price, put
from tests.support.energy_books import AWARDS, DAY, READINGS, Books

pytestmark = pytest.mark.django_db


def held(books, account):
    return sum(
        -row["balance"] for row in books.rows("trial-balance") if row["account"] == f"operator:{account}"
    )


def undo(books, name):
    correct(
        books.market,
        "undo_import",
        name,
    )


@pytest.mark.slow
def test_the_fee_is_income_and_follows_each_run_and_an_undone_import():
    books = Books(energy__admin_fee="1")
    books.put(*AWARDS, *(row for row in READINGS if not row.startswith("M")))
    books.put("M,RTAML,1,1,LZ_A,,5", name="m.csv")
    books.run(6)
    assert (held(books, "administration_fee"), held(books, "real_time_imbalance")) == (24 + 75 + 5, 0)
    books.put("L,RTAML,1,1,LZ_A,,20", version=2, name="again.csv")
    undo(books, "m.csv")
    books.run(10)
    assert (held(books, "administration_fee"), held(books, "real_time_imbalance")) == (20 + 75, 0)
    books.put("L,RTAML,1,1,LZ_A,,30", run="final", name="final.csv")
    books.run(11)
    assert (held(books, "administration_fee"), held(books, "real_time_imbalance")) == (30 + 75, 0)


def test_rent_is_not_worked_out_from_only_some_of_the_qses():
    books = Books()
    hold(books.market, "H", DAY, DAY, "N", "LZ_A", mw=1)
    books.put("G,DAES,12,,N,,100", "G,RTMG,12,1,N,,25")
    books.run(3)
    assert books.market.shortfall_charges.get().amount == 3000 + 16 * 10  # as yet, nobody has bought
    books.state("L", "DAM", 4000)
    books.state("L", "RTM", 10)
    books.run(6)
    assert books.market.shortfall_charges.get(current=True).amount == 0
    assert "paid in full" in books.market.rent_days.get().note
    assert any(
        line.endswith("imported statements: L.")
        for line in books.market.energy_runs.get(stream="RTM").warnings
    )


def test_a_meter_that_falls_silent_and_a_day_that_is_skipped_are_named():
    books, first = Books(), DAY - timedelta(2)
    for day in (first, DAY):
        put(books.market, day, "L", "RTAML", 1, "LZ_A")
    put(books.market, first, "M", "RTAML", 1, "LZ_A")
    for name in ("RTSPP", "RTSPPEW"):
        price(books.market, first, name, LZ_A=20)
    warnings = books.run(6).market.energy_runs.get(stream="RTM", operating_day=DAY).warnings
    assert [line.rpartition(": ")[2] for line in warnings] == ["2026-08-02.", "RTAML of M at LZ_A."]
    gaps = books.rows("determinant-gaps", since=str(first))
    found = [(row["operating_day"].day, row["finding"].split()[2]) for row in gaps]
    assert found[:3] == [(2, "L"), (2, "M"), (3, "M")]


@pytest.mark.slow
def test_the_last_collateral_waits_for_the_true_up():
    books = Books()
    books.put()
    party = books.market.counter_parties.get(code="M")
    departures.terminate(party)
    with pytest.raises(UserError, match="still to be computed, up to the operating day 2026-08-03"):
        departures.release(party)
    load(books.market, "collateral", "reference,counter_party,date,amount,kind", f"C,M,{DAY},9000000,cash")
    books.run(14)
    assert departures.release(books.market.counter_parties.get(code="M")).released


def test_the_insurance_charge_is_on_awards_unless_activity_is_imported():
    last = date(2026, 7, 31)
    books = Books(last, day=last, fund__kind="insurance", fund__ptp_charge="0.5")

    def charged(day):
        run_through(books.market, date(2026, 8, day))
        return list(books.market.items.filter(source="FUND").order_by("pk").values_list("amount", flat=True))

    books.put(*AWARDS)
    assert charged(1) == [5]
    books.put("T,RTOBL,1,,N,LZ_A,4", version=2)
    assert charged(2) == [5, -3]
    load(books.market, "activity", "participant,month,category,mwh", "T,2026-07,ptp_obligations,20")
    assert charged(3) == [5, -3, 8]


def test_reserve_awards_given_by_resource_count_in_uplift_once():
    market = Books().market
    put(market, DAY, "G", "PCRUR", {0: 7, 1: 9}, resource="UNIT")
    put(market, DAY, "G", "PCRU", {1: 20})
    assert list(monthly_activity(market, DAY.replace(day=1), False).values()) == [Decimal(27)]
