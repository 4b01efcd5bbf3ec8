"""A forecast that is given the true inputs equals the later closes, and changes nothing."""

import random
from datetime import date, timedelta

import pytest
from django.db import transaction

from credit.drill.services.requests import request_drill
from credit.drill.services.running import rehearse
from credit.forecast.services import books, running
from credit.models import Result
from settlements.files.services import run_import
from settlements.jobs.services import run_through
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from settlements.markets.services import lock
from tests.support.auctions import HOLDINGS
from tests.support.bank_files import bai2, take
from tests.support.billing import pay
from tests.support.concurrency import elsewhere, locks_that_block_writers
from tests.support.congestion import oversell
from tests.support.credit import days, store_prices
from tests.support.crr import load
from tests.support.energy import price
from tests.support.forecast import MON, STATEMENTS, ahead, column, every_table, file, retailer
from tests.support.markets import make_market

START, OPEN, LAST = date(2025, 6, 24), date(2025, 6, 27), date(2025, 7, 3)  # over a month's end
POINTS, CODES = ("HB_NORTH", "LZ_A", "N"), "ABC"
DAM_PRICES = "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag"


def made_up(rng, rulebook, determinants):
    """Books closed up to OPEN, and the files that will come for the days from then."""
    settings = {"payments.assume_paid": "true", "billing.rtm_statement_days": "3,40,60"}
    market, every = make_market(START, rulebook, settings=settings), days(START, LAST)
    rows = (f"{code}{end},{role},{code}" for code in CODES for end, role in (("", "QSE"), ("H", "CRRAH")))
    load(market, "participants", "code,role,counter_party", *rows)
    floor = 500_000 if rulebook == "ercot-2026" else 0
    rows = [f"C{code},{code},{START},{floor + rng.randrange(9000)},cash," for code in CODES]
    rows.append(f"LC,B,{START},300000,letter_of_credit,2025-07-01")
    load(market, "collateral", "reference,counter_party,date,amount,kind,expires", *rows)
    hourly = {
        (point, day): [rng.randrange(-500, 9000) / 100 for _ in range(24)]
        for day in days(START - timedelta(35), LAST)
        for point in POINTS
    }
    store_prices(market, {key: prices for key, prices in hourly.items() if key[1] < OPEN})
    rows = (
        f"{n},{CODES[n % 3]}H,{rng.choice(['OBL', 'OPT'])},{','.join(rng.sample(POINTS, 2))},2025-06-01,"
        f"2025-07-31,{rng.choice(['PeakWD', 'PeakWE', 'Off-peak'])},"
        f"{rng.randrange(1, 50) / 10},{rng.randrange(4)}"
        for n in range(9)
    )
    load(market, "crr-holdings", HOLDINGS, *rows)
    if determinants:
        kind, header = "determinants", "participant,name,operating_day,hour_ending,interval,point,value"
        shapes = [("A", "DAES", "", "N"), ("A", "RTMG", 1, "N")]
        shapes += [(code, *rest) for code in "BC" for rest in (("DAEP", "", "LZ_A"), ("RTAML", 1, "LZ_A"))]
        volumes = {
            day: [
                f"{who},{name},{day},8,{n},{at},{rng.randrange(1, 900) / 10}" for who, name, n, at in shapes
            ]
            for day in every
        }
        for day in every:
            price(market, day, "RTSPP", **{point: rng.randrange(10, 90) for point in POINTS})
            price(market, day, "RTSPPEW", LZ_A=rng.randrange(10, 90))
            price(market, day, "RTRMPR", N=rng.randrange(10, 90))
    else:
        kind, header = "statements", STATEMENTS
        volumes = {
            day: [
                f"{c},{s},{day},{rng.randrange(-200_000, 900_000) / 100}"
                for c in CODES
                for s in ("DAM", "RTM")
            ]
            for day in every
        }
    load(market, kind, header, *(row for day in every if day < OPEN for row in volumes[day]))
    run_through(market, OPEN - timedelta(1))
    coming = (
        f"{day:%m/%d/%Y},{hour:02}:00,{point},{value},N"
        for (point, day), prices in hourly.items()
        for hour, value in enumerate(prices, 1)
        if day >= OPEN
    )
    later = (row for day in every if day >= OPEN for row in volumes[day])
    return market, [file("dam-prices", DAM_PRICES, *coming), file(kind, header, *later)]


def figures(outlook):
    return {
        (d.date, d.counter_party.code): (d.terms, d.required, d.call, d.call_due, d.invoiced)
        for d in outlook.days
    }


@pytest.mark.slow
@pytest.mark.parametrize("determinants", [False, True], ids=["statements", "determinants"])
@pytest.mark.parametrize("rulebook", ["ercot-classic", "ercot-2026"])
def test_a_forecast_given_the_true_inputs_equals_the_later_closes(db, rulebook, determinants):
    market, files = made_up(random.Random(f"{rulebook}{determinants}"), rulebook, determinants)
    before = every_table()
    outlook = ahead(market, LAST, None, files=files)
    assert every_table() == before

    for kind, source in files:
        run_import(market, kind, [source])
    market.refresh_from_db()
    assert (
        books.stands_alone(market.counter_parties.get(code="B"), LAST, running.Scenario(), []) != determinants
    )
    alone = ahead(market, LAST, "B")
    run_through(market, LAST)
    calls = {
        (call.date, call.counter_party.code): (call.amount, call.due)
        for call in market.collateral_calls.all()
    }
    actual = {}
    for result in Result.objects.filter(closing=True, date__gte=OPEN):
        key = result.date, result.counter_party.code
        invoices = market.invoices.filter(issued=result.date, participant__counter_party=result.counter_party)
        invoiced = sum(invoice.amount for invoice in invoices)
        actual[key] = (result.terms, result.required, *calls.get(key, (0, None)), invoiced)
    assert figures(outlook) == actual
    assert figures(alone) == {key: row for key, row in actual.items() if key[1] == "B"}
    assert len(actual) == 15 and any(column(outlook, "call")) and not any(column(outlook, "estimated"))
    first, *_, last = column(alone, "collateral")
    assert first - last == 300_000  # the letter of credit has expired


@pytest.mark.slow
@pytest.mark.parametrize("determinants", [False, True], ids=["statements", "determinants"])
def test_one_partys_estimates_are_its_rows_in_the_forecast_for_all(db, determinants):
    market, _ = made_up(random.Random(1), "ercot-classic", determinants)
    everyone, alone = ahead(market, LAST, None), ahead(market, LAST, "C")
    own = [day for day in everyone.days if day.counter_party.code == "C"]
    assert figures(alone) == {key: row for key, row in figures(everyone).items() if key[1] == "C"}
    assert column(alone, "estimated") == [day.estimated for day in own] and own[-1].estimated


@pytest.mark.slow
def test_a_payment_and_a_close_go_through_during_a_forecast_and_do_not_change_it(
    transactional_db, monkeypatch
):
    market, real, held = retailer(), running.liability_estimated, []

    def pay_and_close():
        same = Market.objects.get()
        pay(same.participants.get(code="A"), same.business_date, 70)
        run_through(same, same.business_date)

    def interrupted(*args):
        held.extend(locks_that_block_writers())
        elsewhere(pay_and_close)
        return real(*args)

    monkeypatch.setattr(running, "liability_estimated", interrupted)
    assert column(ahead(market, code=None), "tpe") == [100, 100, 200, 200, 300, 300]
    market.refresh_from_db()
    assert (held, market.business_date, check_books(market)) == ([], MON + timedelta(3), [])

    monkeypatch.undo()
    with transaction.atomic():
        lock(market).save(update_fields=["business_date"])
        assert elsewhere(lambda: ahead(Market.objects.get(), market.business_date)).days


@pytest.mark.slow
@pytest.mark.parametrize("determinants", [False, True], ids=["statements", "determinants"])
def test_deration_and_a_bank_receipt_are_forecast_and_drilled_without_a_trace(db, determinants):
    market, files = made_up(random.Random(2), "ercot-2026", determinants)
    for kind, source in files:
        run_import(market, kind, [source])
    load(market, "node-resources", "point,category", "N,wind")
    load(market, "crr-holdings", HOLDINGS, f"D,BH,OBL,HB_NORTH,N,{OPEN},{LAST},PeakWD,50,1")
    plain = figures(ahead(market, OPEN, "B"))
    for hour in range(7, 23):
        oversell(market, OPEN, hour, "LINE", 40, 0.5, HB_NORTH=0.5, LZ_A=0.1, N=-0.5)
    take(market, bai2(LAST, (100, "W1", "THANKS")))
    before = every_table()
    monday = OPEN + timedelta(3)
    alone, everyone = figures(ahead(market, monday, "B")), figures(ahead(market, LAST, None))
    assert every_table() == before and alone[OPEN, "B"] != plain[OPEN, "B"]
    drill = request_drill(market, [market.counter_parties.get(code="B")], START, OPEN)
    before = every_table()
    assert rehearse(drill).impacts and every_table() == before

    run_through(market, LAST)
    actual = {
        (r.date, r.counter_party.code): r.terms for r in Result.objects.filter(closing=True, date__gte=OPEN)
    }
    assert {key: row[0] for key, row in everyone.items()} == actual
    assert alone == {key: everyone[key] for key in alone}
