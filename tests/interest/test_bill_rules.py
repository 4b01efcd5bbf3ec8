"""The monthly bill's rules, on books kept in memory."""

import random
from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from interest.rules.assessment import Assessment, Component, Member
from interest.rules.bill import EarlierBills, Part, PotTerms, monthly_bill
from interest.rules.schedule import Schedule
from interest.rules.unpaid import OpenBill, non_performance_part
from settlements.kernel.months import add_months

FIRST = date(2016, 9, 1)


class Life:
    """Bills month after month. Every bill is paid unless `leave` says otherwise."""

    def __init__(self, *assessments, holdback="0", rounding="per_line"):
        self.assessments = list(assessments)
        self.terms = PotTerms(dict.fromkeys(Component, D(holdback)), rounding)
        self.month = add_months(FIRST, -1)
        self.changes = {}
        self.billed = defaultdict(lambda: defaultdict(Counter))
        self.bills = {}

    def bill(self, other=0):
        """The new lines, summed by (member, kind, number of the month they are for)."""
        self.month = add_months(self.month, 1)
        books = EarlierBills(
            {pot: change.split for pot, change in self.changes.items()},
            {pot: parts[Part.CHARGE] for pot, parts in self.billed.items()},
            self.billed.__getitem__,
            [bill for bill in self.bills.values() if bill.unpaid],
        )
        changes = monthly_bill(self.month, self.assessments, books, lambda month: self.terms)
        self.changes |= {change.pot: change for change in changes}
        lines = [line for change in changes for line in change.lines]
        summed = Counter()
        for line in lines:
            self.billed[line.pot][line.part][line.member] += line.amount
            summed[line.member, line.kind, (line.pot.month.month - FIRST.month) % 12 + 1] += line.amount
        for member in {line.member for line in lines}:
            own = [line for line in lines if line.member == member]
            charges = {line.pot: line.amount for line in own if line.part == Part.CHARGE}
            amount = other + sum(line.amount for line in own)
            self.bills[member, self.month] = OpenBill(member, charges, True, amount, D(0))
        return dict(summed)

    def leave(self, member, unpaid=None, month=None):
        key = member, month or self.month
        amount = self.bills[key].amount if unpaid is None else D(unpaid)
        self.bills[key] = replace(self.bills[key], unpaid=amount)

    def revise(self, index, **members):
        old = self.assessments[index]
        self.assessments[index] = replace(old, members={**old.members, **members}, revision=old.revision + 1)

    def sum_of(self, *parts):
        return sum(sum(pot[part].values()) for pot in self.billed.values() for part in parts)


def two_payers(**settings):
    """Three bills, each of 600 from A and 400 from B, for X and Y in the ratio 3 to 1."""
    members = {
        "A": Member(D(1800)),
        "B": Member(D(1200)),
        "X": Member(bonus=D(2250)),
        "Y": Member(bonus=D(750)),
    }
    return Life(Assessment(1, Schedule(FIRST, 3), members), **settings)


def of(member, lines):
    return {key[1:]: amount for key, amount in lines.items() if key[0] == member}


@pytest.mark.parametrize(
    ("bill", "unpaid", "charge", "part"),
    [
        ("180000", "180000", "11111.11", "11111.11"),
        ("180000", "45000", "11111.11", "2777.78"),
        ("1000", "400", "5000", "400"),
        ("-40000", "0", "2777.78", "0"),
        ("1000", "1000", "-300", "0"),
    ],
)
def test_a_bill_is_short_on_its_charge_in_proportion_and_never_beyond_what_is_unpaid(
    bill, unpaid, charge, part
):
    assert non_performance_part(D(bill), D(unpaid), D(charge)) == D(part)


def test_a_holdback_is_paid_as_a_true_up_on_the_next_bill():
    life = two_payers(holdback="0.25")
    assert of("X", life.bill()) == {("initial", 1): D("-562.50")}
    assert of("X", life.bill()) == {("initial", 2): D("-562.50"), ("true_up", 1): D("-187.50")}
    life.bill()
    assert of("X", life.bill()) == {("true_up", 3): D("-187.50")}
    assert life.bill() == {}


def test_each_unpaid_instalment_is_cut_once():
    life = two_payers()
    life.bill()
    life.leave("B")
    assert of("X", life.bill()) == {("initial", 2): -750, ("default", 1): 300, ("default", 2): 300}
    life.leave("B")
    assert of("X", life.bill()) == {("initial", 3): -750, ("default", 3): 300}
    life.leave("B")
    assert life.bill() == {}


def test_a_cut_made_in_advance_is_reversed_when_that_instalment_is_paid():
    life = two_payers()
    life.bill()
    life.leave("B")
    life.bill()
    assert of("X", life.bill()) == {("initial", 3): -750, ("default", 2): -300, ("default", 3): 300}


def test_a_holdback_absorbs_the_cut_first_and_a_recovery_restores_both():
    life = two_payers(holdback="0.25")
    life.bill()
    life.leave("B")
    assert of("Y", life.bill()) == {
        ("initial", 2): D("-187.50"),
        ("default", 1): D("37.50"),
        ("default", 2): D("37.50"),
    }
    life.leave("B", 100, FIRST)
    assert of("Y", life.bill()) == {
        ("default", 1): D("-37.50"),
        ("true_up", 1): D("-37.50"),
        ("default", 2): D("-37.50"),
        ("true_up", 2): D("-62.50"),
        ("initial", 3): D("-187.50"),
        ("default", 3): D("37.50"),
    }


def test_when_nobody_pays_nobody_is_paid():
    life = two_payers(holdback="0.1")
    for _ in range(3):
        life.bill()
        life.leave("A")
        life.leave("B")
    assert life.sum_of(Part.CREDIT, Part.HOLDBACK, Part.CUT) == 0


def test_a_revised_total_is_billed_as_a_difference_for_each_past_month():
    life = two_payers()
    life.bill()
    life.revise(0, A=Member(D(900)), X=Member(bonus=D(1350)))
    lines = life.bill()
    assert of("A", lines) == {("true_up", 1): -300, ("initial", 2): 300}
    assert of("X", lines) == {("true_up", 1): 300, ("initial", 2): -450}
    assert of("Y", lines) == {("initial", 2): -250}


def test_a_defaulter_whose_total_is_cut_costs_the_others_only_its_revised_charge():
    life = two_payers()
    life.bill()
    life.leave("B")
    life.revise(0, B=Member(D(900)), X=Member(bonus=D(1950)))
    for _ in range(2):
        life.bill()
        life.leave("B")
    life.bill()
    assert [change.split.unpaid for change in life.changes.values()] == [300, 300, 300]


def test_the_holdback_on_a_total_revised_upward_waits_for_its_own_due_date():
    life = two_payers(holdback="0.25")
    life.bill()
    life.revise(0, A=Member(D(3000)), X=Member(bonus=D(3450)))
    life.bill()
    assert [change.split.held for change in life.changes.values()] == [100, 350]


def test_charges_that_no_bonus_claims_stay_undistributed():
    life = Life(Assessment(1, Schedule(FIRST, 1), {"A": Member(D(1000)), "X": Member(bonus=D(600))}))
    assert of("X", life.bill()) == {("initial", 1): -600}
    assert [change.shares.undistributed for change in life.changes.values()] == [400]


def random_members(rng, codes):
    def amount(most):
        return D(rng.randint(0, most)) / 100

    scale = rng.choice([30, 10**5, 10**10])
    charges = {code: amount(scale) * rng.randint(0, 1) for code in codes}
    room = int(sum(charges.values()) * 100) // len(codes)
    return {code: Member(charges[code], rng.choice([D(0), D(room) / 100, amount(room)])) for code in codes}


@pytest.mark.parametrize("seed", range(60))
def test_every_cent_collected_is_paid_held_or_set_aside(seed):
    rng = random.Random(seed)
    codes = list("ABCDEF")

    def elect(members, like=None):
        return {
            code: replace(
                member, bills=like[code].bills if like else rng.choice([None, 7]), annual_rate=D("6.31")
            )
            for code, member in members.items()
        }

    rounding = rng.choice(["per_line", "largest_remainder"])
    schedules = [Schedule(add_months(FIRST, rng.randint(0, 2)), rng.randint(1, 5)) for _ in range(2)]
    life = Life(
        *(Assessment(n, schedule, elect(random_members(rng, codes))) for n, schedule in enumerate(schedules)),
        holdback=rng.choice(["0", "0.25", "1"]),
        rounding=rounding,
    )

    def set_aside():
        return sum(c.split.held + c.shares.undistributed + c.shares.odd_cents for c in life.changes.values())

    def credits():
        return -life.sum_of(Part.CREDIT, Part.HOLDBACK, Part.CUT)

    revised = False
    for _ in range(10):
        if seed % 2 and rng.random() < 0.2:
            revised = True
            life.revise(0, **elect(random_members(rng, codes), life.assessments[0].members))
        life.bill(other=rng.choice([0, 500]))
        short = sum(bill.short for bill in life.bills.values())
        defaulters = {bill.member for bill in life.bills.values() if bill.short}
        in_advance = sum(
            life.bills[key].charged for code in defaulters if (key := (code, life.month)) in life.bills
        )
        not_collected = life.sum_of(Part.CHARGE) - credits() - set_aside()
        if revised:
            assert (
                0
                <= not_collected
                <= short
                + sum(
                    max(bill.charged, 0) for (code, month), bill in life.bills.items() if month == life.month
                )
            )
        else:
            assert not_collected == short + in_advance
        for change in life.changes.values():
            assert 0 <= change.split.distributed <= change.split.billed
            assert abs(change.shares.odd_cents) <= (D("0.11") if rounding == "per_line" else 0)
        for (code, month), bill in list(life.bills.items()):
            if bill.amount > 0 and (month == life.month or bill.unpaid) and rng.random() < 0.3:
                most = bill.amount if month == life.month else bill.unpaid
                life.leave(code, rng.choice([most, D(rng.randint(0, int(most * 100))) / 100]), month)

    life.bills.clear()
    life.bill()
    assert life.sum_of(Part.CUT) == 0
    assert not any(change.split.held or change.split.unpaid for change in life.changes.values())
    assert life.sum_of(Part.CHARGE) == credits() + set_aside()
    for assessment in life.assessments:
        for code, member in assessment.members.items():
            own = [parts for pot, parts in life.billed.items() if pot[1:] == (assessment.id, "principal")]
            assert sum(parts[Part.CHARGE][code] for parts in own) == member.charge
            paid = -sum(parts[part][code] for parts in own for part in (Part.CREDIT, Part.HOLDBACK))
            assert abs(paid - member.bonus) <= D("0.02") * len(own)
