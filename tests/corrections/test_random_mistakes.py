"""Random mistakes in random histories, each put right with a correction or a new version.

A1, A2 and D owe, and pay when they feel like it. B and C are owed. Cycles fall due on 10, 11 and 13 June.
"""

import os
import random
from collections import Counter, defaultdict
from decimal import Decimal

import pytest

from settlements.billing.services import record_collateral, record_payment, record_statement
from settlements.billing.services.corrections import record_correction
from settlements.files.reporting import build
from settlements.files.services import SourceFile, run_import
from settlements.jobs.services import run_through
from settlements.kernel.months import ONE_DAY, each_day
from settlements.ledger.services import balances
from settlements.markets.checks import check_books
from tests.support.defaults import day
from tests.support.markets import make_market, make_participant

pytestmark = [pytest.mark.django_db, pytest.mark.slow]

START, FIRST_DUE, LAST = day("06-04"), day("06-10"), day("06-16")
INVOICED = {day("06-02"): day("06-04"), day("06-03"): day("06-05"), day("06-05"): day("06-09")}
PAYERS, KINDS = ("A1", "A2", "D"), ("cash", "letter_of_credit")
SEEDS = range(int(os.environ.get("GRIDSETTLE_SOAK_SEEDS", "3")))


class History:
    """One market, driven through the services."""

    def __init__(self, code, **settings):
        self.market = make_market(START, code=code, settings=settings)
        self.who = {
            name: make_participant(self.market, name, counter_party=name[0], unsecured_limit=Decimal(10**9))
            for name in (*PAYERS, "B", "C")
        }

    def state(self, name, operating_day, amount, version=1):
        record_statement(self.who[name], "DAM", operating_day, Decimal(amount), version=version)

    def pay(self, reference, name, on, amount, nth=None):
        """`nth` picks one of its invoices to name, if it has any."""
        own = self.who[name].invoices.filter(amount__gt=0).order_by("number")
        numbers = [] if nth is None else list(own.values_list("number", flat=True))
        named = numbers[nth % len(numbers)] if numbers else ""
        record_payment(self.who[name], reference, on, Decimal(amount), named)

    def post(self, reference, name, on, amount, kind):
        record_collateral(self.who[name].counter_party, reference, on, Decimal(amount), kind)

    def correct(self, kind, target, amount=None):
        reference = f"FIX{self.market.corrections.count()}"
        return record_correction(self.market, reference, kind, str(target), "A mistake", amount)[0]

    def rows(self, report, on=None):
        text = build(report, self.market, date=on).render("csv").decode()
        return text.replace(f"{self.market.code}-", "").splitlines()

    def books(self, closed):
        return {
            "invoices": self.rows("invoices"),
            "balances": {code: amount for code, amount in balances(self.market).items() if amount},
            # A weekend has no closing results, and only the corrected market is recalculated on it.
            "credit": self.rows("credit", closed) if closed.weekday() < 5 else [],
            "late payments": self.rows("breaches"),
        }


def statements(draw):
    """Creditors are owed a quarter and three quarters, so that every cut is a whole number of cents."""
    for operating_day in INVOICED:
        owed = {name: 4 * draw.randint(25, 250) for name in PAYERS}
        owed |= {"B": -sum(owed.values()) // 4, "C": -sum(owed.values()) // 4 * 3}
        yield from ((name, operating_day, amount) for name, amount in owed.items())


def money(draw, reference, today):
    """A method of History, and its arguments."""
    name, amount = draw.choice(PAYERS), draw.randint(50, 900)
    if draw.random() < 0.25:
        return "post", (reference, name, today, amount // 2, draw.choice(KINDS))
    return "pay", (reference, name, today, amount, draw.choice([None, None, 0, 1, 2]))


def make_mistake(draw, history, reference, today):
    """Book money that never came, and give the correction that puts it right."""
    if draw.random() < 0.2:
        rows = [
            f"{reference}-{n},{draw.choice(PAYERS)},{today + n * ONE_DAY},{draw.randint(1, 900)}"
            for n in (0, 1)
        ]
        text = "\n".join(["reference,participant,date,amount", *rows])
        return "undo_import", run_import(history.market, "payments", [SourceFile("p.csv", text.encode())]).pk
    method, arguments = money(draw, reference, today)
    getattr(history, method)(*arguments)
    return "reverse_payment" if method == "pay" else "reverse_collateral", reference


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mistake_corrected_in_time_gives_the_books_of_a_history_without_it(seed):
    draw = random.Random(seed)
    clean, wrong = History("CLEAN"), History("WRONG")
    corrections, versions = defaultdict(list), defaultdict(list)
    for name, operating_day, amount in statements(draw):
        clean.state(name, operating_day, amount)
        mistyped = draw.random() < 0.3
        wrong.state(name, operating_day, amount * 1000 if mistyped else amount)
        if mistyped:
            noticed = draw.choice(list(each_day(START, INVOICED[operating_day])))
            versions[noticed].append((name, operating_day, amount, 2))

    compared = 0
    for today in each_day(START, LAST):
        for number in range(draw.randint(2, 4)):
            reference = f"{today:%d}-{number}"
            if draw.random() < 0.5:
                # From the first due date on, any close may pay a mistake out or draw on it.
                noticed = draw.choice(list(each_day(today, max(today, FIRST_DUE))))
                corrections[noticed].append(make_mistake(draw, wrong, f"{reference}-X", today))
            if draw.random() < 0.5:
                method, arguments = money(draw, reference, today)
                for history in (clean, wrong):
                    getattr(history, method)(*arguments)
        for correction in corrections.pop(today, ()):
            wrong.correct(*correction)
        for version in versions.pop(today, ()):
            wrong.state(*version)
        for history in (clean, wrong):
            run_through(history.market, today)
        if not corrections and not versions:
            expected = clean.books(today)
            for name, found in wrong.books(today).items():
                assert found == expected[name], f"{name} on {today}"
            compared += 1
    assert compared >= 7 and wrong.market.corrections.count() > 5
    assert check_books(wrong.market) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_every_cent_is_accounted_for_where_money_had_already_left(seed):
    draw = random.Random(seed)
    rounding = draw.choice(["largest_remainder", "per_line"])
    history = History("M", **{"credit.frequency": "never", "allocation.rounding": rounding})
    market, corrections, owed = history.market, defaultdict(list), Counter()
    for name, operating_day, amount in statements(draw):
        exact = amount + Decimal(draw.randint(0, 99)) / 100
        history.state(name, operating_day, exact)
        owed[name[0]] += exact

    for today in each_day(START, LAST):
        for number in range(draw.randint(1, 3)):
            reference = f"{today:%d}-{number}"
            if draw.random() < 0.6:
                noticed = draw.choice(list(each_day(today, LAST)))
                corrections[noticed].append(make_mistake(draw, history, reference, today))
            else:
                method, arguments = money(draw, reference, today)
                getattr(history, method)(*arguments)
                owed[arguments[1][0]] -= arguments[3]
        for correction in corrections.pop(today, ()):
            history.correct(*correction)
        overdue = market.invoices.filter(cycle__closed=True, amount__gt=0).order_by("number")
        unpaid = [invoice for invoice in overdue if invoice.outstanding]
        if unpaid and draw.random() < 0.3:
            invoice = draw.choice(unpaid)
            history.correct(
                "write_off", invoice.number, min(invoice.outstanding, Decimal(draw.randint(1, 300)))
            )
        spare = market.payments.filter(unapplied__gt=0).order_by("reference").first()
        if today < FIRST_DUE and spare and not spare.participant.counter_party.default_cases.exists():
            refund = history.correct("refund", spare.participant, Decimal(40))
            owed[spare.participant.code[0]] += refund.total
        run_through(market, today)
    assert check_books(market) == []

    for party in "AD":
        accounts = balances(market).items()
        assert (
            sum(net for code, net in accounts if ":" in code and code.split(":")[-1][0] == party)
            == owed[party]
        )
    # Once everybody has paid up, nobody is short, and the operator has back all that it put in.
    for name in PAYERS:
        history.pay(f"LAST-{name}", name, LAST + ONE_DAY, 10**5)
    run_through(market, LAST + ONE_DAY)
    assert [invoice.number for invoice in market.invoices.all() if invoice.outstanding] == []
    borne = ("operator:carried_shortfall", "operator:written_off", "operator:default_rounding", "default:")
    assert {code: net for code, net in balances(market).items() if net and code.startswith(borne)} == {}
    assert check_books(market) == []
