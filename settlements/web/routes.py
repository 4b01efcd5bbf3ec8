"""Gathers the routes that the apps declare."""

from typing import Any

from settlements.web import docs
from settlements.web.admin import CUSTOM, ResourceAdmin
from settlements.web.resources import discover, resources
from settlements.web.site import site
from settlements.web.viewsets import routes


def _own_routes(module_name: str) -> list[Any]:
    return [route for module in discover(module_name) for route in getattr(module, "urlpatterns", ())]


def api_urls() -> tuple[list[Any], str, str]:
    """Each resource's routes, and the `urlpatterns` of any `api` module."""
    generated = [route for resource in resources().values() for route in routes(resource)]
    return docs.urlpatterns + _own_routes("api") + generated, "api", "api"


def admin_urls() -> tuple[list[Any], str, str]:
    """Each resource's pages, and the `urlpatterns` of any `admin` module, all behind the login."""
    own = _own_routes("admin")
    for route in own:
        route.callback = site.admin_view(route.callback)
    for model in resources():
        site.register(model, CUSTOM.get(model, ResourceAdmin))
    return own + site.get_urls(), "admin", site.name
