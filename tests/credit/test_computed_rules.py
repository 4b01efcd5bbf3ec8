"""The worked examples of today's computed terms, with no database. 3 August 2026 has an M1a of 11."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from credit.rules import computed as c
from credit.rules import forward
from credit.rules.accounts import CreditAccount
from credit.rules.eal_2026 import Liability, days_to, minimum_current_exposure
from credit.rules.load_estimate import estimate_load, system_load
from credit.services.computed import card
from crr.congestion.services.revenue import Undistributed
from settlements.energy.rules.periods import periods_in
from settlements.energy.rules.series import Series
from settlements.kernel.calendars import Calendars
from settlements.kernel.explain import Figure
from settlements.kernel.rulebook import Rulebook

DAY = date(2026, 8, 3)
RULES = Rulebook("ercot-2026")


def account(computed=None, **inputs):
    given = {term: {date(2026, 1, 1): Decimal(value)} for term, value in inputs.items()}
    return CreditAccount("A", roles=frozenset({"QSE"}), inputs=given, computed=computed or c.Computed())


def fortnight(sums):
    days, sums = days_to(DAY, 14), {name: Decimal(value) for name, value in sums.items()}
    return c.Computed({day: [c.QseDay("A", day, sums)] for day in days}, days)


def test_the_mce_example():
    sums = {c.LOAD: 2400 * 40, c.GENERATION: 1200 * 30, c.BOUGHT: 600 * 35, c.DART: 500 * 2 - 1500}
    mce = minimum_current_exposure(account(fortnight(sums), RFAF="1.2"), DAY, RULES)
    assert [mce.find(f"MCE {term}").value for term in "abcd"] == [192_000, 252_000, 14_400, -500]
    assert (mce.value, mce.note) == (302_400, "")


@pytest.mark.parametrize(
    ("sums", "inputs", "settings", "mce"),
    [
        ({}, {"TRADER": 1}, {}, 22_500),
        ({c.SOLD: 10_000}, {"TRADER": 1}, {}, 22_500),  # b is 20,000, as T5 is 2 without load
        ({c.SOLD: 10_000}, {"METERS": 1}, {}, 50_000),
        ({c.SOLD: 20_000}, {"TRADER": 1}, {"credit.mce.maf": "1.5"}, 60_000),
        ({c.DART: -500}, {}, {}, 0),
        ({c.DART: -500}, {}, {"credit.mce.dart": "real_time_less_dam"}, 500),
        ({c.GENERATION: 1000}, {}, {}, 400),
        ({c.LOAD: 1000}, {"MCE": 7}, {}, 7),
    ],
)
def test_mce_takes_the_largest_term_unless_it_is_given(sums, inputs, settings, mce):
    rules = RULES.replacing(settings)
    assert minimum_current_exposure(account(fortnight(sums), **inputs), DAY, rules).value == mce


@pytest.mark.parametrize(("more", "iel"), [({}, 403_200), ({"DEG": 1200, "RTEFG": "0.5"}, 705_600)])
def test_the_iel_examples(more, iel):
    own = account(
        c.Computed(rtaep=Figure("RTAEP", Decimal(35))), METERS=250_000, DEL=2400, RTEFL="0.1", **more
    )
    liability = Liability(DAY, Calendars(), RULES)
    assert [liability.of(own).terms[name] for name in ("m1", "iel", "eal")] == [15, iel, iel]
    own.initial_liability = Decimal(9)
    assert liability.of(own).terms["iel"] == 9
    own.initial_liability, own.first_activity = Decimal(0), DAY - timedelta(40)
    assert liability.of(own).terms["iel"] == 0


def test_load_with_no_count_of_meters_adds_the_fewest_days_and_df_cuts_them():
    assert Liability(DAY, Calendars(), RULES).m1(account(DEL=1)).value == 14
    halved = Liability(DAY, Calendars(), RULES.replacing({"credit.m1.discount": "0.5"}))
    assert halved.m1(account(METERS=250_000)).value == 13


def test_the_card_example():
    month, shares = (
        date(2026, 7, 1),
        {"WEST": {1: Fraction(3, 4)}, "": {1: Fraction(1, 5), 2: Fraction(2, 5)}},
    )
    found = Undistributed({(month, "WEST"): Decimal(80_000), (month, ""): Decimal(500_000)}, shares, month)
    figure = card(found, [1, 2])
    assert (figure.value, figure.inputs["non-zonal share"]) == (-360_000, Decimal("0.6"))


def mark(first, last, price, age=0, block="7x24", hour=None):
    span = DAY + timedelta(first), DAY + timedelta(last)
    return forward.Mark(DAY - timedelta(age), *span, block, hour, Decimal(price))


def factor(marks, mean):
    below = forward.mean_price("Mean price", "HB_NORTH", {DAY: (Decimal(mean) * 24, 24)}, [DAY])
    return forward.adjustment_factor("RFAF", forward.forward_prices(marks, [DAY], RULES)[DAY], below)


WEEKS = [mark(0, 6, 45), mark(7, 13, 60), mark(14, 20, 75)]


@pytest.mark.parametrize(
    ("marks", "mean", "expected"),
    [
        (WEEKS, 40, "1.5"),
        (WEEKS, 48, "1.25"),
        (WEEKS, 0, 1),
        (WEEKS, -5, 1),
        (WEEKS[:2], 40, 1),
        ([mark(0, 20, 80, age=8)], 40, 1),
        ([mark(0, 20, 80, age=7)], 40, 2),
        ([mark(0, 0, 999, age=1), *WEEKS, mark(0, 30, 999)], 40, "1.5"),  # newer, and then narrower
        ([mark(0, 20, 40), mark(0, 20, 82, block="PeakWD")], 40, "1.5"),  # 80 hours of 168 add $42
        ([mark(0, 20, 40), mark(0, 20, 280, hour=18)], 40, "1.25"),
    ],
)
def test_forward_factors(marks, mean, expected):
    figure = factor(marks, mean)
    assert figure.value == Decimal(expected)
    assert bool(figure.note) == (expected == 1)


@pytest.mark.parametrize(
    ("earlier", "day", "hours"),
    [
        (date(2026, 3, 8), date(2026, 3, 15), [0, 1, 1, *range(2, 23)]),
        (date(2026, 3, 1), date(2026, 3, 8), [0, 1, *range(3, 24)]),
        (date(2026, 10, 25), date(2026, 11, 1), [0, 1, 1, *range(2, 24)]),
    ],
)
def test_an_estimate_follows_the_clock_across_its_changes(earlier, day, hours):
    load = Series.of(1, np.repeat(np.arange(max(hours) + 1), 4), point=0)
    assert estimate_load(load, earlier, day, None, None).values[0, ::4].tolist() == hours


def test_hourly_system_load_scales_each_hour_and_a_gap_makes_it_unusable():
    hourly = {period: Decimal(100 * (n + 1)) for n, period in enumerate(periods_in(DAY, 24))}
    then = system_load(DAY, dict.fromkeys(periods_in(DAY, 96), Decimal(25)))
    found = estimate_load(Series.of(1, [5] * 96, point=0), DAY, DAY, then, system_load(DAY, hourly))
    assert found.values[0, ::4].tolist() == [5 * n for n in range(1, 25)]
    hourly.popitem()
    assert system_load(DAY, hourly) is None
