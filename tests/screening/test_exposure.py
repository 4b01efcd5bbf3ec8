"""The worked examples of DAM screening, and its percentiles."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from credit.screening.rules.bids import validate
from credit.screening.rules.exposure import Factors, Working
from credit.screening.rules.factors import Cleared, computed
from credit.screening.rules.history import UNITS, History, Prices, percentile
from settlements.kernel.errors import UserError
from settlements.kernel.rulebook import Rulebook
from tests.support.screening import bid

RULES = Rulebook("ercot-2026")
FACTORS = Factors(Decimal("0.4"), Decimal("0.25"), Decimal(1))
AT, PATH, RU = {"point": "A"}, {"point": "A", "sink": "B"}, {"service": "RU"}


def worked(kind, curve, terms, dam, real_time, days=30):
    """`dam` is one price or one for each day. B's real-time price is $6 below A's."""
    ahead, later = np.full((2, 2, 24, 30), np.nan)
    ahead[:, 9, :days] = np.array(dam) * UNITS
    later[:, 9, :days] = np.array([[real_time], [real_time - 6]]) * UNITS
    prices = Prices({"A": 0, "B": 1, "RU": 0}, ahead, later)
    return Working(bid("X", kind, curve, **terms), History(prices, prices), FACTORS, RULES)


RISING = list(range(1, 31))  # P45 is 14.05, P50 15.5 and P85 25.65


@pytest.mark.parametrize(
    "kind, curve, terms, dam, real_time, expected",
    [
        ("energy_bid", "10@200", AT, 50, 0, "1100"),
        ("energy_offer", "10@20", AT, 28, 40, "50"),
        ("three_part_offer", "100@20", AT, 30, 0, "-3000"),
        ("storage_offer", "100@20", AT, 30, 0, "-3000"),
        ("ptp_bid", "10@3", PATH, 30, 40, "90"),  # before any CRR is matched
        ("linked_ptp", "10@3", PATH, 30, 40, "3"),
        ("reserve_obligation", "20", RU, 8, 0, "160"),
        ("self_arranged", "-20", RU, 8, 0, "160"),
        ("ancillary_offer", "10", RU, 8, 13, "50"),
        ("self_arranged", "20", RU, 8, 0, "0"),
        ("energy_bid", "10@0", AT, 50, 0, "0"),
        ("energy_bid", "10@10", AT, -50, 0, "0"),
        ("energy_bid", "10@200, 30@45, 40@10", AT, 50, 0, "1350"),
        ("energy_bid", "100@35.65", AT, RISING, 0, "2965"),
        ("energy_offer", "10@20, 5@29", AT, 28, 40, "110"),
        ("energy_offer", "10@-9", AT, -5, -5, "50"),
        ("energy_offer", "100@15.5, 7@15.51", AT, RISING, 0, "-351.25"),
        ("three_part_offer", "10@14.05, 7@14.06", AT, RISING, 0, "-155"),
        ("three_part_offer", "10@-9", AT, -5, 0, "50"),
        ("ptp_bid", "10@-3", PATH, 30, 40, "60"),
        ("ptp_bid", "10@3", {"point": "B", "sink": "A"}, 30, 40, "30"),
    ],
)
def test_exposure(kind, curve, terms, dam, real_time, expected):
    found = worked(kind, curve, terms, dam, real_time)
    assert (found.value, found.note) == (Decimal(expected), "")


@pytest.mark.parametrize("days", [0, 14])
@pytest.mark.parametrize(
    "kind, curve, terms, expected",
    [
        ("energy_bid", "10@200", AT, 2000),
        ("energy_offer", "10@20", AT, 2500),
        ("three_part_offer", "100@20", AT, 0),
        ("ptp_bid", "10@3", PATH, 2530),
        ("reserve_obligation", "20", RU, 5000),
        ("ancillary_offer", "10", RU, 2500),
    ],
)
def test_short_history_is_never_riskless_or_silent(days, kind, curve, terms, expected):
    found = worked(kind, curve, terms, 30, 40, days)
    assert found.value == expected and found.short and f"for {days} of the 30 days" in found.note


def test_a_short_history_keeps_its_worst_day_and_a_longer_one_is_used():
    assert worked("ancillary_offer", "1", RU, 30, 930, days=2).value == 900
    found = worked("energy_bid", "10@200", AT, 50, 0, days=15)
    assert (found.value, found.short) == (1100, False) and "15 of the 30" in found.note


def test_percentiles_agree_with_numpy():
    rng = np.random.default_rng(1)
    for count in range(1, 32):
        sample, rank = np.sort(rng.integers(-(10**9), 10**9, count)), int(rng.integers(0, 101))
        assert float(percentile(sample.tolist(), rank)) == pytest.approx(np.percentile(sample, rank) / UNITS)


def test_ratios_and_factors():
    assert Cleared(bid_value=100_000, offer_value=60_000).ratio1 == Fraction("0.40")
    assert Cleared(bid_mwh=200, offer_mwh=800).ratio2 == Fraction("0.25")
    assert (Cleared().ratio1, Cleared().ratio2, Cleared(9, 1, 1, 9).ratio1) == (1, 0, 0)
    days = [Cleared(n, 100, 100, 100 - n) for n in range(0, 60, 2)]  # both run from 0 to 0.58
    assert [str(one.value) for one in computed(days, False, RULES)] == ["0.55", "0.00", "1.00"]
    assert [str(one.value) for one in computed(days, True, RULES)] == ["0.44", "0.15", "1.00"]


@pytest.mark.parametrize(
    "one, message",
    [
        (bid("X", "ptp_bid", "1@1", point="A"), "needs a sink"),
        (bid("X", "ptp_bid", "1@1, 2@2", **PATH), "one quantity"),
        (bid("X", "energy_bid", "1@1", **PATH), "takes no sink"),
        (bid("X", "energy_bid", "1", **AT), "needs a price"),
        (bid("X", "energy_offer", "-1@1", **AT), "above 0"),
        (bid("X", "energy_bid", "1@1", repeated_hour=True, **AT), "no repeated hour"),
        (bid("X", "three_part_offer", "1@1", configuration="1x1", **AT), "needs a resource"),
    ],
)
def test_malformed(one, message):
    with pytest.raises(UserError, match=message):
        validate(one)
