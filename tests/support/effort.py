"""How far the tests search. `make test-all` goes further than `make test`."""

import os

import pytest


def examples(usual):
    """The number of examples for a Hypothesis test."""
    return usual * int(os.environ.get("GRIDSETTLE_EXAMPLES_FACTOR", "1"))


def slow_except(values, *quick):
    """Parameters of a costly test, of which `make test` runs only some."""
    assert set(quick) <= set(values)
    return [value if value in quick else pytest.param(value, marks=pytest.mark.slow) for value in values]
