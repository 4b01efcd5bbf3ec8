from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from crr.congestion.rules.monthly import balance
from crr.congestion.rules.rent import hour_of, shortfall_charge, summed
from crr.congestion.rules.resources import resource_prices
from crr.congestion.services.shares import Load
from crr.rules.adjusted import adjust
from crr.rules.arrays import MICROS
from crr.rules.blocks import OFF_PEAK, PEAK_WE, day_number
from crr.rules.book import OPT, Crrs
from crr.rules.deration import Deration, Oversold
from crr.rules.hourly import Terms
from crr.rules.settlement import DayPrices, earnings
from crr.rules.totals import totals
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents

CAP = Decimal(10_000_000)
SUNDAYS = {
    date(2025, 3, 9): [1, 2, *range(4, 25)],
    date(2025, 6, 1): list(range(1, 25)),
    date(2025, 11, 2): [1, 2, *range(2, 25)],
}


def exactly(micros):
    return Fraction(int(micros), MICROS)


def plain_amount(crr, hour, prices, deration):
    """7.9.1.1 and 7.9.1.2, term by term."""
    _, hedge, _, j, k, tenths = crr
    mw, price = Fraction(tenths, 10), exactly(prices[hour][k]) - exactly(prices[hour][j])
    price = max(price, 0) if hedge == OPT else price
    target = price * mw
    if price <= 0 or not deration.node[k] or hour not in deration.hours:
        return -target
    one = deration.hours[hour]
    drpr = sum(
        max(0, exactly(one.shift_factors[j, c]) - exactly(one.shift_factors[k, c]))
        * exactly(one.shadow_prices[c])
        * exactly(one.factors[c])
        for c in range(len(one.names))
    )
    hvpr = max(
        0, exactly(deration.highest[k]) - exactly(deration.lowest[j] if deration.node[j] else prices[hour][j])
    )
    return -max(target - drpr * mw, min(target, hvpr * mw))


@pytest.mark.parametrize("day", SUNDAYS)
@pytest.mark.parametrize(("seed", "dearest", "largest"), [(1, 60, 500), (2, 300, 9000), (3, 10**7, 10**8)])
def test_deration_and_shortfall_agree_with_a_plain_hour_by_hour_version(day, seed, dearest, largest):
    random, endings, points = np.random.default_rng(seed), SUNDAYS[day], 6
    prices = random.integers(-dearest * MICROS // 3, dearest * MICROS, (len(endings), points))
    oversold = {
        hour: Oversold(
            "abc",
            random.integers(0, dearest * MICROS, 3).tolist(),
            random.integers(0, MICROS, 3).tolist(),
            random.integers(-MICROS, MICROS, (points, 3)),
        )
        for hour in range(len(endings))
        if hour % 5 != 4
    }
    lowest, highest = (
        random.integers(-35 * MICROS, 10 * MICROS, points),
        random.integers(0, 50 * MICROS, points),
    )
    deration = Deration(oversold, np.arange(points) > 1, lowest, highest, np.zeros(points, bool))
    book = [
        (
            n % 3 + 1,
            n % 2,
            [PEAK_WE, OFF_PEAK][n // 2 % 2],
            *random.permutation(points)[:2].tolist(),
            int(random.integers(1, largest)),
        )
        for n in range(36)
    ]
    rent = [
        Fraction(int(one), 100)
        for one in random.integers(-dearest * largest, 40 * dearest * largest, len(endings))
    ]

    credits, charges = ({owner: [Fraction()] * len(endings) for owner in (1, 2, 3)} for _ in range(2))
    for crr in book:
        for hour, ending in enumerate(endings):
            if (7 <= ending <= 22) == (crr[2] == PEAK_WE):
                amount = plain_amount(crr, hour, prices, deration)
                (credits if amount < 0 else charges)[crr[0]][hour] += amount
    short = dict.fromkeys(credits, Fraction())
    for hour, collected in enumerate(rent):
        owed = sum(own[hour] for own in credits.values())
        net = collected + owed + sum(own[hour] for own in charges.values())
        for owner in short:
            short[owner] += max(0, -net) * credits[owner][hour] / owed if owed else 0

    columns = dict(
        zip(("owner", "hedge", "block", "source", "sink", "tenths"), zip(*book, strict=True), strict=True)
    )
    crrs = Crrs.of(id=range(len(book)), start=day_number(day), end=day_number(day), **columns)
    priced = DayPrices(day, prices, None, MICROS)
    earned = earnings(crrs, priced)
    found = adjust(totals(crrs.owner, crrs, earned), crrs.owner, crrs, earned, priced, Terms(deration), False)
    sides = (
        summed([one.hours for one in found.values()], side, len(endings)) for side in ("credits", "charges")
    )
    hours = [hour_of(*one) for one in zip(rent, *sides, strict=True)]
    assert any(short.values())
    for owner, total in found.items():
        assert total.adjustments[0].owed > 0
        assert summed([total.hours], "credits", len(endings)) == credits[owner]
        assert summed([total.hours], "charges", len(endings)) == charges[owner]
        assert total.amount == cents(sum(credits[owner]) + sum(charges[owner]))
        assert sum(map(Decimal, total.by_type.values())) == total.amount
        assert shortfall_charge("", hours, total.hours, endings).value == cents(short[owner])


@pytest.mark.parametrize(
    ("category", "low", "high"),
    [
        *(("nuclear", -20, 15), ("hydro", -20, 10), ("coal", 0, 18), ("wind", -35, 0), ("solar", -10, 0)),
        *(("combined_cycle_large", 10, 18), ("combined_cycle_small", 12, 20), ("diesel", 24, 32)),
        *(
            ("gas_steam_supercritical", 13, 21),
            ("gas_steam_reheat", 15, 23),
            ("gas_steam_non_reheat", 21, 29),
        ),
        *(("simple_cycle_large", 20, 28), ("simple_cycle_small", 22, 30), ("storage", -20, 100)),
    ],
)
def test_resource_prices_with_gas_at_two_dollars(category, low, high):
    assert resource_prices(category, Decimal(2)) == (low, high)


def test_an_hour_with_no_credits_is_carried_by_the_operator():
    hour = hour_of(Fraction(-70), Fraction(), Fraction(20))
    assert (hour.carried, hour.charge_on(Fraction()), hour.surplus) == (50, 0, 0)


@pytest.mark.parametrize(
    ("opening", "income", "expected"),
    [
        (9_000_000, 3_020_000, (900_000, 1_120_000, 10_000_000)),
        (9_000_000, 420_000, (900_000, 0, 8_520_000)),
        (300_000, 420_000, (720_000, 0, 0)),
        (10_000_000, 900_000, (900_000, 0, 10_000_000)),
        (-500_000, 420_000, (0, 0, 0)),  # resettled, after later months spent what it had put in
        (10_400_000, 600_000, (900_000, 100_000, 10_000_000)),  # or refilled what it had drawn
    ],
)
def test_the_balancing_account(opening, income, expected):
    found = balance(Decimal(opening), Decimal(income), Decimal(900_000), CAP)
    assert (found.refund, found.surplus, found.closing) == expected


@pytest.mark.parametrize(
    ("pool", "weights", "expected"),
    [
        (1_120_000, ("60", "40"), (-672_000, -448_000)),
        (80_000, ("30", "10"), (-60_000, -20_000)),
        (500_000, ("0.6", "0.4"), (-300_000, -200_000)),
        (-100, ("1", "2"), (Decimal("33.33"), Decimal("66.67"))),
    ],
)
def test_a_pool_is_shared_by_load(pool, weights, expected):
    shares = Load({"": dict(zip("LM", weights, strict=True))}).share("", Figure("", Decimal(pool)))
    assert (shares["L"].value, shares["M"].value) == expected
