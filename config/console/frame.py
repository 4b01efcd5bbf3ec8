"""What surrounds every page: the sidebar, the breadcrumbs, the market switcher and the demo banner."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse

from config.console.markets import current_market, market_named, markets_of
from config.console.navigation import MenuLink, Sidebar, list_link, market_query, sidebar
from settlements.markets.models import Market
from settlements.web.display import admin_url
from settlements.web.resources import resource_for


@dataclass
class Frame:
    sidebar: Sidebar
    trail: list[MenuLink]
    markets: list[Market]
    market: Market | None  # None on a list of every market's rows
    switch_to: str  # the address that the switcher adds a market to
    query: str  # keeps a link in this market, where there are several
    made_up: list[Market]  # those whose figures the page may show


def frame_for(page: Any) -> Frame:
    """`page` is a template's context."""
    request, row, listing = page["request"], page.get("original"), page.get("cl")
    markets = markets_of(request)
    own = page.get("market") or (row and resource_for(type(row)).market_of(row))
    market = own or current_market(request)
    query = market_query(market if len(markets) > 1 else None)
    narrows = listing is not None and resource_for(listing.model).market_path not in ("", "pk")
    if narrows:
        own = market_named(request, request.GET.get("market"))
    takes_market = narrows or page.get("market") or getattr(page.get("action"), "takes_market", False)
    return Frame(
        sidebar=sidebar(request, query),
        trail=_breadcrumbs(page, query),
        markets=markets,
        market=None if narrows and query and not own else market,
        switch_to=request.path if takes_market else reverse("admin:index"),
        query=query,
        made_up=[each for each in ([own] if own else markets) if each.made_up],
    )


def _breadcrumbs(page: Any, query: str) -> list[MenuLink]:
    """The pages above this one."""
    trail = [MenuLink(title, path, query) for title, path in page.get("above", ())]
    if not trail and page.get("opts") and page.get("cl") is None:
        trail.append(list_link(resource_for(page["opts"].model), query))
        if (row := page.get("original")) and page.get("action"):
            trail.append(MenuLink(resource_for(type(row)).title(row), admin_url(type(row), row.pk)))
    return trail
