from datetime import date

import pytest

from credit.risk.models import Backtest, BacktestResult, RiskResult, RiskRun, RiskWindow
from settlements.web.display import admin_url
from tests.support.access import Api
from tests.support.crr import hold
from tests.support.markets import make_market
from tests.support.risk import record_studies


@pytest.mark.slow
def test_each_page_has_its_plot_and_a_window_says_who_would_bear_it(db, client):
    market = make_market()
    hold(market, "X", date(2025, 6, 1), date(2025, 6, 30))
    record_studies(market, ["X"])
    client.force_login(Api("viewer").user)

    def page(model):
        return client.get(admin_url(model, model.objects.last().pk)).text

    for model in (RiskRun, RiskResult, Backtest, BacktestResult):
        assert "<canvas" in page(model)
    assert "Who would bear the" in page(RiskWindow)
