"""The causes of a change in exposure, on accounts made at random and changed in known ways."""

import random
from copy import deepcopy
from datetime import date, timedelta
from decimal import Decimal

import pytest

from credit.forecast.rules.wording import moves
from credit.rules import eal_2026, eal_classic
from credit.rules.accounts import CreditAccount, Invoiced, StatementTotal, listed
from credit.rules.causes import exposure_causes
from credit.rules.changes import changes, input_changes
from credit.rules.limits import classic_limits, current_limits
from credit.rules.terms import Calculated
from settlements.kernel.calendars import Calendars
from settlements.kernel.explain import Figure
from settlements.kernel.rulebook import Rulebook

DAY = date(2026, 8, 3)
CLASSIC, CURRENT = Rulebook("ercot-classic"), Rulebook("ercot-2026")
LIABILITY = eal_2026.Liability(DAY, Calendars(), CURRENT)
# Each input, and the figures that may be blamed when it changes.
BLAMED = {
    "unpaid": {"Unpaid invoices"},
    "unbilled": {"Unbilled DAM statements"},
    "estimate": {"Staff estimates"},
    "initial": {"IEL"},
    "rtm": {"Highest ADTE", "Highest RFAF·RTLE", "Highest URTA"},
    "dam": {"DALE"},
    "rtl": {"RTLF", "RTLCNS"},
    "mce": {"MCE"},
    "dfaf": {"DFAF"},
    "pul": {"PUL"},
    "acpe": {"ACPEOBL"},
    "fmm": {"FMMOBL", "FCEOBL"},
    "options": {"FCEOPT"},
    "lien": {"TPE"},
    "old": {"IEL"},
}
RISES_WITH = ("unpaid", "unbilled", "estimate", "initial", "rtm", "dam", "rtl", "mce", "pul", "acpe")


def draw(rng, name):
    if name in ("lien", "old"):
        return rng.random() < 0.3
    if name == "dfaf":
        return Decimal(rng.randint(500_000, 2_000_000)) / 10**6
    least = 0 if name in ("initial", "mce", "pul", "acpe") else -(10**7)
    return Decimal(rng.choice([0, rng.randint(least, 10**7), rng.randint(least, 10**7)])) / 100


def explained(rules, **given):
    """TPE, and its explanation as it is stored."""
    one = dict.fromkeys(BLAMED, Decimal(0)) | {"dfaf": Decimal(1)} | given
    lately, first = DAY - timedelta(10), DAY - timedelta(100 if one["old"] else 1)
    account = CreditAccount(
        "A",
        initial_liability=one["initial"],
        first_priority_lien=bool(one["lien"]),
        roles=frozenset({"QSE"}),
        first_invoice=first,
        first_activity=first,
        unpaid={"M-1": one["unpaid"]},
        unbilled_dam=one["unbilled"],
        estimates={"E-1": one["estimate"]},
        rtm_invoices={"A": [Invoiced("M-2", DAY - timedelta(n), one["rtm"], 40) for n in range(0, 80, 7)]},
        dam_invoices={"A": [Invoiced("M-3", DAY, one["dam"], 7)]},
        initial=[StatementTotal(lately, lately, one["rtm"])],
        dam=[StatementTotal(LIABILITY.dam_days[-1], DAY, one["dam"])],
        inputs={"RTL": {DAY: one["rtl"]}, "DFAF": {DAY: one["dfaf"]}},
    )
    obligations = Figure("FCEOBL", -one["fmm"])
    if rules is CLASSIC:
        parts = [Figure("ACPEOBL", one["acpe"]), Figure("FMMOBL", one["fmm"])]
        obligations = Figure("FCEOBL", max(one["acpe"], -one["fmm"]), "max(ACPEOBL, −FMMOBL)", parts=parts)
    parts = [obligations, Figure("FCEOPT", one["options"])]
    fce = Calculated({}, Figure("FCE", obligations.value + one["options"], parts=parts))
    pul = Figure("PUL", one["pul"])
    if rules is CLASSIC:
        eal = eal_classic.estimated_aggregate_liability(account, DAY, pul, rules)
        credit = classic_limits(account, eal, fce, rules)
    else:
        credit = current_limits(account, LIABILITY.of(account), fce, Figure("MCE", one["mce"]), pul, rules)
    return credit.terms["tpe"], Figure.from_json(credit.figure.to_json())


@pytest.mark.parametrize("rules", [CLASSIC, CURRENT], ids=["classic", "2026"])
def test_causes_add_up_to_the_change_and_blame_only_what_changed(rules):
    rng, seen = random.Random(19), set()
    for _ in range(150):
        old = {name: draw(rng, name) for name in BLAMED}
        new = old | {name: draw(rng, name) for name in rng.sample(list(BLAMED), rng.choice([1, 3, 15]))}
        (was, before), (now, after) = explained(rules, **old), explained(rules, **new)
        causes, changed = exposure_causes(before, after), [name for name in old if old[name] != new[name]]
        assert sum(one.effect for one in causes) == now - was
        assert all(one.effect for one in causes)
        assert {one.name for one in causes} <= {figure for name in changed for figure in BLAMED[name]}
        for name in set(RISES_WITH) & set(changed) - ({"initial"} if "old" in changed else set()):
            signs = {one.effect > 0 for one in causes if one.name in BLAMED[name]}
            assert signs <= {new[name] > old[name]}, name
        seen |= {one.name for one in causes}
    assert len(seen) >= 10


def effects(rules, old, new):
    sides = (explained(rules, **{k: Decimal(v) for k, v in side.items()})[1] for side in (old, old | new))
    return {one.name: one.effect for one in exposure_causes(*sides)}


@pytest.mark.parametrize(
    ("rules", "old", "new", "expected"),
    [
        (CLASSIC, {"initial": 900, "rtm": 100}, {"rtm": 500, "unpaid": 7}, {"Unpaid invoices": 7}),
        (CLASSIC, {"initial": 900, "rtm": 100}, {"rtm": 1000}, {"Highest ADTE": 100}),
        (CLASSIC, {"initial": 900, "rtm": 100}, {"old": 1}, {"IEL": -800}),
        (CLASSIC, {"unpaid": -900}, {"unpaid": -100, "acpe": 5}, {"ACPEOBL": 5}),
        (CLASSIC, {"unpaid": -900}, {"unpaid": 100}, {"Unpaid invoices": 100}),
        (CLASSIC, {"acpe": 10, "fmm": -50}, {"fmm": -80, "acpe": 20}, {"FMMOBL": 30}),
        (CLASSIC, {"unpaid": -900}, {"lien": 1}, {"TPE": -900}),
        (CURRENT, {"mce": 900}, {"unpaid": 800, "pul": 3}, {"PUL": 3}),
        (CURRENT, {"options": -900}, {"options": -5}, {}),
    ],
)
def test_a_term_counts_only_as_far_as_it_wins_its_maximum(rules, old, new, expected):
    assert effects(rules, old, new) == expected


def test_a_change_of_rulebook_is_one_cause():
    (was, before), (now, after) = (explained(rules, unpaid=Decimal(5)) for rules in (CLASSIC, CURRENT))
    assert [(one.name, one.effect) for one in exposure_causes(before, after)] == [("TPE", now - was)]


def test_the_forecast_names_three_causes_and_sums_the_rest():
    new = {"unpaid": 500, "unbilled": 400, "estimate": 300, "pul": 20, "acpe": 1}
    after = explained(CLASSIC, **{name: Decimal(amount) for name, amount in new.items()})[1]
    assert moves(explained(CLASSIC)[1], after) == (
        "Unpaid invoices +$500.00; Unbilled DAM statements +$400.00; Staff estimates +$300.00; "
        "Other causes +$21.00"
    )


def test_an_old_invoice_that_enters_the_largest_is_not_new():
    old = {f"M-{n}": Decimal(n) for n in range(1, 26)}
    new = deepcopy(old)
    del new["M-25"]
    assert list(input_changes(listed("Unpaid", old), listed("Unpaid", new))) == ["M-25: 25 has gone"]
    more = old | {"M-99": Decimal(99), "M-0": Decimal("0.5")}
    assert list(input_changes(listed("Unpaid", old), listed("Unpaid", more))) == [
        "M-99: 99 is new",
        "The smaller ones together: 21.00 → 21.50",
    ]


def test_a_result_stored_without_its_rows_makes_none_of_them_new():
    before = Figure("Unbilled DAM statements", "10.00")
    after = Figure(before.name, "30.00", inputs={"DAM statement of A for 2026-08-01": "30.00"})
    [change] = changes(before, after)
    assert change.difference == 20 and "came in" not in " ".join(change.causes)
