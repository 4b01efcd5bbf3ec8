"""Runs on their dates, and what a changed input does to them."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command

from credit.models import Result
from settlements.energy.ports import REAL_TIME_CRRS
from settlements.energy.services.amounts import congestion_rent, settle_day
from settlements.energy.services.due import tables_written
from settlements.energy.services.settling import resettle_energy
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from settlements.markets.services import change_setting
from settlements.markets.services.prices import record_outage
from settlements.store.snapshot import scratch_books
from tests.support.corrections import correct
from tests.support.crr import load, rows_of
from tests.support.energy import price, put
from tests.support.energy_books import AWARDS, DAY, LINES, READINGS, Books
from tests.support.markets import make_market

pytestmark = pytest.mark.django_db
# L's neutrality is -25.08 in the first interval, and the rest of T's -90.00 in the other three.
INITIAL = {"G": "-77.00", "I": "-56.00", "L": "-87.78", "M": "220.78"}
MORE_LOAD = "M,RTAML,1,1,LZ_A,,6"  # M pays 45.20 more, and the 75.50 of neutrality goes 24 to 6


def named(amounts, run):
    return {f"{who} {run}": amount for who, amount in amounts.items()}


def moved(run):
    return named(INITIAL, "initial 1") | named({"L": "-35.32", "M": "35.32"}, run)


@pytest.fixture
def books():
    books = Books()
    books.put()
    return books


@pytest.mark.slow
def test_computed_statements_give_the_books_of_imported_ones(books):
    books.put(MORE_LOAD, run="final")
    books.run(14)
    assert books.billed("DAM") == named({"G": "-3000.00", "L": "4000.00", "T": "100.00"}, "initial 1")
    assert books.billed() == moved("final 1")
    assert books.runs() == [
        "DAM initial 1 on 3",
        "RTM initial 1 on 6",
        "RTM final 1 on 11",
        "RTM true_up 1 on 14",
    ]
    assert congestion_rent(books.market, DAY) == [1100] + [0] * 23

    twin, names = Books(code="TWIN"), LINES.split(",")
    load(
        twin.market, "statements", LINES, *(",".join(str(r[n]) for n in names) for r in books.rows("charges"))
    )
    twin.run(14)
    assert twin.invoices() == books.invoices()
    assert twin.rows("charges") == books.rows("charges")
    for day in (date(2026, 8, number) for number in (4, 6, 11, 14)):
        # M1, RTL and MCE read the determinants, which the twin lacks. These terms read only statements.
        ours, theirs = (
            [(row["counter_party"], row["out"], row["urta"]) for row in one.rows("credit", date=day)]
            for one in (books, twin)
        )
        assert ours == theirs and any(out for _, out, _ in ours)


@pytest.mark.parametrize(
    ("day", "closes", "invoiced"),
    [
        (DAY, "08-03 08-05 08-08 08-10 09-27 09-28 01-30 02-01", "08-05 08-10 09-28 02-01"),
        (date(2026, 11, 25), "11-25 12-01 12-02", "12-01 12-02"),
    ],
)
@pytest.mark.slow
def test_ercots_calendar_and_each_runs_difference(day, closes, invoiced):
    books = Books(day, day=day, billing__rtm_statement_days="5,55,180")
    price(books.market, day, "RTSPP", HB=4)
    books.put("G,DAES,2,,N,,1", "G,RTQQEP,2,1,N,,4")
    for run, mw in (("initial", 100), ("final", 130), ("true_up", "90.01")):
        books.put(f"T,RTQQES,1,1,HB,,{mw}", run=run)
    for text in closes.split():
        when = date.fromisoformat(f"{2026 + (text < '08')}-{text}")
        Market.objects.update(business_date=when)  # the days in between have nothing to do
        run_through(books.market, when)
    assert sorted({f"{issued:%Y-%m-%d}" for _, issued, _ in books.invoices()}) == [
        f"{2026 + (text < '08')}-{text}" for text in invoiced.split()
    ]
    billed = [str(amount) for who, _, amount in books.invoices() if who == "T"]
    assert billed == ["100.00", "30.00", "-39.99"][: len(invoiced.split()) - 1]


def test_a_correction_before_the_invoice_is_a_new_version_for_those_it_moves(books):
    books.run(3).put("L,DAEP,1,,LZ_A,,90", version=2)
    assert books.run(5).billed("DAM") == {
        "G initial 1": "-3000.00",
        "L initial 2": "3600.00",
        "T initial 1": "100.00",
    }
    assert [amount for who, _, amount in books.invoices() if who == "L"] == [3600]


@pytest.mark.slow
def test_a_dam_price_corrected_after_the_invoice_is_a_resettlement(books):
    price(books.run(5).market, DAY, "DASPP", LZ_A=41)
    billed = books.run(6).billed("DAM")
    assert (billed["L resettlement 1"], billed["T resettlement 1"], len(billed)) == ("100.00", "10.00", 5)


@pytest.mark.slow
def test_a_corrected_initial_reading_moves_every_load_at_once(books):
    books.run(6).put(MORE_LOAD, version=2)
    assert books.run(7).billed() == moved("initial 2")
    assert books.run(11).billed() == moved("initial 2")


@pytest.mark.slow
def test_a_real_time_price_waits_for_the_final_unless_staff_resettle(books, capsys):
    price(books.run(6).market, DAY, "RTSPP", DC_E=29)
    call_command("resettle", "energy", str(DAY), "--reason", "The tie's price")
    assert "3 statements move by $4.00" in capsys.readouterr().out
    with pytest.raises(UserError, match="has changed since it was made"):
        resettle_energy(books.market, DAY, "RTM", "Again")
    price(books.run(7).market, DAY, "RTSPP", DC_E=30)
    assert books.run(8).runs()[-1] == "RTM resettlement 1 on 7"
    assert not books.market.determinant_days.get().stale
    with pytest.raises(UserError, match="Final is too near"):
        resettle_energy(books.market, DAY, "RTM", "Again")
    expected = {"I initial 1": "-56.00", "I resettlement 1": "-2.00", "I final 1": "-2.00"}
    assert books.run(11).billed(of="RTDCIMPAMT") == expected


@pytest.mark.slow
def test_resettlement_data_is_billed_at_once_and_later_runs_keep_it(books):
    books.run(6).put(MORE_LOAD, run="resettlement")
    assert books.run(14).billed() == moved("resettlement 1")
    assert "RTM resettlement 1 on 7" in books.runs()


@pytest.mark.slow
def test_in_the_quiet_days_the_final_carries_a_resettlement(books):
    books.run(9).put(MORE_LOAD, run="resettlement")
    assert books.run(12).billed() == moved("final 1")
    assert not books.market.determinant_days.get().stale


@pytest.mark.slow
def test_the_true_up_and_a_later_resettlement_wait_for_meters():
    books = Books(date(2026, 8, 13), energy__true_up_by="15")
    books.put()

    def cover(*rows):
        load(
            books.market,
            "meter-coverage",
            "operating_day,reader,meters,received",
            *(f"{DAY},{r}" for r in rows),
        )

    cover("BIG,1000,989", "SMALL,20,20")
    assert books.run(14).runs() == ["DAM initial 1 on 13", "RTM initial 1 on 13", "RTM final 1 on 13"]
    cover("BIG,1000,1000", "SMALL,20,17")
    assert len(books.run(17).runs()) == 3
    assert books.run(18).runs()[3:] == ["RTM true_up 1 on 18"]
    books.put(MORE_LOAD, run="true_up", version=2)
    assert len(books.run(19).runs()) == 4
    cover("SMALL,20,18")
    assert books.run(20).billed() == moved("resettlement 1")


@pytest.mark.slow
def test_a_missing_price_makes_the_day_wait_and_names_it():
    books = Books(priced=False)
    books.put()
    with pytest.raises(
        UserError, match="real-time prices for 2026-08-03: RTSPP at N in hour ending 1, interval 1, and 3"
    ):
        books.run(6)
    assert books.runs() == ["DAM initial 1 on 3"]
    books.price_real_time()
    assert books.run(6).billed() == named(INITIAL, "initial 1")


@pytest.mark.parametrize("part_size", ["1", "8"])
@pytest.mark.slow
def test_shards_give_the_same_books_and_wait_alike(books, part_size):
    twin = Books(code="TWIN", priced=False, energy__part_size=part_size)
    twin.put()
    with pytest.raises(UserError, match="real-time prices for 2026-08-03"):
        twin.run(6)
    twin.price_real_time()
    assert twin.run(6).rows("energy-amounts") == books.run(6).rows("energy-amounts")
    assert twin.invoices() == books.invoices()
    assert twin.market.day_closes.latest("date").shards["settle_energy"]["count"] > 1


@pytest.mark.slow
def test_an_import_undone_in_time_leaves_no_trace(books):
    wrong = books.put("M,DAEP,5,,LZ_A,,1000", name="wrong.csv")
    correct(books.run(3).market, "undo_import", wrong.pk)
    twin = Books(code="TWIN")
    twin.put()
    assert books.run(6).invoices() == twin.run(6).invoices()
    assert books.rows("charges") == twin.rows("charges")


@pytest.mark.slow
def test_a_qse_that_drops_out_is_paid_back_and_may_then_have_a_total():
    books = Books()
    books.put(*AWARDS, *(row for row in READINGS if row[0] != "M"))
    wrong = books.put("M,RTAML,1,1,LZ_A,,5", name="wrong.csv")
    correct(books.run(6).market, "undo_import", wrong.pk)
    assert books.run(7).billed(of="LARTRNAMT") == {"L initial 1": "42.42", "L initial 2": "220.78"}
    books.state("M", "RTM", 7)
    assert [str(amount) for who, _, amount in books.run(11).invoices() if who == "M"] == [
        "220.78",
        "-220.78",
        "7.00",
    ]


@pytest.mark.slow
def test_late_determinants_bring_the_runs_that_they_missed():
    books = Books().run(11)
    books.put()
    assert books.run(12).billed() == named(INITIAL, "initial 1")
    assert books.runs() == ["DAM initial 1 on 12", "RTM initial 1 on 12", "RTM final 1 on 12"]


@pytest.mark.slow
def test_an_own_book_leaves_its_share_out_until_it_has_the_totals(caplog):
    books = Books(market__scope="own")
    books.put("M,RTAML,1,1,LZ_A,,5")
    assert books.run(6).billed() == {"M initial 1": "226.00"}
    assert "LARTRNAMT is left out" in caplog.text
    totals = (f"{name},{DAY},1,1,{value}" for name, value in (("RTAMLTOT", 29), ("LARTRNAMTTOT", "-30.30")))
    assert (
        load(books.market, "market-totals", "name,operating_day,hour_ending,interval,value", *totals).warnings
        == []
    )
    assert books.run(7).billed() == {"M initial 1": "226.00", "M initial 2": "-5.22"}


@pytest.mark.slow
def test_with_no_dam_load_funds_the_crrs(monkeypatch):
    class Crrs:
        def crr_amounts_by_hour(self, market, day):
            return [Decimal(-90)] + [Decimal(0)] * 23

    monkeypatch.setattr(REAL_TIME_CRRS, "bound", [Crrs()])
    market = make_market(DAY, "ercot-2026")
    record_outage(market, DAY)
    put(market, DAY, "L", "RTAML", 1, "LZ_A")
    put(market, DAY, "L", "DAEP", 4, "LZ_A")
    price(market, DAY, "RTSPPEW", LZ_A=10)
    run_through(market, date(2026, 8, 8))
    lines = [(row["stream"], row["charge_type"], row["billed"]) for row in rows_of(market, "charges")]
    assert lines == [("RTM", "LARTRNAMT", -870), ("RTM", "RTEIAMT", 960)]
    assert check_books(market) == []


@pytest.mark.slow
def test_an_operating_day_keeps_its_fee():
    books = Books(energy__admin_fee="0.63")
    books.put()
    change_setting(books.run(3).market, "energy.admin_fee", "5")
    assert books.run(6).billed(of="ESACAMT") == {"L initial 1": "62.37", "M initial 1": "3.15"}
    [load_id] = books.market.participants.filter(code="L").values_list("pk", flat=True)
    assert settle_day(books.market, DAY, "RTM", participants=[load_id]).by_participant() == {
        load_id: Decimal("-25.41")
    }


def test_an_amount_too_large_for_the_books_is_named(books, settings):
    settings.JOB_MAX_ATTEMPTS = 1
    price(books.market, DAY, "DASPP", N=90_000)
    books.put("M,DAES,1,,N,,999999999")
    with pytest.raises(UserError, match="DAESAMT of M for 2026-08-03 reaches"):
        books.run(3)


@pytest.mark.slow
def test_it_runs_on_scratch_books(books):
    through = date(2026, 8, 11)
    with scratch_books(books.run(3).market, *tables_written(books.market, through), Result) as copy:
        run_through(copy, through)
        assert copy.energy_runs.count() == 3
        assert sum(row["billed"] for row in rows_of(copy, "charges") if row["participant"] == "M") == Decimal(
            "220.78"
        )
    assert books.runs() == ["DAM initial 1 on 3"]
