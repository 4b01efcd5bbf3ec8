"""Seeded histories of invoices, part payments, defaults, recoveries and unpaid uplift, held to what must be.

The invariants read billing's tables and the reports, not the claims that the code under test keeps.
GRIDSETTLE_SEEDS=200 runs more of them.
"""

import os
import random
from collections import Counter
from datetime import timedelta
from decimal import Decimal as D
from itertools import pairwise

import pytest
from django.db import transaction

from settlements.billing.models import Application
from settlements.defaults import services
from settlements.defaults.models import Event
from settlements.ledger.services import balances
from settlements.markets.services import lock
from tests.support.billing import bill, pay, post_collateral
from tests.support.defaults import Desk

CODES = ["A1", "A2", "B", "C", "D", "E1", "E2", "F", "G"]
DAYS = 16
RULES = [
    {},
    {"allocation__rounding": "per_line", "uplift__method": "load_ratio", "fund__kind": "insurance"},
    {
        "uplift__method": "per_capita_and_gross",
        "uplift__per_capita_share": 1,
        "fund__kind": "working_capital",
    },
    {"allocation__rounding": "per_line", "recovery__earliest_first": True, "uplift__exclude_declared": False},
]


class History:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.rules = RULES[seed % len(RULES)]
        self.cap = self.money(300, 3000)
        quick = {"billing__due_days__dam": 1, "billing__due_days__uplift": self.random.choice([1, 2])}
        self.desk = Desk(
            " ".join(CODES),
            uplift__wait_days=1,
            uplift__spacing_days=2,
            uplift__cap=self.cap,
            **quick,
            **self.rules,
        )
        self.market = self.desk.market
        self.participants = {one.code: one for one in self.market.participants.all()}
        self.reliability = {code: self.random.choice([0, 0.3, 0.6, 0.9]) for code in CODES}
        self.owed = Counter()  # by Counter-Party: all that it should have paid, net, when everything is over
        self.liquidating = []
        self.results = D(0)
        for month in ("2025-03", "2025-04", "2025-05", "2025-06"):
            self.desk.activity(month, **{code: self.random.randint(1, 99) for code in CODES})
        self.deposited = D(0)
        if kind := self.rules.get("fund__kind"):
            for code in ("B", "E1", "G"):
                amount, owner = self.money(50, 300), code if kind == "working_capital" else ""
                self.desk.load("fund-deposits", f"F{code},{self.today},{amount},{owner}")
                self.deposited += amount

    @property
    def today(self):
        return self.market.business_date

    def money(self, low, high):
        return D(self.random.randint(int(low * 100), int(high * 100))) / 100

    def chance(self, probability):
        return self.random.random() < probability

    def act(self):
        if self.chance(0.8):
            self.trade()
        for invoice in self.market.invoices.filter(due=self.today, amount__gt=0).order_by("pk"):
            if self.chance(self.reliability[invoice.participant.code]):
                pay(invoice.participant, self.today, invoice.outstanding, invoice.number)
            elif self.chance(0.5):
                pay(invoice.participant, self.today, self.money(0, invoice.outstanding))
        for case in self.desk.report("defaults"):
            if case["outstanding"] and self.chance(0.2):
                payer = self.random.choice([code for code in CODES if code[0] == case["counter_party"]])
                most = self.random.choice([1, case["outstanding"], case["outstanding"] * D("1.3")])
                pay(self.participants[payer], self.today, self.money(0, most))
        party = self.random.choice("ABCDE")
        if self.chance(0.1):
            kind = self.random.choice(["cash", "surety_bond"])
            post_collateral(self.desk.party(party), self.today, self.money(1, 500), kind)
        if self.chance(0.1):
            amount = self.money(1, 3000)
            self.desk.declare(party, self.today, amount, reference=f"D{self.today}")
            self.owed[party] += amount
        if self.chance(0.08):
            due = self.today + timedelta(self.random.randint(0, 6))
            self.desk.load(
                "repayment-plans", f"R{self.today},{party},{self.today},{due},{self.money(1, 900)}"
            )
        if self.chance(0.4):
            self.liquidate()

    def trade(self):
        """A day's DAM that sums to zero, so that any cash beyond what is held for someone is a leak."""
        traders = self.random.sample(CODES, self.random.randint(2, 7))
        amounts = [self.money(-1500, 1500) for _ in traders[1:]]
        for code, amount in zip(traders, [-sum(amounts), *amounts], strict=True):
            bill(self.participants[code], self.today, amount)
            self.owed[code[0]] += amount

    @transaction.atomic
    def liquidate(self):
        lock(self.market)
        if cases := list(self.market.default_cases.exclude(declared_on=None).order_by("pk")):
            case, amount = self.random.choice(cases), self.money(-2500, 1500)
            if not case.closed_on and not case.liquidating:
                services.start_liquidation(case)
                self.liquidating.append(case)
            services.book_liquidation(
                case, self.today, self.random.choice(["dam", "auction"]), amount, "sold", "Sold."
            )
            self.owed[case.counter_party.code] += amount
            self.results += amount

    def close(self, days=1):
        self.desk.run(self.today + timedelta(days - 1), check=days > 1)
        self.hold_invariants()

    def hold_invariants(self):
        desk, held = self.desk, Counter(balances(self.market))
        invoices, cases = list(self.market.invoices.select_related("cycle")), desk.report("defaults")
        assert sum(held.values()) == 0
        assert all(
            abs(one.paid) + one.withheld <= abs(one.amount) and one.paid * one.amount >= 0 for one in invoices
        )
        for case in cases:
            assert min(case["outstanding"], case["returned"]) >= 0
            change = case["dam_net"] + case["auction_net"] - case["recovered"]
            assert case["outstanding"] - case["returned"] == case["initial"] + change

        # Every cent that someone is out of pocket by is owed by a defaulter, and the other way round.
        overdue = [one for one in invoices if one.cycle.closed and one.amount > 0]
        uninvoiced = sum(amount for account, amount in held.items() if account.startswith("default:"))
        owing = sum(case["outstanding"] for case in cases)
        assert owing == sum(one.outstanding for one in overdue) + uninvoiced
        fallen_due = {one.issued for one in invoices if one.stream == "UPLIFT" and one.cycle.closed}
        charges = [
            (row["issue_date"] in fallen_due, row["amount"] - row["returned"])
            for row in desk.report("uplift")
        ]
        uplifted, pending = (sum(net for due, net in charges if due == wanted) for wanted in (True, False))
        short = sum(one.withheld for one in invoices) - held["operator:carried_shortfall"]
        rounding = held["operator:default_rounding"]
        assert abs(rounding) <= D("0.01") * len(invoices) * ("allocation__rounding" in self.rules)
        odd_cents = D("0.10") * ("allocation__rounding" in self.rules)  # those of sets not yet due
        assert abs(owing - (short + uplifted - held["fund:paid_out"] - rounding)) <= odd_cents

        # What is short is invoiced, planned or promised, exactly once.
        sets = desk.report("uplift-schedule")
        unplanned = short - pending - sum(row["amount"] for row in sets if row["status"] == "planned")
        promised = sum(
            one.amount
            for plan in self.market.repayment_plans.filter(status="kept")
            for one in plan.instalments.all()
        )
        assert -odd_cents <= unplanned <= promised + odd_cents
        assert all(0 < row["amount"] <= self.cap for row in sets)
        assert all((later["issue_date"] - first["issue_date"]).days >= 2 for first, later in pairwise(sets))

        # The operator never pays with money that it holds for someone else.
        kept = ("prepaid:", "collateral:", "gains_held:", "fund:held")
        others = -sum(amount for account, amount in held.items() if account.startswith(kept))
        paid_ahead = Application.objects.filter(market=self.market, source="set_off", amount__lt=0)
        advanced = -sum(one.amount for one in paid_ahead.filter(invoice__cycle__closed=False))
        assert held["cash"] + held["instruments"] - self.results + advanced >= others - odd_cents

    def repay_everything(self):
        self.close(7)
        for case in self.liquidating:
            with transaction.atomic():
                services.finish_liquidation(case, lock(self.market).business_date)
        for participant in self.participants.values():
            pay(participant, self.today, 1_000_000)
        self.close(9)

    def hold_everyone_whole(self):
        held = Counter(balances(self.market))
        assert all(one.paid == one.amount for one in self.market.invoices.all())
        assert {case["outstanding"] for case in self.desk.report("defaults")} == {0}
        assert all(row["amount"] == row["returned"] for row in self.desk.report("uplift"))
        assert not any(
            held[name] for name in held if name.startswith(("operator:", "default:", "gains", "fund:paid"))
        )

        paid_in = Counter()
        for payment in self.market.payments.select_related("participant"):
            paid_in[payment.participant.code[0]] += payment.amount - payment.unapplied
        moved = self.market.applications.filter(source__in=("payout", "collateral"))
        for code, amount in moved.values_list("invoice__participant__code", "amount"):
            paid_in[code[0]] += amount
        for row in self.desk.report("fund"):
            assert row["paid_out"] == 0
            paid_in[(row["participant"] or " ")[0]] += row["forfeited"]
        for event in Event.objects.filter(kind="surplus_paid"):
            paid_in[event.case.counter_party.code] -= event.amount
        assert all(paid_in[party] == self.owed[party] for party in "ABCDEFG")


@pytest.mark.slow
@pytest.mark.django_db
@pytest.mark.parametrize("seed", range(int(os.environ.get("GRIDSETTLE_SEEDS", 2))))
def test_every_cent_short_is_owed_by_someone_and_all_end_whole(seed):
    history = History(seed)
    for _ in range(DAYS):
        history.act()
        history.close()
    history.desk.run(history.today)
    history.repay_everything()
    history.hold_everyone_whole()
    happened = set(Event.objects.values_list("kind", flat=True))
    assert happened >= {"short_paid", "recovered", "uplifted", "uplift_returned"}
