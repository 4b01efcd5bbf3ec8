"""A Counter-Party's FCE must not depend on who is calculated with it."""

from dataclasses import replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from credit.rules.adders import block_samples, first_needed
from credit.rules.book import Book, Horizon, distinct
from credit.rules.fce_2026 import CurrentExposure
from credit.rules.fce_classic import ClassicExposure
from credit.rules.marks import History, history_days
from credit.rules.rounding import estimate
from crr.rules.blocks import hours_by_ending
from settlements.kernel.months import month_end
from settlements.kernel.rulebook import Rulebook
from tests.support.credit import CreditDesk, days, flat_prices, store_prices
from tests.support.crr import hold

TODAY, PARTIES, POINTS = date(2025, 6, 27), 8, 70


def random_book(draw, count=600):
    party, source = draw.integers(PARTIES, size=count), draw.integers(POINTS, size=count)
    start = TODAY.toordinal() + draw.integers(-10, 30, count)
    return Book(
        id=np.arange(count),
        party=party,
        hedge=draw.integers(2, size=count),
        source=source,
        sink=(source + draw.integers(1, POINTS, count)) % POINTS,
        block=draw.integers(3, size=count),
        start=start,
        end=start + draw.integers(60, 120 * (party + 1)),  # so that each has a horizon of its own
        mw=draw.integers(1, 500, count) / 10,
        price=draw.integers(-900, 2500, count) / 100,
    )


def random_prices(draw, *shape):
    prices = draw.integers(-2000, 9000, shape) / 100
    prices[:8, :, -3] = np.nan  # a few points lack a day
    return prices


def unpriced(month, *path):
    return np.full(len(month), np.nan)


def horizon_of(book):
    first, last = TODAY.replace(day=1), month_end(date.fromordinal(book.end.max()))
    return Horizon(TODAY, first, hours_by_ending(first, last))


def classic(draw):
    history = History(TODAY, random_prices(draw, POINTS, 24, len(history_days(TODAY))))

    def figures(book, parties):
        found = ClassicExposure(book, parties, horizon_of(book), history, unpriced, Rulebook("ercot-classic"))
        return np.vstack([*found.sums, found.fmm, found.full_span]).T

    return figures


def current(draw):
    rules = Rulebook("ercot-2026")
    weekend = np.array([on.weekday() > 4 for on in days(first_needed(TODAY, rules), TODAY)])
    samples = block_samples(random_prices(draw, POINTS, 2, len(weekend)).T, weekend, TODAY, rules)

    def figures(book, parties):
        found = CurrentExposure(book, parties, horizon_of(book), samples, unpriced, unpriced, rules)
        return np.vstack([found.fce_obl, *found.option_sums]).T

    return figures


@pytest.mark.parametrize("method", [classic, current])
@pytest.mark.parametrize("seed", range(3))
def test_alone_or_with_the_market_the_unrounded_figures_agree_to_the_last_bit(method, seed):
    draw = np.random.default_rng(seed)
    book, figures = random_book(draw), method(draw)
    together = figures(book, PARTIES)
    assert together.any(axis=1).all()
    for party in range(PARTIES):
        own = book.take(book.party == party)
        assert figures(replace(own, party=0 * own.party), 1)[0].tolist() == together[party].tolist()


@pytest.mark.django_db
def test_half_a_cent_goes_away_from_zero_whichever_side_of_it_the_float_lies():
    # One MW for a day's 16 peak hours, at an eighth of the weight: FMM is twice the price.
    prices = {"AH": "0.5025", "BH": "-0.5025", "CH": "1.3375", "DH": "4.0025", "EH": "8.1175"}
    desk = CreditDesk(" ".join(prices), start="06-27", credit__weights="0.125,0.875,0,0")
    store_prices(desk.market, flat_prices("06-27", "06-27", A=30, B=30))
    for owner, price in prices.items():
        hold(desk.market, owner, date(2025, 7, 1), date(2025, 7, 1), mw=1, price=Decimal(price))
    desk.run("06-27")
    for owner, expected in zip(prices, ["1.01", "-1.01", "2.68", "8.01", "16.24"], strict=True):
        assert desk.terms("06-27", "fmm_obl", owner[0]) == [Decimal(expected)]
        assert desk.figure("FMMOBL / By delivery month", party=owner[0])["inputs"].endswith(expected)
    positions = {row["counter_party"]: row["fmm"] for row in desk.report("credit-positions")}
    assert positions["A"] == Decimal("1.01")


@pytest.mark.parametrize("scale", [1, 0.37, 40], ids=["cents", "fractions of a cent", "too dear for single"])
@pytest.mark.parametrize("floored", [True, False])
def test_a_days_value_is_exact_whatever_precision_the_prices_allow(scale, floored):
    draw, past = np.random.default_rng(0), history_days(TODAY)
    micros = np.rint(draw.integers(-2000, 9000, (POINTS, 24, len(past))) * scale * 10_000).astype(int)
    source, sink = draw.integers(POINTS, size=(2, 300))
    autumn = np.array([1, 2, 1, 1, 1, 1, *[0] * 16, 1, 1])
    spread = micros[sink] - micros[source]
    by_day = (np.maximum(spread, 0) if floored else spread).transpose(0, 2, 1) @ autumn
    may = [on.month == 5 for on in past]
    expected = [
        by_day[:, -1] / 10**6,
        by_day[:, -5:].sum(1) / (5 * 10**6),
        by_day[:, may].sum(1) / (31 * 10**6),
    ]
    value, lacking = History(TODAY, micros / 10**6).profiles(source, sink, floored, autumn.astype(float))
    assert value.T.tolist() == np.array(expected).tolist() and not lacking.any()


@pytest.mark.parametrize("highest", [3, 2**20])  # the second leaves no bits for the row
def test_distinct_rows_are_those_that_numpy_finds(highest):
    rows = np.random.default_rng(0).choice([0, 1, highest], (500, 3))
    columns, index = distinct(*rows.T)
    assert np.array(columns).T.tolist() == np.unique(rows, axis=0).tolist()
    assert np.array(columns).T[index].tolist() == rows.tolist()


@given(st.floats(-1e13, 1e13) | st.integers(-(10**14), 10**14).map(lambda mills: mills / 1000))
def test_an_estimate_is_rounded_to_six_places_and_then_half_away_from_zero(amount):
    exact = Decimal(repr(round(amount, 6))).quantize(Decimal("0.01"), ROUND_HALF_UP)
    assert str(estimate(amount)) == str(exact or abs(exact))
