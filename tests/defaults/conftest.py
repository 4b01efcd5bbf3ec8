from types import SimpleNamespace

import pytest

from settlements.defaults.ports import LIQUIDATOR
from settlements.jobs.registry import STEPS
from settlements.markets.checks import CHECKS


@pytest.fixture(autouse=True)
def settlements_alone(monkeypatch):
    """Leaves out the apps above: days close twice as fast, and tests can book liquidation results by hand."""
    functions = [(STEPS, name, step.run) for name, step in STEPS.items()]
    for register, name, function in [*functions, *((CHECKS, name, check) for name, check in CHECKS.items())]:
        if not function.__module__.startswith("settlements."):
            monkeypatch.delitem(register, name)
    monkeypatch.setattr(LIQUIDATOR, "bound", SimpleNamespace(open_liquidation=lambda case, day: None))
