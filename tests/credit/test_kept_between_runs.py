"""What one run keeps for the next saves time, and changes no result."""

from contextlib import contextmanager
from decimal import Decimal

import numpy as np
import pytest
from django.db import transaction

from credit.services import Moment, daily_means, exposure, prices
from credit.services.adders import Path, compute_adders
from credit.services.assessing import assess
from crr.models import Crr, Pack, Reduction
from crr.rules.book import Crrs
from crr.services import record_awards
from crr.services.voiding import void_crrs
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import PriceDay
from settlements.markets.services.prices import record_outage, withdraw_outage
from settlements.store.overlays import Overlay
from settlements.store.snapshot import scratch_books, snapshot
from tests.support.credit import CreditDesk, flat_prices, store_prices
from tests.support.crr import crr, load, set_prices
from tests.support.defaults import day

AWARDS = "CRR_ID,AccountHolder,HedgeType,BidType,Source,Sink,StartDate,EndDate,TimeOfUse,MW,ShadowPricePerMWH"
PATH = Path(day("06-27"), "A", "B", "Off-peak")


def new_process():
    daily_means._held.clear()
    prices._samples, exposure._awarded = (None, []), None


@contextmanager
def crash():
    with pytest.raises(ZeroDivisionError), transaction.atomic():
        yield
        raise ZeroDivisionError


def adder(market):
    """The same in this process as in a new one, which has only what is stored."""
    found = compute_adders(market, [PATH])[PATH].adder
    held = dict(daily_means._held), prices._samples
    new_process()
    assert compute_adders(market, [PATH])[PATH].adder == found
    daily_means._held, prices._samples = held
    return found


@pytest.fixture
def desk(db, monkeypatch):
    """B is $2 above A, but was $26 below it all February, so the adder is −24. 15 April has no prices."""
    monkeypatch.setattr(daily_means, "STORED_FROM_PRICES", 1)
    desk = CreditDesk("AH BH", "ercot-2026", "06-27", credit__adder__years=1)
    year = flat_prices(
        "2024-05-01", "06-30", A=30, B=lambda on: 4 if (on.year, on.month) == (2025, 2) else 32
    )
    store_prices(desk.market, {key: hours for key, hours in year.items() if key[1] != day("04-15")})
    desk.run("06-27")
    assert adder(desk.market) == -24
    return desk


def days_read(monkeypatch):
    read, load = [], daily_means.load_prices

    def noting(market, first, last, **options):
        read.append((first, last))
        return load(market, first, last, **options)

    monkeypatch.setattr(daily_means, "load_prices", noting)
    return read


def test_a_close_reads_only_new_and_corrected_days_and_drops_old_ones(desk, monkeypatch):
    stored, read = desk.market.credit_daily_means.order_by("day"), days_read(monkeypatch)
    assert adder(desk.market) == -24 and read == []
    desk.run("06-29")
    store_prices(desk.market, flat_prices("02-14", "02-14", B=-24))
    daily_means.store_means(desk.market, day("06-30"), Rulebook("ercot-2026", {"credit.adder.years": "1"}))
    assert read == [(day("02-14"), day("02-14")), (day("06-28"), day("06-30"))]
    assert adder(desk.market) == -25 and len(read) == 2
    daily_means.store_means(desk.market, day("06-30"), Rulebook("ercot-2026", {"credit.adder.years": "1"}))
    assert len(read) == 2

    store_prices(desk.market, flat_prices("12-31", "12-31", A=1, B=1))
    daily_means.store_means(desk.market, day("12-31"), Rulebook("ercot-2026", {"credit.adder.years": "1"}))
    assert stored.first().day > day("2024-10-01")
    assert adder(desk.market) == -25


def test_a_correction_shows_at_once_and_so_does_undoing_it(desk):
    for price, expected in ((-24, -25), (4, -24)):
        store_prices(desk.market, flat_prices("02-14", "02-14", B=price))
        assert adder(desk.market) == expected


def test_prices_that_were_rolled_back_or_only_in_scratch_books_leave_no_trace(desk):
    market, rules = desk.market, Rulebook("ercot-2026", {"credit.adder.years": "1"})
    for books in (crash, lambda: scratch_books(market, Overlay(PriceDay))):
        with books() as copy:
            store_prices(copy or market, flat_prices("02-14", "02-14", B=-24))
            daily_means.store_means(copy or market, day("06-27"), rules)
            assert adder(copy or market) == -25
    # This takes the version number that those had.
    store_prices(market, flat_prices("02-14", "02-14", B=-52))
    with snapshot():
        daily_means.store_means(market, day("06-27"), rules)
        assert adder(market) == -26


def test_an_outage_and_its_withdrawal_change_which_prices_count(desk):
    set_prices(desk.market, day("04-15"), "real_time", A=30, B=-2796)
    assert adder(desk.market) == -24
    record_outage(desk.market, day("04-15"))
    assert adder(desk.market) == -99
    withdraw_outage(desk.market, day("04-15"))
    assert adder(desk.market) == -24


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("percentile", "50"),
        ("windows", "18,8,7"),
        ("coverage", "1"),
        ("years", "2"),
        ("autumn_day", "by_position"),
    ],
)
def test_every_setting_of_the_adders_takes_effect_at_once(desk, key, value):
    # Only the 25th hour is dear, and only one way of counting the autumn day has it.
    store_prices(desk.market, {("B", day("2024-11-03")): [32] * 24 + [-9000]})

    def under(**settings):
        rules = Rulebook(
            "ercot-2026", {f"credit.adder.{k}": v for k, v in ({"years": "1"} | settings).items()}
        )
        samples = prices.load_samples(desk.market, day("06-27"), 3, rules)[2]
        return str(samples.adders(*np.array([[0], [1]])).adder)

    usual, changed = under(), under(**{key: value})
    new_process()
    desk.market.credit_daily_means.all().delete()
    assert under(**{key: value}) == changed != usual == under()


def test_awarded_prices_follow_new_voided_and_abandoned_awards(desk):
    market = desk.market

    def award(reference, holder, price, end="07/31/2025"):
        row = f"{reference},{holder},OBL,BUY,A,B,07/01/2025,{end},PeakWD,1,{price}"
        load(market, "crr-awards", AWARDS, row, auction=f"auction {reference}")

    def pwacp(books=market):
        [credit] = assess(Moment.now(books), [books.counter_parties.get(code="A")])
        return credit.assessment.figure.find("2025-07").inputs["PWACP"]

    award(1, "AH", -1)
    assert pwacp() == -1
    with crash():
        award(2, "BH", -2)
        assert pwacp() == -2
    assert pwacp() == -1
    for price in (-3, -4):  # both get the same ids
        with scratch_books(market, Crr, Pack, Reduction) as copy:
            record_awards(copy, "trial", crr(copy, "BH", day("07-01"), day("07-31"), price=price), Crrs.of())
            assert pwacp(copy) == price
    award(5, "BH", "-5.5", end="12/31/2025")
    assert pwacp() == Decimal("-5.5")
    void_crrs(market, ["5"], "a mistake")
    assert pwacp() == -1
