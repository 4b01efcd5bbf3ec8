"""Which market a page is about."""

from django.http import Http404, HttpRequest

from settlements.markets.models import Market
from settlements.web.markets import current_market, market_named, markets_of

__all__ = ["current_market", "market_named", "market_of_page", "markets_of"]


def market_of_page(request: HttpRequest) -> Market | None:
    """For a page about one market, which must not show another in place of the one asked for."""
    if (code := request.GET.get("market")) and not market_named(request, code):
        raise Http404
    return current_market(request)
