"""Which market a user is looking at."""

from typing import Any

from django.http import HttpRequest

from settlements.access.callers import caller_of
from settlements.markets.models import Market
from settlements.web.resources import visible


def markets_of(request: Any) -> list[Market]:
    """Real markets come before made-up ones."""
    if not hasattr(request, "markets"):
        request.markets = list(visible(Market, caller_of(request)).order_by("made_up", "code"))
    markets: list[Market] = request.markets
    return markets


def market_named(request: HttpRequest, code: str | None) -> Market | None:
    return next((market for market in markets_of(request) if market.code == code), None)


def current_market(request: HttpRequest) -> Market | None:
    """The one that the address names, which is then remembered; else the last one named; else the first."""
    named = market_named(request, request.GET.get("market"))
    remembered = market_named(request, request.session.get("market"))
    usual = remembered or next(iter(markets_of(request)), None)
    if named and named != usual:
        request.session["market"] = named.code
    return named or usual
