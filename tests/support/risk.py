"""Risk runs and backtests for tests."""

from datetime import date

from credit.risk.services.backtesting import look_back
from credit.risk.services.history import measure
from credit.risk.services.requests import request_backtest, request_risk, store_findings
from settlements.kernel.months import each_day
from tests.support.crr import set_prices


def record_studies(market, parties):
    """A finished risk run and backtest of the whole market, and of each party alone."""
    first, last = date(2019, 2, 1), date(2019, 2, 28)
    for day in each_day(first, last):
        set_prices(market, day, A=20, B=10)
    eve = date(2019, 1, 31)
    for party in (None, *market.counter_parties.filter(code__in=parties)):
        store_findings(measure(request_risk(market, first, last, 27, party)))
        store_findings(look_back(request_backtest(market, eve, eve, party=party)))
