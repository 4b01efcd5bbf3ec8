"""Books moved in from another market's reports give the same invoices and credit as that market does."""

import os
import random
from datetime import date, timedelta

import pytest

from settlements.defaults.services.bases import Bases, Basis
from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import run_through
from settlements.kernel.months import ONE_DAY, each_day
from settlements.markets.checks import check_books
from settlements.markets.services import rulebook_for
from tests.support.auctions import holdings, spreads, table
from tests.support.crr import load
from tests.support.markets import make_market

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
SEEDS = range(int(os.environ.get("GRIDSETTLE_SEEDS", 1)))
START, AFTER = date(2025, 5, 26), 9
HEADER = "participant,stream,operating_day,amount,run,version,issued,settled"
QSES = ("A1", "A2", "B")
# Short lags, so that Finals and True-Ups fall on both sides of the move, and IEL drops out after it.
SETTINGS = {"billing.rtm_statement_days": "3,6,9", "credit.iel_days": "28"}


def old_market(rng, rulebook, last):
    """With history of its own, CRRs, inputs, payments early, short and late, and rows dated ahead."""
    market = make_market(START, rulebook, "OLD", settings=SETTINGS)

    def money(most):
        return f"{rng.randint(-most * 50, most * 100) / 100:.2f}"

    def some_day():
        return START + timedelta(rng.randint(0, (last - START).days))

    load(market, "counter-parties", "code,initial_liability", "A,90000", "B,70000")
    load(market, "participants", "code,role,counter_party", "A1,QSE,A", "A2,QSE,A", "AH,CRRAH,A", "B,QSE,B")
    load(market, "unsecured-limits", "counter_party,effective,amount", f"A,{some_day()},500", f"B,{last},900")
    posted = [f"{p}letter,{p},{START},9000000,letter_of_credit" for p in "AB"]
    posted += [f"Acash,A,{START},9000000,cash", f"Bcash,B,{START},100000,cash", f"more,B,{last},55,cash"]
    load(market, "collateral", "reference,counter_party,date,amount,kind", *posted)
    first_posted = START - timedelta(12)
    rows = [
        f"{who},{stream},{day},{money(2000)},{run},1,,{day + timedelta(lag) < START - timedelta(7)}"
        for who in QSES
        for day in each_day(first_posted, last)
        for stream, run, lag in (
            ("DAM", "initial", 0),
            ("RTM", "initial", 3),
            ("RTM", "final", 6),
            ("RTM", "true_up", 9),
        )
        if rng.random() < 0.7
    ]
    rng.shuffle(rows)
    load(market, "statements", HEADER, *rows[12:])
    paid = [f"P{n},{rng.choice(QSES)},{some_day()},{rng.randint(1, 6000)}" for n in range(16)]
    load(market, "payments", "reference,participant,date,amount", *paid)
    inputs = [f"{some_day()},RFAF,1.2,"] + [f"{d},RTL,{money(900)},B" for d in each_day(START, last)]
    load(market, "credit-inputs", "date,term,value,counter_party", *inputs)
    load(market, "credit-estimates", "reference,counter_party,date,amount", f"E,B,{some_day()},77")
    load(market, "activity", "participant,month,category,mwh", "A1,2025-05,load,40")
    prices(market, last)
    holdings(market, "1,AH,OBL,A,B,2025-05-01,2025-06-30,Off-peak,2.5,1")
    return market, rows[:12], rows[12:]


def prices(market, last):
    spreads(market, str(START), str(last), usual=2, d0603=-7)


def move(old, rulebook):
    new = make_market(old.business_date, rulebook, "NEW", settings=SETTINGS)
    for (kind,) in build("moving-out", old).rows:
        content = build("moving-out", old, params={"kind": kind}).render("csv")
        run_import(new, kind, [SourceFile(f"{kind}.csv", content)])
    return new


def outcome(market, since, last):
    invoices = build("invoices", market, params={"from": str(since)}).records()
    bases, month = Bases(market, last, rulebook_for(market)), START.replace(day=1)
    return {
        "invoices": [{**row, "invoice": None} for row in invoices],
        "open": [
            (row.issued, str(row.participant), row.outstanding)
            for row in market.invoices.order_by("pk")
            if row.outstanding
        ],
        "credit": list(
            market.credit_results.filter(closing=True, date__gte=since)
            .order_by("date", "counter_party__code", "pk")
            .values_list("date", "counter_party__code", "terms", "required", "standing")
        ),
        "breaches": table(market, "breaches", "date", "counter_party", "amount", "count", "factor_until"),
        "balances": {account: amount for account, amount in build("trial-balance", market).rows if amount},
        "gross dollars": bases.gross(month, last, ()),
        "activity of May": bases._mwh(bases.estimate(Basis("max_activity", month, month))),
    }


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("rulebook", ["ercot-classic", "ercot-2026"])
def test_moved_books_give_the_same_invoices_and_credit(rulebook, seed):
    rng = random.Random(f"{rulebook}-{seed}")
    day = START + timedelta(rng.randint(9, 15))
    last = day + timedelta(AFTER)
    old, late, known = old_market(rng, rulebook, last)
    run_through(old, day - timedelta(5))
    # Statements that come late, new versions and resettlements, some of which hold only after the move.
    restated = []
    for n, row in enumerate(known[:14]):
        who, stream, when, _, run, *_ = row.split(",")
        issued = max(date.fromisoformat(when), old.business_date + timedelta(rng.randint(0, 7)))
        again = f"{run},2" if n % 3 else f"resettlement,{n + 1}"
        restated.append(f"{who},{stream},{when},{rng.randint(-900, 2000)},{again},{issued},")
    load(old, "statements", HEADER, *(row.rpartition(",")[0] + "," for row in late), *restated)
    run_through(old, day - ONE_DAY)
    load(old, "payments", "reference,participant,date,amount", f"today,B,{day},1500")
    assert build("moving-out", old).warnings == []

    new = move(old, rulebook)
    assert build("moving-in", new).warnings == []
    prices(new, last)
    for market in (old, new):
        run_through(market, last)
    assert check_books(new) == []
    expected, found = outcome(old, day, last), outcome(new, day, last)
    assert expected["invoices"] and expected["credit"]
    for name in expected:
        assert found[name] == expected[name], name
