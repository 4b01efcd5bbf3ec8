"""Gathers the routes that the apps declare."""

from typing import Any

from django.urls import ResolverMatch, URLResolver
from django.urls.resolvers import RoutePattern

from settlements.web import docs, searching
from settlements.web.admin import CUSTOM, ResourceAdmin
from settlements.web.history import AuditTrailAdmin
from settlements.web.resources import discover, resources
from settlements.web.site import site
from settlements.web.viewsets import routes

__all__ = ["AuditTrailAdmin", "admin_urls", "api_urls"]  # importing a page registers it


class Indexed(URLResolver):
    """Django tries every route in turn. This tries only those that can match the address's first word."""

    def __init__(self, routes: list[Any]) -> None:
        super().__init__(RoutePattern(""), routes)
        words = [_first_word(route) for route in routes]
        self.by_word = {
            word: URLResolver(
                self.pattern, [route for route, own in zip(routes, words, strict=True) if own in (word, None)]
            )
            for word in {*words, None}
        }

    def resolve(self, path: Any) -> ResolverMatch:
        return self.by_word.get(str(path).partition("/")[0], self.by_word[None]).resolve(path)


def _first_word(route: Any) -> str | None:
    """None if the route may begin with anything."""
    word, slash, _ = str(route.pattern).partition("/")
    return word if isinstance(route.pattern, RoutePattern) and slash and "<" not in word else None


def _own_routes(module_name: str) -> list[Any]:
    return [route for module in discover(module_name) for route in getattr(module, "urlpatterns", ())]


def api_urls() -> tuple[list[Any], str, str]:
    """Each resource's routes, and the `urlpatterns` of any `api` module."""
    generated = [route for resource in resources().values() for route in routes(resource)]
    return [Indexed(docs.urlpatterns + _own_routes("api") + generated)], "api", "api"


def admin_urls() -> tuple[list[Any], str, str]:
    """Each resource's pages, and the `urlpatterns` of any `admin` module, all behind the login."""
    own = _own_routes("admin") + searching.urlpatterns
    for route in own:
        route.callback = site.admin_view(route.callback)
    for model in resources():
        site.register(model, CUSTOM.get(model, ResourceAdmin))
    return [Indexed(own + site.get_urls())], "admin", site.name
